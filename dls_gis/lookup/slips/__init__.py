"""The one slip that would explain why a description and its point disagree."""

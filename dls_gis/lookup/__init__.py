"""Descriptions to places and back, singly and by the column."""

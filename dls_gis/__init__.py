"""Dominion Land Survey descriptions to coordinates and back."""

__version__ = "1.0.0"

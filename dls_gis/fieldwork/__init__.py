"""Traverses, triangles, curves, heights and azimuths. The grid needs none of it."""

__all__ = ["astronomy", "chaining", "curves", "earthwork", "heights", "sky", "triangles"]

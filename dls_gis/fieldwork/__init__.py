"""Traverses, triangles, curves, heights and azimuths. The grid needs none of it."""

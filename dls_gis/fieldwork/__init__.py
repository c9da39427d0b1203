"""Traverses, triangles, curves, heights, railways and the sky. The grid needs none of it."""

__all__ = [
    "astronomy",
    "chaining",
    "curves",
    "earthwork",
    "heights",
    "observations",
    "polaris",
    "railways",
    "refraction",
    "sky",
    "time_and_latitude",
    "triangles",
]

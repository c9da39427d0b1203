"""Spheroids, units, angles, arcs and the position problems."""

__all__ = [
    "angles",
    "arcs",
    "chords",
    "distances",
    "graticules",
    "positions",
    "rectangular",
    "spheroid",
    "units",
]

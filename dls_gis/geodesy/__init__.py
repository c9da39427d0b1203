"""Spheroids, units, angles, arcs and the position problems."""

__all__ = ["angles", "chords", "graticules", "positions", "rectangular", "spheroid", "units"]

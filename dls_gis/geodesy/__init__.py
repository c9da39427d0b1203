"""Spheroids, units, angles, arcs and the position problems."""

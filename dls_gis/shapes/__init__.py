"""Rings, WKB, and true lengths and areas."""

"""Refits the shipped tables from the reference data: `python -m tools.refit`."""

"""Parcels as coordinate rings and attribute columns, with their schema and styles."""

"""Descriptions as values: parcel types, reading and writing. No geometry."""

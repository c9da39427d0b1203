"""A model from a user's own survey data."""

"""Fitting a model to a user's own survey data."""

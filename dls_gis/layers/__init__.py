"""The grid's layers, their schema and their styles."""

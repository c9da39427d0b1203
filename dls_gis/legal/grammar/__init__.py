"""The grammar of descriptions. `reader.py` runs its stages in order."""

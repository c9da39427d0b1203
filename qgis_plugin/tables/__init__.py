"""A user's spreadsheet or layer, through the core's finding and conversion, to features."""

"""A user's table: which columns hold places, the `dls_` columns, and the tally of a run."""

"""The dls-gis command: one thin module for each subcommand."""

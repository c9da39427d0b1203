"""Writing a file so that it is whole or absent."""

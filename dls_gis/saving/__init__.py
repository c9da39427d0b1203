"""Writing files with no GIS library, and so that each is whole or absent."""

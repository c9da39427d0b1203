"""Writing tables and layers in the format that an extension names."""

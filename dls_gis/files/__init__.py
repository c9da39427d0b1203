"""Reading users' tables and layers, and writing files safely."""

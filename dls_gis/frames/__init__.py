"""The scripting interface, on shapely, pyproj and geopandas."""

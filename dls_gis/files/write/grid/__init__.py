"""The grid for programs other than QGIS: Google Earth, CAD, ArcGIS and web maps."""

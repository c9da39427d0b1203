"""The dockable panel and its pages."""

"""What the user sees: the panel, the map tool, the locator filter and the live grid."""

"""What is drawn on the map, and the tool that describes it."""

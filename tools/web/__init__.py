"""Building, serving and driving the web page."""

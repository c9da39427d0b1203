"""The printed map: its rows, its pages, its layers and its layout."""

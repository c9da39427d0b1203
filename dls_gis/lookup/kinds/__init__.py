"""The other ways that the West names land: NTS units, road junctions, rural addresses and lots."""

"""Which datums are accepted, the NAD27 shift, and the record of what was used."""

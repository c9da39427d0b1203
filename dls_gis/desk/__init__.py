"""The surveyor's desk: township plans, and metes and bounds."""

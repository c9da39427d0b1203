"""Stage 4: a description's phrases to parcels."""

"""Stage 3: which phrases make a description, and an account of all the others."""

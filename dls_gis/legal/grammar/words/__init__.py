"""Stage 1: text to tokens. Fixed formats and look-alikes are claimed whole, and the rest word by word."""

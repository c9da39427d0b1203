"""Stage 2: tokens to phrases. Each number and compass point goes to the word that it belongs to."""

"""The theory of the 1908 Supplement: systems, their limits, posts, fractional land and the inverse."""

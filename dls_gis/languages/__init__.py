"""The core's notes and refusals in other languages."""

"""Searches for the best layout of each storey, and for a whole building of them."""

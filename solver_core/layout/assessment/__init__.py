"""Measures a layout, and finds its price and the requirements that it misses."""

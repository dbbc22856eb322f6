"""Scores a plan from 0 to 100, in the six parts of Laignel et al. (2021). It needs no solver."""

"""Lays out the rooms of a home or another small building, after Wu et al. (2018)."""

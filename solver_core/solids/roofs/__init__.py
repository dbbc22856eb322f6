"""Flat and pitched roofs."""

"""Writes a plan as an IFC4 model."""

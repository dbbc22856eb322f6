"""Reads an existing building from IFC, so that it can be planned anew."""

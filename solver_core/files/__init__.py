"""Drawings, importers, exporters and the readers of specs."""

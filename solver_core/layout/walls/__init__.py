"""Moves the walls of a layout whose topology is settled."""

"""Gives a layout its doors and windows, which makes it a storey of a plan."""

"""Checks a plan against its own brief."""

"""Turns a storey of a brief, or of a plan, into the problem that the search solves."""

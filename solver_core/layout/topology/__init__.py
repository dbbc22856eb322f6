"""Decides which room goes where: by exact cover, on CP-SAT, or by Wu's MIQP."""

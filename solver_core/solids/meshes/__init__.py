"""Closed meshes as plain arrays. Nothing here knows what a mesh stands for."""

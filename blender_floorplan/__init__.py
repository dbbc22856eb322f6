"""Floorplan in Blender. Importing this package does not import bpy; calling `build` does."""

"""Writes a plan in the formats that other tools open. Nothing here needs Blender."""

"""Puts the solids of a plan into a Blender scene. `options`, `style` and `patterns` do not import bpy."""

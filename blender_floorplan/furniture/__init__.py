"""Furniture in Blender: the built-in pieces, users' libraries, and the asset library.

`matching` and `mapping` do not import bpy.
"""

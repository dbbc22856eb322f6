"""Converts between metres and the units of a scene."""

import bpy


def units_per_metre(scene: bpy.types.Scene) -> float:
    """Return the Blender units in a metre, rounded because Blender keeps the scale in 32 bits."""
    settings = scene.unit_settings
    return 1.0 if settings.system == "NONE" else float(f"{1 / settings.scale_length:.6g}")

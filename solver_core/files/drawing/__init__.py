"""Draws a plan as SVG at 1:100, its storeys side by side."""

from solver_core.files.drawing.sheet import to_svg

__all__ = ["to_svg"]

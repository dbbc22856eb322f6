"""Styles, and the materials and textures that are made from them."""

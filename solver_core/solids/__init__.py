"""Turns a plan into closed meshes, as plain arrays. `assembly.assemble` is the way in."""

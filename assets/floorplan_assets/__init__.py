"""Floorplan's furniture: a catalogue, and the code that models each entry. Needs no Blender. CC0."""

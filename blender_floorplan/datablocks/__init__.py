"""Tools for Blender's own data that know nothing of buildings: fingerprints, clean-up, scratch scenes and units."""

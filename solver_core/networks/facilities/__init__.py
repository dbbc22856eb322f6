"""Floors of large facilities: corridors and a tiling by room templates, solved together."""

"""Large buildings: corridors first, then zones along them, then the rooms of each zone."""

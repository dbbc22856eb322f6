"""What a style adds to the outside of a building, and the land round it."""

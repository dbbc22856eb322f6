"""The corridors, stair cores and street doors of a large building."""

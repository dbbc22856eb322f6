"""Puts exports on the disk: whole, all together, and never over a file that Floorplan did not write."""

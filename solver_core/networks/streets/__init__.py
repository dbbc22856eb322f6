"""Streets: networks of falling coverage range, smoothed, with blocks cut into plots."""

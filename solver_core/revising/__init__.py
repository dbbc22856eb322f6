"""Makes the least change to a plan that meets a new brief."""

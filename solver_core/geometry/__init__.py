"""Plane geometry that the solver, the validator, the drawing and the builder share."""

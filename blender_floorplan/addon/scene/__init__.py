"""Between the scene and the records of solver_core."""

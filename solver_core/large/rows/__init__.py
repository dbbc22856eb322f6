"""The rows of floor beside the corridors, and how they are shared among rooms and suites."""

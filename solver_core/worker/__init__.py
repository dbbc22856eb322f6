"""The process that solves for Blender, so that ortools never loads there and the window never waits."""

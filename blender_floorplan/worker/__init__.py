"""The client of the solver's process. It needs no bpy and starts no thread."""

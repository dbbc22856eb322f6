"""What `blender_floorplan` may use of solver_core besides the root package, in one module for each subject.

No module here loads a solver or an optional library when it is imported, so all are safe in Blender's process. This is
an interface between the two packages of one release, and not a public one.
"""

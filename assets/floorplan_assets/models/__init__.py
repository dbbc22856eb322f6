"""One function for each shape of furniture.

Each adds solids to a mesh, given the width, depth and height in metres and the name of the main finish. The origin
is under the middle of the piece, and its front faces -y, as Blender's front view expects.
"""

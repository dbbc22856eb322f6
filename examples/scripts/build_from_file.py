"""Builds a brief with the operator, restyles it and saves a .blend that the sidebar can go on editing.

blender -b --python-exit-code 1 --python examples/scripts/build_from_file.py -- examples/two-storey.json out/house.blend
"""

import sys
from pathlib import Path

import bpy

brief, output = (Path(argument).absolute() for argument in sys.argv[sys.argv.index("--") + 1 :])

bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.floorplan.build_from_file(filepath=str(brief), seed=0)

building = bpy.context.scene.floorplan.buildings[0]
building.style, building.roof = "brick", "gabled"

output.parent.mkdir(parents=True, exist_ok=True)
bpy.ops.wm.save_as_mainfile(filepath=str(output))

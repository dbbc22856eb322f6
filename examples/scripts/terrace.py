"""Builds a row of three different houses with the Python API, and exports it.

blender -b --python-exit-code 1 --python examples/scripts/terrace.py -- out/terrace.glb
"""

import sys
from importlib import import_module
from pathlib import Path

import bpy

import solver_core

# The package is bl_ext.<repository>.floorplan, whichever repository it was installed into.
floorplan = import_module(
    next(one.module for one in bpy.context.preferences.addons if one.module.endswith(".floorplan"))
)

WIDTH_M, DEPTH_M, HOUSES = 8, 10, 3
output = Path(sys.argv[sys.argv.index("--") + 1]).absolute()

bpy.ops.wm.read_homefile(use_empty=True)
for number in range(HOUSES):
    left, right = number * (WIDTH_M + 0.3), number * (WIDTH_M + 0.3) + WIDTH_M
    storey = {
        "outline": [[left, 0], [right, 0], [right, DEPTH_M], [left, DEPTH_M]],
        "party_walls": [[[left, 0], [left, DEPTH_M]], [[right, 0], [right, DEPTH_M]]],
        "rooms": [
            {"name": "living", "type": "living", "area": 32},
            {"name": "kitchen", "type": "kitchen", "area": 12},
            {"name": "bedroom", "type": "bedroom", "area": 17},
            {"name": "bath", "type": "bathroom", "area": 7},
        ],
    }
    brief = solver_core.Brief.model_validate({"name": f"House {number + 1}", "storeys": [storey]})
    plan = floorplan.solve(brief, seed=number)  # Not solver_core.solve, which would load ortools into Blender.
    floorplan.build(solver_core.furnish(plan, seed=number), style="brick", roof="flat")

output.parent.mkdir(parents=True, exist_ok=True)
bpy.ops.export_scene.gltf(filepath=str(output), export_extras=True)

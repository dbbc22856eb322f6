"""Builds a district: streets from a spec, and on every plot a furnished house with its garden.

blender -b --python-exit-code 1 --python examples/scripts/district.py -- examples/networks/hamlet.json out/hamlet.blend
"""

import sys
from importlib import import_module
from pathlib import Path

import bpy

import solver_core

# As an extension the package is bl_ext.<repository>.floorplan. With pip it is blender_floorplan.
installed = [one.module for one in bpy.context.preferences.addons if one.module.endswith(".floorplan")]
floorplan = import_module(installed[0] if installed else "blender_floorplan")

STYLE = "cottage"
LIFT_M = 0.22  # This puts the lawn of each site just above the land of the streets.
spec, output = (Path(name).absolute() for name in sys.argv[sys.argv.index("--") + 1 :])

street_map = floorplan.design(solver_core.read_streets(spec))
bpy.ops.wm.read_homefile(use_empty=True)
floorplan.build_streets(street_map)
for number, plot in enumerate(street_map.plots):
    try:
        plan = solver_core.furnish(floorplan.solve(plot.brief, seed=number, effort="draft"), seed=number)
    except solver_core.FloorplanError as error:
        print(f"{plot.name} stays empty: {error}")
    else:
        house = floorplan.build(plan, style=STYLE, variation=number, site=True)
        root = next(obj for obj in house.objects if obj.parent is None)
        root.location = *root["floorplan_origin"], LIFT_M  # A house far out is built about a point of its own.

solver_core.write_streets(street_map, output.with_suffix(""))
bpy.ops.wm.save_as_mainfile(filepath=str(output), compress=True)

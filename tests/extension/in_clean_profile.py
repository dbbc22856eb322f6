"""Installs the zip with the bpy module, uses it and removes it, and writes what it saw as report.json."""

import json
import os
import runpy
import subprocess
import sys
from collections import Counter
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import bpy

addon_utils = import_module("addon_utils")
MODULE = "bl_ext.user_default.floorplan"
archive, examples, folder = map(Path, sys.argv[1:])
report = {"importable_before": [name for name in ("solver_core", "ortools", "shapely", "pydantic") if find_spec(name)]}


def is_running(process):
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True


def left_behind(process):
    lists = [value for name in dir(bpy.app.handlers) if isinstance(value := getattr(bpy.app.handlers, name), list)]
    found = {
        "handlers": any(MODULE in handler.__module__ for handlers in lists for handler in handlers),
        "operators": hasattr(bpy.types, "FLOORPLAN_OT_generate"),
        "panels": hasattr(bpy.types, "FLOORPLAN_PT_main"),
        "properties": hasattr(bpy.context.scene, "floorplan") or hasattr(bpy.context.window_manager, "floorplan"),
        "worker": is_running(process),
    }
    return [name for name, left in found.items() if left]


def worker_process():
    return import_module(f"{MODULE}.worker.client").WORKER.process_id


# This is what `blender -c extension validate` runs.
validator = Path(find_spec("bl_pkg").origin).parent / "cli" / "blender_ext.py"
report["validate_status"] = subprocess.call([sys.executable, validator, "validate", archive])

bpy.ops.extensions.package_install_files(filepath=str(archive), repo="user_default", enable_on_install=True)
report["enabled"] = addon_utils.check(MODULE) == (True, True)

bpy.ops.floorplan.build_from_file(filepath=str(examples / "two-storey.json"), seed=0)
report["parts"] = Counter(obj.get("floorplan_part") for obj in bpy.context.scene.objects)
bpy.ops.floorplan.export_plan(filepath=str(folder / "house.plan.json"))
solver_core = import_module("solver_core")
report["faults"] = list(map(str, solver_core.check(solver_core.read_plan(folder / "house.plan.json"))))

for script, arguments in {
    "build_from_file.py": [examples / "apartment.json", folder / "out" / "from_file.blend"],
    "terrace.py": [folder / "out" / "terrace.glb"],
}.items():
    sys.argv = ["blender", "--", *map(str, arguments)]
    runpy.run_path(str(examples / "scripts" / script), run_name="__main__")
report["written"] = sorted(path.name for path in (folder / "out").iterdir())

bpy.ops.floorplan.list_asset_library()
(library,) = Path(bpy.context.preferences.filepaths.asset_libraries[-1].path).glob("*.blend")
with bpy.data.libraries.load(str(library), assets_only=True) as (source, _):
    report["assets"] = len(source.objects)

preferences = bpy.context.preferences.addons[MODULE].preferences
report["default_solver"] = preferences.solver
report["solver_packages"] = [name for name in ("gurobipy", "pyscipopt") if find_spec(name)]
preferences.solver = "miqp"
report["miqp_options"] = import_module(f"{MODULE}.addon.preferences").solver_options()
report["with_miqp"] = list(bpy.ops.floorplan.build_from_file(filepath=str(examples / "apartment.json"), seed=1))
bpy.ops.floorplan.export_plan(filepath=str(folder / "miqp.plan.json"))
report["miqp_faults"] = list(map(str, solver_core.check(solver_core.read_plan(folder / "miqp.plan.json"))))

preferences.solver = "scip"
try:
    bpy.ops.floorplan.build_from_file(filepath=str(examples / "apartment.json"))
except RuntimeError as error:
    report["missing_solver"] = str(error)
preferences.solver = "cpsat"

report["warnings"] = addon_utils._extensions_warnings_get()
process = worker_process()
report["left_while_enabled"] = left_behind(process)
addon_utils.disable(MODULE, default_set=True)
report["left_after_disabling"] = left_behind(process)

addon_utils.enable(MODULE, default_set=True)
bpy.utils.load_scripts(reload_scripts=True)
report["after_reload"] = list(bpy.ops.floorplan.build_from_file(filepath=str(examples / "apartment.json")))
report["solver_modules"] = [name for name in sys.modules if name.startswith(("ortools", "pandas"))]

process = worker_process()
repository = next(one for one in bpy.context.preferences.extensions.repos if one.module == "user_default")
bpy.ops.extensions.package_uninstall(repo_directory=repository.directory, pkg_id="floorplan")
report["left_after_uninstalling"] = left_behind(process)
(folder / "report.json").write_text(json.dumps(report))
sys.stdout.flush()
os._exit(0)  # After reloading its scripts, the bpy 4.5 module waits for its own threads for ever.

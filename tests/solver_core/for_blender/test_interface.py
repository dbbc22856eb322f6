import ast
import pkgutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import blender_floorplan
from solver_core import for_blender

MODULES = [module.name for module in pkgutil.iter_modules(for_blender.__path__, f"{for_blender.__name__}.")]


def loaded_by(*modules):
    code = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    return set(subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split())


def test_the_interface_loads_no_solver_no_blender_and_no_optional_library():
    solvers = {"ortools", "gurobipy", "pyscipopt", "torch", "pandas"}
    extras = {"distributed", "ezdxf", "ifcopenshell", "openpyxl", "PIL", "pyproj", "svgelements", "vl_convert"}
    assert loaded_by(*MODULES) & {"bpy", *solvers, *extras} == set()


def test_the_command_and_its_options_load_no_numpy():
    assert loaded_by("blender_floorplan.cli", "solver_core.for_blender.options") & {"numpy", "pydantic"} == set()


def test_the_interface_offers_exactly_what_blenders_side_uses():
    trees = [ast.parse(path.read_text("utf-8")) for path in Path(blender_floorplan.__file__).parent.rglob("*.py")]
    imports = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    used = {(node.module, alias.name) for node in imports if node.module in MODULES for alias in node.names}
    assert used == {(module, name) for module in MODULES for name in import_module(module).__all__}

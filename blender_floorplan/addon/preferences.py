"""The add-on's preferences: the solver, and the asset library that comes with it."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.options import SOLVERS

from ..furniture.preferences import register_library
from .properties.fields import choices

PACKAGE = __name__.removesuffix(".addon.preferences")
ASSET_LIBRARY = Path(__file__).parent.parent / "asset_library"
"""Only the built zip has it."""
SOLVER_TIPS = {
    "cpsat": "OR-Tools CP-SAT, which is included",
    "gurobi": "Needs the package gurobipy and a licence",
    "scip": "Needs the package pyscipopt",
}


class FLOORPLAN_OT_list_asset_library(bpy.types.Operator):
    """List the built-in furniture among the asset libraries, to drag pieces from the Asset Browser"""

    bl_idname = "floorplan.list_asset_library"
    bl_label = "Add Furniture to the Asset Browser"

    def execute(self, context: Any) -> set[Any]:
        try:
            self.report({"INFO"}, f'The Asset Browser now has "{register_library(ASSET_LIBRARY)}".')
        except InputError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


class FloorplanPreferences(bpy.types.AddonPreferences):
    bl_idname = PACKAGE

    solver: EnumProperty(
        name="Solver",
        description="What finds the first layout",
        items=choices((solver, SOLVER_TIPS.get(solver, "")) for solver in SOLVERS),
        default=SOLVERS[0],
    )
    extra_packages: StringProperty(
        name="Solver Packages",
        description="A folder that holds gurobipy or pyscipopt for Blender's version of Python",
        subtype="DIR_PATH",
    )
    time_limit: FloatProperty(
        name="Time Limit", description="Seconds after which a solve gives up. 0 sets no limit", min=0, step=100
    )

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.use_property_split = True
        layout.prop(self, "solver")
        if self.solver != SOLVERS[0]:
            layout.prop(self, "extra_packages")
        layout.prop(self, "time_limit")
        layout.operator(FLOORPLAN_OT_list_asset_library.bl_idname, icon="ASSET_MANAGER")


def _preferences() -> Any:
    """None when a script has registered the package without enabling it as an add-on."""
    context: Any = bpy.context
    addon = context.preferences.addons.get(PACKAGE)
    return addon and addon.preferences


def solver_options() -> dict[str, Any]:
    """Keywords for solving."""
    chosen = _preferences()
    return {"solver": chosen.solver, "time_limit": chosen.time_limit or None} if chosen else {}


def extra_packages() -> str:
    chosen = _preferences()
    return bpy.path.abspath(chosen.extra_packages) if chosen else ""


CLASSES = [FLOORPLAN_OT_list_asset_library, FloorplanPreferences]

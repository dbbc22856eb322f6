"""The add-on's preferences: the solver, and the asset library that comes with it."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.options import DEFAULT_SOLVER, FORMER_NAMES, SOLVERS

from ..furniture.preferences import register_library
from .properties.fields import EnumItem, choices

PACKAGE = __name__.removesuffix(".addon.preferences")
ASSET_LIBRARY = Path(__file__).parent.parent / "asset_library"
"""Only the built zip has it."""
SOLVER_TEXTS = {
    "grid": ("Grid Search", "Search a grid for the rooms, then slide their walls. It is included, and the fastest"),
    "miqp": ("MIQP", "Solve Wu's MIQP on the SCIP inside OR-Tools, which is included"),
    "gurobi": ("MIQP on Gurobi", "Needs the package gurobipy and a licence"),
    "scip": ("MIQP on PySCIPOpt", "Needs the package pyscipopt"),
}
"""Each solver has a label and a tooltip."""
NEEDING_PACKAGES = ("gurobi", "scip")
IDENTIFIERS = {solver: solver for solver in SOLVERS} | {solver: former for former, solver in FORMER_NAMES.items()}
"""A renamed solver keeps its former name here, since scripts set it and saved preferences hold its number."""


def _solver_items() -> list[EnumItem]:
    numbered = choices((identifier, "") for identifier in IDENTIFIERS.values())
    return [
        (identifier, *SOLVER_TEXTS.get(solver, (label, tip)), number)
        for solver, (identifier, label, tip, number) in zip(IDENTIFIERS, numbered)
    ]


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
        items=_solver_items(),
        default=IDENTIFIERS[DEFAULT_SOLVER],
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
        if self.solver in NEEDING_PACKAGES:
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

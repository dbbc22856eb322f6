"""The button that exports for a game engine, and remembers where to."""

import io
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.files import require_replaceable

from ...building.source import SOURCE
from ...engines.targets import ENGINES
from ...export import export
from ..scene.buildings import active_building
from ..scene.showing import collection_of, show
from .scene_operator import BuildingOperator, Result


class FLOORPLAN_OT_export_engine(BuildingOperator):
    """Write the building with colliders, lightmap UVs, hinges and its rooms. After the first time, to the same place"""

    bl_idname = "floorplan.export_engine"
    bl_label = "Export for Engine"

    filepath: StringProperty(
        name="File",
        description="The file to write; by default the last one",
        subtype="FILE_PATH",
        options={"SKIP_SAVE"},
    )
    choose: BoolProperty(name="Choose", description="Ask for another place", options={"HIDDEN", "SKIP_SAVE"})
    check_existing: BoolProperty(default=True, options={"HIDDEN"})

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.variants else "Generate a plan first"

    def invoke(self, context: Any, event: Any) -> Result:
        building = active_building(context.scene)
        if last_export(building) and not self.choose:
            return self.execute(context)
        self.filepath = _with_suffix(
            building.engine_file or bpy.path.clean_name(building.title or building.name), building
        )
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: Any) -> bool:
        """The file browser warns of an existing file by the name that it shows."""
        typed, self.filepath = self.filepath, _with_suffix(self.filepath, active_building(context.scene))
        return bool(typed != self.filepath)

    def act(self, context: Any, building: Any) -> None:
        chosen = _with_suffix(self.filepath or last_export(building), building)
        if not bpy.path.basename(chosen) or (path := Path(bpy.path.abspath(chosen))).is_dir():
            raise InputError("Name a file to write.")
        if chosen != self.filepath and chosen != last_export(building):
            require_replaceable([path])
        if SOURCE not in collection_of(building):
            show(building)
        with redirect_stdout(io.StringIO()):  # The exporters list every mesh.
            export(collection_of(building), path, target=building.engine)
        building.engine_file, building.exported_for = chosen, building.engine
        self.report({"INFO"}, f"Wrote {path}")


def last_export(building: Any) -> str:
    """Empty once another engine is chosen, whose project is somewhere else."""
    return building.engine_file if building.exported_for == building.engine else ""


def _with_suffix(path: str, building: Any) -> str:
    if not bpy.path.basename(path):
        return path
    stem, dot, suffix = path.rpartition(".")
    is_model = dot and suffix.lower() in {engine.suffix for engine in ENGINES.values()}
    return f"{stem if is_model else path}.{ENGINES[building.engine].suffix}"


CLASSES = [FLOORPLAN_OT_export_engine]

"""Operators that start a design, edit its lists, solve it, and take it to and from files."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from mathutils import Vector

import solver_core
from solver_core import FloorplanError, InputError, Plan
from solver_core.for_blender.files import street_texts, write_beside
from solver_core.for_blender.jobs import Design, Done, Failed, Job, Working
from solver_core.for_blender.records import parse, unused_name
from solver_core.for_blender.solids import measured_from
from solver_core.for_blender.specs import LEVELS

from ...building.roads import build_roads
from ...worker.client import WORKER
from ..operators.files import NAME_CHARACTERS, JsonFile, SavedFile, load_document
from ..operators.scene_operator import Result, SceneOperator, warm_worker
from ..operators.waiting import POLL_EVERY_S, other_modal_runs
from ..preferences import solver_options
from ..scene.buildings import active_building, new_building
from ..scene.outlines import footprint_of
from ..status import Status, key_of, set_failure, set_status
from . import marks
from .design_operator import DesignOperator
from .settings import active_design
from .specs import RECORDS, load_row, load_spec, spec_of

STARTERS = Path(__file__).with_name("starters.json")

_waiting = ExitStack()
remove_timer = _waiting.close


def _starter(use: str) -> Any:
    return parse(RECORDS[use], json.loads(STARTERS.read_text(encoding="utf-8"))[use], STARTERS.name)


class FLOORPLAN_OT_start_design(SceneOperator):
    """Start from a rectangle with some usual settings, or give the design the selected object as its outline"""

    bl_idname = "floorplan.start_design"
    bl_label = "Start from a Rectangle"

    use_selected: BoolProperty(
        name="Use Selected", description="Take the active object as the outline", options={"SKIP_SAVE"}
    )

    def act(self, context: Any, building: Any) -> None:
        obj, design = context.active_object, active_design(context.scene)
        if self.use_selected:
            if obj is None or obj.type not in ("MESH", "CURVE", "GREASEPENCIL"):
                raise InputError("Select a flat mesh or a closed curve first.")
            footprint_of(obj, obj.matrix_world)
        if design is None or not self.use_selected:
            design = load_spec(context.scene, _starter(context.scene.floorplan_networks.use))
        if self.use_selected and obj != design.outline:
            marks.discard(design.outline)
            design.outline = obj
        warm_worker()


class FLOORPLAN_OT_add_design_row(DesignOperator):
    """Add a template, or a level of streets"""

    bl_idname = "floorplan.add_design_row"
    bl_label = "Add"

    def change(self, context: Any, design: Any) -> None:
        if design.name == "streets":
            load_row(
                design,
                LEVELS[-1].model_copy(update={"name": unused_name("lane", design.rows.keys()), "subdivide": True}),
            )
        else:
            name = unused_name("room", design.rows.keys())
            design.rows.add().name = name
        design.row_index = len(design.rows) - 1


class FLOORPLAN_OT_remove_design_row(DesignOperator):
    """Remove the selected template, or level of streets"""

    bl_idname = "floorplan.remove_design_row"
    bl_label = "Remove"

    def change(self, context: Any, design: Any) -> None:
        if len(design.rows) < 2:
            raise InputError("Keep at least one. Add another first.")
        design.rows.remove(min(design.row_index, len(design.rows) - 1))
        design.row_index = min(design.row_index, len(design.rows) - 1)


def _job_for(design: Any) -> Job:
    options = {"effort": design.effort, "time_limit": solver_options().get("time_limit")}
    spec = spec_of(design)
    warm_worker()
    return Job(Design(spec, design.seed, options))


def _show(design: Any, result: Any) -> None:
    """A plan becomes an ordinary building, with the other panels' styles and exports."""
    scene, origin = design.id_data, tuple(json.loads(design.origin))
    name = (design.title.strip() or design.name.capitalize())[:NAME_CHARACTERS].strip()
    if isinstance(result, Plan):
        if (design.built_title, design.building in scene.floorplan.buildings) == (name, True):
            scene.floorplan.building_index = scene.floorplan.buildings.find(design.building)
        else:
            new_building(scene, name, Vector()).roof = "flat"
        building = active_building(scene)
        design.built_title, design.building = name, building.name
        load_document(building, measured_from(result, origin), origin)
    else:
        build_roads(result, name, origin)
        design.street_files = json.dumps(street_texts(result))
    set_status(key_of(design), Status(warnings=tuple(note.text for note in result.notes)))


class FLOORPLAN_OT_generate_design(DesignOperator):
    """Solve the level, the facility or the streets, and build the result. Esc cancels"""

    bl_idname = "floorplan.generate_design"
    bl_label = "Generate"
    needs_worker = True

    def change(self, context: Any, design: Any) -> None:
        try:
            _show(design, WORKER.run(_job_for(design))[0])
        except FloorplanError as error:
            set_failure(key_of(design), error)
            raise

    def invoke(self, context: Any, event: Any) -> Result:
        design, manager = active_design(context.scene), context.window_manager
        self._key = key_of(design)
        self._result: Any = None
        try:
            self._job = _job_for(design)
            WORKER.submit(self._job)
        except FloorplanError as error:
            return self._failed(error)
        _waiting.callback(manager.event_timer_remove, manager.event_timer_add(POLL_EVERY_S, window=context.window))
        set_status(self._key, Status(0.0, "starting"))
        manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        scene, use = self._key
        design = context.scene.floorplan_networks.designs.get(use) if context.scene.session_uid == scene else None
        escaped = event.type == "ESC" and event.value == "PRESS"
        if escaped or design is None or (self._result is None and WORKER.job is not self._job):
            self.cancel(context)
            return {"CANCELLED"} if escaped else {"CANCELLED", "PASS_THROUGH"}
        reply = WORKER.poll() if event.type == "TIMER" and self._result is None else None
        if isinstance(reply, Working):
            set_status(self._key, Status(reply.share, reply.words))
        elif isinstance(reply, Done):
            self._result = reply.plans[0]
        if not isinstance(reply, Failed) and (self._result is None or other_modal_runs(context, self)):
            return {"PASS_THROUGH"}
        self.cancel(context)
        if isinstance(reply, Failed):
            return self._failed(reply.error)
        try:
            _show(design, self._result)
        except FloorplanError as error:
            self._failed(error)
        return {"FINISHED"}

    def cancel(self, context: Any) -> None:
        remove_timer()
        set_status(self._key, Status())
        if WORKER.job is self._job:
            WORKER.cancel()

    def _failed(self, error: FloorplanError) -> Result:
        self.report({"WARNING"}, str(error).partition("\n")[0])
        set_failure(self._key, error)
        return {"CANCELLED"}


class FLOORPLAN_OT_import_spec(JsonFile, SceneOperator):
    """Replace the design that the panel shows with a spec from a JSON file"""

    bl_idname = "floorplan.import_spec"
    bl_label = "Import Spec"

    def act(self, context: Any, building: Any) -> None:
        read = getattr(solver_core, f"read_{context.scene.floorplan_networks.use}")
        load_spec(context.scene, read(bpy.path.abspath(self.filepath)))
        warm_worker()


class DesignExporter(SavedFile, DesignOperator):
    def subject(self, scene: Any) -> Any:
        return active_design(scene)


class FLOORPLAN_OT_export_spec(DesignExporter):
    """Write the design as a JSON spec, which the command line takes"""

    bl_idname = "floorplan.export_spec"
    bl_label = "Export Spec"

    def change(self, context: Any, design: Any) -> None:
        self.write(spec_of(design).to_json())


class FLOORPLAN_OT_export_streets(DesignExporter):
    """Write the streets that were last generated as GeoJSON, SVG and SUMO's node and edge files"""

    bl_idname = "floorplan.export_streets"
    bl_label = "Export GeoJSON and SUMO"
    suffix = ".geojson"

    filter_glob: StringProperty(default="*.geojson", options={"HIDDEN"})

    def change(self, context: Any, design: Any) -> None:
        if design.name != "streets" or not design.street_files:
            raise InputError("Generate streets first.")
        typed = self.target()
        paths = write_beside(json.loads(design.street_files), str(typed).removesuffix(self.suffix), named=[typed])
        self.report({"INFO"}, f"Wrote {paths[0]} and {len(paths) - 1} more files")


CLASSES = [
    FLOORPLAN_OT_start_design,
    FLOORPLAN_OT_add_design_row,
    FLOORPLAN_OT_remove_design_row,
    FLOORPLAN_OT_generate_design,
    FLOORPLAN_OT_import_spec,
    FLOORPLAN_OT_export_spec,
    FLOORPLAN_OT_export_streets,
]

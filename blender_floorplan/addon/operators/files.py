"""Briefs and plans to and from JSON files."""

import json
from pathlib import Path
from typing import Any

import bpy
import shapely
from bpy.props import BoolProperty, IntProperty, StringProperty

from solver_core import Brief, InputError, Plan
from solver_core.for_blender.files import write_text
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.jobs import Job, Solve
from solver_core.for_blender.records import ON_OUTLINE_M, indented, is_furnished, read_brief_or_plan
from solver_core.for_blender.solids import measured_from, origin_of

from ...worker.client import WORKER
from ..preferences import solver_options
from ..properties.building import WHOLE
from ..scene.buildings import FORMAT, active_building, new_building, storey_footprint
from ..scene.gathering import brief_of
from ..scene.loading import load_brief
from ..scene.showing import furniture_settings, keep_plans, show, shown_plan
from .scene_operator import BuildingOperator, Result, SceneOperator, warm_worker

NAME_CHARACTERS = 40


class JsonFile:
    filepath: StringProperty(name="File", description="A JSON file", subtype="FILE_PATH")
    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def invoke(self, context: Any, event: Any) -> Result:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


def _read(filepath: str) -> tuple[Brief | Plan, XY, str]:
    """The document near the origin, where it was on the map, and a name for its building."""
    path = Path(bpy.path.abspath(filepath))
    document: Any = read_brief_or_plan(path)
    origin = origin_of(document)
    name = _brief_in(document).name or path.stem.removesuffix(".plan")
    printable = "".join(filter(str.isprintable, name))[:NAME_CHARACTERS].strip()
    return measured_from(document, origin), origin, printable or "Building"


def _brief_in(document: Brief | Plan) -> Brief:
    return document.brief if isinstance(document, Plan) else document


def load_document(building: Any, document: Brief | Plan, origin: XY) -> None:
    load_brief(building, _brief_in(document))
    building.origin = json.dumps(origin)
    if isinstance(document, Plan):
        building.seed = max(min(document.seed, 2**30), -(2**30))
        keep_plans(building, [document], furniture_settings(building) if is_furnished(document) else "")
        show(building)


def _is_plan_of(building: Any, document: Brief | Plan, origin: XY, name: str) -> bool:
    """By their names if both have one, and otherwise by the file's name or the outline on the ground."""
    if not isinstance(document, Plan) or building.format > FORMAT:
        return False
    if document.brief.name and building.title:
        return bool(document.brief.name == building.title)
    try:
        here = shapely.Polygon(storey_footprint(building, 0).outline)
    except InputError:
        return False
    same_ground = here.hausdorff_distance(shapely.Polygon(document.storeys[0].outline)) < ON_OUTLINE_M
    return name == building.name or (same_ground and tuple(json.loads(building.origin)) == origin)


class FLOORPLAN_OT_import_file(JsonFile, SceneOperator):
    """Add a building from a brief or a plan. A plan is built at once, and replaces an earlier one of its building"""

    bl_idname = "floorplan.import_file"
    bl_label = "Import Brief or Plan"

    as_new: BoolProperty(
        name="As a New Building", description="Add a plan beside the building that it is of", options={"SKIP_SAVE"}
    )

    def act(self, context: Any, building: Any) -> None:
        document, origin, name = _read(self.filepath)
        settings = context.scene.floorplan
        same = [at for at, one in enumerate(settings.buildings) if _is_plan_of(one, document, origin, name)]
        if same and not self.as_new:
            settings.building_index = settings.building_index if settings.building_index in same else same[0]
            self.report({"INFO"}, f'Replaced the plan of "{active_building(context.scene).name}". Undo brings it back.')
        else:
            new_building(context.scene, name)
        load_document(active_building(context.scene), document, origin)
        warm_worker()


class FLOORPLAN_OT_build_from_file(JsonFile, SceneOperator):
    """Solve a brief or take a plan, furnish it and build it. A building of the same name is rebuilt"""

    bl_idname = "floorplan.build_from_file"
    bl_label = "Build from File"

    seed: IntProperty(name="Seed", description="Another seed gives another plan")

    def act(self, context: Any, building: Any) -> None:
        document, origin, name = _read(self.filepath)
        if isinstance(document, Brief):
            warm_worker()
            document = WORKER.run(Job(Solve(document, self.seed, solver_options())))[0]
        settings = context.scene.floorplan
        if name in settings.buildings:
            settings.building_index = settings.buildings.find(name)
        else:
            new_building(context.scene, name).view = WHOLE
        load_document(active_building(context.scene), document, origin)


def on_the_map(building: Any, document: Any) -> Any:
    x, y = json.loads(building.origin)
    return measured_from(document, (-x, -y))


class SavedFile(JsonFile):
    bl_options: set[Any] = set()
    suffix = ".json"

    check_existing: BoolProperty(default=True, options={"HIDDEN"})

    def subject(self, scene: Any) -> Any:
        """What is written, which gives the file its name."""
        return active_building(scene)

    def invoke(self, context: Any, event: Any) -> Result:
        subject = self.subject(context.scene)
        self.filepath = bpy.path.clean_name(subject.title or subject.name) + self.suffix
        return super().invoke(context, event)

    def target(self) -> Path:
        if not (path := Path(bpy.path.abspath(self.filepath))).name or path.is_dir():
            raise InputError("Name a file to write.")
        return path

    def write(self: Any, text: str) -> None:
        write_text(path := self.target(), text)
        self.report({"INFO"}, f"Wrote {path}")


class FLOORPLAN_OT_export_brief(SavedFile, BuildingOperator):
    """Write the building's brief as JSON"""

    bl_idname = "floorplan.export_brief"
    bl_label = "Export Brief"

    def act(self, context: Any, building: Any) -> None:
        brief = brief_of(building)
        schema = {"$schema": brief.schema_address} if brief.schema_address else {}
        # Shifting a record marks all its keys as given.
        shifted = any(json.loads(building.origin))
        data = on_the_map(building, brief).model_dump(mode="json", exclude_unset=True, exclude_defaults=shifted)
        self.write(indented(schema | {"version": brief.version} | data) + "\n")


class FLOORPLAN_OT_export_plan(SavedFile, BuildingOperator):
    """Write the plan on show as JSON"""

    bl_idname = "floorplan.export_plan"
    bl_label = "Export Plan"
    suffix = ".plan.json"

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.variants else "Generate a plan first"

    def act(self, context: Any, building: Any) -> None:
        self.write(on_the_map(building, shown_plan(building)).to_json())


CLASSES = [FLOORPLAN_OT_import_file, FLOORPLAN_OT_build_from_file, FLOORPLAN_OT_export_brief, FLOORPLAN_OT_export_plan]

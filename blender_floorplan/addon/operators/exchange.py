"""Other programs' files in the File menu. An entry is there when its library is installed in Blender's Python."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, FloatProperty, IntProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.files import (
    PLAN_FORMATS,
    SOURCES,
    export_plan,
    import_brief,
    installed,
    require_replaceable,
)
from solver_core.for_blender.options import METRES_PER_UNIT, ImportOptions

from ...export import FORMATS, export
from ..scene.buildings import active_building, new_building
from ..scene.showing import collection_of, outside_of, shown_plan
from . import engine
from .files import NAME_CHARACTERS, load_document, on_the_map
from .scene_operator import BuildingOperator, Result, SceneOperator, warm_worker

FROM_FILE = "FILE"
IMPORTS = {
    "Floorplan Room Schedule": ("csv", "xlsx"),
    "Floorplan Outline": ("dxf", "svg", "geojson"),
    "Floorplan Existing Building": ("ifc",),
}
EXPORTS = {suffix: kind.label for suffix, kind in PLAN_FORMATS.items()} | dict.fromkeys(FORMATS, "3D model")


def _readable(suffixes: Any = SOURCES) -> list[str]:
    return [suffix for suffix in suffixes if installed(SOURCES[suffix].library)]


class FLOORPLAN_OT_import_other(SceneOperator):
    """Add a building from a drawing, a model, a map or a schedule. Select an outline and a schedule to join them"""

    bl_idname = "floorplan.import_other"
    bl_label = "Import Building"

    filepath: StringProperty(name="File", description="The file to read", subtype="FILE_PATH")
    files: CollectionProperty(type=bpy.types.OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"})
    filter_glob: StringProperty(options={"HIDDEN"})
    units: EnumProperty(
        name="Units",
        description="What the drawing is drawn in",
        items=[(FROM_FILE, "From the File", ""), *((name, name, "") for name in METRES_PER_UNIT)],
    )
    scale: FloatProperty(name="Scale 1:", description="Of an SVG page; 0 takes it from the file", min=0)
    layer: StringProperty(name="Layer", description="Read only this DXF layer or SVG group", options={"SKIP_SAVE"})
    pick: StringProperty(name="Pick", description="The number or name of one outline of several", options={"SKIP_SAVE"})
    holes: BoolProperty(name="Holes", description="Closed shapes inside a drawn outline are courtyards")
    storeys: IntProperty(name="Storeys", description="How many to make; 0 takes them from the file", min=0)
    sheet: StringProperty(name="Sheet", description="Of a workbook with several schedules", options={"SKIP_SAVE"})
    encoding: StringProperty(name="Encoding", description="Of a CSV file, such as cp1251; detected when empty")
    decimal: EnumProperty(
        name="Decimal",
        description="The decimal mark, where a number such as 1.250 is ambiguous",
        items=[(FROM_FILE, "From the File", ""), (".", "Point", ""), (",", "Comma", "")],
    )

    def invoke(self, context: Any, event: Any) -> Result:
        self.filter_glob = ";".join(f"*.{suffix}" for suffix in _readable())
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def act(self, context: Any, building: Any) -> None:
        path = Path(bpy.path.abspath(self.filepath))
        paths = [path.parent / file.name for file in self.files if file.name] or [path]
        given = {name: getattr(self, name) for name in vars(ImportOptions())}
        options = ImportOptions(**{name: value for name, value in given.items() if value and value != FROM_FILE})
        brief = import_brief(paths, options, lambda text: self.report({"WARNING"}, text))
        name = "".join(filter(str.isprintable, brief.name or ""))[:NAME_CHARACTERS].strip()
        load_document(new_building(context.scene, name or "Building"), brief, (0.0, 0.0))
        warm_worker()


class FLOORPLAN_OT_export_other(BuildingOperator):
    """Write the plan on show for another program"""

    bl_idname = "floorplan.export_other"
    bl_label = "Export Building"
    bl_options = set()

    filepath: StringProperty(name="File", description="The file to write", subtype="FILE_PATH")
    check_existing: BoolProperty(default=True, options={"HIDDEN"})
    format: EnumProperty(
        name="Format",
        description="What to write, unless the file's name ends in another format",
        items=[(suffix, f"{label} (.{suffix})", "") for suffix, label in EXPORTS.items()],
        options={"HIDDEN"},
    )

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.variants else "Generate a plan first"

    def invoke(self, context: Any, event: Any) -> Result:
        building = active_building(context.scene)
        self.filepath = f"{bpy.path.clean_name(building.title or building.name)}.{self.format}"
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: Any) -> bool:
        """The file browser warns of an existing file by the name that it shows, so that must be the whole name."""
        typed, self.filepath = self.filepath, self._with_suffix()
        return bool(typed != self.filepath)

    def _with_suffix(self) -> str:
        whole = Path(self.filepath).suffix.lower().removeprefix(".") in EXPORTS or not bpy.path.basename(self.filepath)
        return str(self.filepath) if whole else f"{self.filepath}.{self.format}"

    def act(self, context: Any, building: Any) -> None:
        if not (path := Path(bpy.path.abspath(self._with_suffix()))).name or path.is_dir():
            raise InputError("Name a file to write.")
        if self._with_suffix() != self.filepath:
            require_replaceable([path])
        if path.suffix.lower().removeprefix(".") in PLAN_FORMATS:
            export_plan(on_the_map(building, shown_plan(building)), path, outside_of(building))
        else:
            export(collection_of(building), path)
        self.report({"INFO"}, f"Wrote {path}")


class FLOORPLAN_MT_export(bpy.types.Menu):
    bl_label = "Floorplan"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        for suffix, label in EXPORTS.items():
            if suffix not in PLAN_FORMATS or installed(PLAN_FORMATS[suffix].library):
                layout.operator(FLOORPLAN_OT_export_other.bl_idname, text=f"{label} (.{suffix})").format = suffix


def import_menu(menu: Any, context: Any) -> None:
    for label, suffixes in IMPORTS.items():
        if readable := _readable(suffixes):
            menu.layout.operator(FLOORPLAN_OT_import_other.bl_idname, text=f"{label} (.{', .'.join(readable)})")


def export_menu(menu: Any, context: Any) -> None:
    menu.layout.menu(FLOORPLAN_MT_export.__name__)


CLASSES = [FLOORPLAN_OT_import_other, FLOORPLAN_OT_export_other, FLOORPLAN_MT_export, *engine.CLASSES]

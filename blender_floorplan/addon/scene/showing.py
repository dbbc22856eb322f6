"""Keeps a building's plans, and builds the one on show."""

import json
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import bpy

from solver_core import FloorplanError, InputError, Plan
from solver_core.for_blender.edits import Sort
from solver_core.for_blender.files import Outside
from solver_core.for_blender.jobs import Furnishing
from solver_core.for_blender.records import parse

from ...building import build
from ...building.options import shaped_style
from ...building.stamps import originals_of, stamp_of
from ...furniture.libraries import library_sizes
from ...materials.style import read_style
from ..properties.building import FROM_FILE, STOREY, WHOLE
from ..properties.kept import keep_of
from ..status import Status, key_of, set_failure, set_status, status_of
from .buildings import active_level, active_of, rooted

MOVABLE_PARTS: dict[str, Sort] = {"door": "door", "door_frame": "door", "window": "window", "furniture": "piece"}
"""This gives the sort of element that each part stands for, where moving or deleting the object is an edit."""
FLIGHT_PARTS = ("stairs", "railing")
OVERHEAD_PARTS = ("roof", "ceiling", "gutter", "chimney", "fitting")
HIDDEN_BY_VIEW = "floorplan_hidden_by_view"
"""Tells the objects that a view hides from those that the user has hidden."""


_just_stored: dict[str, Plan] = {}
"""This holds the plan that was stored last under its text, which saves reading it back."""


@lru_cache(maxsize=32)
def plan_from(text: str) -> Plan:
    if text in _just_stored:
        return _just_stored.pop(text)
    try:
        return parse(Plan, json.loads(text), "The saved plan")
    except json.JSONDecodeError:
        raise InputError("The saved plan is damaged. Press Generate.") from None


def shown_variant(building: Any) -> Any:
    return active_of(building.variants, building.variant_index)


def shown_plan(building: Any) -> Plan:
    if not building.variants:
        raise InputError("The building has no plan yet. Press Generate.")
    return plan_from(shown_variant(building).plan)


def style_of(building: Any) -> str:
    """Raises InputError for a bad style file."""
    style = bpy.path.abspath(building.style_file) if building.style == FROM_FILE else building.style
    if not style:
        raise InputError("Choose a style file, or a built-in style.")
    read_style(style)
    return style


def _roof_shape(building: Any) -> dict[str, Any]:
    return {
        "pitch": round(math.degrees(building.pitch), 2) if building.use_pitch else None,
        "overhang": round(building.overhang, 3) if building.use_overhang else None,
        "ridge": None if building.ridge == "auto" else building.ridge,
        "gables": sorted(building.gables) or None,
    }


def outside_of(building: Any) -> Outside:
    return Outside(building.roof, shaped_style(style_of(building), building.variation, _roof_shape(building)).form)


def furnishing_of(building: Any, seed: int, start: Plan | None = None) -> Furnishing | None:
    if not building.furnish:
        return None
    libraries = _libraries(building)
    # Building meets the same libraries again, and gives their warnings then.
    sizes = library_sizes(libraries, lambda warning: None) if libraries else {}
    return Furnishing(seed, round(building.density, 3), sizes, start)


def furniture_settings(building: Any) -> str:
    return json.dumps([building.furnish, round(building.density, 3), building.library])


def store_plan(variant: Any, plan: Plan, settings: str) -> None:
    variant.plan, variant.furnished_with = (text := plan.to_json()), settings
    _just_stored.clear()
    _just_stored[text] = plan


def keep_plans(building: Any, plans: Sequence[Plan], settings: str) -> None:
    """Replace the building's variants."""
    building.variants.clear()
    for plan in plans:
        store_plan(building.variants.add(), plan, settings)
    building.variant_index = 0


def show(building: Any) -> None:
    """Build the variant on show, furnishing it again if the settings have changed. Raises FloorplanError."""
    variant, plan, style = shown_variant(building), shown_plan(building), style_of(building)
    if variant.furnished_with != (settings := furniture_settings(building)):
        furnishing = furnishing_of(building, plan.seed)
        plan = furnishing.of(plan) if furnishing else _unfurnished(plan)
        store_plan(variant, plan, settings)
    warnings: list[str] = []
    edited = bpy.context.object.name if bpy.context.mode.startswith("EDIT") and bpy.context.object else None
    if len(rooted(building).children_recursive) <= len(building.storeys):
        _hide_relationship_lines()
    build(
        plan,
        name=building.name,
        style=style,
        roof=building.roof,
        **_roof_shape(building),
        variation=building.variation,
        site=building.site,
        lights=building.lights,
        open_doors=building.open_doors,
        libraries=_libraries(building),
        warn=warnings.append,
    )
    building.root["floorplan_origin"] = json.loads(building.origin)
    _list_rooms(building, plan)
    building.built = json.dumps(_built_elements(building))
    apply_view(building)
    if edited and bpy.context.object and bpy.context.object.name == edited and bpy.context.object.visible_get():
        bpy.ops.object.mode_set(mode="EDIT")
    running = status_of(building)
    set_status(key_of(building), Status(running.share, running.words, warnings=tuple(warnings)))


def refresh(building: Any) -> None:
    """After a setting has changed. A failure goes to the panel, since a property cannot report."""
    if building.variants and building.id_data == bpy.context.scene:
        try:
            show(building)
        except FloorplanError as error:
            set_failure(key_of(building), error)


def _built_elements(building: Any) -> dict[str, tuple[int, str, str]]:
    """The storey, part and id of each object that stands for a door, window or piece, by its key."""
    return {
        key: (obj["floorplan_storey"], obj["floorplan_part"], obj["floorplan_id"])
        for key, (obj, stamp) in originals_of(building.id_data, building.name)[0].items()
        if "id" in stamp.facts and obj["floorplan_part"] in MOVABLE_PARTS
    }


def collection_of(building: Any) -> Any:
    if not (building.root and building.root.users_collection):
        raise InputError("The building has been deleted from the scene. Press Generate.")
    return building.root.users_collection[0]


def own_objects(building: Any) -> list[Any]:
    """Those that the builder made."""
    found, name = building.root.children_recursive if building.root else (), building.name
    return [obj for obj in found if (stamp := stamp_of(obj)) and stamp.building == name]


def apply_view(building: Any) -> None:
    layer: Any = bpy.context.view_layer
    layer.update()
    visible, level, view = set(layer.objects), active_level(building), building.view
    own = visible.intersection(own_objects(building))
    flights = {obj.get("floorplan_room") for obj in own if obj.get("floorplan_part") == "stairs"}
    for obj in own:
        part = obj.get("floorplan_part")
        hide = part in OVERHEAD_PARTS and view != WHOLE
        # The flight that arrives from below shows in its well.
        arrives = obj.get("floorplan_storey") == level - 1 and obj.get("floorplan_room") in flights
        hide |= view == STOREY and obj.get("floorplan_storey") != level and not (arrives and part in FLIGHT_PARTS)
        if hide and not obj.hide_get():
            obj[HIDDEN_BY_VIEW] = True
            obj.hide_set(True)
        elif not hide and obj.pop(HIDDEN_BY_VIEW, False):
            obj.hide_set(False)


def _hide_relationship_lines() -> None:
    """Before the first build. A dashed line from every object to its storey's empty would cover the house."""
    context: Any = bpy.context
    for area in context.screen.areas if context.screen and not bpy.app.background else ():
        if area.type == "VIEW_3D":
            area.spaces.active.overlay.show_relationship_lines = False


def _libraries(building: Any) -> list[str]:
    return [bpy.path.abspath(building.library)] if building.furnish and building.library else []


def _unfurnished(plan: Plan) -> Plan:
    """The pieces that the user has placed stay."""
    storeys = tuple(
        storey.model_copy(update={"furniture": tuple(filter(given.keep.holds, storey.furniture))})
        for storey, given in zip(plan.storeys, plan.brief.storeys)
    )
    return plan.model_copy(update={"storeys": storeys})


def _list_rooms(building: Any, plan: Plan) -> None:
    for storey, planned in zip(building.storeys, plan.storeys):
        before = {room.name: (room.locked, room.selected) for room in storey.planned}
        kept = {room.name for room in keep_of(storey).rooms}
        storey.planned.clear()
        for room in planned.rooms:
            row = storey.planned.add()
            row.name, row.area = room.name, room.shape.area
            row.locked, row.selected = before.get(room.name, (room.name in kept, False))

"""A building: its brief, its plans and how it is built and shown."""

import math
from collections.abc import Callable
from typing import Any, get_args

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from solver_core import Brief
from solver_core.for_blender.furniture import DEFAULT_DENSITY
from solver_core.for_blender.options import EFFORTS
from solver_core.for_blender.records import Unit
from solver_core.for_blender.solids import Ridge

from ...building.options import ROOFS, STYLES
from ...engines.targets import ENGINES
from ...materials.style import summary_of
from .fields import AREA, choices, kept_keys, shown
from .prices import FLOORPLAN_PG_prices
from .room_types import FLOORPLAN_PG_room_type
from .storey import FLOORPLAN_PG_storey
from .tables import GROUPS, limits_of

MAX_VARIANTS = 12
USUAL_FLAT_M2 = 55
WHOLE, ROOFLESS, STOREY = "whole", "roofless", "storey"
FROM_FILE = "from_file"

build_listeners: list[Callable[[Any], None]] = []
"""Each of these is called with a building after a setting has changed that decides how it is built."""
view_listeners: list[Callable[[Any], None]] = []
"""Each of these is called with a building after a setting has changed that decides how much of it shows."""


def _rebuild(building: Any, context: Any) -> None:
    for listener in build_listeners:
        listener(building)


def _apply_view(building: Any, context: Any) -> None:
    for listener in view_listeners:
        listener(building)


class FLOORPLAN_PG_variant(bpy.types.PropertyGroup):
    plan: StringProperty(description="The plan as JSON")
    furnished_with: StringProperty(description="The furniture settings that it was furnished with")


class FLOORPLAN_PG_unit(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="Of this kind of flat or hotel room")
    area: FloatProperty(default=USUAL_FLAT_M2, **limits_of(Unit.model_fields["area"]))
    area_shown: shown("area", "Area", "The area to aim for", AREA)
    bedrooms: IntProperty(
        name="Bedrooms", description="0 makes a studio", default=1, **limits_of(Unit.model_fields["bedrooms"])
    )
    share: FloatProperty(
        name="Share", description="Its number, in proportion to the other kinds' shares", default=1, min=0.001, step=100
    )
    kept: kept_keys()


class FLOORPLAN_PG_building(bpy.types.PropertyGroup):
    """`name` is the key by which the builder knows the building's objects, and never changes."""

    format: IntProperty(description="The version of this data")
    root: PointerProperty(type=bpy.types.Object, name="Origin", description="The empty that moves the building")
    origin: StringProperty(default="[0, 0]", description="The map coordinates of the empty, as JSON")

    title: StringProperty(name="Name", description="The name in exported briefs and plans")
    use: EnumProperty(
        name="Kind",
        description="The kind of building",
        items=choices((use, "") for use in get_args(Brief.model_fields["building"].annotation)),
        default="dwelling",
    )
    ground: IntProperty(name="Basements", description="How many of the lowest storeys lie below the ground", min=0)
    room_types: CollectionProperty(type=FLOORPLAN_PG_room_type)
    room_type_index: IntProperty(name="Room Type", description="The room type to edit", min=0)
    north: FloatProperty(name="North", description="Where north points, in degrees clockwise from y", step=100)
    dimensions: PointerProperty(type=GROUPS["dimensions"])
    player: PointerProperty(type=GROUPS["player"])
    circulation: PointerProperty(type=GROUPS["circulation"])
    units: CollectionProperty(type=FLOORPLAN_PG_unit)
    unit_index: IntProperty(name="Unit", description="The kind of flat or hotel room to edit", min=0)
    rules: PointerProperty(type=GROUPS["rules"])
    weights: PointerProperty(type=GROUPS["weights"])
    prices: PointerProperty(type=FLOORPLAN_PG_prices)
    storeys: CollectionProperty(type=FLOORPLAN_PG_storey)
    storey_index: IntProperty(name="Storey", description="The storey to edit", min=0, update=_apply_view)
    kept: kept_keys()

    seed: IntProperty(name="Seed", description="Another seed gives another plan")
    effort: EnumProperty(
        name="Effort",
        description="Trades time for quality",
        items=choices((effort, "") for effort in EFFORTS),
        default="normal",
    )
    live: BoolProperty(name="Live", description="Solve again after each edit, staying close to the plan on show")
    variants_wanted: IntProperty(
        name="Count", description="How many different plans to look for", default=4, min=2, max=MAX_VARIANTS
    )
    variants: CollectionProperty(type=FLOORPLAN_PG_variant)
    variant_index: IntProperty(min=0)
    built: StringProperty(default="{}", description="The doors, windows and pieces that were last built, as JSON")

    style: EnumProperty(
        name="Style",
        description="The roof, openings, trim and materials. Changing it keeps the plan",
        items=choices([*((style, summary_of(style)) for style in STYLES), (FROM_FILE, "A style file of your own")]),
        default="modern",
        update=_rebuild,
    )
    style_file: StringProperty(name="File", description="A .toml style file", subtype="FILE_PATH", update=_rebuild)
    roof: EnumProperty(
        name="Roof",
        description="The shape of the roof. With Auto the style decides",
        items=choices((roof, "") for roof in ROOFS),
        default="auto",
        update=_rebuild,
    )
    variation: IntProperty(
        name="Variation",
        description="Another number gives other forms and colours of the style",
        min=0,
        update=_rebuild,
    )
    use_pitch: BoolProperty(name="Own Pitch", description="Set the pitch in place of the style", update=_rebuild)
    pitch: FloatProperty(
        name="Pitch",
        description="The slope of the roof. An attic's is among the dimensions",
        subtype="ANGLE",
        default=math.radians(35),
        min=math.radians(3.001),
        max=math.radians(64.999),
        update=_rebuild,
    )
    use_overhang: BoolProperty(
        name="Own Overhang", description="Set the overhang in place of the style", update=_rebuild
    )
    overhang: FloatProperty(
        name="Overhang",
        description="How far the eaves reach, in metres",
        default=0.45,
        min=0.05,
        max=1.5,
        update=_rebuild,
    )
    ridge: EnumProperty(
        name="Ridge",
        description="The direction of a gabled roof's ridge, or of a shed roof's high edge",
        items=choices(zip(get_args(Ridge), ("As the style has it", "Along the street", "Across the street"))),
        default="auto",
        update=_rebuild,
    )
    gables: EnumProperty(
        name="Gables",
        description="The ends of a hipped roof that get gables",
        items=[(way, way, f"The ends that face {way}") for way in "NESW"],
        options={"ENUM_FLAG"},
        update=_rebuild,
    )
    site: BoolProperty(name="Site", description="Lay out the land round the building", update=_rebuild)
    lights: BoolProperty(name="Lights", description="Put a light in each room", update=_rebuild)
    open_doors: BoolProperty(name="Open Doors", description="Build the doors open", default=True, update=_rebuild)
    furnish: BoolProperty(name="Furniture", description="Furnish the rooms", default=True, update=_rebuild)
    density: FloatProperty(
        name="Density",
        description="Of furniture, from essentials only to full",
        default=DEFAULT_DENSITY,
        min=0,
        max=1,
        update=_rebuild,
    )
    library: StringProperty(
        name="Library",
        description="A folder of furniture, or the name of an asset library, to use before the built-in pieces",
        subtype="DIR_PATH",
        update=_rebuild,
    )
    engine: EnumProperty(
        name="Engine",
        description="The game engine to export for",
        items=choices((key, f"A .{engine.suffix} file for {engine.name}") for key, engine in ENGINES.items()),
        default="godot",
    )
    engine_file: StringProperty(description="The file that the last export for an engine wrote")
    exported_for: StringProperty(description="The engine that it was for")
    view: EnumProperty(
        name="Show",
        description="How much of the building the viewport shows. Renders and exports have all of it",
        items=[
            (WHOLE, "Whole", "Show everything", 0),
            (ROOFLESS, "No Roof", "Hide the roofs and ceilings", 1),
            (STOREY, "Storey", "Show only the selected storey, without its ceiling", 2),
        ],
        default=ROOFLESS,
        update=_apply_view,
    )


class FLOORPLAN_PG_scene(bpy.types.PropertyGroup):
    buildings: CollectionProperty(type=FLOORPLAN_PG_building)
    building_index: IntProperty(name="Building", description="The building to edit", min=0)


CLASSES = [FLOORPLAN_PG_variant, FLOORPLAN_PG_unit, FLOORPLAN_PG_building, FLOORPLAN_PG_scene]

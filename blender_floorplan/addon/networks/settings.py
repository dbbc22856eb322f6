"""What a scene keeps for its level, its facility and its streets. Lengths are stored in metres."""

from typing import Any, get_args

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    IntVectorProperty,
    PointerProperty,
    StringProperty,
)

from solver_core.for_blender.options import EFFORTS
from solver_core.for_blender.specs import (
    MAX_SIDE_CELLS,
    MAX_STOREYS,
    MAX_WEIGHT,
    TYPES,
    CorridorRules,
    NetworkRules,
    Role,
)

from ..properties.fields import choices, kept_keys, shown, title_of
from ..properties.tables import GROUPS

FORMAT = 1
"""Of this data in a .blend."""
USES = {"level": "A game level", "facility": "The floors of a large facility", "streets": "A district's streets"}
MARKS = {
    "start": "Where the player starts",
    "end": "Where the goal is",
    "entrance": "The front door",
    "lift": "A lift, which is a sink on every storey",
    "stairs": "Stairs, which are a sink on every storey",
    "sink": "Where traffic goes. Those on the outline are the only ways out",
    "link": "Two points to join directly",
    "obstacle": "An area that stays empty",
    "route": "A line that the network must follow",
}
MARKS_OF = {
    "level": ("start", "end", "obstacle", "route"),
    "facility": ("entrance", "lift", "stairs", "obstacle", "route"),
    "streets": ("sink", "link", "obstacle", "route"),
}
STREET_RULES, CORRIDOR_RULES = tuple(NetworkRules.model_fields), tuple(CorridorRules.model_fields)
WEIGHTS = ("length", "travel", "rooms")
"""The other rules are local features."""
PENALISED, NO_ROLE = "penalised", "none"
TREATMENTS = {"allowed": "They cost nothing", PENALISED: "Each has a cost", "forbidden": "There are none"}


def _rules() -> dict[str, Any]:
    tips = {
        name: " ".join((field.description or "").split()).removesuffix(".")
        for name, field in CorridorRules.model_fields.items()
    }
    properties: dict[str, Any] = {}
    for name in WEIGHTS:
        properties[name] = FloatProperty(name=title_of(name), description=f"Cost. {tips[name]}", min=0, max=MAX_WEIGHT)
    for name in (name for name in CORRIDOR_RULES if name not in WEIGHTS):
        properties[name] = EnumProperty(name=title_of(name), description=tips[name], items=choices(TREATMENTS.items()))
        properties[f"{name}_penalty"] = FloatProperty(
            name="Penalty", description="The cost of each, beside that of the length", default=5, min=0, max=MAX_WEIGHT
        )
    return properties


FLOORPLAN_PG_network_rules = type(
    "FLOORPLAN_PG_network_rules", (bpy.types.PropertyGroup,), {"__annotations__": _rules()}
)


class FLOORPLAN_PG_template(bpy.types.PropertyGroup):
    size: IntVectorProperty(name="Size", description="In cells", size=2, default=(2, 2), min=1, max=MAX_SIDE_CELLS)
    shape: StringProperty(
        name="Shape", description='Instead of a size: rows of # and . with spaces between, as in "#. ##"'
    )
    use_count: BoolProperty(name="Count", description="Limit how many such rooms there are")
    least: IntProperty(name="Least", description="The fewest such rooms", default=1, min=0)
    most: IntProperty(name="Most", description="The most such rooms", default=1, min=0)
    role: EnumProperty(
        name="Role",
        description="Its part in the level",
        items=choices([(NO_ROLE, "An ordinary room"), *((role, f"The {role} room") for role in get_args(Role))]),
    )
    type: EnumProperty(
        name="Type",
        description="Decides its windows and furniture",
        items=choices((name, title_of(name)) for name in TYPES),
        default="meeting",
    )
    needs_window: BoolProperty(name="Needs a Window", description="It must lie on an outer wall")
    dressing: StringProperty(name="Dressing", description="A collection to put in each such room")
    kept: kept_keys()


class FLOORPLAN_PG_street_level(bpy.types.PropertyGroup):
    coverage: IntProperty(
        name="Coverage", description="No vertex is more edges from a street", default=1, min=1, max=12
    )
    subdivide: BoolProperty(name="Subdivide", description="Cut the mesh to half its cell size first")
    width: FloatProperty(default=7, min=0.1)
    width_shown: shown("width", "Width", "Of the carriageway")
    smoothing: FloatProperty(default=15, min=0)
    smoothing_shown: shown("smoothing", "Smoothing", "Corners are rounded over about this length")
    rules: PointerProperty(type=FLOORPLAN_PG_network_rules)
    kept: kept_keys()


class FLOORPLAN_PG_network_mark(bpy.types.PropertyGroup):
    kind: EnumProperty(name="Kind", description="What the object marks", items=choices(MARKS.items()))
    object: PointerProperty(name="Object", description="Move or edit it to change the mark", type=bpy.types.Object)


class FLOORPLAN_PG_design(bpy.types.PropertyGroup):
    """One spec. Its name is its use."""

    format: IntProperty()
    title: StringProperty(
        name="Title", description="Names the result. Generate replaces it, unless the title has changed"
    )
    outline: PointerProperty(name="Outline", description="A flat mesh or closed curve", type=bpy.types.Object)
    own_mesh: BoolProperty(name="Own Mesh", description="Use the outline's own faces as the cells")
    cell: FloatProperty(default=4, min=0.1)
    cell_shown: shown("cell", "Cell", "The size of the mesh's cells")
    seed: IntProperty(name="Seed", description="Another seed gives another result")
    effort: EnumProperty(
        name="Effort",
        description="Trades time for quality",
        items=choices((name, f"{title_of(name)} effort") for name in EFFORTS),
        default="normal",
    )
    marks: CollectionProperty(type=FLOORPLAN_PG_network_mark)
    mark_index: IntProperty()
    templates: CollectionProperty(type=FLOORPLAN_PG_template)
    levels: CollectionProperty(type=FLOORPLAN_PG_street_level)
    row_index: IntProperty()
    storeys: IntProperty(name="Storeys", description="Joined by stairs", default=1, min=1, max=MAX_STOREYS)
    topology: EnumProperty(
        name="Way Through",
        description="How the doors join the rooms",
        items=choices({"branching": "A tree", "linear": "One path through every room", "circular": "One loop"}.items()),
    )
    locks: StringProperty(name="Locks", description="Their names in order, with commas between. Each gets a key")
    direct: BoolProperty(name="Direct Links", description="Join the entrance, lifts and stairs without long detours")
    traffic: EnumProperty(
        name="Traffic",
        description="The trips that the streets favour",
        items=choices(
            {
                "interior-to-boundary": "Out to the sinks",
                "interior-to-interior": "Between the parts of the district",
                "boundary-to-boundary": "Through the district",
            }.items()
        ),
    )
    rules: PointerProperty(type=FLOORPLAN_PG_network_rules)
    dimensions: PointerProperty(type=GROUPS["dimensions"])
    player: PointerProperty(type=GROUPS["player"])
    use_player: BoolProperty(name="Suit a Player", description="Widen doors, corridors and stairs for this player")
    origin: StringProperty(default="[0, 0]", description="The point of an imported spec that is at the scene's origin")
    building: StringProperty(description="The building that was made from it, which Generate replaces")
    built_title: StringProperty(description="The title then. Under another one, Generate adds a building")
    street_files: StringProperty(description="The text of each file of the streets on show, as JSON")
    kept: kept_keys()

    @property
    def rows(self) -> Any:
        """Its templates, or its levels of streets."""
        return self.levels if self.name == "streets" else self.templates


class FLOORPLAN_PG_networks(bpy.types.PropertyGroup):
    use: EnumProperty(name="Design", description="What to lay out", items=choices(USES.items()))
    designs: CollectionProperty(type=FLOORPLAN_PG_design)


def active_design(scene: Any) -> Any:
    """None until the chosen use has been started."""
    return scene.floorplan_networks.designs.get(scene.floorplan_networks.use)


CLASSES = [
    FLOORPLAN_PG_network_rules,
    FLOORPLAN_PG_template,
    FLOORPLAN_PG_street_level,
    FLOORPLAN_PG_network_mark,
    FLOORPLAN_PG_design,
    FLOORPLAN_PG_networks,
]

"""A plan as an IFC4 building, from the same solids that Blender builds."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, get_args

import numpy as np
import shapely
from shapely import Polygon

from solver_core.files.exporters.ifc.entities import Entity, Model
from solver_core.files.exporters.ifc.wall_pieces import wall_pieces
from solver_core.files.outside import Outside
from solver_core.furnishing.items import item_of
from solver_core.geometry.shapes import DECIMALS
from solver_core.model.elements import Door
from solver_core.model.keep import Surface
from solver_core.model.plan import Plan
from solver_core.parts.roofs.attic import COUNTED_HEADROOM_M
from solver_core.solids.apertures import OVERCUT_M, Aperture
from solver_core.solids.dressing import model_mesh
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level, floor_holes
from solver_core.solids.origin import measured_from, origin_of
from solver_core.solids.parts import Part
from solver_core.solids.roofs.attics import wall_under_roof
from solver_core.solids.shelving import shelving_of

PROPERTY_SET = "Floorplan_Building"
STOREY_PROPERTY_SET = "Floorplan_Storey"
SPACE_PROPERTY_SET = "Floorplan_Space"
PROPERTY_SET_VERSION = 1
LEAST_CUT_M2 = 0.01
"""An opening that takes less from a wall, seen from above, only grazes it."""
STAIR_TYPES = {
    "straight": "STRAIGHT_RUN_STAIR",
    "L": "QUARTER_TURN_STAIR",
    "U": "HALF_TURN_STAIR",
    "spiral": "SPIRAL_STAIR",
}
ROOF_TYPES = {"hipped": "HIP_ROOF", "gabled": "GABLE_ROOF", "shed": "SHED_ROOF", "mansard": "MANSARD_ROOF"}
ELEMENTS = {
    "railing": ("IfcRailing", "GUARDRAIL"),
    "chimney": ("IfcChimney", "NOTDEFINED"),
    "gutter": ("IfcPipeSegment", "GUTTER"),
    "canopy": ("IfcShadingDevice", "AWNING"),
    "trim": ("IfcCovering", "MOLDING"),
}
"""Parts of these kinds are elements of this class and type."""
LABEL_CHARACTERS = 255
"""An IFC label holds at most this many characters."""


def to_ifc(plan: Plan, outside: Outside) -> str:
    """Return the model as IFC text. A plan in map coordinates keeps them in its site's placement."""
    name, origin, dimensions = plan.brief.name or "Building", origin_of(plan), plan.brief.dimensions
    model = Model(plan.to_json(), name, plan.brief.north)
    plan = measured_from(plan, origin)
    site = model.product("IfcSite", "Site", model.project, at=(*origin, 0))
    building = model.product("IfcBuilding", name, site)
    model.describe(
        building,
        PROPERTY_SET,
        Version=PROPERTY_SET_VERSION,
        OutlineAt=dimensions.outline_at,
        OuterWall=float(dimensions.outer_wall),
        InnerWall=float(dimensions.inner_wall),
    )
    storeys, below = [], None
    for number, built in enumerate(outside.of(plan)):
        level, at = Level(plan, number), (0, 0, built.elevation)
        storey = model.product(
            "IfcBuildingStorey", plan.brief.title_of(number), building, at=at, Elevation=built.elevation
        )
        outline = shapely.to_wkt(shapely.affinity.translate(level.storey.polygon, *origin), DECIMALS)
        kind, attic = plan.brief.kind_at(number), plan.brief.storeys[number].attic
        model.describe(storey, STOREY_PROPERTY_SET, Outline=outline, Building=kind, Attic=attic)
        model.describe(
            storey,
            "Pset_BuildingStoreyCommon",
            EntranceLevel=number == plan.brief.ground,
            AboveGround=number >= plan.brief.ground,
        )
        model.aggregate(storey, _spaces(model, storey, level))
        walls = list(_walls(model, storey, level))
        elements = [
            _slab(model, storey, level, below),
            *(wall for wall, _ in walls),
            *_fixed(model, storey, level),
            *_doors_and_windows(model, storey, level, walls, built.parts),
            *_other_parts(model, storey, built.parts),
            *_furniture(model, storey, level),
        ]
        model.rooted("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey)
        storeys.append(storey)
        below = level
    for whole, parts in (model.project, [site]), (site, [building]), (building, storeys):
        model.aggregate(whole, parts)
    model.relate_materials()
    model.file.header.file_name.originating_system = "Floorplan"
    # A program that saves the model again drops the seal and keeps this, so it cannot pass for an unsealed export.
    model.file.header.file_name.name = "Floor plan"
    return str(model.file.to_string())


def _spaces(model: Model, storey: Entity, level: Level) -> list[Entity]:
    spaces: list[Entity] = []
    zones = defaultdict(list)

    brief = level.plan.brief
    spans = {room.name: room.span for room in brief.storeys[level.level].leaves()}

    def add(name: str, kind: str, shape: Any, external: bool = False) -> Entity:
        height = brief.clear_height(level.level, spans.get(name, 1))
        number, solids = f"{level.level + 1}.{len(spaces) + 1:02}", model.prisms(shape, 0, height)
        where = "EXTERNAL" if external else "INTERNAL"
        space = model.product("IfcSpace", number, storey, solids, LongName=name, ObjectType=kind, PredefinedType=where)
        model.describe(space, "Pset_SpaceCommon", IsExternal=external)
        spaces.append(space)
        return space

    low = level.headroom.lower_than(COUNTED_HEADROOM_M)
    for name, room in ((name, room) for name, room in level.rooms.items() if not room.kind.void):
        space = add(name, room.type, level.net[name])
        if room.kind.like not in ("", room.type) or spans.get(name, 1) > 1:
            model.describe(space, SPACE_PROPERTY_SET, Like=room.kind.like, Span=spans.get(name, 1))
        areas = {"GrossFloorArea": (room.shape - level.fixed).area, "NetFloorArea": (level.net[name] - low).area}
        model.measure(space, "Qto_SpaceBaseQuantities", areas)
        if looks := {
            f"{one.title()}Covering": look for one in get_args(Surface) if (look := level.own_look(name, one))
        }:
            model.describe(space, "Pset_SpaceCoveringRequirements", **looks)
        if room.zone:
            zones[room.zone].append(space)
    for item in level.plan.brief.storeys[level.level].fixed:
        if item.type in ("duct", "void"):
            add(item.type, item.type, Polygon(item.polygon))
    for deck in level.decks:
        add(deck.type, deck.type, deck.shape, external=True)
    for name, members in zones.items():
        model.rooted("IfcRelAssignsToGroup", RelatedObjects=members, RelatingGroup=model.rooted("IfcZone", Name=name))
    return spaces


def _slab(model: Model, storey: Entity, level: Level, below: Level | None) -> Entity:
    shape = level.extent - shapely.union_all(list(floor_holes(level, below).values()))
    solids = model.prisms(shape, -level.dimensions.slab, 0)
    slab = model.product("IfcSlab", "Slab", storey, solids, PredefinedType="FLOOR" if below else "BASESLAB")
    return model.made_of(slab, Finish.STRUCTURE)


def _walls(model: Model, storey: Entity, level: Level) -> Iterator[tuple[Entity, Polygon]]:
    for piece in wall_pieces(level):
        name, kind = ("Outer wall", "SOLIDWALL") if piece.external else ("Partition", "PARTITIONING")
        solids = model.prisms(piece.shape, 0, level.ceiling)
        if level.attic and piece.shape.intersects(level.headroom.sloping):
            solids = [model.faces(Part("wall", name, wall_under_roof(level, piece.shape)))]
        wall = model.product("IfcWall", name, storey, solids, PredefinedType=kind)
        model.describe(wall, "Pset_WallCommon", IsExternal=piece.external, LoadBearing=piece.external)
        yield model.made_of(wall, Finish.FACADE if piece.external else Finish.WALL), piece.shape


def _fixed(model: Model, storey: Entity, level: Level) -> Iterator[Entity]:
    for item in level.plan.brief.storeys[level.level].fixed:
        if item.type == "wall":
            wall = model.product(
                "IfcWall", "Bearing wall", storey, model.prisms(Polygon(item.polygon), 0, level.ceiling)
            )
            model.describe(wall, "Pset_WallCommon", IsExternal=False, LoadBearing=True)
            yield wall
        elif item.type == "pillar":
            yield model.product("IfcColumn", "Pillar", storey, model.prisms(Polygon(item.polygon), 0, level.ceiling))


def _doors_and_windows(
    model: Model, storey: Entity, level: Level, walls: list[tuple[Entity, Polygon]], parts: Sequence[Part]
) -> Iterator[Entity]:
    tree, fillings = shapely.STRtree([shape for _, shape in walls]), _fillings(level, parts)
    for aperture in level.apertures:
        hole, openings = aperture.passage.footprint(OVERCUT_M), []
        cuts = sorted((-(walls[index][1] & hole).area, index) for index in tree.query(hole).tolist())
        # An opening voids one wall only, so a hole across a joint takes one for each.
        for wall in [walls[index][0] for cut, index in cuts if -cut >= LEAST_CUT_M2]:
            solids = model.prisms(hole, aperture.bottom, aperture.top)
            openings.append(model.product("IfcOpeningElement", "Opening", wall, solids, PredefinedType="OPENING"))
            model.rooted("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=openings[-1])
        if own := fillings[aperture.opening]:
            kind = "Door" if isinstance(aperture.opening, Door) else "Window"
            label = "Entrance" if getattr(aperture.opening, "kind", None) == "entrance" else kind
            element = model.product(
                f"Ifc{kind}",
                f"{label} {' - '.join(aperture.rooms)}"[:LABEL_CHARACTERS],
                storey,
                [model.faces(part) for part in own],
                OverallWidth=round(aperture.width, 4),
                OverallHeight=round(aperture.top - aperture.bottom, 4),
                PredefinedType=kind.upper(),
            )
            model.describe(element, f"Pset_{kind}Common", IsExternal=len(aperture.rooms) == 1)
            if openings:
                model.rooted("IfcRelFillsElement", RelatingOpeningElement=openings[0], RelatedBuildingElement=element)
            yield model.made_of(element, _main_finish(own[-1]))


def _fillings(level: Level, parts: Sequence[Part]) -> dict[object, list[Part]]:
    """Return the frame and leaves, or the window, in each opening."""
    found = defaultdict(list)
    for part in parts:
        if part.kind in ("door", "door_frame", "vehicle_door", "window") and "shape" not in part.facts:
            holes: list[Aperture[Any]] = [*level.windows] if part.kind == "window" else [*level.doors]
            rooms = [part.facts[key] for key in ("room", "other_room") if key in part.facts]
            own = [hole for hole in holes if hole.rooms == rooms]
            found[min(own, key=lambda hole: math.dist(hole.middle, part.location[:2])).opening].append(part)
    return found


def _other_parts(model: Model, storey: Entity, parts: Sequence[Part]) -> Iterator[Entity]:
    for part in parts:
        shape = str(part.facts.get("shape"))
        kinds = {
            "stairs": ("IfcStair", STAIR_TYPES.get(shape)),
            "roof": ("IfcRoof", ROOF_TYPES.get(shape, "FLAT_ROOF")),
        }
        kinds |= {"window": ("IfcWindow", "SKYLIGHT")} if shape == "roof" else {}
        if found := kinds.get(part.kind) or ELEMENTS.get(part.kind):
            element = model.product(
                found[0], part.name[:LABEL_CHARACTERS], storey, [model.faces(part)], PredefinedType=found[1]
            )
            yield model.made_of(element, _main_finish(part))


def _main_finish(part: Part) -> Finish:
    """Return a roof's covering, or else the finish that most of a part's surface has, glass aside."""
    areas = np.bincount(part.mesh.finishes, np.linalg.norm(part.mesh.area_vectors, axis=1), len(Finish) + 1)
    coverings = [one for one in (Finish.PITCHED_ROOF, Finish.FLAT_ROOF) if part.kind == "roof" and areas[one]]
    return coverings[0] if coverings else max((one for one in Finish if one is not Finish.GLASS), key=areas.__getitem__)


def _furniture(model: Model, storey: Entity, level: Level) -> Iterator[Entity]:
    """The pieces of one model and size share their faces."""
    for piece in (*level.storey.furniture, *shelving_of(level)):
        item, name = item_of(piece), piece.kind.replace("_", " ").capitalize()
        if item.model:
            mesh = model_mesh(item.model)
            sized = replace(mesh, vertices=mesh.vertices * np.divide(item.size, item.model.size))
            at = item.frame.x, item.frame.y, item.elevation
            solids = [
                model.shared(
                    (item.model.name, *np.round(item.size, 3)), Part("furniture", name, sized, at, item.frame.angle)
                )
            ]
        else:
            solids = model.prisms(item.footprint, item.elevation, item.top)
        yield model.product("IfcFurniture", name, storey, solids, ObjectType=piece.kind, Description=piece.room)

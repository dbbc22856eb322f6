"""An IFC building as a brief."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import ifcopenshell
import shapely
from ifcopenshell.util import element as elements
from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale
from shapely import LineString, Point, Polygon

from solver_core.errors import InputError
from solver_core.files.exporters.ifc.building import PROPERTY_SET, PROPERTY_SET_VERSION, STOREY_PROPERTY_SET
from solver_core.files.importers.candidates import Candidate, listing, picked, size_of
from solver_core.files.importers.cleaning import cleaned, envelope_of
from solver_core.files.importers.draft import Draft, own_types, with_kinds
from solver_core.files.importers.ifc import envelope
from solver_core.files.importers.ifc.envelope import Floor
from solver_core.files.importers.ifc.programme import OUTDOORS, Space, homes_in, room_list, space_of, with_stairs
from solver_core.files.importers.ifc.survey import Element, surveyed, union_of
from solver_core.files.importers.limits import NAME_CHARACTERS, TAIL_BYTES, matches_in, require_at_most
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.geometry.shapes import closed, edges_of, grown, opened, polygons_of, ring_of, rounded
from solver_core.model.brief import MAX_EXTENT_M, MAX_STOREYS, storey_height
from solver_core.model.dimensions import DEFAULTS, HIGHEST_STOREY_M, LOWEST_STOREY_M, Dimensions
from solver_core.model.reading import parse
from solver_core.model.room_list import MAX_ROOMS
from solver_core.model.values import Segment
from solver_core.model.vocabulary.building_kinds import USES
from solver_core.model.vocabulary.room_types import room_type

STEP_START, STEP_END = b"ISO-10303-21", b"END-ISO-10303-21"
LEAST_STOREY_M = 2.0
"""Lower walls are parapets or foundations."""
STOREY_HEIGHTS_M = (LOWEST_STOREY_M, HIGHEST_STOREY_M)
USUAL_LEAST_STOREY_M = 2.45
"""The top storey is taken to reach at least this high, whatever its walls do."""
GROUND_WITHIN_M = 1.2
OUTER_WALLS_M = (0.05, 1)
INNER_WALLS_M = (0.02, 0.4)
LEAST_HOME_SPACES = 3
WIDEST_PARTY_WALL_M = 0.8
WIDEST_ENTRANCE_M = 2.2
EXACT_M = 0.001
UNMOVED_M2 = 0.02
HEAD_BYTES = 1024
"""The mark that starts an IFC file is looked for in this many bytes."""


def read(path: Path, options: ImportOptions, tell: Tell) -> Draft:
    require_at_most(matches_in(path, rb"IFCBUILDINGSTOREY\s*\(", MAX_STOREYS), MAX_STOREYS, "storeys", "Export fewer.")
    model = _opened(path)
    try:
        return _draft(model, options, tell)
    except (AttributeError, TypeError, IndexError, RuntimeError) as error:
        # IfcOpenShell opens a model that breaks its schema, and leaves None where an entity should be.
        raise InputError(f"the model is damaged or incomplete ({error}). Export it again.") from None


def _draft(model: Any, options: ImportOptions, tell: Tell) -> Draft:
    buildings = [one for one in model.by_type("IfcBuilding") if _storeys(one)]
    if not buildings:
        raise InputError("it has no building with storeys. Export it with its levels as IfcBuildingStorey.")
    pick, building = options.pick, buildings[0]
    if len(buildings) > 1:
        named = [Candidate(f"{one.Name}, storeys: {len(_storeys(one))}", (one.Name or "",)) for one in buildings]
        pick, building = None, buildings[picked(named, pick, "buildings")]
    stated = elements.get_pset(building, PROPERTY_SET) or {}
    floors, masses = _inhabited(_floors(model, building, tell), EXACT_M if stated else envelope.FIN_M, tell)
    dimensions = _dimensions(stated, floors[0], masses[0])
    parts = _one_home(floors, masses, dimensions, pick, tell if len(buildings) == 1 else lambda text: None)
    floors = [floor for floor, _, _ in parts]
    # Floorplan's own outlines are as they were meant, whatever small steps they have.
    outlines = [
        polygons_of(outline.simplify(EXACT_M))[0] if stated else cleaned(outline, _about(floor, tell))
        for floor, _, outline in parts
    ]
    spaces = [[space_of(element) for element in floor.spaces] for floor in floors]
    storeys: list[Draft] = []
    ground, kinds = _ground(floors, tell), [floor.stated.get("Building", "dwelling") for floor in floors]
    for (floor, mass, _), outline, own, rooms in zip(parts, outlines, spaces, with_stairs(floors, spaces, outlines)):
        wants_entrance = len(storeys) >= ground and not any(storey.get("entrance") for storey in storeys)
        storeys.append(_storey(floor, mass, outline, own, rooms, dimensions, wants_entrance, _about(floor, tell)))
    for storey, kind, (floor, above) in zip(storeys, kinds, pairwise(floors)):
        storey["height"] = _height(above.elevation - floor.elevation, kind, _about(floor, tell))
    if stated and floors[-1].spaces:
        top = max(space.top for space in floors[-1].spaces) - floors[-1].elevation + dimensions.slab
        storeys[-1]["height"] = _height(top, kinds[-1], _about(floors[-1], tell))
    storeys[-1]["attic"] = floors[-1].stated.get("Attic") is True
    types = own_types((one.kind, one.like) for some in spaces for one in some)
    draft = {
        "name": " ".join(str(building.Name or "").split())[:NAME_CHARACTERS],
        "north": _north(model),
        "dimensions": dimensions.model_dump(exclude_defaults=True),
        "storeys": storeys,
    }
    return with_kinds(draft | {"ground": ground, "room_types": types}, kinds)


def _ground(floors: Sequence[Floor], tell: Tell) -> int:
    """Return the lowest storey that is marked as the entrance level, or else the one at the model's zero."""
    marked = [level for level, floor in enumerate(floors) if floor.entrance_level]
    at_zero = [level for level, floor in enumerate(floors) if abs(floor.elevation) < GROUND_WITHIN_M]
    if (ground := (marked or at_zero or [0])[0]) and not marked:
        tell(f'storey "{floors[ground].name}" is at ground level, so those below it are basements.')
    return ground


def _about(floor: Floor, tell: Tell) -> Tell:
    return lambda text: tell(f'storey "{floor.name}": {text}')


def _opened(path: Path) -> Any:
    with path.open("rb") as file:
        start = file.read(HEAD_BYTES)
        file.seek(max(path.stat().st_size - TAIL_BYTES, 0))
        if STEP_START not in start or STEP_END not in file.read():
            raise InputError("it is cut short, or is no plain IFC file. Export it again as .ifc.")
    try:
        return ifcopenshell.open(path, format=".ifc")
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        raise InputError(f"not a readable IFC file ({error}). Export it again as IFC2x3 or IFC4.") from None


def _storeys(building: Any) -> list[Any]:
    return [part for part in elements.get_parts(building) if part.is_a("IfcBuildingStorey")]


def _floors(model: Any, building: Any, tell: Tell) -> list[Floor]:
    members = elements.get_decomposition(building)
    spaces = {storey: elements.get_decomposition(storey) for storey in _storeys(building)}
    for own in spaces.values():
        require_at_most(sum(one.is_a("IfcSpace") for one in own), MAX_ROOMS, "spaces a storey", "Export fewer.")
    survey, unit = surveyed(model, list(members), tell), calculate_unit_scale(model)
    floors = []
    for storey, own in spaces.items():
        height = get_local_placement(storey.ObjectPlacement)[2, 3] if storey.ObjectPlacement else storey.Elevation
        leaves = [one for one in survey["space"] if one.entity in own and not _is_whole(one.entity)]
        stated = elements.get_pset(storey, STOREY_PROPERTY_SET) or {}
        entered = elements.get_pset(storey, "Pset_BuildingStoreyCommon", "EntranceLevel") is True
        elevation = float(height or 0) * unit
        floors.append(Floor(str(storey.Name), elevation, math.inf, tuple(leaves), survey, stated, entered))
    return sorted(floors, key=lambda floor: (floor.elevation, floor.name))


def _is_whole(space: Any) -> bool:
    """Return whether the space only sums up other spaces."""
    parts = elements.get_parts(space)
    return getattr(space, "PredefinedType", None) == "GFA" or any(part.is_a("IfcSpace") for part in parts)


def _indoors(floor: Floor) -> list[Element]:
    return [element for element in floor.spaces if space_of(element).kind not in OUTDOORS]


def _inhabited(floors: Sequence[Floor], fin: float, tell: Tell) -> tuple[list[Floor], list[Polygon]]:
    """Return the storeys with rooms or full-height walls, and what lies within the outer faces of each."""
    kept: list[Floor] = []
    masses = []
    for floor, above in zip(floors, [*floors[1:], None]):
        top = max((wall.top for wall in floor.standing("wall")), default=-math.inf)
        walled = min(top, above.elevation if above else top) - floor.elevation >= LEAST_STOREY_M
        parts = envelope.masses_of(floor, _indoors(floor), fin) if walled or _indoors(floor) else []
        if not parts:
            tell(f'storey "{floor.name}" has no rooms and no full-height walls round a floor, and was left out.')
            continue
        if max(shapely.minimum_bounding_radius(part) for part in parts) > MAX_EXTENT_M:
            raise InputError(
                "it is kilometres across, so it is plainly in millimetres. Correct the model's length unit."
            )
        if len(parts) > 1:
            _about(floor, tell)(
                f"it is in {len(parts)} separate parts, and the largest was taken: {size_of(parts[0])}."
            )
        if kept:
            kept[-1] = replace(kept[-1], ceiling=floor.elevation)
        near = [one for one in floor.spaces if one not in _indoors(floor) or one.shape.intersects(parts[0])]
        kept.append(replace(floor, spaces=tuple(near), ceiling=max(top, floor.elevation + USUAL_LEAST_STOREY_M)))
        masses.append(parts[0])
    if not kept:
        raise InputError("no storey has spaces, or walls that close round a floor. Export it with walls and spaces.")
    return kept, masses


def _dimensions(stated: dict[str, Any], floor: Floor, mass: Polygon) -> Dimensions:
    if stated:
        if stated.get("Version") != PROPERTY_SET_VERSION:
            raise InputError(f"{PROPERTY_SET}: its version is not one that this Floorplan reads. Upgrade Floorplan.")
        keys = {"outline_at": "OutlineAt", "outer_wall": "OuterWall", "inner_wall": "InnerWall"}
        return parse(Dimensions, {key: stated[name] for key, name in keys.items() if name in stated}, PROPERTY_SET)
    found = {}
    for key, outer, (least, most) in ("outer_wall", True, OUTER_WALLS_M), ("inner_wall", False, INNER_WALLS_M):
        walls = [wall for wall in floor.standing("wall") if envelope.is_outer(wall, mass) == outer]
        if thickness := envelope.thickness_of([wall for wall in walls if outer or not wall.flag("LoadBearing")]):
            found[key] = min(max(thickness, least), most)
    return Dimensions.model_validate(found if floor.standing("wall") else {"outline_at": "outer"})


def _outline(floor: Floor, mass: Polygon, dimensions: Dimensions) -> Polygon:
    """Walls hide steps that are smaller than they are thick, so a stated outline counts while they still follow it."""
    stated = shapely.from_wkt(str(floor.stated.get("Outline")), on_invalid="ignore")
    if isinstance(stated, Polygon) and stated.is_valid and not stated.is_empty:
        moved = grown(stated, dimensions.wall_outside) ^ mass
        if grown(moved, -envelope.JOINT_M / 2).area < UNMOVED_M2:
            return stated
    return (polygons_of(grown(mass, -dimensions.wall_outside)) or [mass])[0]


def _one_home(
    floors: Sequence[Floor], masses: Sequence[Polygon], dimensions: Dimensions, pick: str | None, tell: Tell
) -> list[tuple[Floor, Polygon, Polygon]]:
    """Return each storey with its mass and its outline: those of the whole building, or of the home that is picked."""
    outlines = [_outline(floor, mass, dimensions) for floor, mass in zip(floors, masses)]
    indoors = [_indoors(floor) for floor in floors]
    homes = [home for home in homes_in(floors, indoors) if len(home) >= LEAST_HOME_SPACES]
    candidates = [Candidate(_describe(home)) for home in homes]
    if pick is None or len(homes) < 2:
        if len(homes) > 1:
            tell(
                f"its {len(homes)} parts have no door between them, but were taken as one. "
                f"For one alone:\n{listing(candidates)}"
            )
        elif pick not in (None, "1"):
            raise InputError(f'--pick "{pick}": the building is all one, so there is nothing to pick.')
        return list(zip(floors, masses, outlines))
    home, parts = homes[picked(candidates, pick, "separate parts")], []
    for floor, mass, outline, own in zip(floors, masses, outlines, indoors):
        if not (mine := [one for one in own if one in home]):
            continue
        theirs = [one for other in homes if other is not home for one in other if one in own]
        stairs = [one for kept in floors for one in kept.starting("stairs")]
        near, far = (
            union_of([*some, *(one for one in stairs if one.shape.intersects(union_of(some)))])
            for some in (mine, theirs)
        )
        whole = closed(far, 2 * WIDEST_PARTY_WALL_M)
        gap = min(near.distance(whole), WIDEST_PARTY_WALL_M) if theirs else 0
        reach = (grown(whole, dimensions.outer_wall + gap) - grown(near, dimensions.outer_wall + gap)) | grown(
            whole, gap / 2
        )
        rest = opened(outline - reach, 2 * envelope.FIN_M)
        share = max(polygons_of(rest) or [outline], key=lambda part: (part & near).area)
        parts.append((replace(floor, spaces=tuple(one for one in floor.spaces if one not in theirs)), mass, share))
    return parts


def _describe(home: Sequence[Element]) -> str:
    names = ", ".join(sorted(str(one.entity.Name) for one in home)[:3])
    return f"{sum(one.shape.area for one in home):.0f} m² in {len(home)} spaces: {names} and so on"


def _storey(
    floor: Floor,
    mass: Polygon,
    outline: Polygon,
    spaces: Sequence[Space],
    rooms: Sequence[Space],
    dimensions: Dimensions,
    wants_entrance: bool,
    tell: Tell,
) -> Draft:
    storey = envelope_of(outline)
    outline, reach = Polygon(storey["outline"], storey["holes"]), dimensions.outer_wall
    inside, deep = grown(outline, -dimensions.wall_inside), grown(mass, -reach - envelope.JOINT_M)
    entrance = _entrance(floor, outline, rooms, reach, tell) if wants_entrance else None
    windows = envelope.windows_of(floor, outline, reach, entrance)
    fixed = list(envelope.structure_of(floor, mass, inside))
    fixed += [
        item
        for one in spaces
        if one.kind in ("duct", "void")
        for item in envelope.fixed(str(one.kind), one.shape, inside)
    ]
    taken = shapely.union_all([Polygon(item["polygon"]) for item in fixed])
    outdoor = [
        {"type": one.kind, "polygon": ring_of(part.exterior)}
        for one in spaces
        if one.kind in OUTDOORS and one.kind != "roof" and one.shape.dwithin(outline, 2 * reach)
        for part in polygons_of(one.shape - outline)[:1]
    ]
    if not floor.spaces:
        tell("it has no spaces, so it has no room list and the solver will propose one.")
    rooms = [one for one in rooms if one.shape.intersects(inside)] if floor.spaces else []
    return storey | {
        "entrance": entrance,
        "windows": windows,
        "party_walls": [
            (rounded(start), rounded(end))
            for start, end in edges_of(outline)
            if deep.contains(Point((start + end) / 2))
        ],
        "fixed": fixed,
        "outdoor": outdoor,
        "rooms": room_list(rooms, outline, taken, windows, dimensions, tell),
    }


def _entrance(floor: Floor, outline: Polygon, rooms: Sequence[Space], reach: float, tell: Tell) -> Segment | None:
    """Return the outer door behind which is the likeliest room, such as a hall."""
    found = []
    for door in floor.starting("door"):
        segment = envelope.on_outline(envelope.hole_of(door, floor.survey), outline, reach)
        if segment and door.flag("IsExternal") is not False:
            line = LineString(segment)
            behind = min(rooms, key=lambda room: room.shape.distance(line.centroid), default=None)
            kind = behind.needs if behind else room_type("")
            named = str(door.entity.Name).casefold().startswith(("entrance", "front", "haust"))
            found.append((not named, line.length > WIDEST_ENTRANCE_M, kind.entry, -round(line.length, 2), segment))
    if len(found) > 1:
        x, y = LineString(min(found)[-1]).centroid.coords[0]
        tell(f"of {len(found)} outer doors, that at ({x:.1f}, {y:.1f}) is the entrance, and the others were left out.")
    return min(found)[-1] if found else None


def _height(height: float, kind: str, tell: Tell) -> float | None:
    least, most = STOREY_HEIGHTS_M
    if (kept := min(max(height, least), most)) != height:
        tell(f"its height of {height:.2f} m was changed to {kept:g} m.")
    usual = kind in USES and storey_height(None, DEFAULTS.storey_height, kind)
    return None if round(kept, 3) == usual else round(kept, 3)


def _north(model: Any) -> float:
    contexts = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    ways = [context.TrueNorth.DirectionRatios[:2] for context in contexts if context.TrueNorth]
    return round(math.degrees(math.atan2(*ways[0])), 3) + 0.0 if ways else 0

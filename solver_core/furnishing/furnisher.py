"""Furnishes a plan room by room."""

import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from floorplan_assets.catalogue import MODELS, Size

from solver_core.errors import InputError
from solver_core.furnishing.rules import steps_for
from solver_core.furnishing.search import Arranger, RoomSearch
from solver_core.furnishing.site import Site, sites_of
from solver_core.furnishing.space import Space
from solver_core.furnishing.vocabulary import ESSENTIAL, Step
from solver_core.geometry.walls import Walls
from solver_core.model.plan import Note, Piece, Plan, Room
from solver_core.model.values import did_you_mean

DEFAULT_DENSITY = 0.6
NOTE_KIND = "furniture"
SIZE_RANGE_M = 0.003, 20.0


@dataclass(frozen=True)
class Setting:
    """What a room's furniture depends on besides the room."""

    room_types: frozenset[str]
    """Of all the rooms in its home."""
    is_main: bool
    """Whether it is the largest of its type there."""


def furnish(
    plan: Plan, seed: int = 0, *, density: float = DEFAULT_DENSITY, sizes: Mapping[str, Size] | None = None
) -> Plan:
    """The plan with new furniture, and a note for each room that is too small for its essentials.

    `density` runs from 0, essentials only, to 1. `sizes` gives the width, depth and height of catalogue models that
    other assets will stand in for. The same arguments give the same plan.
    """
    if isinstance(seed, bool) or not isinstance(seed, int):
        raise InputError(f"seed: {seed!r} is not a whole number.")
    if not isinstance(density, int | float) or not 0 <= density <= 1:
        raise InputError(f"density: {density!r} is not a number from 0 (essentials only) to 1 (full).")
    arranger = Arranger({name: model.size for name, model in MODELS.items()} | _checked(sizes or {}))
    notes = [note for note in plan.notes if note.kind != NOTE_KIND]
    storeys = []
    done: dict[object, list[tuple[Room, list[Piece], str | None]]] = {}
    for level, (storey, settings) in enumerate(zip(plan.storeys, _settings(plan))):
        # The repeated floors of a tower are furnished once.
        envelope = storey.outline, storey.holes, plan.brief.storeys[level].fixed, plan.brief.height_of(level)
        key = envelope, storey.rooms, storey.doors, storey.windows, tuple(settings)
        if key not in done:
            sites = zip(sites_of(Walls(plan, level)), settings)
            done[key] = [(site.room, *_furnish_room(site, how, arranger, seed, density)) for site, how in sites]
        furniture = tuple(piece for _, pieces, _ in done[key] for piece in pieces)
        storeys.append(storey.model_copy(update={"furniture": furniture}))
        notes += [Note(kind=NOTE_KIND, text=text, storey=level, room=room.name) for room, _, text in done[key] if text]
    return plan.model_copy(update={"storeys": tuple(storeys), "notes": tuple(notes)})


def _furnish_room(
    site: Site, setting: Setting, arranger: Arranger, seed: int, density: float
) -> tuple[list[Piece], str | None]:
    steps = steps_for(site.walls.plan.brief.building, site.room.type)
    steps = [_narrowed(step, site, setting) for step in steps if _applies(step, site, setting, density)]
    if not steps:
        return [], None
    space = Space.empty(site)
    if not space.walkable.is_empty and not site.floor.is_empty:
        # Each room has its own seed, so changing one room leaves the others as they were.
        search = RoomSearch(arranger, zlib.crc32(f"{seed} {site.room.name}".encode()))
        space = search.main_groups(space, [step for step in steps if step.worth]).trimmed(density)
        for step in steps:
            if not step.worth and not (step.gives and space.has(step.gives)):
                space = search.extra(space, step, density).trimmed(density)
    missing = [step.gives for step in steps if step.worth >= ESSENTIAL and step.gives and not space.has(step.gives)]
    text = (
        f'"{site.room.name}" has no place for its {" or ".join(missing)}: its {site.net.area:.1f} m² between the walls '
        "are too small or too cut up by doors and windows. Enlarge it, or move a door."
    )
    return [item.to_piece(site.room.name) for item in space.items], text if missing else None


def _applies(step: Step, site: Site, setting: Setting, density: float) -> bool:
    return (
        step.density <= density
        and step.without_room not in setting.room_types
        and (step.with_room is None or step.with_room in setting.room_types)
        and (not step.at_entrance or len(site.front_doors) > 0)
    )


def _narrowed(step: Step, site: Site, setting: Setting) -> Step:
    area = site.net.area
    return replace(
        step, choices=tuple(one for one in step.choices if one.min_area <= area and setting.is_main >= one.main_room)
    )


def _settings(plan: Plan) -> list[list[Setting]]:
    """For each room of each storey. A home is the whole building, or one zone of one storey in a block of flats."""

    def home(level: int, room: Room) -> tuple[int, str | None] | None:
        return (level, room.zone) if plan.brief.building == "apartments" else None

    largest: dict[object, dict[str, tuple[float, int, str]]] = {}
    for level, storey in enumerate(plan.storeys):
        for room in storey.rooms:
            by_type, entry = largest.setdefault(home(level, room), {}), (round(room.shape.area, 2), level, room.name)
            by_type[room.type] = max(by_type.get(room.type, entry), entry)
    return [
        [
            Setting(
                frozenset(largest[home(level, room)]), largest[home(level, room)][room.type][1:] == (level, room.name)
            )
            for room in storey.rooms
        ]
        for level, storey in enumerate(plan.storeys)
    ]


def _checked(sizes: Mapping[str, Size]) -> dict[str, Size]:
    low, high = SIZE_RANGE_M
    for name, size in sizes.items():
        if name not in MODELS:
            raise InputError(f'sizes: the catalogue has no model "{name}". {did_you_mean(name, MODELS)}')
        numbers = isinstance(size, tuple | list) and all(isinstance(value, int | float) for value in size)
        if not numbers or len(size) != 3 or not all(math.isfinite(value) and low <= value <= high for value in size):
            raise InputError(f'sizes: "{name}" needs a width, depth and height, each from {low:g} to {high:g} m.')
    return {name: (float(width), float(depth), float(height)) for name, (width, depth, height) in sizes.items()}

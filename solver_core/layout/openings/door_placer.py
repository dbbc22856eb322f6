"""Finds the place of each door in its wall: near a corner, swinging back against a wall and clear of other doors.

It knows rooms only as shapes, so homes, large buildings, levels and facilities all use it. Start at `hang_doors`.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lengths_of,
    lines_of,
    segments_of,
    shared_lengths,
    shared_segments,
    without_spans,
)
from solver_core.geometry.shapes import Floats, left_of, rounded, strip
from solver_core.layout.problem.problem import DOOR_CONTACT_M, door_contact
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Door, DoorKind
from solver_core.model.limits import MIN_DOOR_M, SAFE_WALKER_M
from solver_core.parts.walkable import walkable_parts
from solver_core.runtime.refusal import Obstacle, Refusal

JAMB_M = 0.1
"""This much wall is left between a door and the face of the wall beside it, where there is room."""
FLUSH_JAMB_M = 0.01
"""An opening between two corridors, or beside shelves, leaves only this much wall at each side."""
ON_OUTLINE_M = 0.01
"""A wall that ends this near to the outline meets an outer wall there."""
MIDDLE_FROM_SPARE_M = 0.5
"""The middle of a wall is tried, as well as its ends, when the wall is this much longer than the door."""
SWEEP_GAP_M = 0.02
"""The floor that a leaf swings over is taken to start this far from the wall's centre-line."""
THRESHOLD_DEPTH_M = 0.4
"""Leaves keep off this much floor on each side of an opening."""
CRAMPED_M2 = 2.4
"""The door of a room smaller than this swings out of it."""
BACKING_WALL_M = 0.4
"""A leaf swings back against a wall if there is one within this distance behind its hinge."""
APPROACH_SLACK_M = 0.05
"""A walker who can get this near to a door counts as reaching it."""

APPROACH_COST_PER_M = 30
"""A place costs this for each metre by which a walker is stopped short of it."""
WALK_COST_PER_M = 0.05
"""A place costs this for each metre between it and the way into the storey."""
NARROWING_COST_PER_M = 4
"""A place costs this for each metre by which the door must be narrowed there."""
BLOCKED_COST_PER_M2 = 10
"""A swing costs this for each square metre of it that lies outside the room."""
CLASH_COST_PER_M2 = 3
"""A swing costs this for each square metre that it shares with another door."""
WRONG_WAY_COST = 1.2
"""A swing costs this if it is away from the more private room, or into a cramped one."""
ON_WALL_M, SWEEP_LOSS_M2 = 0.03, 0.03
"""A door that exists is still in its wall within the first, and may have that much of its swing outside its room."""
WIDEST_LEAF_M = 1.3
"""A wider door than this has two leaves or none, so the floor before it says nothing of its swing."""
NO_BACKING_COST = 0.8
"""A swing costs this if the open leaf stands free in the room."""


@dataclass(frozen=True, eq=False)
class WantedDoor:
    """A door that is to be placed. Its points and walls are in the coordinates of the rooms' shapes."""

    room: str
    other: str | None
    """This is the room on the far side, or None for outdoors."""
    width: float
    kind: DoorKind = "door"
    walls: Floats | None = None
    """The door goes in one of these segments. The default is any wall between its two sides."""
    near: Floats | None = None
    """The door lies as near to this point as its walls allow."""
    centred: bool = False
    """Whether the door lies in the middle of a wall. `near` overrides this."""
    opens_into: Literal[0, 1] | None = None
    """The leaf swings into `room` (0) or `other` (1). By default the placer chooses, and outer doors swing in."""
    lock: str | None = None
    jamb: float = JAMB_M
    """This many metres of wall are left at each side, where there is room."""
    may_narrow: bool = True
    """Whether a short wall narrows the door before it narrows the jambs."""


@dataclass(frozen=True, eq=False)
class Shell:
    """The rooms of one storey before they have doors."""

    shapes: Mapping[str, Polygon]
    outline: BaseGeometry
    """This is the whole floor, in the coordinates of the shapes."""
    frame: Frame
    """This leads from the plan's coordinates, which doors are in, to those of the shapes."""
    dimensions: Dimensions
    privacy: Mapping[str, int] | None = None
    """A door would rather swing into the room with the higher number, or else into the smaller room."""
    headroom: BaseGeometry | None = None
    """Under a sloping roof, doors keep to this part of the floor wherever their walls reach it."""


@dataclass(frozen=True, eq=False)
class _Spot:
    """A place for a door, directed so that its first room is on the left."""

    segment: Floats
    hinge: int = 0
    opens_into: int = 0

    @property
    def sweep(self) -> Polygon:
        normal = left_of(*self.segment) * (-1 if self.opens_into else 1)
        return strip(self.segment, normal, SWEEP_GAP_M, math.dist(*self.segment))


def hang_doors(
    shell: Shell, wanted: Iterable[WantedDoor], existing: Sequence[Door] = (), arrival: Floats | None = None
) -> list[Door]:
    """Return the existing doors as they are, and then the wanted ones in their order. Raises Refusal.

    Doors lean towards `arrival`, the point where the storey is entered. The default is the first door.
    """
    placer = DoorPlacer(shell, existing, arrival)
    for one in wanted:
        placer.add(one)
        placer.reserve_wall(placer.doors[-1])
    return placer.doors


def door_margin(dimensions: Dimensions) -> float:
    """Return the most wall that the placer leaves between a door and the end of its wall's centre-line."""
    return max(dimensions.wall_inside, dimensions.inner_wall / 2) + JAMB_M


def no_place_for_door(room: str, other: str | None) -> Refusal:
    side = f'"{other}"' if other else "outdoors"
    reason = f'no wall between "{room}" and {side} is long enough for a door'
    return Refusal(Obstacle.DOOR, reason, [room, other] if other else [room])


class DoorPlacer:
    """Places doors one at a time, for a caller whose next door depends on those before."""

    def __init__(self, shell: Shell, existing: Sequence[Door] = (), arrival: Floats | None = None) -> None:
        self._shell, self._arrival = shell, arrival
        self.edges = {name: boundary_segments([shape])[0] for name, shape in shell.shapes.items()}
        """These are the walls of each room, each with the room on its left."""
        self.doors: list[Door] = []
        self._outline = shell.outline.boundary
        shapely.prepare([*shell.shapes.values(), self._outline])
        self._walkable: dict[str, BaseGeometry] = {}
        self._taken: dict[str | None, list[Polygon]] = defaultdict(list)
        """This holds, for each room, the floor that doors swing over or lead onto."""
        self._reserved: dict[str, list[Floats]] = defaultdict(list)
        """This holds, for each room, the parts of its walls that no new door may use."""
        self._furniture: dict[str | None, list[tuple[Polygon, float]]] = defaultdict(list)
        for door in existing:
            self.keep(door)

    def add(self, wanted: WantedDoor) -> None:
        """Put a door in the best place that it can have. Raises Refusal if its walls are too short."""
        name, other = wanted.room, wanted.other
        segments = list(self._segments(wanted))
        if not segments:
            raise no_place_for_door(name, other)
        if wanted.kind == "opening":
            options = np.array(segments)
            costs = self._approach_costs(name, other, options) - lengths_of(options)
            spot = _Spot(options[np.round(costs, 3).argmin()])
        else:
            spot = self._best_swing(name, other, segments, wanted.opens_into)
        self._add(name, other, spot, wanted.kind, wanted.lock)

    def add_at(self, name: str, other: str | None, segment: Floats, kind: DoorKind, choose_hinge: bool = False) -> None:
        """Put a door exactly on this segment, swinging into the first room."""
        segment = self._facing(name, segment)
        self._add(name, other, self._best_swing(name, other, [segment], 0) if choose_hinge else _Spot(segment), kind)

    def open_up(self, name: str, other: str, jamb: float) -> None:
        """Make an opening of every wall between two rooms. Raises Refusal if all are too short."""
        parts = [part for run in self.free_walls(name, other) if (part := self._clear_part(run, jamb))]
        if not parts:
            raise no_place_for_door(name, other)
        for start, along, length in parts:
            self._add(name, other, _Spot(np.array([start, start + length * along])), "opening")

    def reserve_wall(self, door: Door) -> None:
        """Keep later doors out of the part of a wall that this one is in."""
        for name in filter(None, door.rooms):
            self._reserved[name].append(self._shell.frame.points_in(door.segment))

    def free_walls(self, name: str, other: str | None, within: Floats | None = None) -> Floats:
        """Return the room's walls towards the other side, or along `within`, less the parts that are reserved."""
        if within is None:
            within = self.edges[other] if other else boundary_segments([self._shell.outline.simplify(1e-4)])[0]
        runs = shared_segments(self.edges[name], within)
        return without_spans(runs, np.array(self._reserved[name])) if self._reserved[name] else runs

    def shape_of(self, name: str) -> Polygon:
        return self._shell.shapes[name]

    def keep_clear(self, name: str, footprint: Polygon, cost: float) -> None:
        """Have each later door that would swing over this piece of furniture, or open onto it, cost so much more."""
        self._furniture[name].append((footprint, cost))

    def clutter(self, name: str, other: str, width: float) -> float:
        """What the furniture costs that stands before the clearest place for a door between two rooms."""
        if not self._furniture[other] or not (segments := list(self._segments(WantedDoor(name, other, width)))):
            return 0.0
        return float(self._furniture_costs(name, other, np.array(segments)).min())

    def has_place_for(self, door: Door) -> bool:
        """Whether a door lies in a free wall between its two sides, with its frame, and its leaf can swing."""
        name, other, spot = self._spot_of(door)
        runs, width = self.free_walls(name, other), math.dist(*spot.segment)
        frame = self._shell.dimensions.inner_wall / 2 * directions_of(spot.segment[None])[0]
        framed = spot.segment + np.outer((-1, 1), frame)
        if shared_lengths(framed[None], runs, ON_WALL_M).sum() < math.dist(*framed) - ON_WALL_M:
            return False
        into = (name, other)[spot.opens_into]
        if door.kind == "opening" or not into or width > WIDEST_LEAF_M:
            return True
        return bool((spot.sweep - self._shell.shapes[into]).area < SWEEP_LOSS_M2)

    def hung(self, door: Door) -> Door:
        """The door with the hinge and the side that it leaves open chosen for it."""
        if door.kind == "opening" or (door.hinge is not None and door.opens_into is not None):
            return door
        name, other, spot = self._spot_of(door)
        first = door.rooms.index(name)
        turned = math.dist(spot.segment[0], self._shell.frame.points_in(door.segment[0])) > 1e-4
        hinges = (0, 1) if door.hinge is None else (door.hinge ^ turned,)
        ways = (0,) if other is None else (0, 1) if door.opens_into is None else (spot.opens_into,)
        spots = [_Spot(spot.segment, hinge, way) for way in ways for hinge in hinges]
        best = spots[int(np.argmin(np.round(self._swing_costs(name, other, spots), 3)))]
        side = best.opens_into ^ first if door.opens_into is None else door.opens_into
        return door.model_copy(update={"hinge": best.hinge ^ turned, "opens_into": side})

    def keep(self, door: Door) -> None:
        """Take a door exactly as it is."""
        name, other, spot = self._spot_of(door)
        self._take_floor(name, other, spot, door.kind)
        self.reserve_wall(door)
        self.doors.append(door)
        if door.kind == "entrance" and self._arrival is None:
            self._arrival = spot.segment.mean(axis=0)

    def _spot_of(self, door: Door) -> tuple[str, str | None, _Spot]:
        first = 0 if door.rooms[0] else 1
        name, other = door.rooms[first] or "", door.rooms[1 - first]
        if missing := [side for side in (name, other) if side and side not in self.edges]:
            raise Refusal(Obstacle.DOOR, f'a door leads to "{missing[0]}", which is not on its storey', missing)
        segment = self._facing(name, self._shell.frame.points_in(door.segment))
        return name, other, _Spot(segment, opens_into=int(door.opens_into == 1 - first))

    def _facing(self, name: str, segment: Floats) -> Floats:
        """Return the segment, directed so that the room is on its left."""
        edge = self.edges[name][shared_lengths(self.edges[name], segment[None]).argmax()]
        return segment if (edge[1] - edge[0]) @ (segment[1] - segment[0]) > 0 else segment[::-1]

    def _clear_part(self, run: Floats, jamb: float, width: float = 0) -> tuple[Floats, Floats, float] | None:
        """Return a wall less its jambs and the walls at its ends, as a start, a direction and a length.

        The jambs shrink to leave `width`, or the narrowest door allowed. A wall too short for any door gives None.
        """
        dimensions, length = self._shell.dimensions, math.dist(*run)
        if length < MIN_DOOR_M + dimensions.inner_wall:
            return None
        outer = shapely.dwithin(self._outline, shapely.points(run), ON_OUTLINE_M)
        margins = np.where(outer, dimensions.wall_inside, 0).clip(dimensions.inner_wall / 2) + jamb
        narrowest = max(door_contact(dimensions) - DOOR_CONTACT_M + MIN_DOOR_M, width)
        least = min(narrowest, length - dimensions.inner_wall)
        margins *= min((length - least - 1e-3) / margins.sum(), 1)
        along = (run[1] - run[0]) / length
        return run[0] + margins[0] * along, along, length - margins.sum()

    def _segments(self, wanted: WantedDoor) -> Iterable[Floats]:
        """Return the places worth comparing. A door that is wanted near a point has only the nearest."""
        found: list[Floats] = []
        runs = self.free_walls(wanted.room, wanted.other, wanted.walls)
        if self._shell.headroom is not None and len(runs):
            high = shared_segments(
                runs, segments_of(shapely.intersection(lines_of(runs), self._shell.headroom).tolist())
            )
            runs = high if lengths_of(high).max(initial=0) >= door_contact(self._shell.dimensions) else runs
        for run in runs:
            if part := self._clear_part(run, wanted.jamb, 0 if wanted.may_narrow else wanted.width):
                aim = run.mean(axis=0) if wanted.centred and wanted.near is None else wanted.near
                found += _places_along(*part, wanted.width, aim)
        if wanted.near is None or not found:
            return found
        return [found[np.linalg.norm(np.mean(found, axis=1) - wanted.near, axis=1).round(3).argmin()]]

    def _walkable_floor(self, name: str) -> BaseGeometry:
        if name not in self._walkable:
            parts = walkable_parts(self._shell.shapes[name])
            self._walkable[name] = parts[0] if parts else Polygon()
        return self._walkable[name]

    def _approach_costs(self, name: str, other: str | None, segments: Floats) -> Floats:
        """A door should be easy to step up to from both sides, and near the way in."""
        middles = segments.mean(axis=1)
        floors = [[self._walkable_floor(side)] for side in (name, other) if side]
        short = np.fmax(shapely.distance(floors, shapely.points(middles)) - SAFE_WALKER_M / 2 - APPROACH_SLACK_M, 0)
        walk = 0 if self._arrival is None else np.hypot(*(middles - self._arrival).T)
        costs = APPROACH_COST_PER_M * short.sum(axis=0) + WALK_COST_PER_M * walk
        return costs + self._furniture_costs(name, other, segments)

    def _furniture_costs(self, name: str, other: str | None, segments: Floats) -> Floats:
        costs = np.zeros(len(segments))
        if furniture := self._furniture[name] + self._furniture[other]:
            fronts = shapely.buffer(lines_of(segments), SAFE_WALKER_M, cap_style="flat")
            costs += sum(cost * shapely.intersects(fronts, footprint) for footprint, cost in furniture)
        return costs

    def _best_swing(self, name: str, other: str | None, places: list[Floats], opens_into: int | None) -> _Spot:
        """Choose the cheapest place, hinge and side. An outer door is judged from inside, whichever way it swings."""
        ways = [0] if other is None else [0, 1] if opens_into is None else [opens_into]
        spots = [_Spot(place, hinge, way) for place in places for way in ways for hinge in (0, 1)]
        best = spots[int(np.argmin(np.round(self._swing_costs(name, other, spots), 3)))]
        return best if opens_into is None else replace(best, opens_into=opens_into)

    def _swing_costs(self, name: str, other: str | None, spots: list[_Spot]) -> Floats:
        shapes, privacy = self._shell.shapes, self._shell.privacy or {}
        sides = [side for side in (name, other) if side]
        inner = max(sides, key=lambda side: (privacy.get(side, 0), -shapes[side].area))
        cramped = other is not None and shapes[inner].area < CRAMPED_M2
        segments = np.array([spot.segment for spot in spots])
        hinge, side = np.array([(spot.hinge, spot.opens_into) for spot in spots]).T
        widths, along = lengths_of(segments), directions_of(segments)
        normals = along[:, ::-1] * (-1, 1) * (1 - 2 * side)[:, None]
        reach = np.stack([np.full(len(spots), SWEEP_GAP_M), widths], axis=1)[:, [0, 0, 1, 1], None] * normals[:, None]
        sweeps = shapely.polygons(segments[:, [0, 1, 1, 0]] + reach)
        rooms = np.array([shapes[one] for one in sides])[side]
        blocked = np.zeros(len(spots))
        cut = ~shapely.covers(rooms, sweeps)
        blocked[cut] = shapely.area(shapely.difference(sweeps[cut], rooms[cut]))
        taken = np.array([shape for one in sides for shape in self._taken[one]], dtype=object)
        spot, met = np.nonzero(shapely.intersects(sweeps[:, None], taken))
        clash = np.bincount(spot, shapely.area(shapely.intersection(sweeps[spot], taken[met])), len(spots))
        behind = segments[np.arange(len(spots)), hinge] + BACKING_WALL_M * (normals + along * (2 * hinge - 1)[:, None])
        return (
            self._approach_costs(name, other, segments)
            - NARROWING_COST_PER_M * widths
            + BLOCKED_COST_PER_M2 * blocked
            + CLASH_COST_PER_M2 * clash
            + WRONG_WAY_COST * ((side == sides.index(inner)) == cramped)
            + NO_BACKING_COST * shapely.contains_xy(rooms, *behind.T)
        )

    def _take_floor(self, name: str, other: str | None, spot: _Spot, kind: DoorKind) -> None:
        if kind == "opening":
            threshold = strip(spot.segment, left_of(*spot.segment), -THRESHOLD_DEPTH_M, THRESHOLD_DEPTH_M)
            self._taken[name].append(threshold)
            self._taken[other].append(threshold)
        else:
            self._taken[(name, other)[spot.opens_into]].append(spot.sweep)

    def _add(self, name: str, other: str | None, spot: _Spot, kind: DoorKind, lock: str | None = None) -> None:
        if self._arrival is None:
            self._arrival = spot.segment.mean(axis=0)
        self._take_floor(name, other, spot, kind)
        swing = {} if kind == "opening" else {"hinge": spot.hinge, "opens_into": spot.opens_into}
        segment = [rounded(end) for end in self._shell.frame.points_out(spot.segment)]
        fields = {"rooms": (name, other), "segment": segment, "kind": kind, "lock": lock}
        self.doors.append(Door.model_validate(fields | swing))


def _places_along(start: Floats, along: Floats, length: float, width: float, aim: Floats | None) -> Iterator[Floats]:
    """Yield the place nearest to the aim or, without one, those at both ends and in the middle of the wall."""
    spare = max(length - width, 0)
    if aim is None:
        offsets = [0, spare, spare / 2 if spare > MIDDLE_FROM_SPARE_M else 0]
    else:
        offsets = [float(np.clip((aim - start) @ along - width / 2, 0, spare))]
    for at in dict.fromkeys(offsets):
        yield np.array([start + at * along, start + (at + length - spare) * along])

"""Puts doors on a laid-out storey: near a corner, swinging back against a wall and clear of each other."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import WALKER_M, Layout, walkable_parts
from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, grown, left_of, rounded, strip
from solver_core.layout.problem.links import entry_options
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.problem import DOOR_CONTACT_M, Contact, Link, Options, best_option, door_contact
from solver_core.layout.problem.programme import Programme
from solver_core.model.limits import MIN_DOOR_M
from solver_core.model.plan import Door

FRAME_M = 0.1
WIDEST_OPENING_M = 3.0


@dataclass(frozen=True, eq=False)
class _Spot:
    """A place for a door, directed so that its first room is on the left."""

    segment: Floats
    hinge: int = 0
    opens_into: int = 0

    @property
    def sweep(self) -> Polygon:
        normal = left_of(*self.segment) * (-1 if self.opens_into else 1)
        return strip(self.segment, normal, 0.02, math.dist(*self.segment))


def place_doors(stage: Stage, programme: Programme, layout: Layout) -> list[Door] | None:
    """The storey's doors in the brief's coordinates, or None if one has no place."""
    placer = _Placer(stage, programme, layout)
    try:
        placer.add_entrance()
        placer.add_shaft_doors()
        for link in stage.connections(programme.links)[0]:
            placer.add_link(link)
    except _NoPlace:
        return None
    placer.add_garage_doors()
    placer.add_outdoor_doors()
    return placer.doors


class _NoPlace(Exception):
    pass


class _Placer:
    def __init__(self, stage: Stage, programme: Programme, layout: Layout) -> None:
        self.stage, self.programme = stage, programme
        self.dimensions = stage.site.brief.dimensions
        self.rooms = {room.name: room for room in programme.rooms}
        self.shapes = layout | {shaft.name: shaft.shape for shaft in stage.shafts}
        self.edges = {name: boundary_segments([shape])[0] for name, shape in self.shapes.items()}
        self.walkable = {name: _walkable(shape) for name, shape in self.shapes.items()}
        self.outline = stage.frame.shape_in(stage.site.outline).boundary
        shapely.prepare([*self.shapes.values(), self.outline])
        self.doors: list[Door] = []
        self.joined: set[frozenset[str | None]] = set()
        self.taken: dict[str | None, list[Polygon]] = defaultdict(list)
        """In each room, the floor that doors swing over or lead onto."""
        self.arrival: Floats | None = None

    def add_entrance(self) -> None:
        site = self.stage.site
        options = entry_options(site, self.programme.rooms)
        if site.entrance:
            segment = self.stage.frame.points_in(site.entrance)
            name = self._holder(Contact(options, segment[None], 0.5 * math.dist(*segment)))
            self._add(
                name, None, self._best(name, None, self._swings(self._facing(name, segment), inward=True)), "entrance"
            )
            shown = self.doors[-1]
            ends = sorted(site.entrance, key=lambda end: math.dist(end, shown.segment[0]))
            self.doors[-1] = shown.model_copy(update={"segment": (rounded(ends[0]), rounded(ends[1]))})
        elif site.level == 0:
            lines, width = self.stage.lines(site.doorable), self.dimensions.entrance_width
            name = self._holder(Contact(options, lines, width + 0.2))
            self._add_door(name, None, shared_segments(self.edges[name], lines), width, "entrance")

    def add_shaft_doors(self) -> None:
        asked = {frozenset(pair) for pair in self.stage.site.storey.open}
        for shaft in self.stage.shafts:
            for contact in replace(self.stage, shafts=(shaft,)).connections(self.programme.links)[1]:
                name = self._holder(contact)
                open_to = frozenset((name, shaft.name)) in asked or self.rooms[name].kind.walk_through
                runs = shared_segments(self.edges[name], contact.lines)
                if not len(shaft.landing):
                    spot = _Spot(self._facing(name, contact.lines[0]))
                    self._add(name, shaft.name, spot, "opening" if open_to else "door")
                elif open_to:
                    self._add_opening(name, shaft.name, runs)
                else:
                    self._add_door(name, shaft.name, runs, self.dimensions.door_width, "door", inward=True)

    def add_link(self, link: Link) -> None:
        walls = {name: shared_segments(self.edges[link.room], self.edges[name]) for name in link.others}
        longest = {name: lengths_of(runs).max(initial=0) for name, runs in walls.items()}
        other = best_option(link.others, longest, door_contact(self.dimensions) - 0.002)
        if frozenset((link.room, other)) in self.joined:
            return
        kinds = self.rooms[link.room].kind, self.rooms[other].kind
        asked = any(name == link.room and other in others for name, others in self.stage.site.storey.door_choices())
        alike = kinds[0].access == kinds[1].access and kinds[0].walk_through
        if kinds[0].shelving and kinds[1].circulation:
            self._add_open_sides(link.room, other, walls[other])
        elif link.opening or (alike and not asked) or any(kind.shaft for kind in kinds):
            self._add_opening(link.room, other, walls[other])
        else:
            narrow = any(kind.narrow_door for kind in kinds)
            width = self.dimensions.narrow_door_width if narrow else self.dimensions.door_width
            self._add_door(link.room, other, walls[other], max(width, kinds[0].door_width), "door")

    def add_garage_doors(self) -> None:
        """In the narrowest outer wall that takes a car, so that it drives in along the garage."""
        for name in (name for name, room in self.rooms.items() if room.kind.vehicle_door and not self.stage.site.level):
            runs = shared_segments(self.edges[name], self.stage.lines(self.stage.site.doorable))
            width = self.rooms[name].kind.vehicle_door
            if len(runs := runs[lengths_of(runs) >= width + 0.4]):
                run = runs[lengths_of(runs).argmin()]
                ends = run.mean(axis=0) + np.outer((-0.5, 0.5), run[1] - run[0]) * width / math.dist(*run)
                self._add(name, None, _Spot(ends), "door")

    def add_outdoor_doors(self) -> None:
        """Each balcony or terrace gets a door from the most fitting room beside it, through a window if need be."""
        site = self.stage.site
        for outdoor in site.storey.outdoor:
            beside = site.facade & grown(Polygon(outdoor.polygon), 0.1)
            used = [LineString(segment).buffer(0.1) for segment in [site.entrance] if segment]
            used += [LineString(door.segment).buffer(0.1) for door in self.doors if None in door.rooms]
            glass = shapely.MultiLineString(site.storey.windows).buffer(0.05)
            free = beside - shapely.union_all(used)
            width = self.dimensions.door_width
            options = [
                ((not room.kind.sitting, not room.needs_daylight, room.kind.access, glazed), name, runs)
                for glazed, lines in enumerate((self.stage.lines(free - glass), self.stage.lines(free)))
                for name, room in self.rooms.items()
                if not room.kind.shaft
                and lengths_of(runs := shared_segments(self.edges[name], lines)).max(initial=0) >= width + 0.3
            ]
            if options:
                _, name, runs = min(options, key=lambda option: option[0])
                self._add_door(name, None, runs, width, "door")

    def _holder(self, contact: Contact) -> str:
        options: Options = contact.rooms
        lengths = {name: shared_lengths(self.edges[name], contact.lines).max(initial=0) for name in options}
        name = best_option(options, lengths, contact.length - 0.02)
        if not lengths[name]:
            raise _NoPlace
        return name

    def _facing(self, name: str, segment: Floats) -> Floats:
        """The segment, directed so that the room is on its left."""
        edge = self.edges[name][shared_lengths(self.edges[name], segment[None]).argmax()]
        return segment if (edge[1] - edge[0]) @ (segment[1] - segment[0]) > 0 else segment[::-1]

    def _clear(self, runs: Floats, frame: float) -> Iterator[tuple[Floats, Floats, float]]:
        """Each run less the walls that meet its ends, as a start, a direction and a length."""
        for run in runs:
            length = math.dist(*run)
            outer = shapely.dwithin(self.outline, shapely.points(run), 0.01)
            margins = np.where(outer, self.dimensions.wall_inside, 0).clip(self.dimensions.inner_wall / 2) + frame
            if length >= MIN_DOOR_M + self.dimensions.inner_wall:
                least = min(
                    door_contact(self.dimensions) - DOOR_CONTACT_M + MIN_DOOR_M, length - self.dimensions.inner_wall
                )
                margins *= min((length - least - 1e-3) / margins.sum(), 1)
                along = (run[1] - run[0]) / length
                yield run[0] + margins[0] * along, along, length - margins.sum()

    def _segments(self, runs: Floats, width: float, frame: float) -> Iterator[Floats]:
        for start, along, length in self._clear(runs, frame):
            spare = max(length - width, 0)
            for at in dict.fromkeys((0, spare, spare / 2 if spare > 0.5 else 0)):
                yield np.array([start + at * along, start + (at + length - spare) * along])

    def _swings(self, segment: Floats, inward: bool) -> list[_Spot]:
        return [_Spot(segment, hinge, side) for side in range(1 if inward else 2) for hinge in (0, 1)]

    def _add_door(
        self, name: str, other: str | None, runs: Floats, width: float, kind: str, inward: bool = False
    ) -> None:
        spots = [
            spot
            for segment in self._segments(runs, width, FRAME_M)
            for spot in self._swings(segment, inward or not other)
        ]
        self._add(name, other, self._best(name, other, spots), kind)

    def _add_opening(self, name: str, other: str, runs: Floats) -> None:
        longest = lengths_of(runs).max(initial=0)
        ways = self.rooms[name].kind.circulation and self.rooms[other].kind.circulation
        width = min(longest if ways else max(0.55 * longest, 1.2), WIDEST_OPENING_M)
        segments = np.array(list(self._segments(runs, width, 0.01 if ways else FRAME_M)))
        if not len(segments):
            raise _NoPlace
        best = segments[np.round(self._approach_costs(name, other, segments) - lengths_of(segments), 3).argmin()]
        self._add(name, other, _Spot(best), "opening")

    def _add_open_sides(self, name: str, other: str, runs: Floats) -> None:
        sides = [np.array([start, start + length * along]) for start, along, length in self._clear(runs, 0.01)]
        if not sides:
            raise _NoPlace
        for side in sides:
            self._add(name, other, _Spot(side), "opening")

    def _approach_costs(self, name: str, other: str | None, segments: Floats) -> Floats:
        """A door should be easy to step up to from both sides, and near the way in."""
        middles = segments.mean(axis=1)
        gaps = shapely.distance([[self.walkable[side]] for side in (name, other) if side], shapely.points(middles))
        walk = 0 if self.arrival is None else np.hypot(*(middles - self.arrival).T)
        return 30 * np.fmax(gaps - WALKER_M / 2 - 0.05, 0).sum(axis=0) + 0.05 * walk

    def _best(self, name: str, other: str | None, spots: list[_Spot]) -> _Spot:
        if not spots:
            raise _NoPlace
        sides = [side for side in (name, other) if side]
        inner = max(sides, key=lambda side: (self.rooms[side].kind.access, -self.shapes[side].area))
        cramped = other is not None and self.shapes[inner].area < 2.4
        segments = np.array([spot.segment for spot in spots])
        hinge, side = np.array([(spot.hinge, spot.opens_into) for spot in spots]).T
        widths, along = lengths_of(segments), directions_of(segments)
        normals = along[:, ::-1] * (-1, 1) * (1 - 2 * side)[:, None]
        reach = np.stack([np.full(len(spots), 0.02), widths], axis=1)[:, [0, 0, 1, 1], None] * normals[:, None]
        sweeps = shapely.polygons(segments[:, [0, 1, 1, 0]] + reach)
        rooms = np.array([self.shapes[one] for one in sides])[side]
        blocked = np.zeros(len(spots))
        cut = ~shapely.covers(rooms, sweeps)
        blocked[cut] = shapely.area(shapely.difference(sweeps[cut], rooms[cut]))
        taken = np.array([shape for one in sides for shape in self.taken[one]], dtype=object)
        spot, met = np.nonzero(shapely.intersects(sweeps[:, None], taken))
        clash = np.bincount(spot, shapely.area(shapely.intersection(sweeps[spot], taken[met])), len(spots))
        behind = segments[np.arange(len(spots)), hinge] + 0.4 * (normals + along * (2 * hinge - 1)[:, None])
        wrong_way = (side == sides.index(inner)) == cramped
        costs = self._approach_costs(name, other, segments) - 4 * widths + 10 * blocked + 3 * clash + 1.2 * wrong_way
        costs += 0.8 * shapely.contains_xy(rooms, *behind.T)
        return spots[int(np.argmin(np.round(costs, 3)))]

    def _add(self, name: str, other: str | None, spot: _Spot, kind: str) -> None:
        if self.arrival is None:
            self.arrival = spot.segment.mean(axis=0)
        leafless = kind == "opening"
        self.joined.add(frozenset((name, other)))
        for side in (name, other) if leafless else [(name, other)[spot.opens_into]]:
            self.taken[side].append(strip(spot.segment, left_of(*spot.segment), -0.4, 0.4) if leafless else spot.sweep)
        swing = {} if leafless else {"hinge": spot.hinge, "opens_into": spot.opens_into}
        segment = [rounded(end) for end in self.stage.frame.points_out(spot.segment)]
        self.doors.append(Door.model_validate({"rooms": (name, other), "segment": segment, "kind": kind} | swing))


def _walkable(shape: Polygon) -> BaseGeometry:
    parts = walkable_parts(shape)
    return parts[0] if parts else Polygon()

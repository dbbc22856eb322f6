"""Turns a storey of the brief into the problem that the search solves."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import SAGITTA_M, Layout, floor_between, squared, with_chords
from solver_core.geometry.frame import Frame, main_directions
from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lengths_of,
    lines_of,
    segments_of,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, areas_of, closed, polygons_of, width_of
from solver_core.layout.problem.held_rooms import Held
from solver_core.layout.problem.kept_places import with_kept_places
from solver_core.layout.problem.links import asked_links, entry_options
from solver_core.layout.problem.predecessors import standing_doors
from solver_core.layout.problem.problem import (
    Adjacency,
    Contact,
    Extent,
    Link,
    Problem,
    RoomSpec,
    Shunned,
    door_contact,
)
from solver_core.layout.problem.programme import Programme, Share, share_floor
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door, Room
from solver_core.model.limits import EDGE_CONTACT_M, MIN_DOOR_M, MIN_WINDOW_M, SLACK_M, WALKER_M
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.parts.roofs.attic import attic_of
from solver_core.prices.table import Prices, Subject
from solver_core.prices.wishes import ADJOINING_M, DUCT_CONTACT_M, NeighbourWish, Wishing, bearing_faces, near_ducts
from solver_core.priors.proposing import home_area

WINDOW_CONTACT_M = MIN_WINDOW_M + 0.25
"""The facade that the narrowest window takes, with the wall beside it."""
ENTRANCE_PIERS_M = 0.3
"""The facade that a front door takes beside its own width."""
LINE_SHARE = 0.9
"""A room is asked for no more than this share of a line, so that its corners have some play."""
VIEW_M = 1.2
"""A facade that looks across a gap narrower than this at another wall has no view."""
SIZE_WEIGHTS = {(False, True): 1.0, (False, False): 0.4, (True, True): 0.25, (True, False): 0.15}
"""How much a room's size matters, by whether it is circulation and whether the brief states that size."""
CORRIDOR_M2_PER_DOOR = 1.0
"""A corridor may grow by this much for each room that the solver could lead it to."""
WING_SHARE = 0.15
"""Walls in one direction make a wing when they have this share of the length of the main direction's."""
CRAMPED_SHARE = 0.95
"""A room with a small target is not priced as cramped above this share of it."""
TALL_ROOM_PLAY = 1.5
"""A tall room is held under the storeys above only if they cover this many times its area."""
POCKET_M2 = 1.5
"""Floor of up to this size that fixed elements shut off is left out of the search."""
NO_LINES = np.zeros((0, 2, 2))


@dataclass(frozen=True, eq=False)
class Shaft:
    """Stairs or a lift whose place is settled, as one storey sees it."""

    name: str
    shape: Polygon
    ends: Floats
    """Where it is entered or left: the head of the flight from below, then the foot of the flight up."""
    landing: Floats
    """When the shaft has a landing of its own, the sides of that, where any number of doors may go instead."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A storey in the solver's frame, with the shafts and rooms that are settled on it."""

    site: Site
    frame: Frame
    shafts: tuple[Shaft, ...] = ()
    still: Mapping[str, Room] = field(default_factory=dict)
    """These rooms stay where they are, as the kept ones do."""
    before: Storey | None = None
    """This earlier layout, with all its ids stored, keeps its doors, windows and furniture wherever they may stay."""
    firm: bool = False
    """If this is true, the firm wishes are requirements, and stairs keep out from under the slope of an attic."""
    lenient: bool = False
    """If this is true, a room goes without a window where only its type asks for one."""

    def needs_window(self, room: RoomBrief) -> bool:
        dark = self.before and any(one.windowless and one.name == room.name for one in self.before.rooms)
        return room.needs_daylight and bool(room.daylight or not (self.lenient or dark))

    @cached_property
    def window_walls(self) -> BaseGeometry:
        """Where daylight comes from, in the brief's coordinates."""
        attic = None if self.site.storey.windows else attic_of(self.site.brief, self.site.level)
        return self.site.glazable - attic.low_gables.buffer(ON_OUTLINE_M) if attic else self.site.glazable

    @cached_property
    def held(self) -> Held:
        return Held(self.site, self.still)

    @cached_property
    def held_shapes(self) -> Layout:
        """The floor of each held room, in the frame."""
        shapes = {name: self.frame.shape_in(self.held.shape(name)) for name in self.held.rooms}
        return (
            {name: next(iter(polygons_of(shape & self._plain)), shape) for name, shape in shapes.items()}
            if self.curved
            else shapes
        )

    @cached_property
    def pinned_doors(self) -> list[Door]:
        """The kept doors, and those that held stairs or lifts have, since a flight must still meet them."""
        shafts = {name for name, room in self.held.rooms.items() if room.kind.shaft} - {one.name for one in self.shafts}
        return [*self.site.kept_doors, *(door for door in self.standing_doors if not shafts.isdisjoint(door.rooms))]

    @cached_property
    def standing_doors(self) -> list[Door]:
        """The doors from before that no kept door, deletion or other entrance has replaced."""
        return standing_doors(self.site, self.before.doors) if self.before else []

    def free(self, rooms: Iterable[RoomBrief]) -> list[RoomBrief]:
        """Those of the rooms that are left to lay out."""
        settled = {shaft.name for shaft in self.shafts}
        return [room for room in rooms if room.name not in settled and room.name not in self.held]

    @cached_property
    def _exact(self) -> BaseGeometry:
        return squared([self.frame.shape_in(self.site.floor)])[0]

    @cached_property
    def _plain(self) -> BaseGeometry:
        return with_chords(self._exact)

    @property
    def curved(self) -> bool:
        """Whether the floor follows some of the outline by chords only."""
        return self._plain is not self._exact

    @cached_property
    def tightly_round(self) -> bool:
        """Whether no straight piece of the outline takes a door or window, so that these must span several."""
        return bool(lengths_of(self.lines(self.site.outline.exterior)).max() < WINDOW_CONTACT_M)

    def across_facets(self, runs: Floats, width: float) -> Floats:
        """On a tightly round wall, an opening of this width about the middle of each run that the others go on from."""
        openings = runs.mean(axis=1)[:, None] + directions_of(runs)[:, None] * np.array([[-width / 2], [width / 2]])
        wall = shapely.MultiLineString(list(runs)).buffer(SLACK_M)
        return openings[shapely.covers(wall, lines_of(openings))] if len(runs) else runs

    @cached_property
    def floor(self) -> BaseGeometry:
        floor = self._plain
        if self.held.rooms:
            held = [self.frame.shape_in(room.shape) for room in self.held.rooms.values()]
            rest = floor_between(floor, [*held, *(shaft.shape for shaft in self.shafts)])
            parts = [part for part in polygons_of(squared([rest], floor)[0]) if width_of(part) >= WALKER_M]
            return shapely.union_all(parts) or Polygon()
        if self.shafts:
            taken = shapely.union_all(squared([shaft.shape for shaft in self.shafts], floor))
            floor = squared([floor - taken], floor)[0]
        # Pockets that fixed elements shut off join a room at the end.
        parts = polygons_of(floor)
        return shapely.union_all(parts[:1] + [part for part in parts[1:] if part.area > POCKET_M2])

    @cached_property
    def edges(self) -> Floats:
        return boundary_segments([self.floor])[0]

    def lines(self, lines: BaseGeometry | Sequence[BaseGeometry]) -> Floats:
        """Lines of the brief as straight segments in the frame."""
        merged = shapely.line_merge(shapely.MultiLineString(list(segments_of(lines))))
        if self.curved:
            return segments_of(self._plain.boundary & self.frame.shape_in(merged).buffer(1.1 * SAGITTA_M))
        return self.frame.points_in(segments_of(merged.simplify(0.008)))

    @cached_property
    def glazable(self) -> Floats:
        return self.lines(self.window_walls)

    @cached_property
    def outlook(self) -> Floats:
        """The glazable lines that do not look straight at another wall of the building."""
        if self.site.storey.windows:
            return self.glazable
        return shared_segments(self.glazable, self.lines(closed(self.site.outline, VIEW_M).boundary))

    def connections(self, links: Sequence[Link]) -> tuple[list[Link], list[Contact]]:
        """The links between ordinary rooms, and those to settled shafts as contacts."""
        links = [_single_shaft_option(link, {shaft.name for shaft in self.shafts}) for link in links]
        contacts = []
        for shaft in self.shafts:
            own = [link for link in links if shaft.name in (link.room, *link.others)]
            links = [link for link in links if link not in own]
            partners = [link.others if link.room == shaft.name else {link.room: 0.0} for link in own]
            if len(shaft.landing):
                contacts += [
                    Contact(rooms, shaft.landing, door_contact(self.site.brief.dimensions)) for rooms in partners
                ]
            elif partners:
                contacts += [Contact(partners[0], end[None], math.dist(*end)) for end in shaft.ends]
        return links, contacts


def pose(stage: Stage, programme: Programme, relaxed: float = 0, random: np.random.Generator | None = None) -> Problem:
    """The problem of laying these rooms out. `relaxed` widens each target's range by that share of it.

    A generator draws whether a door that could lead to a held room or a free one does the first or the second.
    """
    site, prices = stage.site, Prices(stage.site.brief)
    settled = stage.held_shapes | {shaft.name: shaft.shape for shaft in stage.shafts}
    rooms = stage.free(programme.rooms)
    shares = share_floor(stage.floor.area, home_area(site.brief), rooms, relaxed)
    served = Counter(name for link in programme.links[len(asked_links(site)) :] for name in link.others)
    specs = tuple(_spec(stage, room, share, served[room.name]) for room, share in zip(rooms, shares))
    links, contacts = _connections(stage, programme, random)
    contacts += [contact for room in rooms for contact in _boundary_contacts(stage, room)]
    contacts += _entrance_contacts(stage, programme)
    beside = [room for room in programme.rooms if room.name in stage.held and len(stage.held.front(room.name))]
    aims = {spec.name: spec.target for spec in specs} | {room.name: settled[room.name].area for room in beside}
    wishing = Wishing(site, [*rooms, *beside], aims, [one.name for one in specs if one.stretch])
    wished, shunned, adjacencies = _priced_wishes(stage, wishing, prices)
    for name, other in [*site.storey.apart, *(pair[::-1] for pair in site.storey.apart)]:
        if other in settled and name not in settled:
            shunned.append(Shunned(name, boundary_segments([settled[other]])[0]))
    unbroken = [stage.frame.points_in(opening) for opening in (*site.storey.windows, site.entrance) if opening]
    unbroken += [end for shaft in stage.shafts if not len(shaft.landing) for end in shaft.ends]
    joined = {frozenset((link.room, *link.others)) for link in links}
    outline = with_chords(stage.frame.shape_in(site.outline))
    problem = Problem(
        stage.floor,
        site.brief.dimensions,
        prices,
        specs,
        tuple(links),
        (*contacts, *wished),
        apart=tuple(pair for pair in site.storey.apart if settled.keys().isdisjoint(pair)),
        shunned=tuple(shunned),
        unbroken=np.array(unbroken).reshape(-1, 2, 2),
        wishes=tuple(
            wish for wish in adjacencies if joined.isdisjoint(frozenset((wish.room, other)) for other in wish.others)
        ),
        bearing=tuple((stage.lines(front), stage.lines(back)) for front, back in bearing_faces(site)),
        wings=tuple(angle for angle in main_directions(outline, WING_SHARE) if abs(angle) > 0.05),
        light=stage.glazable,
        facade=boundary_segments([outline])[0],
    )
    return with_kept_places(problem, site, stage.frame, stage.pinned_doors)


def _connections(
    stage: Stage, programme: Programme, random: np.random.Generator | None
) -> tuple[list[Link], list[Contact]]:
    """The links and contacts that the free rooms must meet, beyond the doors whose places are known."""
    links, contacts = stage.connections(programme.links)
    if not stage.held.rooms:
        return links, contacts
    pinned = [{*door.rooms} for door in stage.pinned_doors if any(name in stage.held for name in door.rooms)]
    links = [link for link in links if not any({link.room, other} in pinned for other in link.others)]
    links, towards_held = stage.held.split(links, stage.frame, random)
    for contact in contacts:
        free = {name: cost for name, cost in contact.rooms.items() if name not in stage.held}
        held = boundary_segments(
            [stage.held_shapes[name] for name in contact.rooms if name in stage.held] or [Polygon()]
        )[0]
        if free and shared_lengths(held, contact.lines).max(initial=0) < LINE_SHARE * contact.length:
            towards_held.append(replace(contact, rooms=free))
    return links, towards_held


def _priced_wishes(
    stage: Stage, storey: Wishing, prices: Prices
) -> tuple[list[Contact], list[Shunned], list[Adjacency]]:
    """The wishes of the table of prices, in the solver's frame and with their weights."""
    contacts, shunned, adjacencies = [], [], []
    for one, weight in prices.rules(Subject.WISH):
        for wish in one.measure(storey):
            price = weight * wish.amount
            if isinstance(wish, NeighbourWish):
                free, held = ([name for name in wish.others if (name in stage.held) == side] for side in (False, True))
                if wish.room in stage.held:
                    held = [wish.room]
                elif free or not held:
                    adjacencies.append(Adjacency(wish.room, tuple(free), wish.together, price, one.part))
                    continue
                else:
                    free = [wish.room]
                if free and held:
                    lines = stage.frame.points_in(np.concatenate([stage.held.front(name) for name in held]))
                    if wish.together:
                        contacts.append(Contact(dict.fromkeys(free, 0), lines, ADJOINING_M, price, part=one.part))
                    else:
                        shunned += [Shunned(name, lines, price, one.part) for name in free]
                continue
            if any(name in stage.held for name in wish.rooms):
                continue
            known = (
                stage.glazable if wish.lines is stage.site.glazable else stage.outlook if wish.lines is None else None
            )
            lines = stage.lines(wish.lines) if known is None else known
            if len(lines) and wish.length is None:
                shunned.append(Shunned(wish.rooms[0], lines, price, one.part))
            elif len(lines):
                longest = lengths_of(lines).max()
                length = min(wish.length, longest) if wish.lines is None else wish.length
                firm = wish.firm and stage.firm and longest >= length
                contacts.append(
                    Contact(dict.fromkeys(wish.rooms, 0), lines, length, None if firm else price, part=one.part)
                )
    return contacts, shunned, adjacencies


def _entrance_contacts(stage: Stage, programme: Programme) -> list[Contact]:
    """A given front door opens into any room that may have it. Otherwise the best of those needs a wall for one."""
    site, entry = stage.site, entry_options(stage.site, stage.free(programme.rooms))
    if any(door.kind == "entrance" for door in site.kept_doors) and not site.storey.entrance:
        return []
    if site.entrance:
        door = stage.frame.points_in(site.entrance)[None]
        if stage.held.rooms and not (entry and shared_lengths(door, stage.edges).sum() > MIN_DOOR_M / 2):
            return []
        return [Contact(entry, door, LINE_SHARE * lengths_of(shared_segments(door, stage.edges)).max(initial=0.1))]
    if not site.is_ground:
        return []
    lines = stage.lines(site.doorable)
    width = min(site.brief.dimensions.entrance_width + ENTRANCE_PIERS_M, LINE_SHARE * lengths_of(lines).max(initial=0))
    least = 0 if stage.tightly_round else MIN_DOOR_M + site.brief.dimensions.inner_wall + 0.01
    held = [
        name
        for name, shape in stage.held_shapes.items()
        if shared_lengths(boundary_segments([shape])[0], lines).max(initial=0) >= width
    ]
    entry = entry_options(site, [room for room in programme.rooms if room.name in entry or room.name in held])
    standing = [
        name for door in stage.standing_doors if door.kind == "entrance" for name in door.rooms if name in entry
    ]
    best = next(iter(standing), None) or min(entry, key=entry.__getitem__, default=None)
    return [] if best is None or best in stage.held else [Contact({best: 0}, lines, max(width, least))]


def _single_shaft_option(link: Link, shafts: set[str]) -> Link:
    """An either-or door leads to a shaft only when it has no other choice."""
    others = {name: cost for name, cost in link.others.items() if name not in shafts}
    return replace(link, others=others or dict(list(link.others.items())[:1]))


def _spec(stage: Stage, room: RoomBrief, share: Share, served: int) -> RoomSpec:
    frame, stated = stage.frame, target_of(room) is not None
    spans = zip(frame.axes.T, (room.width, room.depth))
    return RoomSpec(
        room.name,
        room.type or "",
        share.aim,
        share.low,
        share.high,
        weight=SIZE_WEIGHTS[room.kind.circulation, stated],
        size=room.size,
        extents=tuple(Extent(direction, *span) for direction, span in spans if span),
        aspect=room.aspect,
        covers=tuple(frame.points_in(point) for point in room.covers),
        near=None if room.near is None else frame.points_in(room.near),
        stretch=CORRIDOR_M2_PER_DOOR * served * room.kind.hallway,
        least_area=min(room.kind.least_area, CRAMPED_SHARE * (target_of(room) or math.inf), hard_range(room)[1]),
        tall=room.span > 1,
        within=_under_open_floor(stage, room, share),
    )


def _under_open_floor(stage: Stage, room: RoomBrief, share: Share) -> BaseGeometry | None:
    """Where a tall room may stand: under floor that no storey above has given away, if there is enough of that."""
    site = stage.site
    if room.span == 1:
        return None
    above = [Site(site.brief, level) for level in range(site.level + 1, site.level + room.span)]
    taken = [shape for one in above for shape in (one.fixed, *(k.shape for k in one.kept.values() if not k.kind.void))]
    common = shapely.intersection_all([site.floor, *(one.outline for one in above)])
    region = common if common.area > TALL_ROOM_PLAY * share.aim else site.floor
    return stage.frame.shape_in(areas_of(region - shapely.union_all(taken)))


def _boundary_contacts(stage: Stage, room: RoomBrief) -> list[Contact]:
    """What the room must have of the boundary: its edges, a duct and a window."""
    site, alone = stage.site, {room.name: 0.0}
    contacts = [
        Contact(alone, stage.lines(edges), EDGE_CONTACT_M + 0.02, stated=True)
        for edges in site.edge_wishes(room).values()
    ]
    if room.duct:
        contacts.append(Contact(alone, stage.lines(near_ducts(site)), DUCT_CONTACT_M))
    keep = site.storey.keep
    if stage.needs_window(room) and all(window.room != room.name for window in keep.windows + keep.deleted.windows):
        longest = lengths_of(stage.glazable).max(initial=0)
        needed = (
            MIN_WINDOW_M
            if site.storey.windows
            else max(min(WINDOW_CONTACT_M, LINE_SHARE * longest), 0 if stage.tightly_round else MIN_WINDOW_M + 0.05)
        )
        contacts.append(Contact(alone, stage.glazable, needed))
    return contacts

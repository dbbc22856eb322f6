"""Turns a storey of the brief into the problem that the search solves."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import SAGITTA_M, squared, with_chords
from solver_core.geometry.frame import Frame, main_directions
from solver_core.geometry.segments import boundary_segments, lengths_of, segments_of, shared_segments
from solver_core.geometry.shapes import Floats, closed, polygons_of
from solver_core.layout.problem.links import asked_links, entry_options
from solver_core.layout.problem.problem import Contact, Extent, Link, Problem, RoomSpec, Shunned, door_contact
from solver_core.layout.problem.programme import Programme, Share, share_floor
from solver_core.model.areas import target_of
from solver_core.model.brief import RoomBrief
from solver_core.model.site import EDGE_CONTACT_M, MIN_DOOR_M, MIN_WINDOW_M, Site
from solver_core.model.wishes import bearing_faces, line_wishes, near_ducts, neighbour_wishes
from solver_core.priors.proposing import home_area

WINDOW_CONTACT_M = 0.85
DUCT_CONTACT_M = 0.15
CORRIDOR_M2_PER_DOOR = 1.0
CORRIDOR_AT_WINDOW, CORRIDOR_AT_DUCT = 0.25, 0.04
"""What a corridor pays for passing there, beside its length."""
WING_SHARE = 0.15
POCKET_M2 = 1.5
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
    """A storey in the solver's frame, with the shafts that are settled on it."""

    site: Site
    frame: Frame
    shafts: tuple[Shaft, ...] = ()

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
    def floor(self) -> BaseGeometry:
        floor = self._plain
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
        return self.lines(self.site.glazable)

    @cached_property
    def outlook(self) -> Floats:
        """The glazable lines that do not look straight at another wall of the building."""
        if self.site.storey.windows:
            return self.glazable
        return shared_segments(self.glazable, self.lines(closed(self.site.outline, 1.2).boundary))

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


def pose(stage: Stage, programme: Programme, relaxed: float = 0) -> Problem:
    site = stage.site
    settled = {shaft.name: shaft for shaft in stage.shafts}
    rooms = [room for room in programme.rooms if room.name not in settled]
    shares = share_floor(stage.floor.area, home_area(site.brief), rooms, relaxed)
    links, contacts = stage.connections(programme.links)
    for room, share in zip(rooms, shares):
        contacts += _boundary_contacts(stage, room, share)
    shunned = []
    for wish in line_wishes(site, rooms):
        if wish.length is None:
            shunned.append(Shunned(wish.rooms[0], stage.lines(wish.lines), wish.weight))
        elif len(lines := stage.lines(wish.lines)):
            contacts.append(Contact(dict.fromkeys(wish.rooms, 0), lines, wish.length, wish.weight))
    served = Counter(name for link in programme.links[len(asked_links(site.storey)) :] for name in link.others)
    for room in rooms:
        if room.kind.circulation and served[room.name]:
            shunned.append(
                Shunned(room.name, stage.lines(shapely.boundary(polygons_of(site.ducts)).tolist()), CORRIDOR_AT_DUCT)
            )
            if site.storey.windows and room.name not in (one.room for one in shunned[:-1]):
                shunned.append(Shunned(room.name, stage.glazable, CORRIDOR_AT_WINDOW))
    unbroken = [stage.frame.points_in(window) for window in site.storey.windows]
    unbroken += [end for shaft in stage.shafts if not len(shaft.landing) for end in shaft.ends]
    entry = entry_options(site, rooms)
    if site.entrance:
        unbroken.append(door := stage.frame.points_in(site.entrance))
        contacts.append(
            Contact(entry, door[None], 0.9 * lengths_of(shared_segments(door[None], stage.edges)).max(initial=0.1))
        )
    elif site.level == 0:
        best = min(entry, key=entry.__getitem__)
        lines = stage.lines(site.doorable)
        width = min(site.brief.dimensions.entrance_width + 0.3, 0.9 * lengths_of(lines).max(initial=0))
        contacts.append(Contact({best: 0}, lines, max(width, MIN_DOOR_M + 0.11)))
    for name, other in [*site.storey.apart, *(pair[::-1] for pair in site.storey.apart)]:
        if other in settled and name not in settled:
            shunned.append(Shunned(name, boundary_segments([settled[other].shape])[0]))
    joined = {frozenset((link.room, *link.others)) for link in links}
    outline = with_chords(stage.frame.shape_in(site.outline))
    return Problem(
        stage.floor,
        site.brief.dimensions,
        tuple(_spec(stage.frame, room, share, served[room.name]) for room, share in zip(rooms, shares)),
        tuple(links),
        tuple(contacts),
        apart=tuple(pair for pair in site.storey.apart if settled.keys().isdisjoint(pair)),
        shunned=tuple(one for one in shunned if len(one.lines)),
        unbroken=np.array(unbroken).reshape(-1, 2, 2),
        wishes=tuple(
            wish
            for wish in neighbour_wishes(site, rooms)
            if joined.isdisjoint(frozenset((wish.room, other)) for other in wish.others)
        ),
        bearing=tuple((stage.lines(front), stage.lines(back)) for front, back in bearing_faces(site)),
        wings=tuple(angle for angle in main_directions(outline, WING_SHARE) if abs(angle) > 0.05),
        light=stage.glazable,
        facade=boundary_segments([outline])[0],
    )


def _single_shaft_option(link: Link, shafts: set[str]) -> Link:
    """An either-or door leads to a shaft only when it has no other choice."""
    others = {name: cost for name, cost in link.others.items() if name not in shafts}
    return replace(link, others=others or dict(list(link.others.items())[:1]))


def _spec(frame: Frame, room: RoomBrief, share: Share, served: int) -> RoomSpec:
    stated = target_of(room) is not None
    spans = zip(frame.axes.T, (room.width, room.depth))
    return RoomSpec(
        room.name,
        room.type or "",
        share.aim,
        share.low,
        share.high,
        weight=(0.25 if stated else 0.15) if room.kind.circulation else (1.0 if stated else 0.4),
        size=room.size,
        extents=tuple(Extent(direction, *span) for direction, span in spans if span),
        aspect=room.aspect,
        covers=tuple(frame.points_in(point) for point in room.covers),
        near=None if room.near is None else frame.points_in(room.near),
        stretch=CORRIDOR_M2_PER_DOOR * served * (room.kind.hallway),
    )


def _boundary_contacts(stage: Stage, room: RoomBrief, share: Share) -> list[Contact]:
    site, alone = stage.site, {room.name: 0.0}
    contacts = [
        Contact(alone, stage.lines(edges), EDGE_CONTACT_M + 0.02, whole_side=True)
        for edges in site.edge_wishes(room).values()
    ]
    if room.duct:
        contacts.append(Contact(alone, stage.lines(near_ducts(site)), DUCT_CONTACT_M))
    if room.needs_daylight:
        longest = lengths_of(stage.glazable).max(initial=0)
        needed = MIN_WINDOW_M if site.storey.windows else max(min(WINDOW_CONTACT_M, 0.9 * longest), MIN_WINDOW_M + 0.05)
        contacts.append(Contact(alone, stage.glazable, needed))
    if room.kind.glazing and not room.kind.circulation and room.daylight is not False and len(stage.outlook):
        glass = room.kind.glazing * share.aim / (site.brief.dimensions.window_head - room.kind.sill)
        length = min(glass + 0.6, 0.85 * math.sqrt(share.aim), lengths_of(stage.outlook).max())
        weight = 0.3 if room.needs_daylight else 0.15 if room.kind.glazing > 0.1 else 0.03
        contacts.append(Contact(alone, stage.outlook, length, weight))
    return contacts

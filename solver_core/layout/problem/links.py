"""Adds to the brief's doors those that let every room be reached without crossing a private one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import networkx as nx

from solver_core.layout.problem.held_rooms import Held
from solver_core.layout.problem.problem import Link, Options
from solver_core.model.access import may_cross
from solver_core.model.elements import Door
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.vocabulary.needs import ANY_CIRCULATION
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from solver_core.prices.doors import DoorChoice, EntranceChoice
from solver_core.prices.table import Prices, Subject
from solver_core.runtime.refusal import Obstacle, Refusal

BEDROOMS_FOR_A_SHARED_BATH = 5
"""A storey has one bathroom that is open to all, and one more for each so many bedrooms."""


def asked_links(site: Site) -> list[Link]:
    """The brief's own doors and openings, asked for or kept. A choice is dropped if an option is certain anyway."""
    storey, prices = site.storey, Prices(site.brief)
    links = {frozenset(pair): Link(pair[0], {pair[1]: 0}, opening=True) for pair in storey.open}
    for first, second in (door.rooms for door in site.kept_doors):
        if first and second:
            links.setdefault(frozenset((first, second)), Link(first, {second: 0}))
    choices = []
    for name, others in storey.door_choices():
        if len(set(others)) > 1:
            doors = {other: DoorChoice(site.rooms[name], site.rooms[other].kind) for other in others}
            choices.append(Link(name, {other: prices.total(Subject.DOOR, door) for other, door in doors.items()}))
        else:
            links.setdefault(frozenset((name, others[0])), Link(name, {others[0]: 0}))
    return [
        *links.values(),
        *(link for link in choices if not any(frozenset((link.room, other)) in links for other in link.others)),
    ]


def plan_links(
    site: Site, rooms: Sequence[RoomBrief], held: Held | None = None, standing: Sequence[Door] = ()
) -> list[Link]:
    """The brief's links, those of these `standing` doors, and one more for each group of rooms left cut off.

    Groups are attached from the most public to the most private, each to rooms attached before it, so the choice
    among those can be left to the search and can never form a loop that is cut off.
    Refuses if a group has no way in.
    """
    held, zones, prices = held or Held(site), site.storey.zones(), Prices(site.brief)
    links = [_narrowed(link, held) for link in asked_links(site)]
    certain: nx.Graph[str] = nx.Graph(
        [(link.room, other) for link in links if len(link.others) == 1 for other in link.others]
    )
    certain.add_nodes_from(room.name for room in rooms)
    choices = [link for link in links if len(link.others) > 1]
    rooms = [room for room in rooms if not room.kind.void]
    order = sorted(rooms, key=lambda room: _publicness(room, room.name in zones, choices))
    private = {room.name for room in rooms if not room.kind.walk_through}
    types, ways = {room.name: room.type or "" for room in rooms}, nx.DiGraph(certain)
    for door in standing:
        first, second = door.rooms
        if first and second and not certain.has_edge(first, second):
            links.append(Link(first, {second: 0}, door.kind == "opening"))
            certain.add_edge(first, second)
            for here, there in (first, second), (second, first):
                if may_cross(types[here], zones.get(here), types[there], zones.get(there)) or here in site.kept:
                    ways.add_edge(here, there)
    en_suite = {name for name in certain if certain[name] and private.issuperset(certain[name])}
    apart = {frozenset(pair) for pair in site.storey.apart}

    bedrooms = [room.name for room in rooms if room.kind.sleeping]
    shared_baths = 1 + len(bedrooms) // BEDROOMS_FOR_A_SHARED_BATH
    bathrooms = {room.name for room in rooms if room.kind.bathing}
    unserved = [name for name in bedrooms if bathrooms.isdisjoint(certain[name])]

    def hosts_for(waiting: list[RoomBrief]) -> set[str]:
        """Deal the bedrooms out among the bathrooms, so that none gets two."""
        left = sum(room.kind.bathing and room.name not in en_suite for room in waiting)
        return {unserved.pop() for _ in range(math.ceil(len(unserved) / max(left, 1)))}

    def ways_in(waiting: list[RoomBrief], sources: list[RoomBrief]) -> Iterator[Link]:
        """The best link first. Where a kept room leaves no proper way, it may lead through a private room."""
        shared = sum(room.kind.bathing and room.name not in en_suite for room in sources) >= shared_baths
        for at_a_pinch, room in product((False, True), waiting):
            usable = [
                source
                for source in sources
                if may_cross(
                    source.type or "",
                    zones.get(source.name),
                    room.type or "",
                    zones.get(room.name),
                    at_a_pinch and (source.name in site.kept or room.name in site.kept),
                )
                and frozenset((source.name, room.name)) not in apart
                and not source.kind.shaft
                and held.can_join(source.name, room.name)
            ]
            if usable:
                hosts = hosts_for(waiting) if shared and room.kind.bathing else set()
                yield Link(room.name, _ways_into(room, usable, hosts, prices))

    reached: set[str] = set()
    for name in _arrivals(site, rooms, standing) or [order[0].name]:
        reached |= {name, *nx.descendants(ways, name)}
    while waiting := [room for room in order if room.name not in reached]:
        gate = next((link for link in choices if link.room not in reached and link.others.keys() <= reached), None)
        if gate is None:
            if (gate := next(ways_in(waiting, [room for room in order if room.name in reached]), None)) is None:
                reason = f'no door can lead to "{waiting[0].name}" from the rooms that can be reached'
                raise Refusal(Obstacle.ACCESS, reason, [room.name for room in waiting])
            links.append(gate)
        reached |= {gate.room, *nx.descendants(ways, gate.room)}
    return links


def _narrowed(link: Link, held: Held) -> Link:
    """A choice without the options that kept rooms or deleted doors rule out."""
    possible = {
        name: cost for name, cost in link.others.items() if len(link.others) > 1 and held.can_join(link.room, name)
    }
    return replace(link, others=possible or link.others)


def _arrivals(site: Site, rooms: Sequence[RoomBrief], standing: Sequence[Door]) -> list[str]:
    """The rooms by which the storey is entered, where doors that exist already say so."""
    doors = [*site.kept_doors, *standing]
    if not site.is_ground:
        return [room.name for room in rooms if room.kind.flight and any(room.name in door.rooms for door in standing)]
    return [name for door in doors if door.kind == "entrance" for name in door.rooms if name]


def entry_options(site: Site, rooms: Sequence[RoomBrief]) -> Options:
    """The rooms that the front door may open into."""
    zones, prices = site.storey.zones(), Prices(site.brief)
    public = [room for room in rooms if room.kind.walk_through and not room.kind.shaft and room.name not in zones]
    front = any(room.kind.front_room for room in public)
    costs = {
        room.name: prices.total(
            Subject.ENTRANCE, EntranceChoice(room.kind, site.brief.rules.need("front_door", room.type), front)
        )
        for room in public
    }
    return {name: cost - min(costs.values()) for name, cost in costs.items()}


def _publicness(room: RoomBrief, zoned: bool, choices: list[Link]) -> tuple[int, ...]:
    """Rooms are attached in the order of this key, so the most public come first."""
    rank = 3 if room.kind.shaft else room.kind.access
    has_choice = room.name in (link.room for link in choices)
    return (
        rank > 1,
        zoned,
        has_choice and rank > 1,
        -room.kind.shaft,
        rank,
        room.kind.entry,
        [*ROOM_TYPES, room.kind.like].index(room.kind.like),
    )


def _ways_into(room: RoomBrief, usable: list[RoomBrief], hosts: set[str], prices: Prices) -> Options:
    labels = {source.name: ANY_CIRCULATION if source.kind.circulation else source.kind.like for source in usable}
    liked = [label for label in room.kind.reached_from if label in labels.values()]

    def choice(source: RoomBrief) -> DoorChoice:
        # Enough bathrooms should be open to all; further ones are as good en suite.
        if source.name in hosts:
            return DoorChoice(room, source.kind)
        rank = liked.index(labels[source.name]) if labels[source.name] in liked else None
        return DoorChoice(room, source.kind, rank, ANY_CIRCULATION in labels.values())

    return {source.name: prices.total(Subject.DOOR, choice(source)) for source in usable}

"""Adds to the brief's doors those that let every room be reached without crossing a private one."""

from collections.abc import Sequence

import networkx as nx

from solver_core.layout.problem.problem import Link, Options
from solver_core.model.access import may_cross
from solver_core.model.brief import RoomBrief
from solver_core.model.room_types import ANY_CIRCULATION, ROOM_TYPES
from solver_core.model.site import Site
from solver_core.prices.doors import DoorChoice, EntranceChoice
from solver_core.prices.table import Prices, Subject
from solver_core.runtime.refusal import Obstacle, Refusal


def asked_links(site: Site) -> list[Link]:
    """The brief's own doors and openings. A choice is dropped where one of its options is certain anyway."""
    storey, prices = site.storey, Prices(site.brief)
    links = {frozenset(pair): Link(pair[0], {pair[1]: 0}, opening=True) for pair in storey.open}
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


def plan_links(site: Site, rooms: Sequence[RoomBrief]) -> list[Link]:
    """The brief's links, and one more for each group of rooms that they leave cut off.

    Groups are attached from the most public to the most private, each to rooms attached before it, so the choice
    among those can be left to the search and can never form a loop that is cut off.
    Refuses if a group has no way in.
    """
    links, zones, prices = asked_links(site), site.storey.zones(), Prices(site.brief)
    certain: nx.Graph[str] = nx.Graph(
        [(link.room, other) for link in links if len(link.others) == 1 for other in link.others]
    )
    certain.add_nodes_from(room.name for room in rooms)
    choices = [link for link in links if len(link.others) > 1]
    order = sorted(rooms, key=lambda room: _publicness(room, room.name in zones, choices))
    apart = {frozenset(pair) for pair in site.storey.apart}
    private = {room.name for room in rooms if not room.kind.walk_through}
    en_suite = {name for name in certain if certain[name] and private.issuperset(certain[name])}
    reached = nx.node_connected_component(certain, order[0].name)
    while waiting := [room for room in order if room.name not in reached]:
        gate = next((link.room for link in choices if link.room not in reached and link.others.keys() <= reached), None)
        if gate is None:
            sources = [room for room in order if room.name in reached]
            shared = any(room.kind.bathing and room.name not in en_suite for room in sources)
            options = {room.name: _ways_into(room, sources, zones, apart, shared, prices) for room in waiting}
            gate = next((name for name, ways in options.items() if ways), None)
            if gate is None:
                raise Refusal(Obstacle.ACCESS, "no room may lead to the others", options)
            links.append(Link(gate, options[gate]))
        reached |= nx.node_connected_component(certain, gate)
    return links


def entry_options(site: Site, rooms: Sequence[RoomBrief]) -> Options:
    """The rooms that the front door may open into."""
    zones, prices = site.storey.zones(), Prices(site.brief)
    costs = {
        room.name: prices.total(
            Subject.ENTRANCE, EntranceChoice(room.kind, site.brief.rules.need("front_door", room.type))
        )
        for room in rooms
        if room.kind.walk_through and not room.kind.shaft and room.name not in zones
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
        list(ROOM_TYPES).index(room.type or ""),
    )


def _ways_into(
    room: RoomBrief,
    sources: list[RoomBrief],
    zones: dict[str, str],
    apart: set[frozenset[str]],
    shared_bath: bool,
    prices: Prices,
) -> Options:
    usable = [
        source
        for source in sources
        if may_cross(source.type or "", zones.get(source.name), room.type or "", zones.get(room.name))
        and frozenset((source.name, room.name)) not in apart
        and not source.kind.shaft
    ]
    labels = {source.name: ANY_CIRCULATION if source.kind.circulation else source.kind.like for source in usable}
    liked = [label for label in room.kind.reached_from if label in labels.values()]

    def choice(source: RoomBrief) -> DoorChoice:
        # One bathroom should be open to guests; further ones are as good en suite.
        if room.kind.bathing and shared_bath and source.kind.sleeping:
            return DoorChoice(room, source.kind)
        rank = liked.index(labels[source.name]) if labels[source.name] in liked else None
        return DoorChoice(room, source.kind, rank, ANY_CIRCULATION in labels.values())

    return {source.name: prices.total(Subject.DOOR, choice(source)) for source in usable}

"""Adds to the brief's doors those that let every room be reached without crossing a private one."""

from collections.abc import Sequence

import networkx as nx

from solver_core.layout.problem.problem import Link, Options
from solver_core.model.access import may_cross
from solver_core.model.areas import target_of
from solver_core.model.brief import RoomBrief, StoreyBrief
from solver_core.model.room_types import ANY_CIRCULATION, ROOM_TYPES, room_type
from solver_core.model.site import Site

NEXT_BEST = 0.4
"""The cost of each step down a type's list of rooms to be reached from."""
NO_HALL = 0.1
"""For a private room in a home that has no circulation to open off."""
TARGETS_FIRST = 0.2
"""That counts this much for a room with a target, whose floor an added hall would take."""
LAST_RESORT = 1.1
WRONG_ENTRY = 1.5
ENTRY_COSTS = (0.2, 0.3, 0.7, 0.8)
"""For each rank of room behind the front door."""


def asked_links(storey: StoreyBrief) -> list[Link]:
    links = {frozenset(pair): Link(pair[0], {pair[1]: 0}, opening=True) for pair in storey.open}
    choices, types = [], {room.name: room.type for room in storey.leaves()} if storey.connect else {}
    for name, others in storey.door_choices():
        if len(set(others)) > 1:
            choices.append(
                Link(name, {other: LAST_RESORT * _unhygienic(types[name], types[other]) for other in others})
            )
        else:
            links.setdefault(frozenset((name, others[0])), Link(name, {others[0]: 0}))
    return [
        *links.values(),
        *(link for link in choices if not any(frozenset((link.room, other)) in links for other in link.others)),
    ]


def _unhygienic(first: str | None, second: str | None) -> bool:
    return room_type(first or "").sanitary and room_type(second or "").food


def plan_links(storey: StoreyBrief, rooms: Sequence[RoomBrief]) -> list[Link] | None:
    """The brief's links, and one more for each group of rooms that they leave cut off.

    Groups are attached from the most public to the most private, each to rooms attached before it, so the choice
    among those can be left to the search and can never form a loop that is cut off. None if a group has no way in.
    """
    links, zones = asked_links(storey), storey.zones()
    certain: nx.Graph[str] = nx.Graph(
        [(link.room, other) for link in links if len(link.others) == 1 for other in link.others]
    )
    certain.add_nodes_from(room.name for room in rooms)
    choices = [link for link in links if len(link.others) > 1]
    order = sorted(rooms, key=lambda room: _publicness(room, room.name in zones, choices))
    apart = {frozenset(pair) for pair in storey.apart}
    private = {room.name for room in rooms if not room.kind.walk_through}
    en_suite = {name for name in certain if certain[name] and private.issuperset(certain[name])}
    reached = nx.node_connected_component(certain, order[0].name)
    while waiting := [room for room in order if room.name not in reached]:
        gate = next((link.room for link in choices if link.room not in reached and link.others.keys() <= reached), None)
        if gate is None:
            sources = [room for room in order if room.name in reached]
            shared = any(room.kind.bathing and room.name not in en_suite for room in sources)
            options = {room.name: _ways_into(room, sources, zones, apart, shared) for room in waiting}
            gate = next((name for name, ways in options.items() if ways), None)
            if gate is None:
                return None
            links.append(Link(gate, options[gate]))
        reached |= nx.node_connected_component(certain, gate)
    return links


def entry_options(site: Site, rooms: Sequence[RoomBrief]) -> Options:
    """The rooms that the front door may open into."""
    zones, costs = site.storey.zones(), {}
    for room in rooms:
        if room.kind.walk_through and not room.kind.shaft and room.name not in zones:
            need = site.brief.rules.need("front_door", room.type)
            costs[room.name] = {"required": 0, "possible": ENTRY_COSTS[room.kind.entry], "forbidden": WRONG_ENTRY}[need]
    return {name: cost - min(costs.values()) for name, cost in costs.items()}


def _publicness(room: RoomBrief, zoned: bool, choices: list[Link]) -> tuple[int, ...]:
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
    room: RoomBrief, sources: list[RoomBrief], zones: dict[str, str], apart: set[frozenset[str]], shared_bath: bool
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
    # One bathroom should be open to guests; further ones are as good en suite.
    private = room.kind.bathing and shared_bath
    no_hall = not room.kind.walk_through and ANY_CIRCULATION not in labels.values()
    unscreened = NO_HALL * no_hall * (TARGETS_FIRST if target_of(room) else 1)
    costs = {label: unscreened + NEXT_BEST * rank for rank, label in enumerate(liked)}
    costs |= {source.kind.like: 0.02 for source in usable if private and source.kind.sleeping}
    return {
        name: costs.get(label or "", LAST_RESORT * (1 + _unhygienic(room.type, label)))
        for name, label in labels.items()
    }

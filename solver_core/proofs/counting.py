"""Refutes a brief by arithmetic and by its door graph, before any search."""

import math
from collections.abc import Iterator
from itertools import pairwise

import networkx as nx
import shapely

from solver_core.errors import InfeasibleError
from solver_core.geometry.shapes import polygons_of, width_of
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import ON_OUTLINE_M, Brief
from solver_core.model.limits import EDGE_CONTACT_M, MIN_WINDOW_M
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.parts.flights import SHAPES, clear_size
from solver_core.proofs.kept import refute_kept
from solver_core.proofs.zones import overfull_zones


def refute_by_counting(brief: Brief) -> None:
    """Raise InfeasibleError for the first contradiction found."""
    refute_kept(brief)
    sites = [Site(brief, level) for level in range(len(brief.storeys))]
    for site in sites:
        for proof in overfull_zones, _total_area, _single_rooms, _daylight, _entrance, _door_graph:
            for error in proof(site):
                raise error
    for lower, upper in pairwise(sites):
        for error in _stairs(lower, upper):
            raise error


def _refuted(site: Site, cause: str, way_out: str, *rooms: str) -> InfeasibleError:
    return InfeasibleError(f"{site.label}: {cause}.\n{way_out}.", [cause], rooms)


def _total_area(site: Site) -> Iterator[InfeasibleError]:
    least = {name: hard_range(room)[0] for name, room in site.rooms.items() if name not in site.kept}
    if 0.997 * sum(least.values()) > site.floor.area:
        largest = site.rooms[max(least, key=least.__getitem__)]
        cause = f"the rooms need at least {sum(least.values()):.1f} m²"
        if any(target_of(room) for room in site.rooms.values()):
            cause += ", even with their targets relaxed to half,"
        way_out = "Remove a room, or enlarge the outline"
        if isinstance(largest.area, tuple):
            way_out = f'Remove a room, or lower the minimum area of "{largest.name}" ({largest.area[0]:g} m²)'
        elif target := target_of(largest):
            way_out = f'Remove a room, or lower the area of "{largest.name}" ({target:g} m²)'
        yield _refuted(site, f"{cause} but the outline holds {site.floor.area:.1f} m²", way_out, *least)


def _single_rooms(site: Site) -> Iterator[InfeasibleError]:
    widest = width_of(site.floor) + 0.02
    for name, room in site.rooms.items():
        for cause, way_out in _room_contradictions(site, room, widest) if name not in site.kept else ():
            yield _refuted(site, f'"{name}" {cause}', way_out, name)


def _room_contradictions(site: Site, room: RoomBrief, widest: float) -> Iterator[tuple[str, str]]:
    least = room.kind.min_width
    needs = f"is a {room.type}, which needs a width of {least:g} m"
    if least > widest:
        yield f"{needs}, but the floor is nowhere wider than {widest:.1f} m", "Widen the outline, or change the type"
    low, high = hard_range(room)
    if low > 1.003 * high:
        yield f"{needs}, but may have only {high:g} m²", "Raise its maximum area"
    left, bottom, right, top = site.outline.bounds
    for key, span, most in ("width", room.width, right - left), ("depth", room.depth, top - bottom):
        if span and span[1] + ON_OUTLINE_M < least:
            yield f"{needs}, but may have a {key} of only {span[1]:g} m", f'Raise its maximum "{key}"'
        if span and span[0] - ON_OUTLINE_M > most:
            yield f"needs a {key} of {span[0]:g} m, but the outline has {most:g} m", f'Lower its minimum "{key}"'
    for x, y in room.covers:
        if not site.floor.dwithin(shapely.Point(x, y), ON_OUTLINE_M):
            yield f"must cover ({x:g}, {y:g}), which is not on the floor", "Move the point inside the outline"
    for wish, edges in site.edge_wishes(room).items():
        if all(edge.length < EDGE_CONTACT_M - ON_OUTLINE_M for edge in edges):
            yield f"must {wish}, but no such edge is {EDGE_CONTACT_M:g} m long", "Allow it another edge or direction"
    if room.duct and site.ducts.is_empty:
        yield "must reach a duct, but there is none", 'Add a duct to "fixed", or drop its "duct"'


def _daylight(site: Site) -> Iterator[InfeasibleError]:
    keep = site.storey.keep
    settled = {*site.kept, *(window.room for window in keep.windows + keep.deleted.windows)}
    lit = [name for name, room in site.rooms.items() if room.daylight and name not in settled]
    rooms = f'"{lit[0]}" needs' if len(lit) == 1 else f"{len(lit)} rooms need"
    windows = len(site.storey.windows)
    if 0 < windows < len(lit):
        there = "there is 1 window" if windows == 1 else f"there are {windows} windows"
        yield _refuted(site, f"{rooms} daylight but {there}", 'Add a window, or drop "daylight" from a room', *lit)
    if len(lit) * (MIN_WINDOW_M - 0.05) > site.glazable.length + 0.2 * bool(site.glazable.length):
        cause = f"{rooms} daylight but only {site.glazable.length:.1f} m of the outline can take windows"
        yield _refuted(site, cause, 'Remove a party wall, or drop "daylight" from a room', *lit)


def lacks_daylight(site: Site) -> bool:
    """Whether more rooms want a window, as their types do, than the storey can give one."""
    lit = sum(room.needs_daylight and name not in site.kept for name, room in site.rooms.items())
    return 0 < len(site.storey.windows) < lit or lit * MIN_WINDOW_M > site.glazable.length


def _entrance(site: Site) -> Iterator[InfeasibleError]:
    if site.entrance is None:
        return
    middle = shapely.LineString(site.entrance).centroid
    for name, room in site.rooms.items():
        for point in room.covers if not room.kind.walk_through else ():
            if middle.distance(shapely.Point(point)) < 0.01:
                cause = f'"{name}" must cover the entrance, but the entrance cannot open into a {room.type}'
                yield _refuted(site, cause, "Move the point or the entrance", name)


def _door_graph(site: Site) -> Iterator[InfeasibleError]:
    apart = set(map(frozenset, site.storey.apart))
    doors = []
    for name, others in [*site.storey.door_choices(), *((first, (second,)) for first, second in site.storey.open)]:
        possible = {other for other in others if frozenset((name, other)) not in apart}
        if not possible:
            listed = '" or "'.join(others)
            cause = f'"{name}" must have a door to "{listed}" and must also be apart from it'
            yield _refuted(site, cause, 'Drop the door or the "apart"', name, *others)
        if len(possible) == 1:
            doors.append((name, possible.pop()))
    planar, crossing = nx.check_planarity(nx.Graph(doors), counterexample=True)
    if not planar:
        pairs = ", ".join(sorted("–".join(f'"{name}"' for name in sorted(pair)) for pair in crossing.edges))
        yield _refuted(
            site,
            f"the doors {pairs} cannot all lie on one floor without crossing",
            "Drop one of them",
            *sorted(crossing),
        )


def _stairs(lower: Site, upper: Site) -> Iterator[InfeasibleError]:
    height, dimensions = lower.brief.height_of(lower.level), lower.brief.dimensions
    needed = min(math.prod(clear_size(shape, height, dimensions)) for shape in SHAPES)
    shared = max((part.area for part in polygons_of(lower.floor & upper.floor)), default=0)
    flight = f"a flight {height:g} m high needs at least {needed:.1f} m²"
    if shared < needed:
        cause = f"only {shared:.1f} m² of it lie over the storey below, but {flight}"
        yield _refuted(upper, cause, "Move the outlines over each other")
    for site in lower, upper:
        for name, room in site.rooms.items():
            if room.kind.flight and name in lower.rooms and name in upper.rooms and hard_range(room)[1] < needed:
                yield _refuted(
                    site,
                    f'"{name}" may have only {hard_range(room)[1]:g} m², but {flight}',
                    "Raise its maximum area",
                    name,
                )

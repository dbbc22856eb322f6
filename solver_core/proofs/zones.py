"""Refutes the programme of a large building by its zones' areas, naming the zone that does not fit."""

from collections.abc import Iterator, Sequence

from solver_core.errors import InfeasibleError
from solver_core.model.areas import hard_range, target_of, tolerance_of
from solver_core.model.brief import Brief
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site


def overfull_zones(site: Site) -> Iterator[InfeasibleError]:
    for zone in _zones(site.storey.rooms):
        if isinstance(zone.area, tuple) and (short := _least(zone) - zone.area[1]) > 0:
            cause = f'zone "{zone.name}" is {short:.0f} m² short: its rooms need {_least(zone):.0f} m²'
            yield _refuted(site, zone, f"{cause} and it may have {zone.area[1]:g} m²", "Raise its maximum area")


def refute_unrelaxed(brief: Brief) -> None:
    """Raise InfeasibleError if a storey's rooms overflow its floor. A large building's targets are never relaxed."""
    for level, storey in enumerate(brief.storeys):
        site = Site(brief, level)
        needed = sum(map(_least, storey.rooms))
        if needed > site.floor.area:
            largest = max(storey.rooms, key=_least)
            cause = (
                f"the floor is {needed - site.floor.area:.0f} m² short before any corridor: it holds "
                f"{site.floor.area:.0f} m² and the rooms need at least {needed:.0f} m², of which "
                f'{"zone " * (largest.rooms is not None)}"{largest.name}" needs {_least(largest):.0f} m²'
            )
            raise _refuted(site, largest, cause, "Enlarge the outline")


def _refuted(site: Site, zone: RoomBrief, cause: str, way_out: str) -> InfeasibleError:
    return InfeasibleError(f"{site.label}: {cause}.\n{way_out}, or remove rooms from it.", [cause], [zone.name])


def _zones(rooms: Sequence[RoomBrief]) -> Iterator[RoomBrief]:
    for room in rooms:
        if room.rooms is not None:
            yield from _zones(room.rooms)
            yield room


def _least(room: RoomBrief) -> float:
    """The floor that it needs with no target relaxed."""
    if room.rooms is not None:
        return sum(map(_least, room.rooms))
    target = None if room.kind.circulation else target_of(room)
    return room.total * max(hard_range(room)[0], target - tolerance_of(target) if target else 0)

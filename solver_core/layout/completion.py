"""Fills in what a brief leaves out: a plain room list for an empty storey, and stairs between storeys."""

from solver_core.errors import InputError
from solver_core.layout.programme import unused_name
from solver_core.model.brief import Brief, RoomBrief
from solver_core.model.room_types import room_type
from solver_core.model.site import Site

# Each list is taken from the front for as long as the floor lasts, but always as far as the bar.
SINGLE_STOREY = (
    "living kitchen bathroom bedroom | bedroom storage bedroom toilet dining "
    "bathroom study laundry bedroom wardrobe bedroom bathroom"
)
LIVING_STOREY = "living kitchen toilet | dining storage study laundry bedroom bathroom garage study"
SLEEPING_STOREY = "bedroom bathroom | bedroom bedroom bathroom bedroom wardrobe study storage bedroom bathroom bedroom"
GROSS_OVER_NET = 1.15
"""Floor for each square metre of rooms, the rest being circulation."""


def completed(brief: Brief) -> Brief:
    """The brief with rooms on every storey and stairs between each two."""
    rooms = [list(storey.rooms) or _usual_rooms(Site(brief, level)) for level, storey in enumerate(brief.storeys)]
    for level in range(1, len(rooms)):
        _join_by_stairs(rooms[level - 1], rooms[level], level)
    for level in range(1, len(rooms)):
        neighbours = _shafts(rooms[level - 1]) | _shafts(
            [room for above in rooms[level + 1 : level + 2] for room in above]
        )
        for name, room in _shafts(rooms[level]).items():
            if name not in neighbours or neighbours[name].type != room.type:
                raise InputError(
                    f'storey {level + 1}: the {room.type} "{name}" leads nowhere. List it on the storey below too.'
                )
    storeys = tuple(storey.model_copy(update={"rooms": tuple(listed)}) for storey, listed in zip(brief.storeys, rooms))
    return brief.model_copy(update={"storeys": storeys})


def _usual_rooms(site: Site) -> list[RoomBrief]:
    if site.brief.building != "dwelling":
        raise InputError(f'{site.label}: list its "rooms". Only a dwelling gets a room list of its own accord.')
    several = len(site.brief.storeys) > 1
    essential, optional = (SLEEPING_STOREY if site.level else LIVING_STOREY if several else SINGLE_STOREY).split("|")
    kinds = essential.split()
    area = site.floor.area - several * room_type("stairs").usual_area
    for kind in optional.split():
        if GROSS_OVER_NET * sum(room_type(name).usual_area for name in [*kinds, kind]) > area:
            break
        kinds.append(kind)
    counts = {kind: kinds.count(kind) for kind in kinds}
    return [RoomBrief(name=kind, type=kind, count=count if count > 1 else None) for kind, count in counts.items()]


def _shafts(rooms: list[RoomBrief]) -> dict[str, RoomBrief]:
    return {leaf.name: leaf for room in rooms for leaf in room.leaves() if leaf.kind.shaft}


def _join_by_stairs(lower: list[RoomBrief], upper: list[RoomBrief], level: int) -> None:
    below, above = (
        [name for name, room in _shafts(rooms).items() if room.type == "stairs"] for rooms in (lower, upper)
    )
    if set(below) & set(above):
        return
    taken = [leaf.name for room in lower + upper for leaf in room.leaves()]
    name = (above + below + [unused_name("stairs", taken)])[0]
    if (below and above) or taken.count(name) > 1:
        raise InputError(
            f"storeys {level} and {level + 1}: their stairs have different names. One name makes them one shaft."
        )
    for rooms, present in (lower, below), (upper, above):
        if not present:
            rooms.append(RoomBrief(name=name, type="stairs"))

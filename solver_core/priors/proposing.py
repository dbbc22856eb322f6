"""Proposes the rooms of a dwelling from its floor area, and from any counts that the brief gives."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver_core.errors import NoPlanError
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import Brief, StoreyBrief
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.spans import tall_rooms_under
from solver_core.model.values import unused_name
from solver_core.model.vocabulary.room_types import room_type
from solver_core.priors.figures import shipped_figures

GROSS_OVER_NET = 1.15
"""Floor for each square metre of rooms, the rest being circulation."""
MOST = {"bedroom": 5, "bathroom": 3}
M2_FOR_MORE = 120
"""Each such share of floor beyond the largest fitted home allows one more of those."""
GROUND_EXTRAS = ("dining", "storage", "study", "garage", "laundry", "bedroom", "study", "bedroom")
UPPER_EXTRAS = ("study", "wardrobe", "bedroom", "storage", "bedroom", "bathroom", "bedroom", "bedroom")
"""What a storey gains, in this order, while it has floor left: large houses get more rooms, not giant ones."""
BASEMENT_EXTRAS = ("plant_room", "laundry", "workshop", "gym", "cinema", "cellar", "storage", "games_room", "cellar")
"""A basement gains these in the same way."""
SMALLEST_HOME_WITH_M2 = {"bathroom": 15, "kitchen": 23.5, "bedroom": 29.9}
"""A home with less floor than this has no room of that type. Its living room then serves for cooking and sleeping."""
FACADE_A_ROOM_M = 2.2
"""A proposed room that needs daylight is allowed at least this much facade."""
FRONTAGE_FOR_GARAGE_M = 16
"""A garage is proposed only where there is this much outer wall that could take a door."""
TOWER_M2 = 36
"""A storey with less floor than this is one of a tower."""
FEW_TYPES = 3
"""On a storey with fewer types of room than this, the first grows to fill the floor."""
LARGEST_LIVING_M2, LARGEST_ROOM_M2 = 64, 36
"""The bands of a proposed living room, and of any other room, end here however large the home is."""
LEAST_FILL = 0.55
"""A storey that its rooms fill less than this, at their largest, is no dwelling."""
SMALLEST_SHARE, LARGEST_SHARE = 0.8, 1.25
"""How far past the 90% band a proposed room may go, where the outline calls for it."""


@dataclass
class _Floor:
    site: Site
    home_area: float
    fullness: float
    """Rooms are chosen as if the floor were smaller by this factor."""
    kinds: list[str] = field(default_factory=list)

    @cached_property
    def named(self) -> dict[str, str]:
        """The type of each room that is not kept itself, but that a kept door, window or piece names."""
        needed = (name for _, name in self.site.storey.keep.rooms_needed() if name not in self.site.kept)
        return {
            name: kind for name in needed if (kind := self.site.type_told_by(name)) and not room_type(kind).circulation
        }

    def spare(self, *more: str, column: int = 1) -> float:
        """The floor left with these further rooms, at the low end of their bands (0), as expected (1) or high (2)."""
        lacks_stairs = len(self.site.brief.storeys) > 1 and not any(
            room.kind.flight for room in self.site.kept.values()
        )
        stairs = room_type("stairs").usual_area * lacks_stairs
        kinds = (*self.named.values(), *self.kinds, *more)
        rooms = sum(shipped_figures().area(kind, self.home_area)[column] for kind in kinds)
        tall = sum(_usual(room) for _, room in tall_rooms_under(self.site.brief, self.site.level))
        return self.site.open_floor.area - stairs - tall - GROSS_OVER_NET * rooms

    def holds(self, kind: str, tightly: bool = False) -> bool:
        """Whether there is floor, and where the windows are given a window, for one more room."""
        lit = sum(room_type(other).daylight for other in (*self.kinds, kind))
        enough_windows = lit <= len(self.site.storey.windows) or not self.site.storey.windows
        enough_facade = lit * FACADE_A_ROOM_M <= self.site.glazable.length or bool(self.site.storey.windows)
        spare = self.spare(kind) + tightly * self.spare(kind, column=0)
        unused = (1 + tightly) * (1 - self.fullness) * self.site.open_floor.area
        if room_type(kind).vehicle_door and self.site.doorable.length < FRONTAGE_FOR_GARAGE_M:
            return False
        return enough_windows and (enough_facade or not room_type(kind).daylight) and spare >= unused


def _usual(room: RoomBrief) -> float:
    return target_of(room) or max(hard_range(room)[0], room.kind.usual_area)


def home_area(brief: Brief) -> float:
    """The floor of the storeys that are lived in, or of all where none is."""
    levels = range(len(brief.storeys))
    lived_in = [level for level in levels[brief.ground :] if brief.use_at(level).home]
    return sum(brief.storeys[level].polygon.area for level in lived_in or levels)


def with_proposed_rooms(brief: Brief, random: np.random.Generator, fullness: float = 1) -> Brief:
    """The brief with rooms on each storey of a home that has none. The generator draws some of their doors."""
    sites = [Site(brief, level) for level, storey in enumerate(brief.storeys) if not storey.rooms]
    floors = [_Floor(site, home_area(brief), fullness) for site in sites if site.use.home]
    if not (floors := [floor for floor in floors if not floor.site.open_floor.is_empty]):
        return brief
    storeys = list(brief.storeys)
    for floor in (floor for floor in floors if floor.site.is_basement):
        storeys[floor.site.level] = _basement(floor, random)
    if above := [floor for floor in floors if not floor.site.is_basement]:
        _choose_types(brief, above)
    for floor in floors:
        if floor.site.is_basement:
            continue
        if fullness == 1 and floor.spare(column=2) > (1 - LEAST_FILL) * floor.site.floor.area > LARGEST_ROOM_M2:
            raise NoPlanError(
                f"{floor.site.label}: {floor.site.floor.area:.0f} m² are too many for the rooms of one home. "
                'List its "rooms", or draw a smaller outline.'
            )
        storeys[floor.site.level] = _listed(floor, random)
    return brief.model_copy(update={"storeys": tuple(storeys), "counts": {}})


def _choose_types(brief: Brief, floors: list[_Floor]) -> None:
    figures, area = shipped_figures(), home_area(brief)
    listed = Counter(
        room.type or "" for level in range(len(brief.storeys)) for room in Site(brief, level).rooms.values()
    )
    listed.update(kind for floor in floors for kind in floor.named.values())
    more = max(area - figures.floor_area[1], 0) // M2_FOR_MORE
    usual = {kind: int(np.clip(round(figures.count(kind, area)), 1, most + more // 2)) for kind, most in MOST.items()}
    wanted = {"living": 1, "kitchen": 1} | usual
    bedrooms = (wanted | brief.counts)["bedroom"]
    wanted["bathroom"] = min(wanted["bathroom"], max((bedrooms + 1) // 2, 1))
    wanted["toilet"] = int(len(brief.storeys) > 1 or bedrooms >= 3)
    wanted |= {kind: 0 for kind, least in SMALLEST_HOME_WITH_M2.items() if area < least}
    wanted |= {brief.type_for(kind): count for kind, count in brief.counts.items()}
    ground, upper = floors[0], [floor for floor in floors if floor.site.level > floors[0].site.level] or floors
    # The first of each kind comes before any second, so that a small home loses a bedroom and not its bathroom.
    missing = [(number, kind) for kind, count in wanted.items() for number in range(listed[kind], count)]
    for number, kind in sorted(missing, key=lambda item: item[0]):
        places = (
            [*sorted(upper, key=lambda floor: -floor.spare()), ground]
            if room_type(kind).upstairs > 0 and not room_type(kind).circulation
            else [ground, *upper]
        )
        essential = kind in brief.counts or (
            number == 0 and (room_type(kind).bathing or not room_type(kind).sanitary or len(floors) > 1)
        )
        place = next((floor for floor in places if floor.holds(kind, tightly=True)), places[0] if essential else None)
        if place and (place.holds(kind, tightly=True) or not place.site.kept or kind in brief.counts):
            # In a tower, the rooms of the ground storey rise to wherever there is floor for them.
            is_tower = places[0].site.floor.area < TOWER_M2
            (places[0] if number == 0 and essential and not is_tower else place).kinds.append(kind)
    for floor in floors:
        extras = GROUND_EXTRAS if floor.site.is_ground else UPPER_EXTRAS
        for kind in extras if area >= SMALLEST_HOME_WITH_M2["bedroom"] else ():
            if kind not in brief.counts and floor.holds(kind):
                floor.kinds.append(kind)
        if not (floor.kinds or floor.named or floor.site.kept):
            floor.kinds.append("storage")


def _basement(floor: _Floor, random: np.random.Generator) -> StoreyBrief:
    """A basement has the rooms that need no daylight, and a cellar takes what they leave."""
    floor.kinds.append("cellar")
    for kind in BASEMENT_EXTRAS:
        if floor.holds(kind):
            floor.kinds.append(kind)
    return _listed(floor, random)


def _listed(floor: _Floor, random: np.random.Generator) -> StoreyBrief:
    figures, counts = shipped_figures(), Counter([*floor.named.values(), *floor.kinds])
    rooms, names = [], {}
    for kind, count in counts.items():
        low, _, high = figures.area(kind, floor.home_area)
        span = (
            max(round(SMALLEST_SHARE * low, 1), room_type(kind).least_area),
            round(LARGEST_SHARE * min(high, LARGEST_LIVING_M2 if room_type(kind).sitting else LARGEST_ROOM_M2), 1),
        )
        if floor.kinds[:1] == [kind] and (floor.fullness < 1 or len(counts) < FEW_TYPES or floor.site.is_basement):
            # The first room can take all the floor that the others leave, and fits on the smallest.
            spare = max(floor.spare(column=2), 0) / count
            span = min(span[0], round(LEAST_FILL * floor.site.open_floor.area, 1)), round(span[1] + spare, 1)
        entry = floor.site.new_room(kind.replace("_", " "), kind, count=count if count > 1 else None, area=span)
        rooms += (own := _named_apart(entry, floor))
        names[kind] = list(own[-1].leaves())[-1].name

    last = names.__getitem__
    suite, plain = random.random(2)
    connect = [(last("wardrobe"), last("bedroom"))] if counts["wardrobe"] and counts["bedroom"] else []
    if (
        counts["bathroom"] > 1
        and counts["bedroom"]
        and (counts["bathroom"] > 2 or suite < 2 * figures.door("bathroom", "bedroom").joined)
    ):
        connect.append((last("bathroom"), last("bedroom")))
    beside = "dining" if counts["dining"] else "living"
    opened = counts["kitchen"] and counts[beside] and plain < figures.door("kitchen", "living").open
    given = floor.site.storey
    opened = opened and not given.keep.bars(last("kitchen"), last(beside))
    update = {
        "rooms": tuple(rooms),
        "connect": (*given.connect, *(pair for pair in connect if not given.keep.bars(*pair))),
        "open": (*given.open, *([(last("kitchen"), last(beside))] if opened else [])),
    }
    return given.model_copy(update=update)


def _named_apart(entry: RoomBrief, floor: _Floor) -> list[RoomBrief]:
    """The entry, or its rooms one by one where kept things decide or take some of their names."""
    names = [name for name, kind in floor.named.items() if kind == entry.type]
    if not names and not any(
        room.type == entry.type or room.name.startswith(entry.name) for room in floor.site.kept.values()
    ):
        return [entry]
    while len(names) < entry.total:
        names.append(unused_name(entry.name, [*names, *floor.site.kept]))
    return [entry.model_copy(update={"name": name, "count": None}) for name in names]

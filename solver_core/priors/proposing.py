"""Proposes the rooms of a dwelling from its floor area, and from any counts that the brief gives."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver_core.errors import NoPlanError
from solver_core.model.brief import Brief, RoomBrief, StoreyBrief
from solver_core.model.keep import type_told_by
from solver_core.model.room_types import room_type
from solver_core.model.site import Site
from solver_core.model.values import unused_name
from solver_core.priors.figures import shipped_figures

GROSS_OVER_NET = 1.15
"""Floor for each square metre of rooms, the rest being circulation."""
MOST = {"bedroom": 5, "bathroom": 3}
M2_FOR_MORE = 120
"""Each such share of floor beyond the largest fitted home allows one more of those."""
GROUND_EXTRAS = ("dining", "storage", "study", "garage", "laundry", "bedroom", "study", "bedroom")
UPPER_EXTRAS = ("study", "wardrobe", "bedroom", "storage", "bedroom", "bathroom", "bedroom", "bedroom")
"""What a storey gains, in this order, while it has floor left: large houses get more rooms, not giant ones."""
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
    kinds: list[str] = field(default_factory=list)

    @cached_property
    def named(self) -> dict[str, str]:
        """The type of each room that is not kept itself, but that a kept door, window or piece names."""
        needed = (name for _, name in self.site.storey.keep.rooms_needed() if name not in self.site.kept)
        return {name: kind for name in needed if (kind := type_told_by(name)) and not room_type(kind).circulation}

    def spare(self, *more: str, column: int = 1) -> float:
        """The floor left with these further rooms, at the low end of their bands (0), as expected (1) or high (2)."""
        lacks_stairs = len(self.site.brief.storeys) > 1 and not any(
            room.kind.flight for room in self.site.kept.values()
        )
        stairs = room_type("stairs").usual_area * lacks_stairs
        kinds = (*self.named.values(), *self.kinds, *more)
        rooms = sum(shipped_figures().area(kind, self.home_area)[column] for kind in kinds)
        return self.site.open_floor.area - stairs - GROSS_OVER_NET * rooms

    def holds(self, kind: str, tightly: bool = False) -> bool:
        """Whether there is floor, and where the windows are given a window, for one more room."""
        lit = sum(room_type(other).daylight for other in (*self.kinds, kind))
        enough_windows = lit <= len(self.site.storey.windows) or not self.site.storey.windows
        return enough_windows and (self.spare(kind) + tightly * self.spare(kind, column=0)) >= 0


def home_area(brief: Brief) -> float:
    return sum(storey.polygon.area for storey in brief.storeys)


def with_proposed_rooms(brief: Brief, random: np.random.Generator) -> Brief:
    """The brief with rooms on each storey that has none. The generator draws the doors that are a matter of taste."""
    floors = [
        _Floor(Site(brief, level), home_area(brief)) for level, storey in enumerate(brief.storeys) if not storey.rooms
    ]
    if not (floors := [floor for floor in floors if not floor.site.open_floor.is_empty]):
        return brief
    _choose_types(brief, floors)
    storeys = list(brief.storeys)
    for floor in floors:
        if floor.spare(column=2) > (1 - LEAST_FILL) * floor.site.floor.area:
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
    wanted |= brief.counts
    ground, upper = floors[0], [floor for floor in floors if floor.site.level] or floors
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
            (places[0] if number == 0 and essential else place).kinds.append(kind)
    for floor in floors:
        for kind in UPPER_EXTRAS if floor.site.level else GROUND_EXTRAS:
            if kind not in brief.counts and floor.holds(kind):
                floor.kinds.append(kind)
        if not (floor.kinds or floor.named or floor.site.kept):
            floor.kinds.append("storage")


def _listed(floor: _Floor, random: np.random.Generator) -> StoreyBrief:
    figures, counts = shipped_figures(), Counter([*floor.named.values(), *floor.kinds])
    rooms, names = [], {}
    for kind, count in counts.items():
        low, _, high = figures.area(kind, floor.home_area)
        span = (
            round(SMALLEST_SHARE * low, 1),
            round(LARGEST_SHARE * min(high, LARGEST_LIVING_M2 if room_type(kind).sitting else LARGEST_ROOM_M2), 1),
        )
        daylight = True if room_type(kind).vehicle_door and not floor.site.storey.windows else None
        entry = RoomBrief(name=kind, type=kind, count=count if count > 1 else None, area=span, daylight=daylight)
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

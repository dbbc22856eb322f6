"""What kind of building a footprint is, and how many storeys it has, from its OpenStreetMap tags and its size."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from solver_core.files.importers.limits import QUOTED_CHARACTERS
from solver_core.files.importers.options import Tell
from solver_core.model.vocabulary.building_kinds import USES

TAGGED = {
    "dwelling": "house detached semidetached_house terrace bungalow cabin farm villa static_caravan dwelling",
    "apartments": "apartments dormitory",
    "office": "office commercial government civic public",
    "hotel": "hotel",
    "mall": "retail mall kiosk",
    "school": "school kindergarten college university",
    "clinic": "clinic hospital",
    "warehouse": "warehouse industrial",
    "supermarket": "supermarket",
}
SHOPS = {"supermarket": "supermarket", "mall": "mall", "department_store": "mall"}
BY_SIZE = ("", "yes", "true", "1", "residential", "building", "block")
LARGEST_HOUSE_M2 = 300
MOST_HOUSE_STOREYS = 3
SMALLEST_HOME_M2 = 20
FLOOR_A_METRE_OF_FACADE_M2 = 2 * USES["apartments"].depths[1]
"""Homes need a metre of facade for no more than this much floor: a row of flats, and a dark row behind it."""
STOREY_M = 3
LEVEL_KEYS = ("building:levels", "building_levels", "levels")
NUMBER = re.compile(r"(\d{1,9}(?:[.,]\d+)?)\s*(m|ft|')?")
FOOT_M = 0.3048


@dataclass(frozen=True)
class Classification:
    building: str | None
    """This is none for something that has no rooms to plan."""
    storeys: int
    why: str
    guessed: bool = False
    """Whether only its size says that people live in it."""


def classified(tags: Mapping[str, Any], area: float, tell: Tell, storeys: int | None = None) -> Classification:
    storeys = storeys or storeys_of(tags, tell) or 1
    tag, shop = (str(tags.get(key) or "").strip().lower() for key in ("building", "shop"))
    if shop in SHOPS:
        return Classification(SHOPS[shop], storeys, f"it is tagged shop={shop}")
    for building, values in TAGGED.items():
        if tag in values.split():
            return Classification(building, storeys, f"it is tagged building={tag}")
    if tag not in BY_SIZE:
        return Classification(
            None, storeys, f"building={tag[:QUOTED_CHARACTERS]} is not a kind of building that is planned"
        )
    if tags.get("office"):
        return Classification("office", storeys, "it has an office tag")
    if area < SMALLEST_HOME_M2:
        return Classification(None, storeys, f"{area:.1f} m² is under the {SMALLEST_HOME_M2} m² of the smallest home")
    house = area <= LARGEST_HOUSE_M2 and storeys <= MOST_HOUSE_STOREYS
    size = f"it covers {area:.0f} m² and has {storeys} storey{'s' * (storeys > 1)}"
    return Classification("dwelling" if house else "apartments", storeys, size, guessed=True)


def with_facade(kind: Classification, area: float, facade: float) -> Classification:
    """A footprint that neighbours hem in is no home, unless its tags say so. `facade` is its free wall, in metres."""
    if not kind.guessed or facade * FLOOR_A_METRE_OF_FACADE_M2 >= area:
        return kind
    return Classification("warehouse", kind.storeys, f"its neighbours leave {facade:.0f} m of facade to {area:.0f} m²")


def storeys_of(tags: Mapping[str, Any], tell: Tell) -> int | None:
    """Return the number of storeys, or None when the tags do not say."""
    for key in *LEVEL_KEYS, "height":
        if (value := tags.get(key)) in (None, ""):
            continue
        number = NUMBER.fullmatch(str(value).strip())
        if not number or not (amount := float(number[1].replace(",", "."))):
            tell(f'its {key}, "{str(value)[:QUOTED_CHARACTERS]}", is not a number above 0 and was left out.')
            continue
        if key == "height":
            amount *= (FOOT_M if number[2] in ("ft", "'") else 1) / STOREY_M
        storeys = max(math.floor(amount), 1)
        if key == "height" or storeys != amount:
            tell(f"its {key} of {value} was taken as {storeys} storey{'s' * (storeys > 1)}.")
        return storeys
    return None

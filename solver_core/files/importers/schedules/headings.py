"""What the columns of a room schedule hold, from their headings, and which storey a label means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from solver_core.errors import InputError
from solver_core.files.importers.schedules.quantities import normal, unit_named
from solver_core.files.importers.schedules.tables import Cell
from solver_core.model.vocabulary.words import plain_words

HEADINGS = {
    "name": "room name, space name, name, room, rooms, space, spaces, raumname, raum, bezeichnung, piece, nom, nombre, "
    "habitacion, estancia, ruimte, huone, помещение, комната, название, label, description",
    "type": "type, room type, space type, kind, use, function, category, typ, raumtyp, nutzung, tipo, тип",
    "area": "area, target area, area each, room area, gross area, floor area, size, target, required area, net area, "
    "flache, flaeche, grosse, wohnflache, surface, superficie, oppervlakte, ala, pinta ala, площадь, dimensions",
    "least": "min area, minimum area, area min, min, minimum",
    "most": "max area, maximum area, area max, max, maximum",
    "count": "count, quantity, qty, number of rooms, no of rooms, amount, anzahl, quantite, cantidad, количество",
    "storey": "storey, story, floor, level, geschoss, etage, ebene, niveau, planta, kerros, этаж",
    "width": "width, breite, largeur, ancho",
    "depth": "depth, length, tiefe, lange, longueur, largo",
    "zone": "zone, flat, apartment",
    "unit": "unit, units, einheit",
}
"""Each role has these headings, the likeliest first."""
MEASURES = ("area", "least", "most", "width", "depth")
QUALIFIERS = {"approx", "approximate", "about", "ca", "net", "gross", "target", "required", "needed", "desired", "each"}
ATTIC = 1000
STOREY_NAMES = {
    -1: "basement, cellar, lower ground, ug, kg, keller, untergeschoss, sous sol, sotano, b",
    0: "ground, g, gf, eg, erdgeschoss, rdc, rez de chaussee, baja, lower, downstairs, main",
    1: "first, ff, og, obergeschoss, upper, upstairs",
    2: "second",
    3: "third",
    4: "fourth",
    ATTIC - 1: "top",
    ATTIC: "attic, loft, dg, dachgeschoss",
}
STOREY_WORDS = {"floor", "level", "storey", "story", "etage", "planta", "l", "f", "st", "nd", "rd", "th", "этаж", "og"}

_ROLES = {
    tuple(plain_words(heading)): (role, rank)
    for role, headings in HEADINGS.items()
    for rank, heading in enumerate(headings.split(","))
}
_LEVELS = {tuple(plain_words(name)): level for level, names in STOREY_NAMES.items() for name in names.split(",")}
PROSE_CHARACTERS = 80
"""A cell with this many characters is prose, and not a heading."""


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: float | None


def columns_of(cells: Sequence[Cell]) -> dict[str, Column]:
    """Return the role of each column that has one. It is empty unless the row names the rooms' column."""
    found: dict[str, list[tuple[int, Column]]] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and cell and len(cell) < PROSE_CHARACTERS:
            words, unit = _without_unit(normal(cell))
            if role := _ROLES.get(words) or (("area", len(_ROLES)) if unit and not words else None):
                found.setdefault(role[0], []).append((role[1], Column(index, cell, unit)))
    if not {"name", "type"} & set(found):
        return {}
    for (rank, first), (other_rank, second), *_ in (sorted(some, key=_rank) for some in found.values() if some[1:]):
        if rank == other_rank and first.unit == second.unit:
            raise InputError(f'two columns are headed "{first.heading}". Rename the one that is not meant.')
    return {role: min(some, key=_rank)[1] for role, some in found.items()}


def _rank(entry: tuple[int, Column]) -> tuple[int, bool]:
    return entry[0], entry[1].unit != 1


def _without_unit(heading: str) -> tuple[tuple[str, ...], float | None]:
    parts = re.sub(r"[()\[\]_,/:]", " ", heading).split()
    for cut in range(len(parts)):
        if unit := unit_named(" ".join(parts[cut:])):
            return _without_unit(" ".join(parts[:cut]).removesuffix(" in"))[0], unit
    words = tuple(plain_words(re.sub(r"\(.*\)", "", heading)))
    if words not in _ROLES or _ROLES[words][0] in MEASURES:
        # A measure in a unit that is not known must not pass for metres, so only known words are dropped.
        words = tuple(plain_words(heading))
        words = words if words in _ROLES else tuple(word for word in words if word not in QUALIFIERS)
    return words, None


def may_be_an_area(heading: str) -> bool:
    return any(_ROLES.get((word,), ("",))[0] == "area" for word in plain_words(heading))


def level_named(label: str) -> int | None:
    """Return a number that orders storeys from the lowest up."""
    words, number = plain_words(label), re.search(r"(?:(?<!\w)-)?\d{1,4}", normal(label))
    named = _LEVELS.get(tuple(words), _LEVELS.get(tuple(word for word in words if word not in STOREY_WORDS)))
    if not number:
        return named
    if named == -1:
        return -abs(int(number[0]))
    return int(number[0]) if set(words) <= STOREY_WORDS else None

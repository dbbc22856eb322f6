"""The lines inside a footprint that make a piece readable in a plan drawing.

Symbols are drawn in a unit square: x runs from 0 at the left to 1 at the right, y from 0 at the front to 1 at the back.
"""

import math

from solver_core.furnishing.items import item_of
from solver_core.geometry.shapes import rounded
from solver_core.model.elements import Piece
from solver_core.model.values import XY

Line = tuple[XY, ...]
"""A polyline. A closed one ends where it starts."""

OVAL_SIDES = 16


def _box(left: float, front: float, right: float, back: float) -> Line:
    return (left, front), (right, front), (right, back), (left, back), (left, front)


def _oval(x: float, y: float, across: float, deep: float | None = None) -> Line:
    angles = [math.tau * (step % OVAL_SIDES) / OVAL_SIDES for step in range(OVAL_SIDES + 1)]
    return tuple((x + across * math.cos(angle), y + (deep or across) * math.sin(angle)) for angle in angles)


def _across(y: float) -> Line:
    return (0, y), (1, y)


def _bays(count: int, left: float = 0, right: float = 1, back: float = 1) -> list[Line]:
    return [((x, 0), (x, back)) for x in (left + (right - left) * at / count for at in range(1, count))]


def _upholstered(seats: int, arm: float) -> list[Line]:
    return [((arm, 0), (arm, 0.72), (1 - arm, 0.72), (1 - arm, 0)), *_bays(seats, arm, 1 - arm, 0.72)]


_CROSS: list[Line] = [((0, 0), (1, 1)), ((0, 1), (1, 0))]
_BEDDING: list[Line] = [_across(0.97), _across(0.7), _across(0.61)]
_HANGERS: list[Line] = [_across(0.5), *(((at / 8 - 0.02, 0.18), (at / 8 + 0.02, 0.82)) for at in range(1, 8))]
_LEAVES: list[Line] = [((0.5, 0.5), tip) for tip in _oval(0.5, 0.5, 0.48)[:-1:2]]

_DRAWINGS: tuple[tuple[str, list[Line]], ...] = (
    # the kinds or models that share a symbol, and its lines
    ("bed", [*_BEDDING, _box(0.07, 0.76, 0.46, 0.94), _box(0.54, 0.76, 0.93, 0.94)]),
    ("single_bed", [*_BEDDING, _box(0.14, 0.76, 0.86, 0.94)]),
    ("sofa", _upholstered(3, 0.08)),
    ("small_sofa", _upholstered(2, 0.1)),
    ("armchair", _upholstered(1, 0.16)),
    ("chair", [_across(0.84)]),
    ("office_chair", [_oval(0.5, 0.45, 0.38), _box(0.15, 0.84, 0.85, 0.96)]),
    ("stool round_table side_table basket fruit_bowl vase kettle water_cooler", [_oval(0.5, 0.5, 0.46)]),
    ("wardrobe clothes_rail", _HANGERS),
    ("nightstand dresser sideboard shoe_cabinet tv_stand filing_cabinet", [_across(0.12)]),
    ("bookcase rack shop_shelf", [_across(0.88), *_bays(3, back=0.88)]),
    ("gondola", [_across(0.5), *_bays(3)]),
    ("chiller", [_across(0.1), *_bays(2)]),
    ("sink", [_box(0.14, 0.16, 0.86, 0.76), _oval(0.5, 0.42, 0.05), ((0.5, 0.9), (0.5, 0.6))]),
    ("stove", [_oval(x, y, 0.16 if x == y else 0.12) for x in (0.28, 0.72) for y in (0.28, 0.72)]),
    ("fridge", [_across(0.12), ((0, 0.12), (1, 1)), ((1, 0.12), (0, 1))]),
    ("dishwasher", [_box(0.1, 0.1, 0.9, 0.9)]),
    ("island", [_across(0.72)]),
    ("toilet", [_across(0.72), _oval(0.5, 0.37, 0.46, 0.35), _oval(0.5, 0.35, 0.28, 0.23)]),
    ("toilet_cubicle", [_box(0.3, 0.87, 0.7, 1), _oval(0.5, 0.71, 0.19, 0.16), ((0.13, 0), (0.7, 0.3))]),
    ("basin", [_oval(0.5, 0.43, 0.38, 0.34), ((0.5, 0.92), (0.5, 0.62))]),
    ("bathtub", [_box(0.05, 0.11, 0.95, 0.89), _oval(0.14, 0.5, 0.02, 0.045)]),
    ("shower", [*_CROSS, _oval(0.5, 0.5, 0.06)]),
    ("washer dryer", [_oval(0.5, 0.45, 0.32), _across(0.86)]),
    ("floor_lamp table_lamp", [_oval(0.5, 0.5, 0.48), _oval(0.5, 0.5, 0.14)]),
    ("plant small_plant coat_stand", [_oval(0.5, 0.5, 0.26), *_LEAVES]),
    ("rug mat coffee_table display_table printer", [_box(0.06, 0.08, 0.94, 0.92)]),
    ("computer laptop", [_across(0.82), _box(0.08, 0.05, 0.92, 0.4)]),
    ("tv", [_box(0, 0.4, 1, 0.6)]),
    ("reception_desk", [_across(0.37)]),
    ("checkout", [_box(0.04, 0.1, 0.55, 0.74), _box(0.65, 0.36, 0.88, 0.92)]),
    ("bunk_bed hospital_bed", [*_BEDDING, _box(0.14, 0.76, 0.86, 0.94)]),
    ("cot toy_box pool_table display_case sauna_bench podium steel_table", [_box(0.06, 0.1, 0.94, 0.9)]),
    ("seat_row", [_across(0.82), *_bays(3)]),
    ("cinema_seats", [_across(0.82), *_bays(2)]),
    ("pew bar_counter display_counter lab_bench", [_across(0.8)]),
    ("piano", [_across(0.4), *_bays(12, back=0.4)]),
    ("treadmill", [_box(0.12, 0.04, 0.88, 0.82)]),
    ("weight_bench", [_box(0.38, 0, 0.62, 0.85), _across(0.86)]),
    ("examination_couch", [((0.3, 0), (0.3, 1))]),
    ("locker pallet_rack bottle_rack produce_stand", [_across(0.5), *_bays(3)]),
    ("pallet server_rack goal wall_bars", _CROSS),
    ("barrel boiler mannequin", [_oval(0.5, 0.5, 0.48), _oval(0.5, 0.5, 0.34)]),
    ("catering_range", [_oval(x, y, 0.11, 0.16) for x in (0.17, 0.5, 0.83) for y in (0.28, 0.72)]),
    ("forklift", [_box(0.05, 0.38, 0.95, 1), ((0.25, 0), (0.25, 0.38)), ((0.75, 0), (0.75, 0.38))]),
    ("horse_stall", [_across(0.82)]),
    ("car", [_box(0.08, 0.25, 0.92, 0.95), _box(0.15, 0.42, 0.85, 0.86)]),
)
SYMBOLS: dict[str, list[Line]] = {name: lines for names, lines in _DRAWINGS for name in names.split()}


def symbol_of(piece: Piece) -> list[Line]:
    """The piece's inner lines in plan coordinates. Tables, worktops and unknown kinds have none."""
    item = item_of(piece)
    lines = SYMBOLS.get(item.model.name if item.model else "") or SYMBOLS.get(piece.kind, [])
    width, depth, _ = item.size
    return [tuple(rounded(item.frame.point((x - 0.5) * width, (y - 0.5) * depth)) for x, y in line) for line in lines]

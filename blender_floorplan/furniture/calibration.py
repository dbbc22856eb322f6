"""Works out the units and the facing of assets, by comparing them with the catalogue."""

import math
from collections import Counter
from collections.abc import Sequence
from statistics import median

import numpy as np
from floorplan_assets.catalogue import Model, Size

from solver_core.for_blender.geometry import Floats

UNITS_M = (1.0, 0.01, 0.001, 0.0254, 0.3048, 0.1, 100.0)
"""Metres, centimetres, millimetres, inches, feet, decimetres, and metres that were shrunk as if centimetres."""
SAME_UNIT_RATIO = 1.45
OTHER_UNIT_RATIO = 8
"""An asset that is this many times too large or small at its library's scale has a unit of its own."""
THIN_M = 0.1
BACKED_KINDS = ("bed", "sofa", "armchair", "chair", "office_chair", "toilet", "sink", "basin")
"""Their highest part, whether a backrest, cistern or tap, is at the back."""
TOP_SHARE = 0.12
CLEAR_LEAN = 0.2
OBLONG = 1.4
WORKTOP_SPAN, LOWEST_WORKTOP = 0.8, 0.4
"""A worktop spans the first share of its unit's width and depth, above the second share of its height."""


def corrected(points: Floats, scale: float, turn: float, up: str) -> Floats:
    """The 4 × 4 matrix that stands an asset upright, turned and scaled, centred over the origin."""
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    tilt = np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]]) if up == "y" else np.eye(3)
    matrix = np.eye(4)
    matrix[:3, :3] = scale * np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ tilt
    moved = points @ matrix[:3, :3].T
    low, high = moved.min(axis=0), moved.max(axis=0)
    matrix[:3, 3] = -(low[0] + high[0]) / 2, -(low[1] + high[1]) / 2, -low[2]
    return matrix


def moved(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def shortfall(upright: Floats, model: Model) -> float:
    """The scale that would make an asset about as large as a model, whichever way it faces."""
    width, depth, height = np.ptp(upright, axis=0).tolist()
    pairs = zip((*sorted(model.size[:2]), model.size[2]), (*sorted((width, depth)), height))
    return median([wanted / real for wanted, real in pairs if wanted > THIN_M and real > 0] or [1.0])


def _alike(scale: float, other: float, ratio: float = SAME_UNIT_RATIO) -> bool:
    return other / ratio < scale < other * ratio


def unit_near(scale: float) -> float | None:
    unit = min(UNITS_M, key=lambda unit: abs(math.log(scale / unit)))
    return unit if _alike(scale, unit) else None


def library_scale(shortfalls: Sequence[float]) -> float:
    """What most assets agree on, as a unit of length if it is near one. Game kits often have a scale of their own."""
    parties = [[one for one in shortfalls if _alike(one, leader)] for leader in shortfalls]
    largest = max(parties, key=lambda party: (len(party), unit_near(median(party)) == 1), default=[1.0])
    typical = median(largest)
    return unit_near(typical) or float(f"{typical:.2g}")


def asset_scale(own_shortfall: float, usual: float) -> float:
    if _alike(own_shortfall, usual, OTHER_UNIT_RATIO):
        return usual
    return unit_near(own_shortfall) or usual


def evident_turn(upright: Floats, model: Model) -> int | None:
    """The turn that brings its back to +y, where its shape shows which side is the back."""
    if model.kind.name not in BACKED_KINDS:
        return None
    low, high = upright.min(axis=0), upright.max(axis=0)
    top = upright[upright[:, 2] >= high[2] - TOP_SHARE * (high[2] - low[2])]
    x, y, _ = (top.min(axis=0) + top.max(axis=0) - low - high) / np.maximum(high - low, 1e-12)
    if max(abs(x), abs(y)) < max(CLEAR_LEAN, 2 * min(abs(x), abs(y))):
        return None
    return (0 if y > 0 else 180) if abs(y) > abs(x) else (90 if x > 0 else 270)


def library_turn(turns: Sequence[int | None]) -> int:
    votes = Counter(turn for turn in turns if turn is not None)
    return votes.most_common(1)[0][0] if votes else 0


def asset_turn(upright: Floats, model: Model, usual: float) -> float:
    """Its evident turn; or the library's, and a quarter more if that would leave an oblong piece end on."""
    if (evident := evident_turn(upright, model)) is not None:
        return evident
    width, depth, _ = np.ptp(moved(upright, corrected(upright, 1, usual, "z")), axis=0)
    wanted = model.size[0] / model.size[1]
    crosswise = (wanted > OBLONG and depth > OBLONG * width) or (wanted < 1 / OBLONG and width > OBLONG * depth)
    return (usual + 90 * crosswise) % 360


def misfits(size: Size, model: Model) -> list[float]:
    """For width, depth and height, the logarithm of how many times too large or small it is."""
    return [abs(math.log(max(real, THIN_M * 2) / max(wanted, THIN_M * 2))) for real, wanted in zip(size, model.size)]


def worktop_share(points: Floats) -> float:
    """The share of a kitchen unit's height at which its worktop lies. That is the highest level that spans it."""
    low, size = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
    shares = (points - low) / size
    for level in np.unique(shares[:, 2].round(2))[::-1]:
        if (np.ptp(shares[shares[:, 2] >= level - 0.011, :2], axis=0) > WORKTOP_SPAN).all():
            return float(shares[np.abs(shares[:, 2] - level) < 0.011, 2].max()) if level > LOWEST_WORKTOP else 1.0
    return 1.0

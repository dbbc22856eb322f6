"""Windows: frame, mullions, glass and a sill on each side. Shop fronts have a fascia in place of the sills."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from solver_core.model.elements import Window
from solver_core.solids.apertures import Aperture
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import box, frame, loft, rectangle
from solver_core.solids.parts import Part

FRAME_WIDTH_M = 0.06
FRAME_DEPTH_M = 0.07
GLASS_M = 0.008
MAX_PANE_M = 1.1
SILL_THICKNESS_M = 0.025
INNER_SILL_REACH_M = 0.02
OUTER_SILL_REACH_M = 0.05
MAX_SHOP_PANE_M = 2.2
FASCIA_HEIGHT_M = 0.45
FASCIA_DEPTH_M = 0.05
FASCIA_GAP_M = 0.04


def window_parts(level: Level) -> Iterator[Part]:
    for aperture in level.windows:
        facts, (x, y) = dict(zip(("room", "other_room"), aperture.rooms)), aperture.middle
        is_front = len(aperture.rooms) == 2
        make = partial(_shop_front, aperture, level.ceiling) if is_front else partial(_window, aperture)
        mesh = level.memo.get(("window", aperture.key, level.ceiling), make)
        name = f"{'Shop front' if is_front else 'Window'} {aperture.opening.room}"
        yield Part(
            "window", name, mesh, (x, y, aperture.bottom), aperture.turn, facts | level.identity(aperture.opening)
        )


def _window(aperture: Aperture[Window]) -> Mesh:
    """The origin is at the middle of the hole's lower edge, and +y points indoors."""
    half, at = aperture.width / 2, aperture.divide
    behind, ahead = aperture.passage.behind, aperture.passage.ahead
    depth = min(FRAME_DEPTH_M, (behind + ahead) / 2)
    back, front = at - depth / 2, at + depth / 2
    # In a corner the board stops short of the one on the next wall.
    board = half - max(INNER_SILL_REACH_M - aperture.spare, 0)
    drip = -behind - OUTER_SILL_REACH_M
    outer_sill = [(back, 0), (back, SILL_THICKNESS_M), (drip, 0.005), (drip, -0.035), (-behind, -0.035), (-behind, 0)]
    casing, glass, *mullions = _glazing(aperture, back, front, MAX_PANE_M)
    sills = [
        box((-board, board), (front, ahead + INNER_SILL_REACH_M), (0, SILL_THICKNESS_M), Finish.TRIM),
        loft(np.array([[(x, y, z) for y, z in outer_sill] for x in (-half, half)]), Finish.COPING),
    ]
    return joined([casing, glass, *sills, *mullions])


def _shop_front(aperture: Aperture[Window], ceiling: float) -> Mesh:
    """In the frame of a window, with +y into the shop."""
    half, behind = aperture.width / 2, aperture.passage.behind
    depth = min(FRAME_DEPTH_M, behind + aperture.passage.ahead - 2 * GLASS_M)
    shells = _glazing(aperture, -depth / 2, depth / 2, MAX_SHOP_PANE_M)
    low = aperture.top + FASCIA_GAP_M - aperture.bottom
    high = min(low + FASCIA_HEIGHT_M, ceiling - FASCIA_GAP_M - aperture.bottom)
    if high - low > FASCIA_HEIGHT_M / 3:
        shells.append(box((-half, half), (-behind - FASCIA_DEPTH_M, -behind), (low, high), Finish.SHOP_SIGN))
    return joined(shells)


def _glazing(aperture: Aperture[Window], back: float, front: float, widest_pane: float) -> list[Mesh]:
    half, height, held = aperture.width / 2, aperture.top - aperture.bottom, FRAME_WIDTH_M / 2
    glass = aperture.divide - GLASS_M / 2, aperture.divide + GLASS_M / 2
    shells = [
        frame((-half, half), (0, height), rectangle((0, FRAME_WIDTH_M), (back, front)), Finish.WINDOW_FRAME),
        box((held - half, half - held), glass, (held, height - held), Finish.GLASS),
    ]
    between = FRAME_WIDTH_M, height - FRAME_WIDTH_M
    for x in np.linspace(-half, half, math.ceil(aperture.width / widest_pane - 0.01) + 1)[1:-1]:
        shells.append(box((x - held, x + held), (back, front), between, Finish.WINDOW_FRAME))
    return shells

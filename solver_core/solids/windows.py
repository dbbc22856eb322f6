"""Windows: frame, mullions, glass and a sill on each side."""

import math
from collections.abc import Iterator

import numpy as np

from solver_core.model.plan import Window
from solver_core.solids.apertures import Aperture
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.mesh import Mesh, joined
from solver_core.solids.parts import Part
from solver_core.solids.primitives import box, frame, loft, rectangle

FRAME_WIDTH_M = 0.06
FRAME_DEPTH_M = 0.07
GLASS_M = 0.008
MAX_PANE_M = 1.1
SILL_THICKNESS_M = 0.025
INNER_SILL_REACH_M = 0.02
OUTER_SILL_REACH_M = 0.05


def window_parts(level: Level) -> Iterator[Part]:
    for aperture in level.windows:
        room, (x, y) = aperture.opening.room, aperture.middle
        yield Part(
            "window", f"Window {room}", _window(aperture), (x, y, aperture.bottom), aperture.turn, {"room": room}
        )


def _window(aperture: Aperture[Window]) -> Mesh:
    """The origin is at the middle of the hole's lower edge, and +y points indoors."""
    half, height, at = aperture.width / 2, aperture.top - aperture.bottom, aperture.divide
    behind, ahead = aperture.passage.behind, aperture.passage.ahead
    depth = min(FRAME_DEPTH_M, (behind + ahead) / 2)
    back, front, held = at - depth / 2, at + depth / 2, FRAME_WIDTH_M / 2
    # In a corner the board stops short of the one on the next wall.
    board = half - max(INNER_SILL_REACH_M - aperture.spare, 0)
    drip = -behind - OUTER_SILL_REACH_M
    outer_sill = [(back, 0), (back, SILL_THICKNESS_M), (drip, 0.005), (drip, -0.035), (-behind, -0.035), (-behind, 0)]
    shells = [
        frame((-half, half), (0, height), rectangle((0, FRAME_WIDTH_M), (back, front)), Finish.WINDOW_FRAME),
        box((held - half, half - held), (at - GLASS_M / 2, at + GLASS_M / 2), (held, height - held), Finish.GLASS),
        box((-board, board), (front, ahead + INNER_SILL_REACH_M), (0, SILL_THICKNESS_M), Finish.TRIM),
        loft(np.array([[(x, y, z) for y, z in outer_sill] for x in (-half, half)]), Finish.COPING),
    ]
    between = FRAME_WIDTH_M, height - FRAME_WIDTH_M
    for x in np.linspace(-half, half, math.ceil(aperture.width / MAX_PANE_M - 0.01) + 1)[1:-1]:
        shells.append(box((x - held, x + held), (back, front), between, Finish.WINDOW_FRAME))
    return joined(shells)

"""Windows of each type, with a sill on each side. Shop fronts have a fascia in place of the sills."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from solver_core.geometry.shapes import strip
from solver_core.model.elements import Door, Window
from solver_core.model.opening_types import WINDOW_TYPES, WindowMake
from solver_core.model.site import SAME_WAY_COSINE
from solver_core.solids.apertures import OVERCUT_M, Aperture
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M
from solver_core.solids.levels import Level
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import Span, blocks, box, frame, loft, placed, rectangle, upright
from solver_core.solids.parts import Part, Socket

FRAME_WIDTH_M = 0.06
FRAME_DEPTH_M = 0.07
GLASS_M = 0.008
BAR_M = 0.011
"""A glazing bar is twice this wide."""
LEAST_RAILED_M = 0.85
ARCH_SHARE, ARCH_STEPS = 0.35, 5
"""An arch rises by at most this share of its window's height, in so many straight pieces."""
LEAST_BAY_M, BESIDE_BAY_M, BEFORE_BAY_M, BAY_LID_M = 1.15, 0.3, 1.5, 0.14
"""A style's front window must be as wide as the first, and needs the next two free beside it and before it."""
SPANDREL_M, SPANDREL_GAP_M = 0.03, 0.004
SILL_THICKNESS_M = 0.025
INNER_SILL_REACH_M = 0.02
OUTER_SILL_REACH_M = 0.05
SHOP_FRONT = WindowMake(2.2)
FASCIA_HEIGHT_M = 0.45
FASCIA_DEPTH_M = 0.05
FASCIA_GAP_M = 0.04


def window_parts(level: Level) -> Iterator[Part]:
    types = window_types(level)
    for aperture in level.windows:
        kind = types[aperture.opening]
        facts, (x, y) = dict(zip(("room", "other_room"), aperture.rooms)), aperture.middle
        is_front, bars = len(aperture.rooms) == 2, level.form.bars
        reach = max(aperture.bottom + (GROUND_M if level.above_ground == 0 else 0), 0), level.height - aperture.top
        make = (
            partial(_shop_front, aperture, level.ceiling) if is_front else partial(_window, aperture, kind, bars, reach)
        )
        mesh = level.memo.get(("window", aperture.key, level.ceiling, kind, bars, reach), make)
        name = f"{'Shop front' if is_front else 'Window'} {aperture.opening.room}"
        half, height, depth = aperture.width / 2, aperture.top - aperture.bottom, aperture.divide
        hole = (-half, depth - FRAME_DEPTH_M, 0.0), (half, depth + FRAME_DEPTH_M, height)
        yield Part(
            "window",
            name,
            mesh,
            (x, y, aperture.bottom),
            aperture.turn,
            facts | level.identity(aperture.opening),
            socket=None if is_front else Socket((f"{kind}_window", "window"), hole, aperture.opening.asset),
        )


def window_types(level: Level) -> dict[Door | Window, str]:
    """The type of each window: its own, or else the style's."""
    form = level.form
    types: dict[Window, str] = {one.opening: form.window for one in level.windows}
    if form.front_window and level.above_ground == 0:
        fronts: dict[object, Window] = {}
        only_one = WINDOW_TYPES[form.front_window].projection > 0
        for one in sorted(level.windows, key=lambda one: round(one.width, 2)):
            room, outward = level.rooms[one.opening.room], -one.passage.normal
            before = strip(one.widened(BESIDE_BAY_M), outward, one.passage.behind + OVERCUT_M, BEFORE_BAY_M)
            crowded = any(before.dwithin(door.passage.footprint(), BESIDE_BAY_M) for door in level.doors)
            if room.kind.day_block and room.kind.daylight and outward @ level.street > SAME_WAY_COSINE and not crowded:
                fronts |= (
                    {}
                    if one.width < LEAST_BAY_M or before.intersects(level.extent)
                    else {room.name if only_one else one.opening: one.opening}
                )
        types |= dict.fromkeys(fronts.values(), form.front_window)
    return {one: one.type or kind for one, kind in types.items()}


def _window(aperture: Aperture[Window], kind: str, bars: float, reach: tuple[float, float]) -> Mesh:
    """The origin is at the middle of the hole's lower edge, and +y points indoors.

    `reach` is how far the wall goes on below the hole, and above it.
    """
    make, half, at, height = WINDOW_TYPES[kind], aperture.width / 2, aperture.divide, aperture.top - aperture.bottom
    behind, ahead = aperture.passage.behind, aperture.passage.ahead
    depth = min(FRAME_DEPTH_M, (behind + ahead) / 2)
    back, front = at - depth / 2, at + depth / 2
    # In a corner the board stops short of the one on the next wall.
    board = half - max(INNER_SILL_REACH_M - aperture.spare, 0)
    if make.projection and half > make.projection:
        seat = box((-board, board), (-behind, ahead + INNER_SILL_REACH_M), (0, SILL_THICKNESS_M), Finish.TRIM)
        return joined([seat, placed(_bay(half, height, make, bars, reach[0]), (0, -behind, 0))])
    shells = _glazing(half, height, (back, front), make, bars)
    shells.append(box((-board, board), (front, ahead + INNER_SILL_REACH_M), (0, SILL_THICKNESS_M), Finish.TRIM))
    if make.spandrels:
        spans = (-reach[0] + SPANDREL_GAP_M, 0.0), (height, height + reach[1] - SPANDREL_GAP_M)
        panel = -behind - SPANDREL_M, -behind
        shells += [box((-half, half), panel, span, Finish.SPANDREL) for span in spans if span[1] - span[0] > SPANDREL_M]
        return joined(shells)
    drip = -behind - OUTER_SILL_REACH_M
    outer_sill = [(back, 0), (back, SILL_THICKNESS_M), (drip, 0.005), (drip, -0.035), (-behind, -0.035), (-behind, 0)]
    shells.append(loft(np.array([[(x, y, z) for y, z in outer_sill] for x in (-half, half)]), Finish.COPING))
    if make.arched and back > -behind:
        rise, angles = min(half, ARCH_SHARE * height), np.linspace(0, math.pi / 2, ARCH_STEPS + 1)
        curve = np.column_stack([(half - GLASS_M) * np.cos(angles), height - rise + (rise - GLASS_M) * np.sin(angles)])
        rim = [*(curve * (-1, 1)).tolist(), *curve[-2::-1].tolist(), (half, height - rise), (half, height)]
        shells.append(upright([*rim, (-half, height), (-half, height - rise)], (-behind, back), Finish.FACADE))
    return joined(shells)


def _bay(half: float, height: float, make: WindowMake, bars: float, drop: float) -> Mesh:
    """Three glazed sides between a base and a lid. The wall's face is at y = 0."""
    out, wide = make.projection, half + FRAME_WIDTH_M
    corners = np.array([(-wide, 0), (out * 0.8 - wide, -out), (wide - out * 0.8, -out), (wide, 0)])
    shells = []
    for start, end in pairwise(corners):
        side = _glazing(math.dist(start, end) / 2, height, (0, FRAME_DEPTH_M), make, bars)
        shells.append(placed(joined(side), (*(start + end) / 2, 0), math.atan2(*(end - start)[::-1])))
    for scale, low, high, finish in (
        (1.0, -max(drop, BAY_LID_M), -SILL_THICKNESS_M, Finish.FACADE),
        (1.05, -SILL_THICKNESS_M, 0, Finish.COPING),
        (1.1, height, height + BAY_LID_M, Finish.FASCIA),
    ):
        shells.append(blocks(np.column_stack([corners * scale, np.full(4, low)])[None], high - low, finish))
    return joined(shells)


def _shop_front(aperture: Aperture[Window], ceiling: float) -> Mesh:
    """In the frame of a window, with +y into the shop."""
    half, behind = aperture.width / 2, aperture.passage.behind
    depth = min(FRAME_DEPTH_M, behind + aperture.passage.ahead - 2 * GLASS_M)
    shells = _glazing(half, aperture.top - aperture.bottom, (-depth / 2, depth / 2), SHOP_FRONT, 0)
    low = aperture.top + FASCIA_GAP_M - aperture.bottom
    high = min(low + FASCIA_HEIGHT_M, ceiling - FASCIA_GAP_M - aperture.bottom)
    if high - low > FASCIA_HEIGHT_M / 3:
        shells.append(box((-half, half), (-behind - FASCIA_DEPTH_M, -behind), (low, high), Finish.SHOP_SIGN))
    return joined(shells)


def _glazing(half: float, height: float, y: Span, make: WindowMake, bars: float) -> list[Mesh]:
    """A frame with its glass, and what divides that."""
    held, middle, inner = FRAME_WIDTH_M / 2, sum(y) / 2, (FRAME_WIDTH_M - half, half - FRAME_WIDTH_M)
    shells = [
        frame((-half, half), (0, height), rectangle((0, FRAME_WIDTH_M), y), Finish.WINDOW_FRAME),
        box(
            (held - half, half - held),
            (middle - GLASS_M / 2, middle + GLASS_M / 2),
            (held, height - held),
            Finish.GLASS,
        ),
    ]
    between = FRAME_WIDTH_M, height - FRAME_WIDTH_M
    lights = np.linspace(-half, half, math.ceil(2 * half / make.pane - 0.01) + 1)
    shells += [box((x - held, x + held), y, between, Finish.WINDOW_FRAME) for x in lights[1:-1]]
    rows = [0, *[make.rail * height] * bool(make.rail and height > LEAST_RAILED_M), height]

    def thinner(share: float) -> Span:
        return middle - share * (y[1] - y[0]) / 2, middle + share * (y[1] - y[0]) / 2

    shells += [box(inner, thinner(0.8), (z - 0.8 * held, z + 0.8 * held), Finish.WINDOW_FRAME) for z in rows[1:-1]]
    if bars and make.bars:
        xs, zs = (_within(stops, bars) for stops in (lights.tolist(), rows))
        shells += [box((x - BAR_M, x + BAR_M), thinner(0.5), between, Finish.WINDOW_FRAME) for x in xs]
        shells += [box(inner, thinner(0.4), (z - BAR_M, z + BAR_M), Finish.WINDOW_FRAME) for z in zs]
    return shells


def _within(stops: list[float], spacing: float) -> list[float]:
    """The places that divide the space between each two stops evenly."""
    spacing = max(spacing, 10 * BAR_M)
    return [
        at for low, high in pairwise(stops) for at in np.linspace(low, high, round((high - low) / spacing) + 1)[1:-1]
    ]

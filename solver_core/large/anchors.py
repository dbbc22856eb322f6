"""Rooms too large for a row, such as a stockroom among shelves, stand against the outline with corridors round them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import grown, opened, polygons_of
from solver_core.large.circulation.corridors import Block
from solver_core.large.circulation.cross_sections import Section
from solver_core.large.rows.tenants import Tenant
from solver_core.large.wings import Wing
from solver_core.layout.problem.posing import Stage
from solver_core.model.vocabulary.building_kinds import Use
from solver_core.runtime.refusal import Obstacle, Refusal

LONGEST_IN_ROW = 4.5
"""A room becomes an anchor if its length along a row would be more than this many times the row's depth."""
ASPECT = 1.5
"""An anchor whose brief gives no aspect is this many times as long, along its wall, as it is deep."""
LOBBY_ASPECT = 3.0
"""A lobby whose brief gives no aspect is this many times as long, along its wall, as it is deep."""
OPEN_FLOOR_FROM_M2, END_ON_ASPECT = 100, 0.7
"""On a deep floor, an open room of at least the first is only the second times as long on its wall as it is deep."""
OPEN_FACADE_COST = 1.5
"""Such a room pays this for each metre of facade that it takes from the others."""
PLACES_A_SIDE = 9
"""An anchor is tried at this many evenly spaced places along each side of a wing."""
NARROW_COST_PER_M2 = 20
"""Each square metre of a narrow tail, as where a room wraps round a notch, costs as much as this many metres of
distance.
"""
DOOR_DISTANCE_GAIN_PER_M = 0.2
"""An anchor that asks for no place gains this much for each metre between it and the entrance."""
OVERSHOOT_M = 0.5
"""An anchor's box reaches this far out through the wall, and is then clipped to the floor."""
MOST_AREA_FACTOR = 1.03
"""A place is rejected if it has more than this many times the anchor's area."""


def is_open_floor(tenant: Tenant) -> bool:
    """Whether a tenant is a large room with daylight that anyone may walk through."""
    kind = tenant.rooms[0].kind
    public = kind.walk_through and not (kind.front_room or tenant.zones or tenant.suite)
    return public and bool(tenant.light) and tenant.area >= OPEN_FLOOR_FROM_M2


def is_anchor(tenant: Tenant, section: Section, use: Use) -> bool:
    if use.shelving:
        return not tenant.rooms[0].kind.shelving
    return (section.open_plan and is_open_floor(tenant)) or tenant.area > LONGEST_IN_ROW * section.depth**2


def place_anchors(
    stage: Stage,
    wings: Sequence[Wing],
    tenants: Sequence[Tenant],
    taken: Sequence[Block],
    width: float,
    open_plan: bool = False,
) -> list[Block]:
    """Place the anchors, first those with a point or wall to reach.

    The others go where they ask, or else far from the entrance.
    """
    blocks: list[Block] = []
    door = stage.frame.points_in(stage.site.entrance) if stage.site.entrance else None
    for tenant in sorted(tenants, key=lambda tenant: (not len(tenant.covers), not tenant.contacts, -tenant.area)):
        options, crossed = [], open_plan and is_open_floor(tenant)
        for shape in _places(stage, wings, tenant, [*taken, *blocks], width, crossed):
            edges = boundary_segments([shape])[0]
            needs = [*tenant.contacts, (stage.glazable, tenant.light)]
            at_door = door is not None and shape.dwithin(shapely.LineString(door), width)
            if (
                all(shared_lengths(edges, lines).sum() >= length for lines, length in needs)
                and shapely.dwithin(shape, shapely.points(tenant.covers), 0.01).all()
                and (len(tenant.covers) or not at_door)
            ):
                centre = shape.centroid.coords[0]
                wishes = [*tenant.covers, *([] if tenant.near is None else [tenant.near])]
                walls = shared_lengths(edges, stage.edges).sum() + sum(
                    (shape.boundary & grown(block.shape, 0.01)).length for block in blocks
                )
                if crossed:
                    walls -= OPEN_FACADE_COST * shared_lengths(edges, stage.glazable).sum()
                away = 0 if door is None else math.dist(centre, door[0])
                cost = (
                    math.dist(centre, np.mean(wishes, axis=0)) if wishes else -DOOR_DISTANCE_GAIN_PER_M * away - walls
                )
                if len(edges) > 4:
                    cost += NARROW_COST_PER_M2 * (shape.area - opened(shape, tenant.rooms[0].kind.min_width).area)
                options.append((round(cost, 3), shape))
        if not options:
            raise Refusal(
                Obstacle.PLACE,
                f"{tenant.label} does not fit: no wall has room for its {tenant.area:.0f} m²",
                [tenant.name],
                tenant.area,
            )
        blocks.append(Block(tenant.name, min(options, key=lambda option: option[0])[1], crossed=crossed))
    return blocks


def _places(
    stage: Stage, wings: Sequence[Wing], tenant: Tenant, taken: Sequence[Block], width: float, end_on: bool
) -> Iterator[Polygon]:
    room = tenant.rooms[0]
    usual = END_ON_ASPECT if end_on else LOBBY_ASPECT if room.kind.reception else ASPECT
    aspect = sum(room.aspect) / 2 if room.aspect else usual
    every = [*wings, *map(Wing.turned, wings)]
    options = [(one, sides) for one in every for sides in dict.fromkeys([one.bounds[1::2], one.usual_sides()])]
    for wing, (bottom, top) in options:
        left, _, right, _ = wing.bounds
        depth = min(max(math.sqrt(tenant.area / aspect), room.kind.min_width + 0.1), wing.breadth - width - 1)
        if room.size:
            depth = room.size[int(np.abs(stage.frame.axes.T @ wing.frame.axes[1]).argmax())]
        if depth < room.kind.min_width or (length := tenant.area / depth) > wing.length:
            continue
        starts = np.linspace(left, right - length, PLACES_A_SIDE).tolist()
        if len(tenant.covers):
            starts.append(wing.frame.points_in(tenant.covers)[:, 0].mean() - length / 2)
        for block in taken:
            low, _, high, _ = wing.frame.shape_in(block.shape).bounds
            starts += [high, low - length]
        for start in (start for start in starts if left <= start <= right - length):
            # The box reaches out through the wall, so that a ragged outline leaves no sliver behind it.
            ends = start - OVERSHOOT_M * (start == left), start + length + OVERSHOOT_M * (start == right - length)
            for across in (bottom - OVERSHOOT_M, bottom + depth), (top - depth, top + OVERSHOOT_M):
                box = wing.frame.shape_out(shapely.box(ends[0], across[0], ends[1], across[1]))
                for shape in polygons_of(box & stage.floor)[:1]:
                    clear = all(
                        (shape & block.shape).area < 0.01
                        and (block.front is None or not shape.dwithin(block.shape, width))
                        for block in taken
                    )
                    if clear and tenant.low <= shape.area <= min(tenant.high, MOST_AREA_FACTOR * tenant.area):
                        yield shape

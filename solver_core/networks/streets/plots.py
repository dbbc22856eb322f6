"""Cuts blocks into plots along the streets, and gives each plot a house's footprint."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, left_of, polygons_of, rounded
from solver_core.model.values import Ring, Segment
from solver_core.networks.streets.spec import Plots
from solver_core.networks.streets.street_map import Plot, StreetMap

HOUSE_DEPTHS_M = (8.4, 10.2)
"""The depth of a house is drawn from this range."""
HOUSE_WIDTH_SHARES = (0.56, 0.72)
"""The width of a house is drawn from this range, as a share of the plots' frontage."""
HOUSE_SIDES_M = (6.6, 15)
"""The width and the depth of every house stay within this range."""
SHRINKING_SHARES = (1, 0.9, 0.8, 0.7)
"""A house is tried at these shares of its drawn size, until it fits its plot."""
SIDE_GAP_M = 1.2
"""A house keeps about this far from the edges of its plot, and may move this far aside to fit."""
MODULE_M = 0.3
"""The sides of a house are multiples of this."""
WING_CHANCE = 0.35
"""A house that is wide enough has a wing at its back with this probability."""
WING_FROM_M = 10.5
"""A house must be this wide to have a wing."""
NOTCH_M = (3.6, 2.1)
"""The notch beside a wing is this wide and this deep."""
DOOR_M = 1.0
"""The front door of a house is this wide."""
LEAST_STREET_SIDE_M = 3
"""A plot needs at least this much of its edge on a street."""
CROWDED_SHARE = 0.72
"""The middles of two houses are no nearer to each other than this share of the plots' frontage."""
CORNER_M = 3
"""The row of houses has a corner where it leaves a straight line by this much."""
KERB_REACH_M = 0.1
"""The edge of a plot is on a street where it is this near to the pavement."""
GAP_SLACK_M = 0.2
"""A house may reach this far into the gap that it keeps from the edges of its plot."""


def plots_of(street_map: StreetMap, rules: Plots, rng: np.random.Generator) -> tuple[Plot, ...]:
    """A plot is the land nearest to one house. What is too far from a street, or holds no house, stays open."""
    plots: list[Plot] = []
    for block in street_map.blocks:
        paved = street_map.paved & block.envelope.buffer(rules.depth)
        homes = _homes(block, paved, rules)
        if not homes:
            continue
        fronting, kerb = block & paved.buffer(rules.depth, 2), paved.buffer(KERB_REACH_M, 1)
        cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(homes), extend_to=block, ordered=True))
        for home, cell in zip(homes, cells if len(homes) > 1 else [block]):
            shape = min(polygons_of(fronting & cell), key=shapely.Point(home).distance, default=Polygon())
            front = shape.boundary & kerb
            if front.length >= LEAST_STREET_SIDE_M and (house := _house(shape, front, home, rules, rng)):
                land = polygons_of(shapely.set_precision(shape, 0.001))[0]
                plots.append(Plot(f"plot {len(plots) + 1}", land, *house, rules.storeys))
    return tuple(plots)


def _homes(block: Polygon, paved: BaseGeometry, rules: Plots) -> list[Floats]:
    """Return the middles of the houses: one at each corner of the building line, and evenly between."""
    behind = rules.setback + sum(HOUSE_DEPTHS_M) / 4
    line = (block.envelope.buffer(behind) - paved.buffer(behind, 2)).normalize()
    corners, between = [], []
    for ring in shapely.get_rings(polygons_of(line)):
        stops = sorted({ring.project(point) for point in shapely.points(ring.simplify(CORNER_M).coords)})
        corners += [ring.interpolate(stop) for stop in stops]
        for start, end in pairwise([*stops, stops[0] + ring.length]):
            steps = np.linspace(start, end, max(round((end - start) / rules.frontage), 1) + 1)[1:-1]
            between += [ring.interpolate(step % ring.length) for step in steps]
    homes: list[Floats] = []
    for home in shapely.get_coordinates([point for point in corners + between if block.contains(point)]).round(2):
        if all(math.dist(home, other) >= CROWDED_SHARE * rules.frontage for other in homes):
            homes.append(home)
    return homes


def _house(
    plot: Polygon, front: BaseGeometry, home: Floats, rules: Plots, rng: np.random.Generator
) -> tuple[Ring, Segment] | None:
    """Return the largest footprint that fits, facing the nearest street, and its front door."""
    street = shapely.get_coordinates(shapely.shortest_line(front, shapely.Point(home)))[0]
    axes = np.array([-left_of(street, home), (home - street) / math.dist(street, home)])
    room = plot.buffer(-min(SIDE_GAP_M, rules.setback), join_style="mitre").buffer(GAP_SLACK_M)
    wanted = np.array([rules.frontage * rng.uniform(*HOUSE_WIDTH_SHARES), rng.uniform(*HOUSE_DEPTHS_M)])
    winged, hand = rng.random() < WING_CHANCE, rng.choice((-1, 1))
    for share in SHRINKING_SHARES:
        width, depth = np.round(np.clip(share * wanted, *HOUSE_SIDES_M) / MODULE_M) * MODULE_M
        for aside in 0, SIDE_GAP_M, -SIDE_GAP_M:
            corners, door = (
                [rounded(street + (hand * x + aside, rules.setback + y) @ axes) for x, y in points]
                for points in _forms(width, depth, winged and width >= WING_FROM_M)
            )
            if room.covers(Polygon(corners)):
                return tuple(corners), (door[0], door[1])
    return None


def _forms(width: float, depth: float, winged: bool) -> Iterator[list[tuple[float, float]]]:
    """Yield the corners and then the door, from the middle of the front. A wing leaves a notch at the back."""
    half, (across, back) = width / 2, NOTCH_M
    rear = [(half, depth - back), (half - across, depth - back), (half - across, depth)] if winged else [(half, depth)]
    yield [(-half, 0), (half, 0), *rear, (-half, depth)]
    yield [(0, 0), (DOOR_M, 0)]

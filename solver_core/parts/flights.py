"""Works out real flights: how much floor they need, and how they lie in a stair room between its doors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, edges_of, grown, polygons_of
from solver_core.model.dimensions import Dimensions
from solver_core.model.plan import Plan
from solver_core.model.room_list import StairShape
from solver_core.model.values import Segment
from solver_core.parts.walls import Walls

SHAPES: tuple[StairShape, ...] = ("U", "straight", "L", "spiral")
"""These are the shapes that a flight can have, the roomiest first."""
MAX_GOING_M = 0.3
"""A tread grows no deeper than this, however long its room is."""
MAX_STRIDE_M = 0.7
"""A tread grows no deeper than leaves two risers and one going at this length."""
MAX_WIDTH_FACTOR = 1.5
"""A flight widens to fill its room, up to this many times the stair width of the dimensions."""
TOLERANCE_M = 0.005
"""A flight still fits a floor that is this much too small."""
MIN_WAY_ON_M = 0.6
"""At least this much of the first and of the last step must face a door."""
LOBBY_SPARE_M = 0.3
"""A landing before the ends of a U is this much deeper than a door is wide."""
NARROWEST_WELL_M = 0.2
"""The two runs of a U widen to meet if the gap between them would be narrower than this."""
SPIRAL_WIDTH_M, NEWEL_M = 0.8, 0.06
"""The treads of a spiral need be no wider than the first. They stand round a post with the second as its radius."""
UNWALKED_M = 0.5
"""A player cannot use this much of their width, which is too steep by the post or taken by the railing."""
SPIRAL_TURN = 1.5 * math.pi
"""They take three quarters of a turn. The last quarter is the landing, in the same place on every storey."""
SPIRAL_GOING_M, WALKING_SHARE = 0.19, 0.7
"""They are at least this deep on the walking line, which lies at that share of the radius."""
WIDEST_SPIRAL_M = 1.3
"""A spiral grows to fill its room, up to this radius."""
CORNERS_TRIED, EVEN_STOPS_TRIED = 12, 7
"""In a floor that is no rectangle, a flight's sides are tried at this many corners and even stops each way."""


@dataclass(frozen=True)
class Step:
    """A tread or landing."""

    corners: Floats
    """The first two of its four corners span the edge that one steps up over."""
    number: int
    """One climbs this many risers to stand on it."""
    landing: bool = False

    @property
    def polygon(self) -> Polygon:
        return Polygon(self.corners)


@dataclass(frozen=True)
class Flight:
    """The way from one floor to the next."""

    shape: StairShape
    risers: int
    riser: float
    going: float
    steps: tuple[Step, ...]
    """The steps run from the bottom up. The last is level with the upper floor, and may have no depth."""
    foot: Floats
    """The flight is entered through this segment on the room's side."""
    head: Floats
    """The flight is left through this segment on the room's side."""
    lobby: tuple[Floats, ...] = ()
    """Where a U leaves a landing's depth of floor before its ends, these are its three sides. Any may hold a door."""
    connected: bool = True
    """Whether it keeps the limits of the dimensions and meets a door at both ends."""

    @property
    def centre(self) -> Floats:
        """A spiral winds round this point."""
        return np.asarray(self.steps[-1].corners[1])

    @property
    def well(self) -> BaseGeometry:
        """This is the floor that the steps stand over."""
        return grown(shapely.union_all([grown(step.polygon, 1e-4) for step in self.steps]), -1e-4)


def risers_for(height: float, dimensions: Dimensions) -> int:
    return math.ceil(height / dimensions.max_riser - 1e-9)


def lobby_depth(dimensions: Dimensions) -> float:
    """Return the depth of floor before the ends of a U that makes a landing with room for a door in its side."""
    return max(dimensions.stair_width, dimensions.door_width + LOBBY_SPARE_M)


def clear_size(shape: StairShape, height: float, dimensions: Dimensions) -> tuple[float, float]:
    """Return the least floor between wall faces, as (across the first flight, along it)."""
    risers, width, going = risers_for(height, dimensions), dimensions.stair_width, dimensions.min_going
    if shape == "straight":
        return width, (risers - 1) * going
    if shape == "spiral":
        return (diameter := 2 * spiral_radius(risers, dimensions)), diameter
    first = math.ceil((risers - 2) / 2)
    if shape == "U":
        return 2 * width, first * going + width
    return (risers - 2 - first) * going + width, first * going + width


def spiral_radius(risers: int, dimensions: Dimensions) -> float:
    """Return the least radius at which the treads of a spiral are wide enough, and deep enough to walk on."""
    usual = min(dimensions.stair_width, SPIRAL_WIDTH_M)
    width = dimensions.stair_width + UNWALKED_M if dimensions.player else usual
    return max(width + NEWEL_M, (risers - 1) * SPIRAL_GOING_M / (SPIRAL_TURN * WALKING_SHARE))


def flights_in(floor: BaseGeometry, height: float, dimensions: Dimensions) -> Iterator[Flight]:
    """Yield every way to lay a flight in the largest rectangle of a net floor, the roomiest shapes first."""
    corners = largest_rectangle(floor)
    if corners is None:
        return
    for shape, start, turn in product(SHAPES, range(4), (1, -1)):
        origin = corners[start]
        across, along = corners[(start + turn) % 4] - origin, corners[(start - turn) % 4] - origin
        size = float(np.linalg.norm(across)), float(np.linalg.norm(along))
        axes = np.array([across / size[0], along / size[1]])
        if shape == "spiral":
            yield _wind(origin, axes, size, height, dimensions)
        else:
            yield _lay(shape, origin, axes, size, height, dimensions)


def fit_flight(plan: Plan, level: int, name: str) -> Flight | None:
    """Return the flight of stairs `name` from this storey to the next, or None where they go no higher.

    When none fits between the doors, the nearest miss is returned with `connected` false.
    """
    if not any(room.name == name for storey in plan.storeys[level + 1 : level + 2] for room in storey.rooms):
        return None
    floor = Walls(plan, level).net_of(name) & Walls(plan, level + 1).net_of(name)
    doors = tuple(tuple(door.segment for door in plan.storeys[at].doors_of(name)) for at in (level, level + 1))
    wanted = next((room.stair for room in plan.brief.storeys[level].leaves() if room.name == name), None)
    return _best_flight(floor, doors, wanted, plan.brief.height_of(level), plan.brief.dimensions)


@lru_cache(maxsize=64)
def _best_flight(
    floor: BaseGeometry,
    doors: tuple[tuple[Segment, ...], ...],
    wanted: str | None,
    height: float,
    dimensions: Dimensions,
) -> Flight | None:
    """`doors` are those of the lower storey, and then those of the upper."""
    below, above = ([LineString(segment) for segment in own] for own in doors)
    reach = dimensions.outer_wall + dimensions.inner_wall

    def merit(flight: Flight) -> tuple[bool, bool, bool, float]:
        ends = (flight.foot, below), (flight.head, above)
        ways = [
            min(max(_way_on(side, doors, reach) for side in (end, *flight.lobby)), MIN_WAY_ON_M) for end, doors in ends
        ]
        return flight.connected and min(ways) >= MIN_WAY_ON_M, flight.shape == wanted, flight.connected, sum(ways)

    best = max(flights_in(floor, height, dimensions), key=merit, default=None)
    return best and replace(best, connected=merit(best)[0])


def largest_rectangle(floor: BaseGeometry) -> Floats | None:
    """Return the corners of the largest rectangle inside a floor that is square to its longest edge."""
    parts = polygons_of(floor)
    if not parts:
        return None
    start, end = max(edges_of(parts[0]), key=lambda edge: round(math.dist(*edge), 3))
    along = (end - start) / math.dist(start, end)
    axes = np.array([along, [-along[1], along[0]]])
    local = shapely.transform(parts[0], lambda points: (points - start) @ axes.T)
    points = shapely.get_coordinates(local)
    xs, ys = (np.unique(np.round(values, 3)) for values in points.T)
    if len(xs) + len(ys) > 4:
        xs, ys = _stops_tried(xs), _stops_tried(ys)
    bounds = np.array([(a, c, b, d) for a, b in product(xs, xs) if a < b for c, d in product(ys, ys) if c < d])
    if not len(bounds):
        return None
    roomy = grown(local, 0.002)
    shapely.prepare(roomy)
    boxes = shapely.box(*bounds.T)
    areas = shapely.area(boxes) * shapely.covers(roomy, boxes)
    return shapely.get_coordinates(boxes[areas.argmax()])[:4] @ axes + start if areas.max() > 0 else None


def _stops_tried(corners: Floats) -> Floats:
    return np.unique([*corners[:CORNERS_TRIED], *np.linspace(corners[0], corners[-1], EVEN_STOPS_TRIED)])


def _way_on(end: Floats, doors: list[LineString], reach: float) -> float:
    """Return the widest part of a flight's end that one door faces."""
    front = LineString(end).buffer(reach, cap_style="flat")
    along = (end[1] - end[0]) / math.dist(*end)
    spans = [shapely.get_coordinates(door & front) @ along for door in doors]
    return max((float(np.ptp(span)) for span in spans if len(span)), default=0.0)


def _lay(
    shape: StairShape, origin: Floats, axes: Floats, size: tuple[float, float], height: float, dimensions: Dimensions
) -> Flight:
    """Lay a flight that starts at the origin and climbs along the second axis, then turns towards the first."""
    across, along = size
    need = clear_size(shape, height, dimensions)
    risers = risers_for(height, dimensions)
    riser = height / risers
    longest = max(dimensions.min_going, min(MAX_GOING_M, MAX_STRIDE_M - 2 * riser))
    widest = dimensions.stair_width * MAX_WIDTH_FACTOR
    first = risers - 1 if shape == "straight" else math.ceil((risers - 2) / 2)
    second = risers - 2 - first
    steps: list[Step] = []

    def place(*points: tuple[float, float]) -> Floats:
        return origin + np.array(points) @ axes

    def add(*points: tuple[float, float], landing: bool = False) -> None:
        steps.append(Step(place(*points), len(steps) + 1, landing))

    lobby = lobby_depth(dimensions) if shape == "U" and along - need[1] >= lobby_depth(dimensions) - TOLERANCE_M else 0
    if shape == "straight":
        width = across if across <= widest else dimensions.stair_width
        going = min(longest, along / first)
        turn = along
    else:
        spare = min(across - need[0], along - lobby - need[1]) / 2
        width = min(dimensions.stair_width + max(spare, 0), widest, across / 2, along / 2)
        narrow_well = shape == "U" and across - 2 * width < NARROWEST_WELL_M
        if narrow_well and along - lobby - across / 2 >= first * dimensions.min_going:
            width = across / 2
        going = min(longest, (along - lobby - width) / first, (across - width) / second if shape == "L" else longest)
        turn = along - width
    for low in turn - going * np.arange(first, 0, -1):
        add((0, low), (width, low), (width, low + going), (0, low + going))
    if shape == "straight":
        add((0, along), (width, along), (width, along), (0, along), landing=True)
        head = place((0, along), (width, along))
    elif shape == "U":
        add((0, turn), (across, turn), (across, along), (0, along), landing=True)
        inner = across - width
        for number in range(second + 1):
            high = turn - going * number
            low = high - going if number < second else 0
            add((across, high), (inner, high), (inner, low), (across, low), landing=number == second)
        head = place((inner, 0), (across, 0))
    else:
        add((0, turn), (width, turn), (width, along), (0, along), landing=True)
        for number in range(second + 1):
            low = width + going * number
            high = low + going if number < second else across
            add((low, along), (low, turn), (high, turn), (high, along), landing=number == second)
        head = place((across, turn), (across, along))
    fits = across >= need[0] - TOLERANCE_M and along >= need[1] - TOLERANCE_M
    sides = place((0, lobby), (0, 0), (across, 0), (across, lobby))
    foot = place((0, 0), (width, 0))
    return Flight(
        shape,
        risers,
        riser,
        going,
        tuple(steps),
        foot,
        head,
        tuple(sides[at : at + 2] for at in range(3) if lobby),
        fits,
    )


def _wind(origin: Floats, axes: Floats, size: tuple[float, float], height: float, dimensions: Dimensions) -> Flight:
    """Lay a spiral at the far end of the second axis. Its landing is the quarter that is nearest to the origin."""
    across, along = size
    risers = risers_for(height, dimensions)
    least = spiral_radius(risers, dimensions)
    has_lobby = along - 2 * least >= lobby_depth(dimensions) - TOLERANCE_M
    lobby = lobby_depth(dimensions) * has_lobby
    radius = min(across / 2, (along - lobby) / 2, max(WIDEST_SPIRAL_M, least))
    x, y = radius, along - radius

    def place(*points: tuple[float, float]) -> Floats:
        return origin + np.array(points) @ axes

    def spoke(angle: float) -> list[tuple[float, float]]:
        return [(x + out * math.cos(angle), y + out * math.sin(angle)) for out in (NEWEL_M, radius)]

    angles = math.pi - SPIRAL_TURN * np.linspace(0, 1, risers)
    steps = [
        Step(place(*spoke(first), *spoke(second)[::-1]), number)
        for number, (first, second) in enumerate(pairwise(angles.tolist()), 1)
    ]
    steps.append(Step(place((x, 0), (x, y), (0, y), (0, 0)), risers, landing=True))
    sides = place((0, lobby), (0, 0), (across, 0), (across, lobby))
    end = place((0, 0), (radius, 0))
    return Flight(
        "spiral",
        risers,
        height / risers,
        WALKING_SHARE * radius * SPIRAL_TURN / (risers - 1),
        tuple(steps),
        end,
        end,
        tuple(sides[at : at + 2] for at in range(3) if has_lobby),
        radius >= least - TOLERANCE_M,
    )

"""Plans the corridors of one storey, and finds the rows that they leave."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, absorb, squared, uncovered, without_necks
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths
from solver_core.geometry.shapes import (
    Floats,
    areas_of,
    grown,
    left_of,
    normal_into,
    opened,
    polygons_of,
    simplified,
    strip,
)
from solver_core.large.circulation.centre_lines import cut_back, is_joined, joined, prolonged, run_on, widened, within
from solver_core.large.circulation.cross_sections import Profile, Section, profiles_of
from solver_core.large.rows.row import Row, Surroundings
from solver_core.large.rows.tenants import FRONTAGE_M
from solver_core.large.wings import FAR_M, GRID_M, Wing
from solver_core.layout.problem.posing import NO_LINES, Stage
from solver_core.model.vocabulary.building_kinds import Use
from solver_core.runtime.refusal import Obstacle, Refusal

THINNEST_ROW_M = 0.86
"""A part of a row that is thinner than this and runs along a corridor widens the corridor."""
HAIRLINE_M = 0.01
"""Floor that hangs on a row by less than this width is parted from it."""
SMALLEST_BAY_M2 = 0.05
"""If less floor than this is parted from the rows, it is taken for rounding error and ignored."""
NECK_M = 1.7
"""No room or home reaches through a neck narrower than this."""
PILLAR_M2 = 4
"""Fixed elements up to this size stand in rooms; larger ones shape the wings."""
SHORTEST_STUB_M = 1.6
"""A branch that is cut back keeps at least this length."""
SHORTEST_CORRIDOR_M = 8.5
"""A corridor that meets no other keeps at least this length when it is cut back."""
CROSSING_STEP_M = 5
"""Joining corridors are tried across a wing about this far apart."""
BESIDE_DOOR_M = 0.3
"""The passage behind a street door is at least this much wider than the door on each side."""
BLOCKED_FROM_M2 = 0.3
"""A passage is blocked if more than this area behind its door is not free floor."""
PINCH_M = 0.2
"""A joining corridor may lose this much of its width to a wall that it passes."""
LEAST_WALL_DISTANCE_M = 0.45
"""A joining corridor's centre-line keeps at least this far from the outline."""
RUN_ON_DEPTHS = 2.2
"""A dead end runs on to another corridor across this many depths of a row and two corridor widths."""
MOST_CROSSINGS = 12
"""At most this many joining corridors are tried across a wing, besides those at its ends."""
TAIL_CONTACT_SHARE = 0.3
"""A thin part runs along a corridor if more than this share of its perimeter does."""


@dataclass(frozen=True, eq=False)
class Block:
    """A block is floor that is taken before the corridors are drawn."""

    name: str
    shape: Polygon
    front: Floats | None = None
    """A corridor must pass this side of the block. Without one, corridors pass all round."""
    crossed: bool = False
    """If this is true, corridors run into the block and on beyond it, and people walk through it between them."""


@dataclass(frozen=True, eq=False)
class CorridorPlan:
    stage: Stage
    use: Use
    section: Section
    wings: list[Wing]
    profiles: list[Profile]
    lines: Floats
    blocks: tuple[Block, ...] = ()
    passages: tuple[Polygon, ...] = ()
    """These passages lead from the street doors to the corridors."""

    @cached_property
    def free(self) -> BaseGeometry:
        taken = shapely.union_all([block.shape for block in self.blocks])
        return areas_of(shapely.difference(self.stage.floor, taken, grid_size=GRID_M))

    @cached_property
    def shape(self) -> BaseGeometry:
        ways = widened(self.lines, self.section.width, self.stage.floor)
        whole = shapely.union_all([*polygons_of(ways), *self.passages], grid_size=GRID_M)
        return areas_of(shapely.intersection(whole, self.free, grid_size=GRID_M))

    @cached_property
    def crossed(self) -> list[Polygon]:
        """These open floors lead to rooms and doors, as the corridors do."""
        return [block.shape for block in self.blocks if block.crossed]

    def way_in(self, door: Floats) -> Polygon:
        """Return the straight passage from a street door to a corridor or open floor, or refuse if it is blocked."""
        floor = self.stage.floor
        inward, along = normal_into(door, floor), (door[1] - door[0]) / lengths_of(door[None])[0]
        half = max(self.section.width, lengths_of(door[None])[0] + 2 * BESIDE_DOOR_M) / 2
        mouth = door.mean(axis=0) + np.outer((-half, half), along)
        ahead = shapely.LineString(door.mean(axis=0) + np.outer((0.05, FAR_M), inward))
        met = shapely.get_coordinates(shapely.intersection(ahead, [self.shape, *self.crossed]))
        blocked = Refusal(Obstacle.ACCESS, "no straight passage leads from the entrance to a corridor")
        if not len(met):
            raise blocked
        behind = strip(mouth, inward, 0.05, 0.3)
        if inside := [shape for shape in self.crossed if shape.intersects(behind)]:
            if not inside[0].covers(behind):
                raise blocked
            return behind
        length = ((met - mouth[0]) @ inward).min()
        middle = strip(door, inward, 0.3, max(length, 0.4))
        if (middle - self.free - shapely.union_all(self.crossed)).area > BLOCKED_FROM_M2:
            raise blocked
        return strip(mouth, inward, -0.3, length + self.section.width / 2)

    def row_of(self, block: Block) -> Row:
        around = Surroundings(boundary_segments([self.shape])[0], self.stage.glazable, NO_LINES, 1)
        return Row(block.shape, self.wings[0].frame, around)

    def rows(self, step: float, smallest: float) -> tuple[list[Row], list[Polygon]]:
        """Return the rows, and the scraps that only widen a corridor.

        A piece under `smallest` m² joins a row beside it.
        """
        stage = self.stage
        rest = shapely.STRtree(polygons_of(shapely.difference(self.free, self.shape, grid_size=GRID_M)))
        unbroken = [*stage.site.storey.windows, *filter(None, [stage.site.entrance])]
        pieces: list[tuple[Polygon, Frame]] = []
        for profile in self.profiles:
            for band in map(areas_of, profile.bands()):
                parts = shapely.intersection(band, rest.geometries[np.sort(rest.query(band))], grid_size=GRID_M)
                found = [piece for part in parts for piece in polygons_of(part)]
                pieces += [
                    (piece, profile.wing.frame) for whole in found for piece in _between_necks(whole, self.section)
                ]
        edges = boundary_segments([self.shape, *self.crossed])[0]
        whole, scraps = _without_hairlines({str(number): piece for number, (piece, _) in enumerate(pieces)})
        shapes = _merged(whole, edges, smallest, self.section)
        kept = []
        for number, shape in shapes.items():
            frame = pieces[int(number)][1]
            wide, thin = _without_tails(shape, edges)
            kept += [(part, frame) for part in wide]
            scraps += thin
        if scraps:
            edges = boundary_segments([united([self.shape, *scraps], stage.floor), *self.crossed])[0]
        around = Surroundings(edges, stage.glazable, stage.frame.points_in(np.reshape(unbroken, (-1, 2, 2))), step)
        return [Row(shape, frame, around) for shape, frame in kept], scraps


def open_floor(stage: Stage) -> Polygon:
    """Return the floor as the wings see it, without its pillars and ducts."""
    fixed = [Polygon(item.polygon) for item in stage.site.storey.fixed]
    small = [stage.frame.shape_in(shape & stage.site.outline) for shape in fixed if shape.area < PILLAR_M2]
    return polygons_of(united([stage.floor, *small], stage.floor) if small else stage.floor)[0]


def plan_corridors(
    stage: Stage, use: Use, wings: list[Wing], section: Section, blocks: Sequence[Block], kept_clear: BaseGeometry
) -> CorridorPlan:
    """Plan one network that runs along every wing, passes the blocks and avoids `kept_clear` where it can."""
    floor, width = open_floor(stage), section.width
    door = stage.frame.points_in(stage.site.entrance).mean(axis=0) if stage.site.entrance else None
    profiles = profiles_of(wings, section, use, stage.lines(stage.site.facade), kept_clear)
    along = [profile.lines() for profile in profiles]
    own = dict(section.own_reaches)
    reaches = [
        own.get(number, section.reach) / _row_depth(profile, width) - SHORTEST_STUB_M
        for number, profile in enumerate(profiles)
    ]
    closed = [block for block in blocks if not block.crossed]
    barred = shapely.union_all([grown(block.shape, width / 2 - 0.02) for block in closed])
    passable = grown(floor, 0.01) - barred
    parts = [within(lines, passable) if len(lines) else lines for lines in along]
    reach = np.repeat(reaches, [len(part) for part in parts]).clip(0)
    roomy = grown(floor, -max(width / 2 - PINCH_M, LEAST_WALL_DISTANCE_M)) - barred
    parts += [within(links, passable) for profile in profiles if len(links := profile.links(use, door))]
    parts += [within(_past(block, width), passable if block.front is None else grown(floor, 0.01)) for block in closed]
    if use.shelving:
        parts = [within(part, grown(floor, -width / 2 + 0.03)) for part in parts if len(part)]
        parts.append(within(profiles[0].perimeter(floor, width), passable))
    lines = np.concatenate(parts)
    if not len(lines):
        raise Refusal(Obstacle.PASSAGE, "the floor has no room for a corridor")
    if not section.reach:
        lines = run_on(lines, roomy, RUN_ON_DEPTHS * section.depth + 2 * width)
    if not is_joined(lines):
        network = joined(lines, within(_possible(lines, profiles, floor, barred, width), roomy))
        if network is None:
            raise Refusal(Obstacle.PASSAGE, f"a corridor {width:g} m wide cannot pass between all parts of the floor")
        lines = network
    if section.reach:
        lines = cut_back(lines, reach, SHORTEST_STUB_M, SHORTEST_CORRIDOR_M)
    return CorridorPlan(stage, use, section, wings, profiles, lines, tuple(blocks))


def united(shapes: Sequence[BaseGeometry], floor: BaseGeometry) -> BaseGeometry:
    """Return the union of the shapes, without the hairline cracks between them."""
    whole = shapely.union_all([grown(shape, 0.002) for shape in shapes])
    return squared([opened(grown(whole, -0.002), 0.02).simplify(5e-4)], floor)[0]


def _along(shape: Polygon, lines: Floats) -> float:
    return float(shared_lengths(boundary_segments([shape])[0], lines).sum())


def _row_depth(profile: Profile, width: float) -> float:
    return max(profile.wing.breadth / (len(profile.divides) + 1), width)


def _past(block: Block, width: float) -> Floats:
    if block.front is None:
        return boundary_segments([grown(block.shape.oriented_envelope, width / 2)])[0]
    return (block.front - normal_into(block.front, block.shape) * width / 2)[None]


def _possible(lines: Floats, profiles: list[Profile], floor: Polygon, barred: BaseGeometry, width: float) -> Floats:
    """Return the lines on which a joining corridor could run: straight on, across the wings, or along a wall."""
    found = [prolonged(lines)]
    for line in lines:
        found.append(line[:, None] + np.outer((-FAR_M, FAR_M), left_of(*line)))
    for profile in profiles:
        left, _, right, _ = profile.wing.bounds
        stops = np.linspace(
            left + width / 2, right - width / 2, min(int((right - left) / CROSSING_STEP_M), MOST_CROSSINGS) + 2
        )
        found.append(profile.wing.frame.points_out([[(at, -FAR_M), (at, FAR_M)] for at in stops]))
    rims = boundary_segments([grown(floor, -width / 2), areas_of(grown(barred, 0.02))])[0]
    return np.concatenate([*found, prolonged(rims, 0.02)])


def _between_necks(piece: Polygon, section: Section) -> list[Polygon]:
    """No room or home reaches through a neck, so the floor on each side of one is a row of its own."""
    plain = section.depth <= 2 * NECK_M or len(piece.exterior.coords) <= 6
    middles = [] if plain else [part for part in polygons_of(grown(piece, -NECK_M / 2)) if part.area > 2]
    if len(middles) < 2:
        return [piece]
    parts: Layout = {}
    rest: BaseGeometry = piece
    for number, middle in enumerate(middles):
        for part in polygons_of(grown(middle, NECK_M / 2) & rest)[:1]:
            parts[str(number)], rest = part, rest - grown(part, 2e-5)
    return list(absorb(parts, polygons_of(rest)).values())


def _without_hairlines(pieces: Layout) -> tuple[Layout, list[Polygon]]:
    """Return the pieces, and the parts that hung on by a hairline and touch no other piece, such as bays."""
    whole = without_necks(pieces, HAIRLINE_M)
    if sum(piece.area for piece in pieces.values()) - sum(piece.area for piece in whole.values()) < SMALLEST_BAY_M2:
        return whole, []
    lost = uncovered(whole, shapely.union_all(list(pieces.values())))
    return whole, [bay for part in lost for bay in polygons_of(opened(part, HAIRLINE_M))]


def _merged(pieces: Layout, corridor: Floats, smallest: float, section: Section) -> Layout:
    """Pieces that are too small or out of the corridors' reach join a neighbour, though not through a neck."""
    shapes = {
        name: piece
        for name, piece in pieces.items()
        if piece.area >= smallest and _along(piece, corridor) >= FRONTAGE_M
    }
    for name in sorted(pieces.keys() - shapes.keys(), key=lambda name: (-round(pieces[name].area, 4), name)):
        hosts, joined_up = dict(shapes), {name: pieces[name]}
        while host := next(
            (item for item in absorb(hosts, [pieces[name]]).items() if item[1] is not hosts[item[0]]), None
        ):
            if len(_between_necks(host[1], section)) == 1:
                joined_up = dict([host])
                break
            del hosts[host[0]]
        shapes |= joined_up
    return shapes


def _without_tails(shape: Polygon, corridor: Floats) -> tuple[list[Polygon], list[Polygon]]:
    """Return the wide parts of a row, and its thin ones that run along a corridor."""
    wide, thin = opened(shape, THINNEST_ROW_M), []
    if shape.area - wide.area > 1e-3:
        parts = polygons_of(shapely.difference(shape, grown(wide, 1e-4), grid_size=GRID_M))
        thin = [
            part for part in parts if part.area > 1e-3 and _along(part, corridor) > TAIL_CONTACT_SHARE * part.length
        ]
    if thin:
        shape_left = shapely.difference(shape, shapely.union_all([grown(part, 2e-4) for part in thin]))
        return [simplified(part, 1e-3) for part in polygons_of(shape_left) if part.area > 0.05], thin
    return [simplified(shape, 1e-5)], []

import numpy as np
import pytest
import shapely

from solver_core.parts.flights import fit_flight
from solver_core.parts.walls import Walls
from solver_core.solids.meshes.hulls import convex_rings
from tests.solver_core.solids.inspection import shell_faults, solids_of
from tests.solver_core.solids.sample_plans import STAIR_ROOMS, generated, house

SLACK_M = 0.004


def depth_in(hull, points):
    """How far each point is behind the nearest face."""
    anchors = hull.vertices[hull.corners[hull.starts]]
    return ((anchors - np.reshape(points, (-1, 1, 3))) * hull.normals).sum(axis=2).min(axis=1)


def hulls_of(plan, kind):
    return [hull for part, _ in solids_of(plan) if part.kind == kind for hull in part.hulls()]


@pytest.mark.parametrize("seed", range(16))
def test_convex_pieces_tile_the_walls_of_any_plan_and_are_few(seed):
    solid = Walls(generated(seed), 0).solid
    pieces = [shapely.Polygon(ring) for ring in convex_rings(solid)]
    assert all(piece.convex_hull.area == pytest.approx(piece.area) for piece in pieces)
    assert (shapely.union_all(pieces) ^ solid).buffer(-SLACK_M).is_empty
    assert sum(piece.area for piece in pieces) == pytest.approx(solid.area, rel=0.01)
    assert len(pieces) < shapely.get_num_coordinates(solid)


@pytest.mark.parametrize("roof", ["gabled", "flat"])
def test_every_hull_is_closed_and_convex(roof):
    hulls = [(part, hull) for part, _ in solids_of(house(degrees=31), roof) for hull in part.hulls()]
    assert {part.kind for part, _ in hulls} == {"slab", "wall", "door", "stairs", "railing", "roof"}
    for part, hull in hulls:
        assert not list(shell_faults(hull)), part.name
        assert depth_in(hull, hull.vertices).min() > -SLACK_M, part.name


@pytest.mark.parametrize("seed", range(4))
def test_walls_collide_over_doorways_and_at_windows_but_not_in_doorways(seed):
    plan = generated(seed)
    hulls, (storey,) = hulls_of(plan, "wall"), plan.storeys

    def blocked(opening, z):
        points = [(*point, z) for point in np.linspace(*opening.segment, 12)[1:-1]]
        return np.max([depth_in(hull, points) for hull in hulls], axis=0) > -SLACK_M

    assert not any(blocked(door, z).any() for door in storey.doors for z in (0.1, 2.0))
    assert all(blocked(door, 2.4).all() for door in storey.doors)
    assert all(blocked(window, 1.6).all() for window in storey.windows)


@pytest.mark.parametrize("stair", STAIR_ROOMS)
def test_stairs_collide_as_ramps_that_a_player_can_climb(stair):
    plan = house(stair)
    flight, hulls = fit_flight(plan, 0, "stairs"), hulls_of(plan, "stairs")
    assert len(hulls) == (1 if stair == "straight" else 3)
    assert all(hull.normals[:, 2].max() > np.cos(np.radians(44)) for hull in hulls)
    assert max(hull.vertices[:, 2].max() for hull in hulls) == pytest.approx(2.8)
    for step in flight.steps[:-1]:
        under, over = ((*step.corners.mean(axis=0), (step.number + way) * flight.riser) for way in (-0.6, 1))
        assert any(depth_in(hull, under) > 0 for hull in hulls)
        assert not any(depth_in(hull, over) > 0 for hull in hulls)

import math

import numpy as np
import pytest
import shapely
from shapely import affinity, box

from solver_core.geometry.shapes import polygons_of
from solver_core.parts.roofs.skeleton import straight_skeleton
from solver_core.parts.roofs.slopes import EAVES_M
from solver_core.parts.walls import Walls
from solver_core.solids.finishes import Finish
from solver_core.solids.roofs.roofs import PARAPET_M
from solver_core.solids.roofs.shapes import MAX_RISE_M, PITCH_DEGREES, ROOF_THICKNESS_M
from tests.solver_core.solids.inspection import faults_of, solids_of
from tests.solver_core.solids.sample_plans import OUTLINES, bare, house

HEIGHT = 2.8


def roofs_of(plan, roof):
    return [mesh for part, mesh in solids_of(plan, roof) if part.kind == "roof"]


def seen_from_above(mesh):
    upward = [face for face, normal in zip(mesh.faces, mesh.normals) if normal[2] > 0.1]
    return shapely.union_all([shapely.Polygon(mesh.vertices[face, :2]).buffer(0.001) for face in upward])


def test_the_skeleton_of_an_oblong_is_two_triangles_and_two_trapezia():
    assert sorted(face.shape.area for face in straight_skeleton(box(0, 0, 10, 4))) == pytest.approx(
        [4, 4, 16, 16], 1e-4
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_skeleton_of_a_grid_shape_rises_with_the_square_distance_from_the_rim(seed):
    """On a grid nearly all events coincide, and the true height is known."""
    random = np.random.default_rng(seed)
    corners = random.integers(0, 9, (9, 2))
    boxes = [box(*corner, *(corner + random.integers(1, 6, 2))) for corner in corners]
    shape = polygons_of(shapely.union_all(boxes).buffer(0.25, join_style="mitre"))[0].simplify(0)
    faces = straight_skeleton(shape)
    assert sum(face.shape.area for face in faces) == pytest.approx(shape.area, abs=0.01)
    for face in faces:
        point = np.array(face.shape.point_on_surface().coords[0])
        height = face.distance(point)
        assert shape.covers(box(*(point - height + 0.001), *(point + height - 0.001)))
        assert not shape.covers(box(*(point - height - 0.001), *(point + height + 0.001)))


@pytest.mark.parametrize("roof", ["hipped", "gabled"])
@pytest.mark.parametrize("degrees", [0, 37])
@pytest.mark.parametrize("outline", OUTLINES)
def test_a_pitched_roof_covers_the_outline_with_eaves(outline, degrees, roof):
    plan = bare(affinity.rotate(OUTLINES[outline], degrees))
    assert faults_of(solids_of(plan, roof)) == []
    (mesh,) = roofs_of(plan, roof)
    assert seen_from_above(mesh).covers(Walls(plan, 0).footprint.buffer(EAVES_M - 0.03))
    slopes = np.degrees(np.arccos(mesh.normals[mesh.finishes == Finish.PITCHED_ROOF, 2]))
    assert np.ptp(slopes) < 0.5
    assert 22 <= slopes.mean() <= PITCH_DEGREES + 0.1


def test_a_courtyard_stays_open_to_the_sky():
    (mesh,) = roofs_of(bare(OUTLINES["courtyard"]), "hipped")
    assert seen_from_above(mesh).disjoint(box(6, 6, 9, 8))


@pytest.mark.parametrize(("outline", "gables"), [("oblong", 2), ("square", 2), ("L", 2), ("T", 3), ("U", 2)])
def test_the_end_of_each_wing_is_a_gable(outline, gables):
    def tall_walls(roof):
        (mesh,) = roofs_of(bare(OUTLINES[outline]), roof)
        walls = [mesh.vertices[face] for face, finish in zip(mesh.faces, mesh.finishes) if finish == Finish.FACADE]
        traces = [shapely.LineString(wall[:, :2]).buffer(0.01) for wall in walls if wall[:, 2].max() > HEIGHT + 1]
        return polygons_of(shapely.union_all(traces))

    assert (len(tall_walls("gabled")), len(tall_walls("hipped"))) == (gables, 0)


def test_the_ridge_is_as_high_as_the_pitch_makes_it():
    (mesh,) = roofs_of(bare(OUTLINES["oblong"]), "gabled")
    rise = 7.3 / 2 * math.tan(math.radians(PITCH_DEGREES))
    assert mesh.vertices[:, 2].max() == pytest.approx(HEIGHT + rise + ROOF_THICKNESS_M, abs=0.002)


def test_a_deep_building_gets_a_level_top_and_no_mountain():
    (mesh,) = roofs_of(bare(box(0, 0, 80, 60)), "hipped")
    assert mesh.vertices[:, 2].max() == pytest.approx(HEIGHT + MAX_RISE_M + ROOF_THICKNESS_M, abs=0.002)
    assert {Finish.FLAT_ROOF, Finish.PITCHED_ROOF} <= set(mesh.finishes)


def test_a_flat_roof_has_a_parapet_round_the_outline_and_the_courtyard():
    plan = bare(OUTLINES["courtyard"])
    (mesh,) = roofs_of(plan, "flat")
    coping = mesh.vertices[mesh.corners[np.repeat(mesh.finishes == Finish.COPING, mesh.sizes)]]
    assert coping[:, 2].min() == pytest.approx(HEIGHT + PARAPET_M)
    rim = plan.storeys[0].polygon
    assert shapely.distance(rim.boundary, shapely.points(coping[:, :2])).max() < 0.3
    assert shapely.distance(rim.interiors[0], shapely.points(coping[:, :2])).min() < 0.3


@pytest.mark.parametrize("roof", ["hipped", "gabled", "flat"])
@pytest.mark.parametrize("upper", [box(0, 0, 6, 6), box(2, 2, 5, 9), box(-1, 0, 6, 12), box(0.2, 0.2, 5.8, 5.8)])
def test_a_lower_storey_is_roofed_where_the_next_is_set_back(upper, roof):
    plan = bare(OUTLINES["L"], upper)
    assert faults_of(solids_of(plan, roof)) == []
    lower, above = seen_from_above(roofs_of(plan, roof)[0]), Walls(plan, 1).footprint
    assert (Walls(plan, 0).footprint - above - lower).area < 0.01
    assert lower.disjoint(above.buffer(-0.01))


def test_a_lower_roof_stays_under_the_windows_that_look_over_it():
    solids = solids_of(house(), "hipped")
    sill = max(mesh.vertices[:, 2].min() for part, mesh in solids if part.name == "Window bath")
    assert HEIGHT + 0.5 < roofs_of(house(), "hipped")[0].vertices[:, 2].max() < sill


def test_the_roof_can_be_left_off():
    assert roofs_of(house(), "none") == []

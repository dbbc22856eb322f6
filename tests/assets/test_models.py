from collections import Counter, defaultdict
from itertools import combinations

import numpy as np
import pytest
import shapely
from floorplan_assets.catalogue import KINDS, MODELS, models_of
from floorplan_assets.finishes import FINISHES
from floorplan_assets.mesh import Mesh

every_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def faces_of(mesh):
    return np.split(np.array(mesh.loops), np.cumsum(mesh.sizes)[:-1])


def area_vector(corners):
    return np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) / 2


def test_the_catalogue_covers_homes_offices_and_shops():
    assert len(KINDS) >= 35
    assert all(models_of(kind) for kind in KINDS)
    assert {"Home", "Office", "Shop"} <= {kind.catalog.split("/")[0] for kind in KINDS.values()}


@every_model
def test_a_model_is_drawn_at_its_stated_size_and_stands_on_the_origin(model):
    mesh = model.mesh()
    assert np.ptp(mesh.points, axis=0) == pytest.approx(model.size, rel=0.1)
    points = mesh.fitted(model.size)
    width, depth, height = model.size
    assert points.min(axis=0) == pytest.approx((-width / 2, -depth / 2, 0))
    assert points.max(axis=0) == pytest.approx((width / 2, depth / 2, height))


@every_model
def test_a_model_is_low_poly_in_known_finishes(model):
    mesh = model.mesh()
    assert sum(size - 2 for size in mesh.sizes) <= 1200
    assert set(mesh.finishes) <= set(FINISHES)


@every_model
def test_every_part_is_closed_and_faces_outwards(model):
    mesh = model.mesh()
    points, faces = np.array(mesh.points), faces_of(mesh)
    edges = Counter((a, b) for face in faces for a, b in zip(face, np.roll(face, -1)))
    assert all(count == 1 and edges[b, a] == 1 for (a, b), count in edges.items())
    part_of = list(range(len(points)))
    for a, b in sorted(edges) * 2:
        part_of[a] = part_of[b] = min(part_of[a], part_of[b])
    volumes = defaultdict(float)
    for face in faces:
        volumes[part_of[face[0]]] += area_vector(points[face]) @ points[face].mean(axis=0) / 3
    assert min(volumes.values()) > 0


@every_model
def test_no_two_visible_faces_coincide(model):
    """They would flicker in a game and render black in Cycles. Undersides and backs are not seen."""
    mesh = model.mesh()
    points, planes = np.array(mesh.points), defaultdict(list)
    for face in faces_of(mesh):
        corners, normal = points[face], area_vector(points[face])
        axis = int(np.abs(normal).argmax())
        hidden = (axis == 2 and normal[2] < 0) or np.allclose(corners[:, 1], model.size[1] / 2)
        if np.ptp(corners[:, axis]) < 1e-9 and not hidden:
            planes[axis, normal[axis] > 0, round(corners[0, axis], 6)].append(np.delete(corners, axis, axis=1))
    for plane, outlines in planes.items():
        for first, second in combinations(map(shapely.Polygon, outlines), 2):
            assert (first & second).area < 1e-6, plane


def test_uvs_are_in_metres_on_a_sloping_face():
    mesh = Mesh()
    with mesh.turned("x", 30), mesh.turned("z", 20):
        mesh.box("oak", (0, 2), (0, 0.5), (0, 0.25))
    uvs = mesh.uvs(np.array(mesh.points)).reshape(6, 4, 2)
    sides = np.linalg.norm(uvs - np.roll(uvs, 1, axis=1), axis=2)
    assert Counter(sides.round(6).ravel().tolist()) == {2.0: 8, 0.5: 8, 0.25: 8}

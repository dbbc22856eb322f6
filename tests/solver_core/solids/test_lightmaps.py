import numpy as np
import pytest
import shapely
from floorplan_assets.catalogue import MODELS

from solver_core.solids.meshes.lightmaps import lightmap_of
from solver_core.solids.meshes.mesh import Mesh
from tests.solver_core.solids.inspection import solids_of
from tests.solver_core.solids.sample_plans import house


def faces_in_the_map(mesh):
    owners = np.repeat(np.arange(len(mesh.sizes)), mesh.sizes)
    return shapely.make_valid(shapely.polygons(shapely.linearrings(lightmap_of(mesh).uvs, indices=owners)))


def assert_apart(faces):
    whole = shapely.union_all(faces)
    assert shapely.box(0, 0, 1, 1).contains(whole)
    assert whole.area == pytest.approx(shapely.area(faces).sum(), rel=1e-4)


def test_every_face_of_a_building_has_a_place_of_its_own_at_one_scale():
    for part, _ in solids_of(house(degrees=17)):
        faces, areas = faces_in_the_map(part.mesh), np.linalg.norm(part.mesh.area_vectors, axis=1)
        assert_apart(faces)
        assert shapely.area(faces) / shapely.area(faces).sum() == pytest.approx(areas / areas.sum(), abs=1e-4)


@pytest.mark.parametrize("name", ["sofa", "toilet", "plant", "gondola", "rug"])
def test_so_has_every_face_of_a_piece_of_furniture(name):
    model = MODELS[name].mesh()
    sizes = np.array(model.sizes)
    assert_apart(faces_in_the_map(Mesh(np.array(model.points), np.array(model.loops), sizes, sizes * 0)))


def test_islands_are_two_texels_apart_at_the_stated_size_and_fill_much_of_the_map():
    walls = next(mesh for part, mesh in solids_of(house()) if part.kind == "wall")
    faces, size = faces_in_the_map(walls), lightmap_of(walls).size
    islands = shapely.union_all(shapely.buffer(faces, 1e-7))
    assert len(islands.buffer(0.99 / size).geoms) == len(islands.geoms) < len(faces) / 2
    assert islands.area > 0.3

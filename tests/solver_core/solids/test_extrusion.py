import numpy as np
import pytest
from shapely import Polygon, box

from solver_core.solids.finishes import Finish
from solver_core.solids.meshes import primitives
from solver_core.solids.meshes.extrusion import Coat, Prism, carved, slab
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.parts import Part
from tests.solver_core.solids.inspection import coincident_faces, shell_faults

COAT = Coat(Finish.WALL_TOP, Finish.FACADE, Finish.CEILING)


def cube(x=0.0, z=0.0):
    return primitives.box((x, x + 1), (0, 1), (z, z + 1), Finish.WALL)


def test_a_hole_takes_its_volume_out_of_a_wall():
    wall = carved([Prism(box(0, 0, 4, 0.3), 0, 2.5)], [Prism(box(1, -1, 2, 1), 0.9, 2.1)], COAT)
    assert wall.volume == pytest.approx((4 * 2.5 - 1.2) * 0.3)
    assert list(shell_faults(wall)) == []
    assert set(wall.sizes) == {4}


@pytest.mark.parametrize(
    "second",
    [Prism(box(1, 1, 2, 2), 0, 1), Prism(box(1, 0, 2, 1), 1, 2), Prism(box(1, 1, 2, 2), 1, 2)],
    ids=["upright edge", "level edge", "corner"],
)
def test_solids_that_only_touch_are_parted(second):
    mesh = carved([Prism(box(0, 0, 1, 1), 0, 1), second], [], COAT)
    assert list(shell_faults(mesh)) == []
    assert mesh.volume == pytest.approx(2)


def test_holes_that_touch_inside_a_solid_leave_it_manifold():
    holes = [Prism(box(1, 1, 2, 2), 1, 2), Prism(box(2, 2, 3, 3), 1, 2), Prism(box(1, 1, 1.5, 1.5), 2, 3)]
    mesh = carved([Prism(box(0, 0, 4, 4), 0, 3)], holes, COAT)
    assert list(shell_faults(mesh)) == []
    assert mesh.volume == pytest.approx(48 - 2.25)


def test_a_slab_whose_hole_touches_its_rim_is_manifold():
    mesh = slab(Polygon([(0, 0), (4, 0), (4, 4), (0, 4)], [[(0, 0), (2, 1), (1, 2)]]), 0, 1, COAT)
    assert list(shell_faults(mesh)) == []
    assert mesh.volume == pytest.approx(14.5)


def test_uvs_keep_lengths_on_faces_of_any_slope():
    wedge = primitives.loft(np.array([[(x, 0, 0), (x + 1, 3, 0), (x, 0, 2)] for x in (0, 5)], float), Finish.WALL)
    uvs, points, following = wedge.uvs(np.array([0.6, 0.8])), wedge.vertices[wedge.corners], wedge.following
    assert np.linalg.norm(uvs - uvs[following], axis=1) == pytest.approx(
        np.linalg.norm(points - points[following], axis=1)
    )


def test_the_inspection_finds_open_inverted_and_coincident_solids():
    whole = cube()
    assert list(shell_faults(Mesh.of(whole.vertices, whole.faces[1:], Finish.WALL)))
    assert list(shell_faults(joined([whole, cube(3).flipped()])))
    part = Part("wall", "cube", whole)
    assert len(list(coincident_faces([(part, whole), (part, cube(x=0.5))]))) == 4
    assert list(coincident_faces([(part, whole), (part, cube(z=1))])) == []

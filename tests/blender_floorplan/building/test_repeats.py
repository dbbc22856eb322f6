import numpy as np
import pytest

import solver_core
from blender_floorplan import build
from blender_floorplan.export import export
from tests.blender_floorplan.building.test_rebuild import names, orphans
from tests.large_plans import hotel

bpy = pytest.importorskip("bpy")

pytestmark = pytest.mark.usefixtures("scene")


def tower(storeys):
    return solver_core.furnish(hotel(storeys, bays=2), density=0)


def places_of(name):
    """The matrices at which an object shows, the lowest first, in the coordinates of the building."""
    depsgraph = bpy.context.evaluated_depsgraph_get()
    inverse = bpy.data.objects["hotel"].matrix_world.inverted()
    found = [np.array(inverse @ one.matrix_world) for one in depsgraph.object_instances if one.object.name == name]
    return np.array(sorted(found, key=lambda matrix: matrix[2, 3]))


def test_a_repeated_floor_is_built_once_and_shows_on_every_storey_with_its_furniture():
    building = build(tower(6))
    assert [obj.name for obj in building.all_objects if obj["floorplan_part"] == "wall"] == ["S1 Walls", "S2 Walls"]
    for name in "S2 Walls", "S2 Bed room 2 bed", "S2 Ceiling west":
        assert places_of(name)[:, 2, 3] == pytest.approx(2.8 * np.arange(1, 6))


@pytest.mark.parametrize("unit_scale", [1, 0.01])
def test_instances_stay_in_place_when_the_building_is_moved_turned_and_scaled(scene, unit_scale):
    build(tower(4))
    before = places_of("S2 Bed room 2 bed")
    scene.unit_settings.scale_length = unit_scale
    build(tower(4))
    root = bpy.data.objects["hotel"]
    root.location, root.rotation_euler, root.scale = (5, -7, 2), (0.2, 0, 1), root.scale * 1.5
    assert places_of("S2 Bed room 2 bed") == pytest.approx(before, abs=1e-3)


@pytest.mark.parametrize(("first", "second"), [(2, 5), (5, 2), (5, 3)])
def test_a_rebuild_with_more_or_fewer_repeats_ends_like_a_first_build(first, second):
    def homes():
        return {collection.name: sorted(collection.objects.keys()) for collection in bpy.data.collections}

    build(tower(second))
    wanted = names(), homes()
    bpy.ops.wm.read_factory_settings(use_empty=True)
    build(tower(first))
    build(tower(second))
    assert ((names(), homes()), orphans()) == (wanted, [])
    assert len(places_of("S2 Walls")) == second - 1


@pytest.mark.parametrize("suffix", ["glb", "fbx"])
def test_an_export_has_every_storey_under_its_own_name_and_shares_their_meshes(tmp_path, suffix):
    building = build(tower(4))
    bpy.data.objects["hotel"].location.x = 100
    before = names()
    path = export(building, tmp_path / f"tower.{suffix}")
    assert names() == before

    bpy.ops.wm.read_factory_settings(use_empty=True)
    (bpy.ops.import_scene.gltf if suffix == "glb" else bpy.ops.import_scene.fbx)(filepath=str(path))
    bpy.context.view_layer.update()
    walls = [bpy.data.objects[f"S{number} Walls"] for number in (2, 3, 4)]
    places = np.array([obj.matrix_world.translation for obj in walls])
    assert places == pytest.approx(np.array([(100, 0, 2.8), (100, 0, 5.6), (100, 0, 8.4)]), abs=1e-3)
    assert ([obj["floorplan_storey"] for obj in walls], len({obj.data for obj in walls})) == ([1, 2, 3], 1)
    assert sum(obj.get("floorplan_kind") == "bed" for obj in bpy.data.objects) == 8

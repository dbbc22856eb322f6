import numpy as np
import pytest

import solver_core
from blender_floorplan import build
from blender_floorplan.building.options import STYLES
from solver_core import InputError
from tests.solver_core.solids.sample_plans import house

bpy = pytest.importorskip("bpy")

pytestmark = pytest.mark.usefixtures("scene")


def world_points(name):
    bpy.context.view_layer.update()
    obj = bpy.data.objects[name]
    return np.array([obj.matrix_world @ vertex.co for vertex in obj.data.vertices])


def test_a_building_is_a_collection_of_storeys_whose_objects_say_what_they_are(scene):
    building = build(solver_core.furnish(house()), lights=True)
    assert list(scene.collection.children) == [building]
    assert [building.name, *building.children.keys()] == ["house", "house storey 1", "house storey 2"]
    assert set(bpy.data.objects) == set(building.all_objects)
    kinds = "building storey slab wall skirting floor ceiling door_frame door window stairs railing outdoor roof"
    kinds += " trim gutter steps canopy curtain fitting"
    assert {obj["floorplan_part"] for obj in scene.objects} == {*kinds.split(), "lift_car", "light", "furniture"}
    assert not any(obj.modifiers or ".0" in obj.name for obj in scene.objects)
    floor = bpy.data.objects["S2 Floor bedroom"]
    facts = [floor[f"floorplan_{fact}"] for fact in ("room", "room_type", "storey", "area")]
    assert facts == ["bedroom", "bedroom", 1, pytest.approx(3.8 * 5.8)]


def test_furniture_stands_on_the_floor_of_its_storey():
    build(solver_core.furnish(house()))
    assert world_points("S2 Bed bedroom")[:, 2].min() == pytest.approx(2.8, abs=0.001)


@pytest.mark.parametrize("style", STYLES)
def test_every_face_has_a_principled_material_and_uvs_in_metres(style):
    for obj in build(house(degrees=20), style=style).all_objects:
        if obj.type == "MESH":
            mesh = obj.data
            for index in {face.material_index for face in mesh.polygons}:
                assert "BSDF_PRINCIPLED" in {node.type for node in mesh.materials[index].node_tree.nodes}
            face = max(mesh.polygons, key=lambda face: face.area)
            first, second = (mesh.uv_layers[0].uv[loop].vector for loop in face.loop_indices[:2])
            start, end = (mesh.vertices[vertex].co for vertex in face.vertices[:2])
            assert (first - second).length == pytest.approx((start - end).length, abs=0.001)


def test_a_style_file_changes_the_finishes_that_it_names(tmp_path):
    path = tmp_path / "falu.toml"
    path.write_text('[finishes]\nfacade = { colour = "#ff0000", roughness = 0.5 }')
    build(house(), style=path)
    assert tuple(bpy.data.materials["Falu facade"].diffuse_color) == pytest.approx((1, 0, 0, 1))
    assert {"Falu facade", "Modern wall"} <= set(bpy.data.objects["S1 Walls"].data.materials.keys())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[finishes]\nfascade = { colour = "#ff0000" }', 'Did you mean "facade"'),
        ('[finishes]\nfacade = { colour = "red" }', "finishes.facade.colour"),
        ("[finishes", "not valid TOML"),
    ],
)
def test_a_bad_style_file_is_explained(tmp_path, text, message):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        build(house(), style=tmp_path / "bad.toml")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"style": "brik"}, 'Did you mean "brick"'),
        ({"style": "missing.toml"}, "cannot be read"),
        ({"roof": "gable"}, 'Did you mean "gabled"'),
        ({"lights": "yes"}, "lights: expected True or False"),
        ({"name": " "}, "name:"),
        ({"libraries": "folder"}, "libraries: expected a list"),
    ],
)
def test_a_bad_option_is_refused_before_the_scene_is_touched(options, message):
    with pytest.raises(InputError, match=message):
        build(house(), **options)
    assert not bpy.data.collections


def test_a_brief_is_not_built():
    with pytest.raises(InputError, match="expected a Plan, not a Brief"):
        build(house().brief)


def test_the_building_keeps_its_true_size_at_any_unit_scale(scene):
    build(house(), lights=True)
    metres, watts = world_points("S2 Walls"), bpy.data.objects["S2 Light bath"].data.energy
    scene.unit_settings.scale_length = 0.01
    for _ in range(2):
        build(house(), lights=True)
        assert world_points("S2 Walls") == pytest.approx(100 * metres, abs=0.01)
    assert bpy.data.objects["S2 Light bath"].data.energy == pytest.approx(watts * 100**2)


def test_a_plan_in_map_coordinates_is_built_at_the_origin():
    build(solver_core.furnish(house(shift=(385_000, 6_672_000))))
    assert tuple(bpy.data.objects["house"]["floorplan_origin"]) == (385_007, 6_672_004)
    assert world_points("S1 Walls")[:, :2].min(axis=0) == pytest.approx((-7.15, -4.15))
    assert np.abs(world_points("S2 Bed bedroom")).max() < 6

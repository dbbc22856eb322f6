import numpy as np
import pytest

import solver_core
from blender_floorplan import build
from tests.solver_core.solids.sample_plans import generated, house

bpy = pytest.importorskip("bpy")

pytestmark = pytest.mark.usefixtures("scene")

BLOCKS = ("objects", "meshes", "materials", "images", "lights", "collections")


def names():
    return {kind: sorted(getattr(bpy.data, kind).keys()) for kind in BLOCKS}


def orphans():
    return [block.name for kind in BLOCKS for block in getattr(bpy.data, kind) if not block.users]


def shader_of(name):
    return next(node for node in bpy.data.materials[name].node_tree.nodes if node.type == "BSDF_PRINCIPLED")


def test_building_again_changes_nothing():
    plan = solver_core.furnish(house())
    building, before = build(plan, lights=True), names()
    assert build(plan, lights=True) == building
    assert names() == before


def test_a_rebuild_ends_like_a_first_build_and_leaves_no_orphans():
    build(generated(3), name="site", style="brick")
    wanted = names()
    bpy.ops.wm.read_factory_settings(use_empty=True)
    build(solver_core.furnish(house(storeys=3)), name="site", lights=True, roof="flat")
    build(generated(3), name="site", style="brick")
    assert orphans() == []
    assert names() == wanted


def test_another_building_is_left_alone():
    other = build(solver_core.furnish(house()), name="other")
    before = {obj.name: obj.data for obj in other.all_objects}
    build(solver_core.furnish(house("L")), name="site")
    build(generated(1), name="site")
    assert {obj.name: obj.data for obj in other.all_objects} == before
    assert orphans() == []


def test_a_moved_and_renamed_building_stays_where_it_is():
    building = build(house())
    building.name, bpy.data.objects["house"].location.x = "Home", 30
    assert build(house("L", storeys=3)) == building
    bpy.context.view_layer.update()
    assert tuple(bpy.data.objects["S3 Walls"].matrix_world.translation) == pytest.approx((30, 0, 5.6))


def test_an_edited_material_survives_rebuilds_and_a_change_of_style():
    build(house())
    shader_of("Modern facade").inputs["Roughness"].default_value = 0.125
    build(house("L"), style="brick")
    assert bpy.data.materials["Modern facade"].use_fake_user
    assert "Modern front door" not in bpy.data.materials
    build(house())
    assert "Modern facade" in bpy.data.objects["S1 Walls"].data.materials
    assert shader_of("Modern facade").inputs["Roughness"].default_value == 0.125


@pytest.mark.parametrize("copied", [False, True])
def test_a_material_that_the_user_assigned_stays_on_its_surface(copied):
    build(house())
    own = bpy.data.materials["Modern floor"].copy() if copied else bpy.data.materials.new("Marble")
    bpy.data.objects["S1 Floor hall"].material_slots[0].material = own
    for plan in house("L"), house("straight"):
        build(plan, style="brick")
        assert list(bpy.data.objects["S1 Floor hall"].data.materials) == [own]
        assert bpy.data.objects["S1 Floor living"].data.materials.keys() == ["Brick floor"]


def test_modifiers_names_and_properties_stay_on_an_object_whose_mesh_changes():
    build(house())
    walls = bpy.data.objects["S1 Walls"]
    walls.name, walls["mine"], old = "Shell", 1, walls.data.name
    walls.modifiers.new("Bevel", "BEVEL")
    build(house("L"))
    assert (walls.name, walls["mine"], len(walls.modifiers), walls.data.name) == ("Shell", 1, 1, "Shell")
    assert old not in bpy.data.meshes


def test_added_objects_and_copies_stay_put_when_their_storey_goes():
    storey = build(house(storeys=3)).children[2]
    vase, copy = bpy.data.objects.new("Vase", None), bpy.data.objects["S3 Window bath"].copy()
    vase.parent = bpy.data.objects["S3 Window bath"]
    for obj in vase, copy:
        storey.objects.link(obj)
    bpy.context.view_layer.update()
    before = np.array([vase.matrix_world, copy.matrix_world])
    build(house(storeys=2))
    bpy.context.view_layer.update()
    assert set(storey.objects) == {vase, copy}
    assert np.array([vase.matrix_world, copy.matrix_world]) == pytest.approx(before, abs=1e-5)


def test_moved_and_remodelled_objects_stay_while_the_plan_agrees(tmp_path):
    plan = solver_core.furnish(house())
    build(plan)
    bed, roof = bpy.data.objects["S2 Bed bedroom"], bpy.data.objects["S2 Roof"]
    bed.location.x, roof.data.vertices[0].co.z = 1.5, 9
    count = len(bpy.data.objects)
    (red := tmp_path / "red.toml").write_text('[finishes]\npitched_roof = { colour = "#aa2200" }\n')
    build(plan, style=red)
    assert (bed.location.x, roof.data.vertices[0].co.z, len(bpy.data.objects)) == (1.5, 9, count)
    assert "Red pitched roof" in roof.data.materials


def test_an_edited_object_is_set_aside_when_the_plan_changes_under_it():
    build(house())
    roof = bpy.data.objects["S2 Roof"]
    roof.data.vertices[0].co.z = 9
    warnings = []
    for _ in range(2):
        building = build(house(), roof="flat", warn=warnings.append)
    shelf = building.children["house earlier edits"]
    assert (list(shelf.objects), shelf.hide_render, roof.data.vertices[0].co.z) == ([roof], True, 9)
    assert len(warnings) == 1
    assert roof.name in warnings[0]
    assert len([obj for obj in building.children[1].objects if obj["floorplan_part"] == "roof"]) == 1


@pytest.mark.parametrize("edit", ["paint a face", "move a uv"])
def test_painting_and_unwrapping_count_as_edits(edit):
    build(house())
    walls = bpy.data.objects["S1 Walls"]
    if edit == "paint a face":
        walls.data.polygons[0].material_index ^= 1
    else:
        walls.data.uv_layers[0].uv[0].vector.x += 1
    building = build(house("L"), warn=lambda _: None)
    assert list(building.children["house earlier edits"].objects) == [walls]


def test_a_deleted_object_comes_back():
    build(house())
    bpy.data.objects.remove(bpy.data.objects["S1 Walls"])
    assert "S1 Walls" in build(house()).all_objects


def test_a_saved_building_is_rebuilt_after_reopening(tmp_path):
    build(solver_core.furnish(house(degrees=33)), lights=True)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    warnings = []
    build(house("L"), style="blockout", warn=warnings.append)
    assert warnings == []
    assert all(name.startswith("Blockout") for name in names()["materials"])


def test_a_rebuild_works_from_edit_mode():
    build(house())
    bpy.context.view_layer.objects.active = bpy.data.objects["S1 Walls"]
    bpy.ops.object.mode_set(mode="EDIT")
    warnings = []
    build(house("L"), warn=warnings.append)
    assert (bpy.context.mode, warnings, orphans()) == ("OBJECT", [], [])

import json

import pytest

import solver_core
from tests.briefs import cottage, two_storeys

bpy = pytest.importorskip("bpy")


def plan_of(building):
    from blender_floorplan.addon.scene.showing import shown_plan

    return shown_plan(building)


def test_a_room_is_added_by_its_everyday_name(house, ops, exported):
    ops.add_named_room(name="Larder")
    assert exported()["storeys"][0]["rooms"][-1].items() >= {"name": "Larder", "type": "pantry"}.items()
    with pytest.raises(RuntimeError, match="define your own"):
        ops.add_named_room(name="Zog")


def test_an_own_type_is_defined_furnished_shared_and_removed(house, ops, exported, tmp_path):
    ops.add_room_type(like="storage")
    own = house.room_types[0]
    own.name = "forge"
    ops.edit_furniture_rules()
    rule = own.furniture_rules[0]
    rule.model, rule.size, rule.essential = "anvil", (0.7, 0.3, 0.8), True
    ops.add_named_room(name="forge")
    own.name = "smithy"
    ops.generate()
    plan = plan_of(house)
    assert plan.storeys[0].room("forge").type == "smithy" and solver_core.check(plan) == []
    anvil = next(one for one in bpy.data.objects if one.get("floorplan_kind") == "anvil")
    assert sorted(anvil.dimensions) == pytest.approx([0.3, 0.7, 0.8], abs=0.01)

    path, defined = tmp_path / "castle.types.json", exported()["room_types"]
    ops.export_room_types(filepath=str(path))
    assert json.loads(path.read_text()) == {"version": 1, "room_types": defined}
    ops.remove_room_type()
    assert "room_types" not in exported() and exported()["storeys"][0]["rooms"][-1]["type"] == "storage"
    ops.import_room_types(filepath=str(path))
    assert exported()["room_types"] == defined


def test_an_own_piece_is_built_from_its_asset(load, ops, tmp_path):
    bpy.ops.mesh.primitive_monkey_add()
    bust = bpy.context.object
    bpy.data.libraries.write(str(tmp_path / "props.blend"), {bust})
    corners = len(bust.data.vertices)
    bpy.data.objects.remove(bust)
    rule = {"model": "bust", "size": [0.6, 0.4, 0.45], "asset": "props.blend", "essential": True}
    load(cottage() | {"room_types": {"living": {"furniture": [rule]}}})
    ops.generate()
    (built,) = [one for one in bpy.data.objects if one.get("floorplan_kind") == "bust"]
    assert len(built.data.vertices) == corners


def test_a_basement_and_an_attic_are_added_in_the_sidebar(load, ops, exported):
    building = load(two_storeys())
    ops.add_basement()
    building.storeys[2].attic = True
    data = exported()
    assert data["ground"] == 1 and [one.get("attic") for one in data["storeys"]] == [None, None, True]
    assert ["entrance" in one for one in data["storeys"]] == [False, True, False]
    ops.generate()
    assert solver_core.check(plan_of(building)) == []
    storeys = [one for one in bpy.data.objects if one.get("floorplan_part") == "storey"]
    assert sorted(one.location.z for one in storeys) == pytest.approx([-2.8, 0, 2.8])
    ops.remove_storey()
    assert "ground" not in exported()


@pytest.mark.parametrize("kind", ["school", "clinic", "restaurant", "warehouse"])
def test_a_preset_sets_its_kind_and_solves(load, ops, kind):
    building = load({"storeys": [{"outline": [[0, 0], [30, 0], [30, 15], [0, 15]]}]})
    ops.apply_preset(preset=kind)
    ops.generate()
    assert building.use == kind and solver_core.check(plan_of(building)) == []

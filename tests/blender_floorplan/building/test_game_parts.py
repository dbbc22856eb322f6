import json
import math

import numpy as np
import pytest

from blender_floorplan import build
from blender_floorplan.export import export
from solver_core import Plan
from tests.blender_floorplan.test_export import gltf_of
from tests.large_plans import row_of

bpy = pytest.importorskip("bpy")

pytestmark = pytest.mark.usefixtures("scene")


def dungeon(dressing="Crypt"):
    data = json.loads(row_of(["vault", "crypt", "cell", "cell"], "dwelling").to_json())
    (storey,) = data["storeys"]
    storey["rooms"][3] |= {"dressing": dressing, "turn": 90}
    storey["doors"][1]["lock"] = "red"
    storey["markers"] = [
        {"kind": "spawn", "room": "west", "point": [1, 6]},
        {"kind": "key", "room": "cell 3", "point": [2, 9], "name": "red"},
        {"kind": "goal", "room": "vault 1", "point": [2, 2]},
    ]
    return Plan.model_validate(data)


def crypt():
    """A collection that is in no scene, with a tomb a metre east of its origin."""
    mesh = bpy.data.meshes.new("Tomb")
    mesh.from_pydata([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], [], [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)])
    tomb, collection = bpy.data.objects.new("Tomb", mesh), bpy.data.collections.new("Crypt")
    tomb.location, collection.instance_offset = (21, 0, 0), (20, 0, 0)
    collection.objects.link(tomb)
    return collection


def tombs():
    instances = bpy.context.evaluated_depsgraph_get().object_instances
    return [tuple(np.round(one.matrix_world.translation, 3)) for one in instances if one.object.name == "Tomb"]


def test_markers_are_empties_and_a_locked_door_is_shut_and_names_its_key():
    build(dungeon(None))
    key, door = bpy.data.objects["S1 Key red"], bpy.data.objects["S1 Door vault 1 - west"]
    assert (key.type, tuple(key.location), key["floorplan_kind"], key["floorplan_name"]) == (
        "EMPTY",
        (2, 9, 0),
        "key",
        "red",
    )
    assert {"S1 Spawn west", "S1 Goal vault 1"} <= set(bpy.data.objects.keys())
    assert door["floorplan_lock"] == "red"
    assert math.degrees(door.rotation_euler.z) == pytest.approx(door["floorplan_shut_angle"], abs=0.01)


def test_a_dressing_is_instanced_at_the_centre_of_its_room_and_turned():
    crypt()
    build(dungeon(), warn=pytest.fail)
    assert tombs() == [(6, 3.5, 0)]
    build(dungeon(None))
    assert (tombs(), "Crypt" in bpy.data.collections) == ([], True)


def test_a_missing_dressing_is_explained_and_is_picked_up_once_it_is_there():
    warnings = []
    bpy.data.collections.new("Crypts")
    build(dungeon(), warn=warnings.append)
    assert len(warnings) == 1
    assert 'no collection "Crypt"' in warnings[0]
    assert 'Did you mean "Crypts"?' in warnings[0]
    crypt()
    build(dungeon(), warn=pytest.fail)
    assert len(tombs()) == 1


def test_a_building_cannot_be_its_own_dressing():
    warnings = []
    build(dungeon(None))
    build(dungeon("dwelling"), warn=warnings.append)
    assert "holds a generated building" in warnings[0]


def test_a_dressing_is_taken_from_a_library(tmp_path):
    bpy.data.libraries.write(str(tmp_path / "kit.blend"), {crypt()})
    bpy.ops.wm.read_factory_settings(use_empty=True)
    build(dungeon(), libraries=[tmp_path], warn=pytest.fail)
    assert tombs() == [(6, 3.5, 0)]


@pytest.mark.parametrize("target", [None, "godot"])
def test_markers_locks_and_dressings_reach_the_export(tmp_path, target):
    crypt()
    path = export(build(dungeon()), tmp_path / "dungeon.glb", target=target)
    assert tombs() == [(6, 3.5, 0)]
    extras = [node.get("extras", {}) for node in gltf_of(path)["nodes"]]
    assert sum(one.get("floorplan_part") == "marker" for one in extras) == 3
    assert {one.get("floorplan_lock") for one in extras} == {None, "red"}
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(path))
    bpy.context.view_layer.update()
    found = [obj for obj in bpy.data.objects if obj.name.startswith("Tomb") and obj.type == "MESH"]
    assert len(found) == (2 if target else 1)
    assert all(tuple(obj.matrix_world.translation) == pytest.approx((6, 3.5, 0), abs=1e-3) for obj in found)


def test_the_graph_has_the_lock_on_its_door_and_each_marker_in_its_room(tmp_path):
    export(build(dungeon(None)), tmp_path / "dungeon.glb", target="godot")
    graph = json.loads((tmp_path / "dungeon.rooms.json").read_text())
    rooms = [room["name"] for room in graph["rooms"]]
    (locked,) = (door for door in graph["doors"] if door["lock"])
    assert ([rooms[at] for at in locked["rooms"]], locked["hinges"]) == (["vault 1", "west"], ["S1_Hinge_vault_1_west"])
    (key,) = (marker for marker in graph["markers"] if marker["kind"] == "key")
    assert (key["name"], rooms[key["room"]], key["position"]) == (locked["lock"], "cell 3", [2, 0, -9])

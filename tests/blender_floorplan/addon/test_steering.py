"""The operators, fields and object moves by which a plan is edited in Blender."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import solver_core
from solver_core import by_id, check
from tests.briefs import rectangle, two_storeys
from tests.plans import three_rooms
from tests.revisions import changed, missing_from

bpy = pytest.importorskip("bpy")

from blender_floorplan.addon.scene.gathering import brief_of  # noqa: E402
from blender_floorplan.addon.scene.selection import Selection, picked, select  # noqa: E402
from blender_floorplan.addon.scene.showing import shown_plan  # noqa: E402
from blender_floorplan.addon.status import key_of, status_of  # noqa: E402

DOOR = "bedroom / living #1"


@pytest.fixture
def flat(load):
    building = load(json.loads(solver_core.furnish(three_rooms()).to_json()))
    yield building
    select(bpy.context, None)


@pytest.fixture
def fields(flat):
    return bpy.context.window_manager.floorplan_selection


def obj_of(one, part, level=0):
    facts = {"floorplan_id": one, "floorplan_part": part, "floorplan_storey": level}
    return next((obj for obj in bpy.data.objects if all(obj.get(key) == value for key, value in facts.items())), None)


def element(building, key, one, level=0):
    return by_id(getattr(shown_plan(building).storeys[level], key)).get(one)


def sound(building):
    """The plan on show, which must be valid, and be that of the brief in the sidebar."""
    plan = shown_plan(building)
    assert check(plan) == [] and list(missing_from(plan)) == [] and brief_of(building) == plan.brief
    assert not [obj.name for obj in bpy.data.objects if obj.name.startswith("Edited")]
    return plan


EDITS = {
    "set_door": {"id": DOOR, "segment": ((5, 1), (5, 1.9)), "hinge": 1},
    "set_window": {"segment": ((6, 7), (7, 7)), "sill": 1.2},
    "set_piece": {"model": "armchair", "centre": (2.5, 3.5), "facing": 45},
    "delete": {"sort": "piece", "id": "bedroom / bed #1"},
    "move_wall": {"start": (9, 0.5), "end": (9.5, 0.5)},
    "draw_wall": {"segment": ((1, 4.1), (2, 4.1)), "type": "dining"},
    "delete_wall": {"at": (7, 4)},
    "draw_room": {"polygon": json.dumps(rectangle(2, 1.5, 3, 5.5)), "type": "storage"},
    "swap_rooms": {"first": "bedroom", "second": "study"},
    "set_room": {"room": "study", "name": "den"},
    "set_finish": {"room": "study", "surface": "floor", "look": "#336699"},
    "insert_storey": {"below": True},
    "lock": {"sort": "room", "id": "study"},
}


@pytest.mark.parametrize("name", EDITS)
def test_each_edit_reaches_the_brief_and_outlasts_reopening_and_updating(ops, flat, tmp_path, name):
    before = shown_plan(flat)
    getattr(ops, name)(**EDITS[name])
    after = sound(flat)
    assert after.brief != before.brief
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    ops.generate(stay_close=True)
    assert sound(bpy.context.scene.floorplan.buildings[0]).storeys == after.storeys


def test_a_refused_edit_is_marked_and_leaves_the_plan_and_the_brief(ops, flat):
    before = shown_plan(flat), brief_of(flat), len(bpy.data.objects)
    with pytest.raises(RuntimeError, match='too little of "study"'):
        ops.edit(
            changes=json.dumps(
                [
                    {"action": "lock", "sort": "room", "id": "living"},
                    {"action": "move_wall", "start": [7, 4], "end": [7, 6.9]},
                ]
            )
        )
    assert (shown_plan(flat), brief_of(flat), len(bpy.data.objects)) == before and status_of(flat).marks


@pytest.mark.parametrize("in_the_list", [False, True])
def test_a_renamed_room_keeps_its_objects_with_their_materials_and_modifiers(ops, flat, in_the_list):
    ops.set_door(id=DOOR, hinge=1)
    floor, bed, marble = (
        obj_of("bedroom", "floor"),
        obj_of("bedroom / bed #1", "furniture"),
        bpy.data.materials.new("Marble"),
    )
    floor.material_slots[0].material, objects = marble, set(bpy.data.objects)
    bed.modifiers.new("Bevel", "BEVEL")
    if in_the_list:
        flat.storeys[0].rooms["bedroom"].name = "guest"
        ops.generate(stay_close=True)
    else:
        ops.set_room(room="bedroom", name="guest")
    sound(flat)
    assert set(bpy.data.objects) == objects and floor.data.materials[0] == marble and len(bed.modifiers) == 1
    assert (floor.name, floor["floorplan_room"], bed.name) == ("S1 Floor guest", "guest", "S1 Bed guest")


def test_a_remodelled_door_survives_being_shut_moved_and_widened(ops, flat):
    leaf = obj_of(DOOR, "door")
    leaf.data.vertices.add(1)
    count, turn, width = len(leaf.data.vertices), leaf.rotation_euler.z, leaf.dimensions.x
    flat.open_doors = False
    assert leaf.rotation_euler.z != turn
    ops.set_door(id=DOOR, segment=((5, 1), (5, 2)))
    sound(flat)
    assert obj_of(DOOR, "door") == leaf and len(leaf.data.vertices) == count
    assert leaf.location.y == pytest.approx(1, abs=0.03) and leaf.dimensions.x == pytest.approx(width + 0.2, abs=0.01)


def test_objects_go_up_with_their_storey_when_one_is_put_under_it(ops, flat):
    floor, marble = obj_of("study", "floor"), bpy.data.materials.new("Marble")
    floor.material_slots[0].material = marble
    ops.insert_storey(below=True)
    assert obj_of("study", "floor", 1) == floor and floor.data.materials[0] == marble
    assert floor.matrix_world.translation.z == pytest.approx(2.8) and floor.name == "S2 Floor study"
    assert [one["floorplan_storey"] for one in floor.users_collection] == [1]


def test_a_door_that_is_moved_as_an_object_takes_its_hole_along(ops, flat):
    obj_of(DOOR, "door").location.y -= 1.5
    ops.follow_objects()
    sound(flat)
    assert element(flat, "doors", DOOR).segment == ((5, 1.5), (5, 2.3))
    assert obj_of(DOOR, "door_frame").location.y == pytest.approx(1.9)
    walls = bpy.data.objects["S1 Walls"]
    assert [walls.ray_cast((4.5, y, 1), (1, 0, 0), distance=1)[0] for y in (1.9, 3.4)] == [False, True]


def test_moving_turning_scaling_and_deleting_objects_are_edits(ops, flat):
    before, window, desk = shown_plan(flat), obj_of("study #1", "window"), obj_of("study / desk #1", "furniture")
    window.location.z += 0.1
    window.scale.x = 0.5
    desk.location.xy, desk.rotation_euler.z = (2.5, 5.5), math.pi / 2
    bpy.data.objects.remove(obj_of("bedroom / bed #1", "furniture"))
    ops.follow_objects()
    after = sound(flat)
    assert element(flat, "windows", "study #1").segment == ((9, 5), (9, 6)) and window.scale.x == 1
    assert element(flat, "windows", "study #1").sill == pytest.approx(1.0)
    assert element(flat, "furniture", "study / desk #1").facing == 90 and desk.location.xy[:] == pytest.approx(
        (2.5, 5.5)
    )
    assert obj_of("bedroom / bed #1", "furniture") is None and changed(before, after, "rooms") == set()


def test_a_swung_leaf_a_copy_an_animated_or_outdoor_piece_and_a_cleared_storey_are_no_edits(ops, flat):
    obj_of(DOOR, "door").rotation_euler.z += 0.3
    bed = obj_of("bedroom / bed #1", "furniture")
    bed.location.x += 0.2
    bed.keyframe_insert("location")
    obj_of("living / sofa #1", "furniture").location.x -= 12
    copy = obj_of("study / desk #1", "furniture").copy()
    bpy.context.scene.collection.objects.link(copy)
    copy.location.x -= 4
    copy.select_set(True)
    bpy.context.view_layer.objects.active = copy
    assert picked(bpy.context) is None
    with pytest.raises(RuntimeError, match="No generated door"):
        ops.follow_objects()
    bpy.data.batch_remove([obj for obj in bpy.data.objects if obj.get("floorplan_storey") == 0 and obj.data])
    with pytest.raises(RuntimeError, match="No generated door"):
        ops.follow_objects()


def colour_at(x, y, way):
    walls = bpy.data.objects["S1 Walls"]
    return walls.data.materials[walls.data.polygons[walls.ray_cast((x, y, 2.4), (*way, 0))[3]].material_index].name


def test_one_wall_keeps_its_finish_when_it_moves_and_the_style_changes(ops, flat):
    bpy.data.materials.new("Marble")
    ops.set_finish(room="study", surface="wall", look="wet_wall")
    ops.set_finish(room="study", surface="wall", look="#AA3322", at=(7, 4.1))
    ops.set_finish(room="study", surface="ceiling", look="Marble")
    ops.move_wall(start=(7, 4), end=(7, 3.9))
    flat.style = "brick"
    assert [colour_at(7, 5, way) for way in ((0, -1), (0, 1), (1, 0))] == ["Paint #aa3322", *["Modern wet wall"] * 2]
    assert colour_at(7, 2, (0, 1)) == "Brick bedroom wall"
    assert obj_of("study", "ceiling").data.materials.keys() == ["Marble"]
    ops.set_finish(room="study", surface="ceiling")
    assert obj_of("study", "ceiling").data.materials.keys() == [obj_of("living", "ceiling").data.materials[0].name]


def test_an_unknown_finish_is_reported(ops, flat):
    ops.set_finish(room="study", surface="floor", look="wet_flor")
    assert any("wet_floor" in warning for warning in status_of(flat).warnings)


def test_clicking_an_object_selects_its_element_and_its_fields_edit_it(flat, fields):
    frame = obj_of(DOOR, "door_frame")
    frame.select_set(True)
    bpy.context.view_layer.objects.active = frame
    assert (picked(bpy.context).id, fields.door_kind, fields.opening_width) == (DOOR, "door", pytest.approx(0.8))
    fields.opening_width, fields.door_kind = 1, "opening"
    door = element(flat, "doors", DOOR)
    assert (math.dist(*door.segment), door.kind) == (pytest.approx(1), "opening") and picked(bpy.context).thing == door


def test_the_fields_of_a_wall_a_room_and_a_piece(flat, fields):
    select(bpy.context, Selection(key_of(flat), 0, "wall", at=(7, 4)))
    assert sorted([fields.clear_0, fields.clear_1]) == pytest.approx([2.8, 3.8])
    fields.clear_0 = wider = fields.clear_0 + 0.1
    assert fields.clear_0 == pytest.approx(wider)
    fields.side_1_colour = 1, 0, 0
    assert (fields.side_0_look, fields.side_1_look) == ("", "#ff0000")
    select(bpy.context, Selection(key_of(flat), 0, "piece", "bedroom / bed #1"))
    fields.width = 1.2
    assert fields.width == pytest.approx(1.2, abs=1e-3)
    select(bpy.context, Selection(key_of(flat), 0, "room", "study"))
    fields.room_name, fields.room_type, fields.floor_look = "den", "dining", "wet_floor"
    assert (fields.room_name, fields.room_type, fields.floor_look) == ("den", "dining", "wet_floor")
    sound(flat)


def test_a_lock_in_the_list_binds_every_solve_until_it_is_released(ops, flat):
    flat.storeys[0].planned["study"].locked, study = True, element(flat, "rooms", "study")
    for solve in ops.generate, ops.new_layout, ops.find_variants:
        solve()
        assert shown_plan(flat).storeys[0].room("study").polygon == study.polygon
    ops.release(sort="room", id="study")
    assert not brief_of(flat).storeys[0].keep and not flat.storeys[0].planned["study"].locked


def test_a_lock_in_the_list_outlasts_the_renaming_of_another_room(ops, flat):
    ops.set_door(id=DOOR, hinge=1)
    flat.storeys[0].planned["study"].locked = True
    flat.storeys[0].rooms["bedroom"].name = "guest"
    assert [room.name for room in brief_of(flat).storeys[0].keep.rooms] == ["study"]


def test_what_is_kept_can_be_released_although_it_cannot_be_met(ops, flat):
    ops.lock(sort="room", id="study")
    flat.storeys[0].outline.scale.x = 0.8
    with pytest.raises(RuntimeError, match="study"):
        ops.generate(stay_close=True)
    ops.release()
    ops.generate(stay_close=True)
    assert sound(flat).storeys[0].polygon.area == pytest.approx(0.8 * 63)


def test_removing_a_room_from_the_list_says_that_its_edits_go_too(ops, flat):
    ops.set_window(id="study #1", sill=1.2)
    flat.storeys[0].room_index = flat.storeys[0].rooms.find("study")
    ops.remove_item(list="rooms")
    assert '"study"' in status_of(flat).warnings[-1]
    ops.generate(stay_close=True)
    assert [room.name for room in sound(flat).storeys[0].rooms] == ["living", "bedroom"]


@pytest.mark.parametrize("stay_close", [False, True])
def test_adding_one_room_to_a_proposed_house_keeps_the_others(ops, load, stay_close):
    building = load({"storeys": [{"outline": rectangle(11, 9)}]})
    ops.generate()
    before = {room.name for room in shown_plan(building).storeys[0].rooms}
    ops.sketch(gesture="room", start=(2, 2), room_type="study")
    ops.generate(stay_close=stay_close)
    (new,) = {room.name for room in shown_plan(building).storeys[0].rooms if not room.kind.circulation} - before
    assert before <= {room.name for room in shown_plan(building).storeys[0].rooms} and new.startswith("study")


def test_marking_one_more_window_keeps_the_others(ops, flat):
    before = shown_plan(flat)
    ops.sketch(gesture="window", start=(7, 7))
    assert changed(before, sound(flat), "windows") == {"study +1"}


def test_rooms_and_walls_drawn_before_there_is_a_plan_are_completed(ops, load):
    building = load(two_storeys())
    ops.draw_room(polygon=json.dumps(rectangle(3, 3.5, 6, 4.5)), type="study")
    ops.draw_wall(storey=1, segment=((0, 4), (2.5, 4)))
    with pytest.raises(RuntimeError, match='overlaps "study"'):
        ops.draw_room(polygon=json.dumps(rectangle(3, 3, 5, 3)), type="toilet")
    ops.generate()
    assert sound(building).storeys[0].room("study").shape.bounds == (6, 4.5, 9, 8)


def test_a_plan_of_the_same_building_replaces_it(ops, flat, scene, tmp_path):
    ops.export_plan(filepath=(path := str(tmp_path / "for the client.json")))
    before, objects = shown_plan(flat), len(bpy.data.objects)
    ops.delete_wall(at=(7, 4))
    ops.import_file(filepath=path)
    assert (len(scene.floorplan.buildings), len(bpy.data.objects)) == (1, objects) and sound(flat) == before
    ops.import_file(filepath=path, as_new=True)
    assert len(scene.floorplan.buildings) == 2


def test_a_reference_image_is_scaled_about_the_first_point(ops, scene, tmp_path):
    image = bpy.data.images.new("scan", 30, 20)
    image.save(filepath=str(tmp_path / "scan.png"))
    ops.add_reference(filepath=str(tmp_path / "scan.png"))
    obj = bpy.data.objects["Reference scan"]
    ops.scale_reference(start=(1, 0), end=(5, 0), length=6)
    assert np.array(obj.matrix_world)[0] == pytest.approx([1.5, 0, 0, -0.5])
    ops.remove_reference()
    (tmp_path / "text.png").write_text("no picture")
    with pytest.raises(RuntimeError, match="no picture"):
        ops.add_reference(filepath=str(tmp_path / "text.png"))
    assert not scene.objects and list(bpy.data.images) == [image]


def test_a_file_of_version_1_keeps_its_objects_with_all_that_the_user_did_to_them(ops):
    """Blender 4.5 saved it. A floor has its own material, a leaf is remodelled, the bed raised and the study locked."""
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parent / "stored" / "format-1.blend"))
    building, objects = bpy.context.scene.floorplan.buildings[0], set(bpy.data.objects)
    floor, leaf, bed = (
        bpy.data.objects[f"S1 {name}"] for name in ("Floor study", "Door bedroom - living", "Bed bedroom")
    )
    corner = leaf.data.vertices[0].co.z
    building.open_doors = False
    ops.set_room(room="study", name="den")
    ops.set_door(id=DOOR, segment=((5, 2.9), (5, 3.7)))
    assert [room.name for room in sound(building).brief.storeys[0].keep.rooms] == ["den"]
    assert set(bpy.data.objects) == objects and (floor.name, floor.data.materials[0].name) == ("S1 Floor den", "Marble")
    assert (leaf.data.vertices[0].co.z, leaf.location.y, bed.location.z) == pytest.approx((corner, 2.9, 0.25))
    with pytest.raises(RuntimeError, match="No generated door"):
        ops.follow_objects()

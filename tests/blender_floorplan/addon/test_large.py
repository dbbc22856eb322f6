import json

import pytest

import solver_core
from blender_floorplan.addon.presets.large import large_presets
from solver_core import Brief
from tests.briefs import cottage, rectangle

bpy = pytest.importorskip("bpy")


def tree(rooms):
    return [{room["name"]: tree(room["rooms"])} if "rooms" in room else room["name"] for room in rooms]


@pytest.fixture
def office(load):
    rooms = [{"name": name, "type": "office"} for name in "abcd"]
    rooms = [rooms[0], {"name": "wing", "rooms": rooms[1:3]}, rooms[3]]
    return load({"building": "office", "storeys": [{"outline": rectangle(20, 12), "rooms": rooms}]})


@pytest.fixture
def after(office, exported):
    """Runs an operator on the row of that name, and gives the tree of rooms."""

    def edited(name, operator, **arguments):
        office.storeys[0].room_index = office.storeys[0].rooms.find(name)
        operator(**arguments)
        return tree(exported()["storeys"][0]["rooms"])

    return edited


@pytest.mark.parametrize("preset", large_presets())
def test_a_large_preset_starts_a_building_that_is_its_brief(ops, exported, preset):
    ops.apply_preset(preset=preset)
    assert Brief.model_validate(exported()) == large_presets()[preset].model_copy(update={"name": None})


def test_a_preset_fills_a_drawn_outline_with_more_rooms_of_the_same_size_and_generates(ops, load, exported):
    from blender_floorplan.addon.scene.showing import shown_plan

    building = load({"storeys": [{"outline": rectangle(63, 14)}]})
    building.furnish = False
    ops.apply_preset(preset="office")
    offices = [room for room in Brief.model_validate(exported()).storeys[0].leaves() if room.type == "office"]
    assert (building.use, len(offices), {room.area for room in offices}) == ("office", 20, {18})
    ops.generate()
    assert not solver_core.check(shown_plan(building))
    assert "Modern flat roof" in bpy.data.objects["S1 Roof"].data.materials


def test_a_tower_preset_adds_its_storeys_and_a_house_preset_takes_its_mix_away(ops, house, exported):
    ops.apply_preset(preset="tower")
    assert [len(exported()[key]) for key in ("storeys", "units")] == [16, 2]
    ops.apply_preset(preset="two_storeys")
    assert not {"building", "units", "circulation"} & set(exported())


def test_a_block_is_told_how_to_get_rooms_that_cannot_be_suggested(ops, load):
    load({"building": "apartments", "storeys": [{"outline": rectangle(70, 18)}]})
    with pytest.raises(RuntimeError, match="Leave the list empty"):
        ops.apply_preset(preset="suggested")


def test_the_mix_the_circulation_and_the_player_are_edited_in_fields(ops, scene, load, exported):
    scene.unit_settings.scale_length = 0.01
    building = load({"building": "apartments", "storeys": [{"outline": rectangle(30, 15)}]})
    for _ in range(3):
        ops.add_unit()
    ops.remove_unit()
    building.units[1].bedrooms, building.units[1].area_shown = 3, 90 * 100**2
    building.circulation.use_lifts, building.circulation.lifts = True, 0
    building.circulation.use_width, building.circulation.width_shown = True, 220
    building.dimensions.use_player, building.player.radius_shown = True, 50
    found = exported()
    assert found["units"] == [{"name": "flat", "area": 55}, {"name": "flat 2", "area": 90, "bedrooms": 3}]
    assert (found["circulation"], found["dimensions"]) == ({"width": 2.2, "lifts": 0}, {"player": {"radius": 0.5}})
    building.use = "office"
    assert "units" not in exported()


@pytest.mark.parametrize("player", [{}, {"radius": 0.6, "height": 2.5}])
def test_a_player_leaves_the_stated_dimensions_as_they_were(load, exported, player):
    building = load(cottage() | {"dimensions": {"door_width": 0.9, "player": player}})
    assert exported()["dimensions"] == {"door_width": 0.9, "player": player}
    building.dimensions.use_player = False
    assert exported()["dimensions"] == {"door_width": 0.9}


def test_rooms_and_zones_move_in_and_out_of_zones(ops, after):
    assert after("d", ops.nest_room) == ["a", {"wing": ["b", "c", "d"]}]
    assert after("b", ops.add_zone) == ["a", {"wing": [{"zone": ["b"]}, "c", "d"]}]
    assert after("d", ops.nest_room) == ["a", {"wing": [{"zone": ["b", "d"]}, "c"]}]
    assert after("b", ops.add_room, type="toilet") == ["a", {"wing": [{"zone": ["b", "d", "toilet"]}, "c"]}]
    assert after("zone", ops.nest_room, out=True) == ["a", {"wing": ["c"]}, {"zone": ["b", "d", "toilet"]}]
    assert after("zone", ops.move_room, step=-1) == ["a", {"zone": ["b", "d", "toilet"]}, {"wing": ["c"]}]
    assert after("wing", ops.remove_item, list="rooms") == ["a", {"zone": ["b", "d", "toilet"]}, "c"]
    assert after("zone", ops.move_room, step=1) == ["a", "c", {"zone": ["b", "d", "toilet"]}]


def test_zones_nest_to_any_depth(ops, after, load, exported):
    for _ in range(20):
        found = after("a", ops.add_zone)
    assert json.dumps(found[0]).count("zone") == 20
    load(data := exported())
    assert exported() == data


def test_a_move_that_has_no_zone_and_an_empty_zone_are_explained(ops, office, after):
    with pytest.raises(RuntimeError, match='no zone above "a"'):
        after("a", ops.nest_room)
    with pytest.raises(RuntimeError, match='"d" is in no zone'):
        after("d", ops.nest_room, out=True)
    after("b", ops.remove_item, list="rooms")
    with pytest.raises(RuntimeError, match='The zone "wing" is empty'):
        after("c", ops.nest_room, out=True)


def test_a_folded_zone_hides_its_rooms_in_the_list(office):
    from blender_floorplan.addon.scene.zones import folded_away

    office.storeys[0].rooms["wing"].folded = True
    assert folded_away(office.storeys[0].rooms) == [False, False, True, True, False]


def test_a_long_list_has_one_bubble_for_each_entry(ops, scene):
    from blender_floorplan.addon.scene.sketch import sketch_of

    ops.apply_preset(preset="supermarket")
    assert [bubble.count for bubble in sketch_of(scene.floorplan.buildings[0], 0).bubbles] == [1, 1, 14, 18, 10, 8]


def test_a_storey_is_repeated_without_its_entrance(ops, load, exported):
    (ground,) = cottage(holes=[rectangle(1, 1, 3, 3)])["storeys"]
    top = {"outline": rectangle(5, 7)}
    load({"storeys": [ground, top]})
    ops.repeat_storey(times=2)
    upper = {key: value for key, value in ground.items() if key != "entrance"}
    assert exported()["storeys"] == [ground, upper, upper, top]
    with pytest.raises(RuntimeError, match="at most 196 more"):
        ops.repeat_storey(times=197)


def test_an_export_for_an_engine_is_repeated_to_the_same_place_after_reopening(ops, house, tmp_path):
    house.furnish, house.engine = False, "unreal"
    assert not ops.export_engine.poll()
    ops.generate()
    with pytest.raises(RuntimeError, match="Name a file"):
        ops.export_engine()
    ops.export_engine(filepath=str(tmp_path / "game" / "level.glb"))
    (tmp_path / "game" / "level.fbx").unlink()
    del house.root.users_collection[0]["floorplan_source"]
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    ops.export_engine()
    assert (tmp_path / "game" / "level.fbx").is_file()
    bpy.context.scene.floorplan.buildings[0].engine = "unity"
    with pytest.raises(RuntimeError, match="Name a file"):
        ops.export_engine()

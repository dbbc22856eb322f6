import pytest

import solver_core
from blender_floorplan.addon.presets import presets
from tests.briefs import cottage, rectangle

bpy = pytest.importorskip("bpy")


@pytest.mark.parametrize("preset", presets())
def test_every_preset_fills_a_drawn_outline_and_solves(ops, load, preset):
    from blender_floorplan.addon.scene.rooms import area_asked, area_available
    from blender_floorplan.addon.scene.showing import shown_plan

    _, _, width, depth = presets()[preset].storeys[0].polygon.bounds
    outline = [[0, 0], [width + 2, 0], [width + 2, depth - 2], [width - 1, depth - 2], [width - 1, depth], [0, depth]]
    building = load({"storeys": [{"outline": outline}]})
    building.furnish = False
    ops.apply_preset(preset=preset)
    for level, storey in enumerate(building.storeys):
        assert area_asked(storey) == pytest.approx(area_available(building, level), abs=0.5)
    ops.generate()
    assert len(shown_plan(building).storeys) == len(presets()[preset].storeys)
    assert not solver_core.check(shown_plan(building))


def test_a_preset_without_an_outline_starts_a_building(ops, exported):
    ops.apply_preset(preset="studio")
    assert solver_core.Brief.model_validate(exported()).storeys == presets()["studio"].storeys


def test_suggested_rooms_replace_the_list(ops, house):
    ops.apply_preset(preset="suggested")
    assert {"living", "kitchen", "bathroom", "bedroom"} <= {room.type for room in house.storeys[0].rooms}
    assert "hall" not in house.storeys[0].rooms


def test_a_new_storey_takes_the_outline_and_ducts_and_outlives_the_one_below(ops, load, exported):
    duct = {"type": "duct", "polygon": rectangle(1, 1, 2, 2)}
    building = load(cottage(fixed=[duct]))
    ops.add_storey()
    building.storey_index = 0
    ops.remove_storey()
    assert exported()["storeys"] == [{"outline": rectangle(9, 7), "fixed": [duct]}]
    assert not ops.remove_storey.poll()


def test_lists_edit_rooms_zones_links_and_points(ops, house, exported):
    storey = house.storeys[0]
    ops.add_room(type="bedroom")
    ops.edit_covers()
    storey.rooms[-1].covers[0].xy_shown = 1, 2
    ops.add_link()
    ops.edit_choices()
    with pytest.raises(RuntimeError, match="a link names no room"):
        exported()
    storey.links[0].ends[2].room = "living"
    ops.add_room(type="study")
    storey.rooms[-1].type, storey.rooms[-1].name, storey.rooms[-2].nesting = "zone", "wing", 1
    ops.move_room(step=-1)
    found = exported()["storeys"][0]
    assert found["rooms"][-1] == {
        "name": "wing",
        "rooms": [{"name": "bedroom 2", "type": "bedroom", "covers": [[1, 2]]}],
    }
    assert found["connect"] == [["bedroom 2", ["hall", "living"]]]
    storey.room_index = 0
    ops.remove_item(list="rooms")
    ops.remove_item(list="marks")
    found = exported()["storeys"][0]
    assert found["connect"] == [["bedroom 2", "living"]] and "entrance" not in found


def test_removing_a_building_that_was_never_built_leaves_nothing(ops, scene, house):
    ops.remove_building()
    assert not (scene.floorplan.buildings or scene.objects or scene.collection.children)


def test_whatever_changes_the_file_is_one_undo_step_and_everything_has_a_tooltip(ops):
    from blender_floorplan.addon.registration import CLASSES

    operators = [cls for cls in CLASSES if issubclass(cls, bpy.types.Operator)]
    without_undo = {
        cls.bl_idname.partition(".")[2] for cls in operators if "UNDO" not in getattr(cls, "bl_options", ())
    }
    write_other_files = {"export_brief", "export_plan", "export_other", "add_plan_to_library", "add_folder_to_library"}
    # These start an edit, whose own operator makes the undo step.
    without_undo -= {"pull", "flip_selection", "delete_selection", "trace_room"}
    assert without_undo == {
        "pick_edit_tool",
        "cancel",
        "list_asset_library",
        "pick_tool",
        "export_spec",
        "export_room_types",
        "export_streets",
        *write_other_files,
    }
    assert all(getattr(ops, cls.bl_idname.partition(".")[2]).get_rna_type().description for cls in operators)
    groups = [cls for cls in CLASSES if issubclass(cls, bpy.types.PropertyGroup)]
    labelled = [
        one for cls in groups for one in cls.bl_rna.properties if one.name not in (one.identifier, "RNA", "Name")
    ]
    assert len(labelled) > 50
    assert [one.identifier for one in labelled if not one.description] == []

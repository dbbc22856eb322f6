import json
import math

import pytest

import solver_core
from tests.briefs import cottage, two_storeys
from tests.plans import three_rooms

bpy = pytest.importorskip("bpy")

from blender_floorplan.addon.scene.showing import shown_plan  # noqa: E402
from blender_floorplan.addon.status import status_of  # noqa: E402
from blender_floorplan.worker.client import WORKER  # noqa: E402


def parts(part):
    return [obj for obj in bpy.context.scene.objects if obj.get("floorplan_part") == part]


def floor_of(name):
    return next(obj for obj in parts("floor") if obj["floorplan_room"] == name)


def shapes(building):
    return {room.name: room.shape for room in shown_plan(building).storeys[0].rooms}


@pytest.fixture
def built(ops, house):
    ops.generate()
    return house


def test_generate_builds_a_valid_furnished_house(built):
    assert not solver_core.check(shown_plan(built))
    assert (
        {obj["floorplan_room"] for obj in parts("floor")} == set(built.storeys[0].planned.keys()) == set(shapes(built))
    )
    assert {"bed", "sofa", "toilet"} <= {obj["floorplan_kind"] for obj in parts("furniture")}


def test_a_failure_names_its_rooms_and_keeps_the_last_building(ops, built):
    before = built.variants[0].plan, set(bpy.context.scene.objects)
    living = built.storeys[0].rooms["living"]
    living.use_area_range, living.area_range = True, (60, 70)
    with pytest.raises(RuntimeError, match="living"):
        ops.generate()
    assert "living" in status_of(built).failure and "living" in status_of(built).conflicts
    assert (built.variants[0].plan, set(bpy.context.scene.objects)) == before
    living.use_area_range = False
    ops.generate()
    assert not status_of(built).failure


def test_next_variant_solves_anew_and_previous_goes_back(ops, built):
    first = built.variants[0].plan
    assert not ops.previous_variant.poll()
    ops.next_variant()
    assert shown_plan(built).seed == 1
    ops.previous_variant()
    assert shown_plan(built).to_json() == first
    ops.next_variant()
    assert (len(built.variants), built.variant_index) == (2, 1)


def test_variants_come_best_first_with_pictures_and_follow_the_weights(ops, house):
    from blender_floorplan.addon.panels.thumbnails import picture_of
    from blender_floorplan.addon.scene.scoring import score_of

    house.variants_wanted = 2
    ops.find_variants()
    first, second = (score_of(house, variant) for variant in house.variants)
    assert first.total >= second.total and len(first.parts) == 6
    picture = picture_of(shown_plan(house))
    ops.show_variant(index=1)
    assert 0.5 < picture[:, :, 3].mean() < 0.8
    assert (picture != picture_of(shown_plan(house))).any(axis=2).mean() > 0.1
    for name in first.parts:
        setattr(house.weights, name, name == "areas")
    assert score_of(house, house.variants[0]).total == pytest.approx(first.parts["areas"], abs=0.1)


@pytest.fixture
def known(load):
    return load(json.loads(three_rooms().to_json()))


def test_locked_rooms_stay_while_the_rest_change_places(ops, known):
    before = shapes(known)
    known.storeys[0].planned["living"].locked = True
    ops.solve_unlocked()
    assert shapes(known)["living"].equals(before["living"]) and not solver_core.check(shown_plan(known))
    assert shapes(known)["study"].centroid.y < shapes(known)["bedroom"].centroid.y
    assert not any(room.near for room in shown_plan(known).brief.storeys[0].rooms)
    known.storeys[0].planned["study"].locked = True
    with pytest.raises(RuntimeError, match="Unlock at least two"):
        ops.solve_unlocked()


def test_rooms_that_the_solver_chose_can_be_locked_too(ops, load):
    building = load(cottage(rooms=[]))
    ops.generate()
    before = shapes(building)
    building.storeys[0].planned["living"].locked = True
    ops.solve_unlocked()
    assert shapes(building).keys() == before.keys() and shapes(building)["living"].equals(before["living"])
    assert not solver_core.check(shown_plan(building))
    building.storeys[0].outline.scale.x = 1.2
    with pytest.raises(RuntimeError, match="outline has changed"):
        ops.solve_unlocked()


def test_refining_follows_the_edited_brief_and_spares_locked_neighbours(ops, known):
    with pytest.raises(RuntimeError, match="Tick some"):
        ops.refine_selected()
    before, storey = shapes(known), known.storeys[0]
    storey.planned["living"].locked = True
    storey.rooms["bedroom"].area, storey.rooms["study"].area = 18, 10
    floor_of("bedroom").select_set(True)
    ops.refine_selected()
    assert shapes(known)["bedroom"].area == pytest.approx(18, abs=0.7)
    assert shapes(known)["living"].equals(before["living"])
    ops.add_room()
    with pytest.raises(RuntimeError, match="room list of storey 1 has changed"):
        ops.refine_selected()


def test_meshes_and_furniture_follow_a_dragged_partition(ops, known):
    width = floor_of("living").dimensions.x
    ops.sketch(gesture="partition", start=(5, 1), end=(4.4, 1))
    assert floor_of("living").dimensions.x == pytest.approx(width - 0.6, abs=1e-3)
    assert not solver_core.check(shown_plan(known))
    assert {"sofa", "bed", "desk"} <= {obj["floorplan_kind"] for obj in parts("furniture")}


def test_staying_close_changes_little(ops, built):
    ops.next_variant()
    before = shapes(built)
    built.seed, built.storeys[0].rooms["living"].area, built.storeys[0].rooms["bedroom"].area = 7, 24, 16
    ops.generate(stay_close=True)
    assert sum((shape & before[name]).area for name, shape in shapes(built).items()) > 0.85 * 63


def test_style_roof_and_furniture_change_without_the_solver(built):
    WORKER.stop()
    before, height = shapes(built), parts("roof")[0].dimensions.z
    built.style, built.roof, built.furnish = "brick", "flat", False
    assert any(slot.material.name.startswith("Brick") for slot in parts("wall")[0].material_slots)
    assert parts("roof")[0].dimensions.z < height and not parts("furniture")
    built.furnish = True
    assert parts("furniture") and shapes(built) == before and WORKER.process_id is None
    built.style = "from_file"
    assert "Choose a style file" in status_of(built).failure and parts("wall")


def test_views_hide_the_roof_or_other_storeys_but_never_show_what_the_user_hid(ops, load):
    building = load(two_storeys())
    ops.generate()
    assert not any(obj.visible_get() for obj in parts("roof"))
    building.view = "storey"
    assert {obj["floorplan_storey"] for obj in parts("wall") if obj.visible_get()} == {0}
    building.storey_index = 1
    assert {obj["floorplan_storey"] for obj in parts("wall") if obj.visible_get()} == {1}
    window = next(obj for obj in parts("window") if obj.visible_get())
    window.hide_set(True)
    building.view = "whole"
    assert [obj for obj in bpy.context.scene.objects if not obj.visible_get()] == [window]


def test_each_building_moves_alone_and_is_rebuilt_where_it_stands(ops, scene, built, load):
    first = built.variants[0].plan
    second = load(cottage())
    second.root.location, second.root.rotation_euler.z = (30, 5, 0), math.pi / 2
    ops.generate()
    assert second.variants[0].plan == first
    assert sorted(obj.matrix_world.translation[:] for obj in parts("wall")) == [(0, 0, 0), (30, 5, 0)]


def test_deleting_the_whole_house_loses_neither_outline_nor_place(ops, built):
    built.root.location.x, built.view, first = 12, "whole", built.variants[0].plan
    for obj in bpy.context.scene.objects:
        obj.select_set("floorplan_part" in obj)
    bpy.context.view_layer.update()
    bpy.ops.object.delete()
    ops.generate()
    assert built.variants[0].plan == first
    assert parts("wall")[0].matrix_world.translation.x == 12

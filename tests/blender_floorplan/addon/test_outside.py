import math

import pytest

from tests.briefs import two_storeys

bpy = pytest.importorskip("bpy")


def part(kind):
    return next(obj for obj in bpy.data.objects if obj.get("floorplan_part") == kind)


def test_the_roof_s_fields_and_the_site_rebuild_without_solving(house, ops):
    ops.generate()
    plan = house.variants[0].plan
    house.roof, house.use_pitch, house.pitch = "gabled", True, math.radians(20)
    low = part("roof").dimensions.z
    house.pitch, house.site = math.radians(45), True
    bpy.context.view_layer.update()
    assert part("roof").dimensions.z > low + 1.5 and part("site") and house.variants[0].plan == plan


def test_a_picture_is_set_up_for_each_view_with_one_camera_and_sun(house, ops, scene):
    ops.generate()
    scene.world = bpy.data.worlds.new("Mine")
    ops.set_up_picture(view="cut_away")
    assert part("roof").hide_render and scene.camera.location.z > 5
    ops.set_up_picture(view="inside")
    x, y, z = scene.camera.location
    assert not part("roof").hide_render and 0 < x < 9 and 0 < y < 7 and z == pytest.approx(1.45)
    ops.set_up_picture(view="outside")
    assert scene.camera.location.y < -5 and bpy.data.worlds["Mine"].use_fake_user
    assert [sum(obj.type == kind for obj in scene.objects) for kind in ("CAMERA", "LIGHT")] == [1, 1]


def test_the_view_of_an_upper_storey_shows_the_flight_that_arrives_there(load, ops):
    building = load(two_storeys())
    ops.generate()
    building.storey_index, building.view = 1, "storey"
    assert not part("stairs").hide_get() and bpy.data.objects["S1 Walls"].hide_get()

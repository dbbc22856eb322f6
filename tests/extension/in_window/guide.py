"""Runs inside Blender: the steps of docs/getting-started.md, with the mouse. Each function is named for its heading."""

import math
import sys
from importlib import import_module
from pathlib import Path

import bpy
import numpy as np
import shapely
from mathutils import Euler

from solver_core import by_id, check
from solver_core.parts.wall_runs import runs_near

sys.path.append(str(Path(__file__).parent))
import hands
from hands import click, click_sidebar, drag, idle, invoke, open_sidebar, press, screenshot, settle, type_in, until

MODULE = "bl_ext.user_default.floorplan"
status_of = import_module(f"{MODULE}.addon.status").status_of
brief_of = import_module(f"{MODULE}.addon.scene.gathering").brief_of
shown_plan = import_module(f"{MODULE}.addon.scene.showing").shown_plan
picked = import_module(f"{MODULE}.addon.scene.selection").picked
label_point = import_module(f"{MODULE}.addon.scene.sketch").label_point

# Pixels from the top of the sidebar.
DRAW_BUTTON, MAIN_BUTTON = 70, 192


def building():
    return bpy.context.scene.floorplan.buildings[0]


def plan():
    return shown_plan(building())


def storey():
    return plan().storeys[building().storey_index]


def fields():
    return bpy.context.window_manager.floorplan_selection


def middle(element):
    return np.mean(getattr(element, "segment", None) or element.polygon, axis=0)


def piece(kind, room):
    return next(pair for pair in by_id(storey().furniture).items() if kind in pair[1].kind and pair[1].room == room)


def object_of(one, part):
    facts = {"floorplan_id": one, "floorplan_part": part, "floorplan_storey": building().storey_index}
    return next((obj for obj in bpy.data.objects if all(obj.get(key) == value for key, value in facts.items())), None)


def spots(shape, taken, step=0.1):
    """Points along a line, or on a grid in a room, those furthest from all that is taken first."""
    if shape.area:
        left, bottom, right, top = shape.bounds
        points = [shapely.Point(x, y) for x in np.arange(left, right, step) for y in np.arange(bottom, top, step)]
        points, taken = [point for point in points if shape.contains(point)], [*taken, shape.boundary]
    else:
        points = [line.interpolate(at) for line in shapely.get_parts(shape) for at in np.arange(0, line.length, step)]
    return [np.array(point.coords[0]) for point in sorted(points, key=shapely.union_all(taken).distance, reverse=True)]


def bare_floor(name):
    leaves = [shapely.LineString(door.segment).buffer(0.9) for door in storey().doors_of(name)]
    return spots(storey().room(name).shape, [*leaves, *(shapely.Polygon(one.polygon) for one in storey().furniture)])[0]


def bare_wall(name, other):
    """A point on a room's wall, away from doors, windows and corners, and the way out of the room from there."""
    shape = storey().room(name).shape
    beyond = storey().room(other).shape if other else storey().polygon.boundary
    taken = [shapely.LineString(one.segment) for one in (*storey().doors, *storey().windows)]
    taken += [shapely.MultiPoint(room.polygon) for room in storey().rooms]
    point = spots(shapely.line_merge(shape.boundary & beyond.buffer(0.001)), taken)[0]
    way = runs_near(storey(), tuple(point))[0].along[::-1] * (1, -1)
    return point, -way if shapely.contains_xy(shape, *(point + 0.1 * way)) else way


def neighbour(name, *types):
    """The room of one of these types that shares most wall with this one."""
    shape = storey().room(name).shape.buffer(0.01)
    return max(
        (room for room in storey().rooms if room.type in types and room.name != name),
        key=lambda room: (room.shape & shape).area,
    ).name


def change(*gestures):
    """Make gestures that are one edit, and wait for it. It must leave a valid plan, and be one undo step."""
    before = plan()
    for gesture in gestures:
        yield from gesture
    yield from until(lambda: idle() and (plan() != before or status_of(building()).failure), "the edit")
    assert not status_of(building()).failure, status_of(building()).failure
    after = plan()
    assert check(after) == [] and brief_of(building()) == after.brief
    for redo, expected in (False, before), (True, after):
        yield from press("Z", ctrl=True, shift=redo)
        yield from settle(6)
        assert idle() and plan() == expected, f"{'Redo' if redo else 'Undo'} gave another plan."


def set_field(name, value):
    with hands.in_viewport():
        setattr(fields(), name, value)
    yield


def take(mode):
    yield from invoke("pick_edit_tool", mode=mode)


def trace_the_outer_walls():
    yield from open_sidebar()
    scan, pixels = bpy.data.images.new("scan", 150, 120), np.ones((120, 150, 4), np.float32)
    pixels[24:96, 30:120, :3], pixels[26:94, 32:118, :3] = 0, 1
    scan.pixels.foreach_set(pixels.ravel())
    scan.save(filepath=(path := str(Path.home() / "scan.png")))
    with hands.in_viewport():
        bpy.ops.floorplan.add_reference(filepath=path)
    yield from invoke("scale_reference")
    yield from settle()
    for corner in (-4.5, -3.6), (4.5, -3.6):
        yield from click(corner)
    yield from type_in("10")
    yield from press("RET")
    picture = bpy.data.objects["Reference scan"]
    assert abs(picture.scale.x - 10 / 9) < 0.01
    picture.location.xy = 5, 4
    yield from click_sidebar(DRAW_BUTTON)
    view = hands.region().data
    view.view_distance, view.view_location = 15.5, (6.8, 4, 0)
    yield from settle()
    for corner in (0, 0), (10, 0), (10, 8):
        yield from click(corner)
    yield from hands.move(hands.pixel_of((0, 8)))
    yield from screenshot("guide-outline")
    for corner in (0, 8), (0, 0):
        yield from click(corner)
    assert brief_of(building()).storeys[0].outline == ((0, 0), (10, 0), (10, 8), (0, 8))
    yield from invoke("remove_reference")


def generate_a_house():
    yield from invoke("apply_preset", preset="two_storeys")
    yield from settle(8)
    yield from click_sidebar(MAIN_BUTTON)
    yield from until(lambda: idle() and building().variants, "the house")
    assert len(plan().storeys) == 2
    yield from take("select")


def move_and_flip_a_door():
    one, door = next(pair for pair in by_id(storey().doors).items() if "study" in pair[1].rooms)
    run, rooms = runs_near(storey(), tuple(middle(door)))[0], storey().rooms
    way = run.along * np.sign((run.ends.mean(axis=0) - middle(door)) @ run.along or 1)
    yield from change(drag(middle(door), middle(door) + 0.3 * way, picture="guide-door"))
    moved = by_id(storey().doors)[one]
    assert math.dist(middle(moved), middle(door)) > 0.02 and storey().rooms == rooms
    yield from change(press("F"))
    assert by_id(storey().doors)[one].hinge == 1 - moved.hinge
    yield from screenshot("guide-selected")


def add_a_window_and_widen_it():
    point, _ = bare_wall("living", None)
    before = storey().windows
    yield from take("window")
    yield from change(click(point))
    assert storey().windows[:-1] == before
    yield from take("select")
    ends = np.array(storey().windows[-1].segment)
    yield from change(drag(ends[1], ends[1] + 0.2 * (ends[1] - ends[0]), typed="1.4"))
    assert abs(math.dist(*storey().windows[-1].segment) - 1.4) < 0.01


def move_walls():
    point, way = bare_wall("kitchen", "living")
    area, upstairs = storey().room("kitchen").shape.area, plan().storeys[1]
    yield from change(drag(point, point + 0.6 * way, picture="guide-wall", typed="0.3"))
    assert storey().room("kitchen").shape.area > area + 0.3 and plan().storeys[1] == upstairs
    point, way = bare_wall("living", None)
    yield from change(drag(point, point + 0.8 * way, typed="0.5"))
    assert all(round(one.polygon.area, 1) in (84, 85) for one in plan().storeys)
    stairs = storey().room("stairs").shape
    yield from click(np.add(stairs.centroid.coords[0], (0.3, 0.3)))
    assert picked(bpy.context).thing.name == "stairs"
    point, way = bare_wall("stairs", neighbour("stairs", "hall", "living", "kitchen", "study"))
    yield from change(drag(point, point + 0.5 * way, typed="0.1"))
    assert all(one.room("stairs").shape.area > stairs.area + 0.1 for one in plan().storeys)


def arrange_the_furniture():
    yield from take("piece")
    yield from change(click(bare_floor("living")))
    yield from take("select")
    one, chair = picked(bpy.context).id, picked(bpy.context).thing
    assert chair.kind == "armchair"
    yield from change(press("R"), type_in("90"), press("RET"))
    assert by_id(storey().furniture)[one].facing == (chair.facing - 90) % 360
    one, desk = piece("desk", "study")
    corner = 0.1 * middle(desk) + 0.9 * np.array(desk.polygon[0])
    yield from click(corner)
    assert picked(bpy.context).id == one
    yield from change(press("X"))
    assert object_of(one, "furniture") is None


def use_blenders_own_tools():
    yield from press("ESC")
    one, window = list(by_id(storey().windows).items())[-1]
    with hands.in_viewport():
        bpy.ops.object.select_all(action="DESELECT")
        object_of(one, "window").select_set(True)
        bpy.context.view_layer.objects.active = object_of(one, "window")
        bpy.ops.ed.undo_push(message="Select")
    yield from change(press("G"), press("Z"), type_in("0.1"), press("RET"))
    assert by_id(storey().windows)[one].head == 2.25 and by_id(storey().windows)[one].segment == window.segment
    one, _ = next(pair for pair in by_id(storey().furniture).items() if pair[1].id and pair[1].kind == "armchair")
    yield from click(middle(by_id(storey().furniture)[one]))
    assert bpy.context.selected_objects == [object_of(one, "furniture")]
    yield from change(press("DEL"))
    assert one not in by_id(storey().furniture)


def split_and_merge_rooms():
    building().storey_index = 1
    with hands.in_viewport():
        bpy.ops.ed.undo_push(message="Storey")
    names, shape = {room.name for room in storey().rooms}, storey().room("main bedroom").shape
    doors = shapely.MultiLineString([door.segment for door in storey().doors_of("main bedroom")])
    left, bottom, right, top = shape.bounds
    across = [[(x, bottom + 0.5), (x, top - 0.5)] for x in (left + 1.4, right - 1.4)]
    along = [[(left + 0.5, y), (right - 0.5, y)] for y in (bottom + 1.4, top - 1.4)]
    start, end = max(
        across if right - left > top - bottom else along, key=lambda line: shapely.LineString(line).distance(doors)
    )
    yield from take("wall")
    yield from change(drag(start, end, picture="guide-split", typed="1.3"))
    (new,) = {room.name for room in storey().rooms} - names
    yield from take("select")
    assert picked(bpy.context).thing.name == new
    yield from change(set_field("room_type", "wardrobe"))
    yield from change(set_field("room_name", "dressing"))
    assert storey().room("dressing").type == "wardrobe"
    yield from click(bare_wall("store", neighbour("store", "bedroom", "landing", "bathroom"))[0])
    yield from change(press("X"))
    assert "store" not in {room.name for room in storey().rooms}


def swap_two_rooms():
    first, second = (storey().room(name) for name in ("bedroom 1", "bedroom 2"))
    yield from take("swap")
    yield from change(drag(*(label_point(room.polygon, ()) for room in (first, second))))
    assert storey().room("bedroom 1").shape.equals(second.shape)


def give_a_room_its_own_finish():
    yield from take("select")
    yield from click(bare_floor("main bedroom"))
    yield from change(set_field("floor_look", "soft_floor"))
    assert object_of("main bedroom", "floor").data.materials[0].name == "Modern soft floor"
    yield from screenshot("guide-room")
    yield from click(bare_wall("main bedroom", None)[0])
    yield from change(set_field("side_0_colour", (0.2, 0.4, 0.6)))
    assert "Paint #336699" in bpy.data.objects["S2 Walls"].data.materials


def draw_a_room():
    building().storey_index = 0
    with hands.in_viewport():
        bpy.ops.ed.undo_push(message="Storey")
    study = storey().room("study").shape
    doors = shapely.MultiLineString([door.segment for door in storey().doors_of("study")])
    x, y = max(study.exterior.coords, key=lambda corner: shapely.Point(corner).distance(doors))
    dx, dy = (math.copysign(1.5, to - at) for to, at in zip(study.centroid.coords[0], (x, y)))
    corners = (x, y), (x + dx, y), (x + dx, y + dy), (x, y + dy), (x, y)
    yield from change(invoke("trace_room", type="storage"), *map(click, corners))
    assert storey().room("storage").shape.hausdorff_distance(shapely.Polygon(corners)) < 0.4


def change_the_brief_and_update():
    before = plan()
    with hands.in_viewport():
        bpy.ops.floorplan.add_room("EXEC_DEFAULT", True, type="laundry")
    yield from change(click_sidebar(MAIN_BUTTON), hands.move(hands.pixel_of((0, 0))))
    same = sum((room.shape & storey().room(room.name).shape).area for room in before.storeys[0].rooms)
    assert storey().room("laundry") and same > 0.8 * storey().polygon.area
    assert plan().storeys[1].rooms == before.storeys[1].rooms
    yield from screenshot("guide-kept")


def meet_a_conflict():
    before = plan()
    point, way = bare_wall("toilet", neighbour("toilet", "hall", "living", "kitchen", "study", "laundry"))
    yield from drag(point, point - way, typed="4")
    yield from until(lambda: idle() and status_of(building()).failure, "the refusal")
    assert plan() == before and status_of(building()).marks
    yield from screenshot("guide-conflict")


def add_a_storey():
    building().storey_index = 1
    with hands.in_viewport():
        bpy.ops.ed.undo_push(message="Storey")
    yield from change(invoke("insert_storey"))
    assert len(plan().storeys) == 3
    yield from press("Z", ctrl=True)
    assert len(plan().storeys) == 2


def save_and_come_back():
    before, path = plan(), str(Path.home() / "guide.blend")
    with hands.in_viewport():
        bpy.ops.wm.save_as_mainfile(filepath=path)
    bpy.ops.wm.open_mainfile(filepath=path)
    yield from settle(10)
    yield from invoke("generate", stay_close=True)
    yield from until(idle, "the update")
    assert plan().storeys == before.storeys and not status_of(building()).failure
    yield from invoke("release")
    assert all(not (one.keep.doors or one.keep.walls or one.keep.rooms) for one in brief_of(building()).storeys)
    building().storey_index, building().style = 0, "brick"
    view = hands.region().data
    view.view_perspective, view.view_distance, view.view_location = "PERSP", 19, (6.5, 4.5, 0.5)
    view.view_rotation = Euler((math.radians(42), 0, math.radians(25))).to_quaternion()
    yield from screenshot("guide-house")


def guide():
    for step in (
        *(trace_the_outer_walls, generate_a_house, move_and_flip_a_door, add_a_window_and_widen_it, move_walls),
        *(arrange_the_furniture, use_blenders_own_tools, split_and_merge_rooms, swap_two_rooms),
        *(give_a_room_its_own_finish, draw_a_room, change_the_brief_and_update, meet_a_conflict, add_a_storey),
        save_and_come_back,
    ):
        yield from step()
        print(f"Done: {step.__name__}", flush=True)
    bpy.ops.wm.quit_blender()


hands.play(guide())

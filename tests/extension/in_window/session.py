"""Runs inside Blender: one user's session, from an empty file to disabling the add-on."""

import math
import os
import signal
import sys
from importlib import import_module
from pathlib import Path

import addon_utils
import bpy
import shapely
from mathutils import Euler

from solver_core import by_id
from solver_core.geometry.shapes import edges_of, left_of

sys.path.append(str(Path(__file__).parent))
import hands
from hands import click, click_sidebar, drag, idle, invoke, open_sidebar, press, screenshot, settle, until

MODULE = "bl_ext.user_default.floorplan"
WORKER = import_module(f"{MODULE}.worker.client").WORKER
status_of = import_module(f"{MODULE}.addon.status").status_of
brief_of = import_module(f"{MODULE}.addon.scene.gathering").brief_of
shown_plan = import_module(f"{MODULE}.addon.scene.showing").shown_plan
picked = import_module(f"{MODULE}.addon.scene.selection").picked
live = import_module(f"{MODULE}.addon.live")

# Pixels from the top of the sidebar.
DRAW_BUTTON, GENERATE_BUTTON = 70, 125
ORIGIN = -6, -4
ROOMS = {
    "living": (2.5, 2.5),
    "kitchen": (2, 7),
    "hall": (6.5, 2.5),
    "bedroom": (10, 2.5),
    "bathroom": (5.5, 7.5),
}


def at(point):
    """From the building's coordinates to the world's."""
    return point[0] + ORIGIN[0], point[1] + ORIGIN[1]


def building():
    return bpy.context.scene.floorplan.buildings[0]


def storey():
    return brief_of(building()).storeys[0]


def count(part):
    return sum(obj.get("floorplan_part") == part for obj in bpy.context.scene.objects)


def solved():
    yield from until(idle, "the solver")
    assert not status_of(building()).failure, status_of(building()).failure


def undo(redo=False):
    if hands.pointer != list(hands.pixel_of((0, 0))):
        yield from hands.move(hands.pixel_of((0, 0)))
    yield from press("Z", ctrl=True, shift=redo)


def start_slow_solve():
    """The worker is frozen, so the solve is still running however fast the machine is."""
    yield from until(lambda: WORKER.process_id, "a warm worker")
    os.kill(WORKER.process_id, signal.SIGSTOP)
    yield from invoke("generate")
    assert WORKER.job and status_of(building()).share is not None


def draw_an_l():
    yield from click_sidebar(DRAW_BUTTON)
    assert not idle()
    yield from click((0, 0))
    yield from press("ESC")
    assert idle() and not bpy.context.scene.objects

    yield from click_sidebar(DRAW_BUTTON)
    yield from click(at((0.1, -0.1)))
    distance = hands.region().data.view_distance
    yield from hands.send("WHEELDOWNMOUSE", "PRESS")
    assert hands.region().data.view_distance > distance
    hands.region().data.view_distance, hands.region().data.view_location = 17, (1.6, 0.3, 0)
    yield from settle()
    yield from hands.move(hands.pixel_of(at((8, 0.4))))
    yield from hands.type_in("12.0")
    yield from press("RET")
    yield from click(at((12.2, 7)))
    yield from press("BACK_SPACE")
    for corner in (12.1, 5.1), (7, 5.2), (7.1, 9):
        yield from click(at(corner))
    yield from hands.move(hands.pixel_of(at((0.1, 9.1))))
    yield from screenshot("outline")
    for corner in (0.1, 9.1), (0, 0):
        yield from click(at(corner))
    assert idle()
    assert storey().outline == ((0, 0), (12, 0), (12, 5), (7, 5), (7, 9), (0, 9)), storey().outline


def generate_at_once():
    yield from screenshot("drawn")
    yield from click_sidebar(GENERATE_BUTTON)
    yield from until(lambda: count("wall"), "the first house")
    assert count("furniture") > 10
    yield from screenshot("first")
    yield from undo()
    assert count("wall") == 0 and len(storey().outline) == 6


def add_and_connect_rooms():
    yield from invoke("pick_tool", gesture="room")
    for kind, place in ROOMS.items():
        bpy.context.window_manager.floorplan.room_type = kind
        yield from click(at(place if kind != "bedroom" else (9, 2)))
    yield from drag(at((9, 2)), at(ROOMS["bedroom"]))
    assert [room.type for room in storey().rooms] == list(ROOMS)
    assert math.dist(storey().rooms[3].near, ROOMS["bedroom"]) < 0.15
    for gesture, first, second in (
        ("connect", "hall", "bedroom"),
        ("open", "living", "kitchen"),
        ("apart", "kitchen", "bedroom"),
    ):
        yield from invoke("pick_tool", gesture=gesture)
        yield from drag(at(ROOMS[first]), at(ROOMS[second]))
        assert getattr(storey(), gesture) == ((first, second),)
    for gesture, points in {
        "entrance": [(6.5, 0)],
        "pin": [ROOMS["bedroom"]],
        "edges": [ROOMS["living"], (0, 4)],
    }.items():
        yield from invoke("pick_tool", gesture=gesture)
        for point in points:
            yield from click(at(point))
    assert storey().entrance and storey().rooms[3].covers and storey().rooms[0].edges == (5,)
    yield from invoke("pick_tool", gesture="connect")
    yield from screenshot("rooms")
    yield from press("ESC")
    yield from click(at((3, 3)))
    assert len(storey().rooms) == len(ROOMS)


def generate_and_cancel():
    yield from start_slow_solve()
    yield from screenshot("progress")
    yield from press("ESC")
    assert idle() and WORKER.job is None and count("wall") == 0

    yield from start_slow_solve()
    os.kill(WORKER.process_id, signal.SIGKILL)
    yield from until(idle, "the crash to be noticed")
    assert "stopped unexpectedly" in status_of(building()).failure

    yield from invoke("generate")
    yield from solved()
    assert count("wall") == 1 and count("furniture") > 10


def undo_and_redo():
    hands.area().spaces.active.shading.type = "WIREFRAME"
    objects, plan = len(bpy.data.objects), building().variants[0].plan
    for _ in range(10):
        yield from undo()
        assert count("wall") == 0 and len(storey().rooms) == len(ROOMS)
        yield from undo(redo=True)
        assert (len(bpy.data.objects), building().variants[0].plan) == (objects, plan)
    for redo in False, True:
        for _ in range(10):
            yield from undo(redo)
        assert (len(storey().rooms) == len(ROOMS)) == bool(count("wall")) == redo
    for redo in False, True:
        yield from start_slow_solve()
        yield from undo(redo)
        yield from until(idle, "the solve to be given up")
        assert WORKER.job is None and count("wall") == redo
    hands.area().spaces.active.shading.type = "SOLID"


def explain_a_failure():
    for name in "living", "bedroom":
        room = building().storeys[0].rooms[name]
        room.use_area_range, room.area_range = True, (45, 50)
    yield from invoke("generate")
    yield from until(idle, "the failure")
    assert "living" in status_of(building()).conflicts and count("wall") == 1
    yield from screenshot("conflict")
    for room in building().storeys[0].rooms:
        room.use_area_range = False


def inward_drags(planned):
    for room in sorted(planned.rooms, key=lambda room: -room.shape.area):
        for start, end in edges_of(room.shape):
            middle = (start + end) / 2
            if math.dist(start, end) > 2 and planned.polygon.boundary.distance(shapely.Point(middle)) > 0.5:
                yield middle, middle + 0.4 * left_of(start, end)


def iterate():
    yield from invoke("find_variants")
    yield from solved()
    yield from invoke("next_variant")
    yield from solved()
    assert building().variant_index == 1
    yield from invoke("previous_variant")
    yield from screenshot("variants")

    yield from invoke("pick_tool", gesture="partition")
    before = shown_plan(building()).storeys[0]
    # A wall may be held by a door or a least width, so those of the rooms are tried in turn.
    for start, end in inward_drags(before):
        yield from drag(at(start), at(end), picture="partition")
        yield from until(idle, "the wall")
        if shown_plan(building()).storeys[0].rooms != before.rooms:
            break
    assert shown_plan(building()).storeys[0].rooms != before.rooms
    yield from undo()
    assert shown_plan(building()).storeys[0] == before
    yield from press("ESC")


def edit_live():
    building().live = True
    yield from until(lambda: live._watch.solved, "live mode to start")
    yield from solved()
    outline = building().storeys[0].outline
    for edge in outline.data.edges:
        edge.select = False
    for vertex in outline.data.vertices:
        vertex.select = vertex.co.x > 11
    yield from invoke("edit_outline")
    assert outline.mode == "EDIT"
    yield from press("G")
    yield from press("X")
    yield from hands.type_in("1")
    yield from press("RET")
    yield from until(lambda: shown_plan(building()).storeys[0].polygon.area == 93, "the longer house")
    assert outline.mode == "EDIT"
    yield from invoke("edit_outline")
    assert outline.mode == "OBJECT"
    building().live = False


def save_and_reopen():
    path, before = str(Path.home() / "house.blend"), (brief_of(building()), shown_plan(building()), count("furniture"))
    with hands.in_viewport():
        bpy.ops.wm.save_as_mainfile(filepath=path)
    yield from start_slow_solve()
    bpy.ops.wm.open_mainfile(filepath=path)
    yield from settle(10)
    assert idle() and WORKER.job is None
    assert (brief_of(building()), shown_plan(building()), count("furniture")) == before
    yield from invoke("apply_preset", preset="two_storeys")
    yield from invoke("generate")
    yield from solved()
    assert count("stairs") == 1
    building().view, building().style = "storey", "brick"
    view = hands.region().data
    view.view_perspective, view.view_distance, view.view_location = "PERSP", 21, (2, 1, 0.5)
    view.view_rotation = Euler((math.radians(42), 0, math.radians(25))).to_quaternion()
    yield from screenshot("house")


def edit_in_perspective():
    """With Live on, the edit is still one undo step."""
    building().live = True
    with hands.in_viewport():
        bpy.ops.ed.undo_push(message="Live")
    yield from invoke("pick_edit_tool", mode="select")
    before = shown_plan(building())
    walls = shapely.union_all([room.shape.boundary for room in before.storeys[0].rooms])
    tables = {
        one: piece for one, piece in by_id(before.storeys[0].furniture).items() if piece.kind in ("table", "desk")
    }
    # No wall hides the table that stands furthest from them.
    one = max(tables, key=lambda one: shapely.Polygon(tables[one].polygon).distance(walls))
    corner = shapely.Polygon(tables[one].polygon).buffer(-0.15).exterior.coords[0]
    yield from click((*at(corner), tables[one].height))
    assert picked(bpy.context).id == one
    yield from screenshot("perspective")
    yield from press("X")
    yield from until(lambda: idle() and shown_plan(building()) != before, "the edit")
    yield from settle(40)
    yield from press("Z", ctrl=True)
    assert shown_plan(building()) == before
    building().live = False
    yield from press("ESC")


def plan_large_buildings():
    """The house stays the first building."""
    for name, picture in ("mall", "zones"), ("hotel", "units"):
        with hands.in_viewport():
            bpy.context.scene.cursor.location.y += 60
            bpy.ops.floorplan.import_file(filepath=str(Path(__file__).parents[1] / "examples" / f"{name}.json"))
        large, view = bpy.context.scene.floorplan.buildings[-1], hands.region().data
        large.effort, large.density = "draft", 0
        view.view_distance, view.view_location = 75, (34, large.root.location.y + 12, 0)
        yield from screenshot(picture)
    yield from invoke("generate")
    yield from until(lambda: ", " in status_of(large).words, "progress in a zone")
    hands.grab("zone-progress")
    yield from until(idle, "the hotel")
    assert count("repeat") == 1, status_of(large).failure
    large.view, large.storey_index, large.dimensions.use_player = "storey", 2, True
    yield from screenshot("hotel")
    with hands.in_viewport():
        bpy.ops.floorplan.export_engine(filepath=str(Path.home() / "hotel"))
    (Path.home() / "hotel.glb").unlink()
    yield from invoke("export_engine")
    assert (Path.home() / "hotel.glb").is_file()


def open_every_panel():
    """A panel that fails to draw prints a traceback, which fails the test."""
    panels = [cls for cls in import_module(f"{MODULE}.addon.registration").CLASSES if issubclass(cls, bpy.types.Panel)]
    for number in range(0, len(panels), 3):
        copies = [
            type(f"TEST_PT_{cls.__name__[13:]}", (cls.__base__,), _opened(cls, number))
            for cls in panels[number : number + 3]
        ]
        for copy in copies:
            bpy.utils.register_class(copy)
        yield from settle(5)
        hands.region("UI").active_panel_category = f"Test {number}"
        yield from screenshot(f"panels-{number // 3}")
        for copy in copies:
            bpy.utils.unregister_class(copy)


def _opened(panel, number):
    drawing = {name: value for name, value in vars(panel).items() if name.startswith(("draw", "_draw", "bl_label"))}
    return drawing | {"bl_options": set(), "bl_category": f"Test {number}"}


def disable_while_solving():
    bpy.context.scene.floorplan.building_index = 0
    yield from start_slow_solve()
    process = WORKER.process_id
    addon_utils.disable(MODULE)
    yield from settle(10)
    assert idle() and not Path(f"/proc/{process}").exists()
    assert not bpy.app.timers.is_registered(live.look)
    assert not [name for name in sys.modules if name.startswith("ortools")]


def session():
    for step in (
        *(open_sidebar, draw_an_l, generate_at_once, add_and_connect_rooms, generate_and_cancel, undo_and_redo),
        *(
            explain_a_failure,
            iterate,
            edit_live,
            save_and_reopen,
            edit_in_perspective,
            plan_large_buildings,
            open_every_panel,
        ),
        disable_while_solving,
    ):
        print(step.__name__, flush=True)
        yield from step()
    print("The session is complete.", flush=True)
    bpy.ops.wm.quit_blender()


hands.play(session())

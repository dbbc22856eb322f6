"""Runs inside Blender: marks and generates a level, a facility and streets with the mouse."""

import sys
from importlib import import_module
from pathlib import Path

import bpy
import shapely
from mathutils import Quaternion

sys.path.append(str(Path(__file__).parent))
import hands
from hands import click, invoke, press, screenshot, settle, until

ADDON = "bl_ext.user_default.floorplan.addon"
panel = import_module(f"{ADDON}.networks.panel")
spec_of = import_module(f"{ADDON}.networks.specs").spec_of
status_of = import_module(f"{ADDON}.status").status_of
shown_plan = import_module(f"{ADDON}.scene.showing").shown_plan


def design():
    networks = bpy.context.scene.floorplan_networks
    return networks.designs[networks.use]


def open_panel():
    """It gets a tab of its own, so that the pictures show it whole."""
    bpy.context.preferences.view.show_tooltips = False
    yield from press("ESC")
    bpy.utils.unregister_class(cls := panel.FLOORPLAN_PT_networks)
    cls.bl_options, cls.bl_category = set(), "Networks"
    bpy.utils.register_class(cls)
    hands.area().spaces.active.show_region_ui = True
    hands.area().spaces.active.clip_end = 10_000
    yield from settle(15)
    hands.region("UI").active_panel_category = "Networks"


def start(use, width, depth):
    bpy.data.batch_remove(bpy.data.objects)
    bpy.context.scene.floorplan.buildings.clear()
    bpy.context.scene.floorplan_networks.use = use
    view = hands.region().data
    view.view_rotation, view.view_perspective = Quaternion(), "ORTHO"
    view.view_location, view.view_distance = (0.7 * width, depth / 2, 0), 1.5 * width
    yield from invoke("start_design")
    design().effort = "draft"


def mark(kind, *points, end=None):
    yield from invoke("place_mark", kind=kind)
    for point in points:
        yield from click(point)
    if end:
        yield from press(end)
    assert not hands.window().modal_operators


def generate():
    yield from invoke("generate_design")
    yield from until(lambda: not hands.window().modal_operators, "the solver")
    assert not status_of(design()).failure, status_of(design()).failure


def level():
    yield from start("level", 40, 40)
    yield from mark("route", (2, 2), (2, 20), end="ESC")
    assert len(bpy.context.scene.objects) == 1
    yield from mark("start", (38, 2))
    yield from mark("route", (38, 2), (38, 18), (22, 18), end="RIGHTMOUSE")
    design().templates["boss"].size = 4, 3
    yield from generate()
    building = bpy.context.scene.floorplan.buildings[0]
    (storey,) = shown_plan(building).storeys
    assert storey.room(storey.markers[0].room).shape.covers(shapely.Point(38, 2))
    building.view = "roofless"
    yield from screenshot("level")
    hands.region("UI").active_panel_category = "Floorplan"
    yield from screenshot("level-as-building")
    hands.region("UI").active_panel_category = "Networks"


def facility():
    yield from start("facility", 36, 24)
    yield from mark("lift", (16.5, 10.5))
    yield from invoke("generate_design")
    yield from press("ESC")
    assert not hands.window().modal_operators and not bpy.context.scene.floorplan.buildings
    yield from generate()
    yield from screenshot("facility")


def streets():
    yield from start("streets", 420, 360)
    yield from mark("sink", (0, 180))
    yield from mark("obstacle", (250, 130), (320, 140), (310, 220), (260, 210), end="RET")
    assert len(spec_of(design()).obstacles[0]) == 4
    yield from generate()
    assert bpy.context.scene.objects["Streets road"].data.polygons
    yield from screenshot("streets")


def session():
    for step in open_panel, level, facility, streets:
        yield from step()
    assert not [name for name in sys.modules if name.startswith("ortools")]
    print("The session is complete.", flush=True)
    bpy.ops.wm.quit_blender()


hands.play(session())

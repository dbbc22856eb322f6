"""A mouse and keyboard for Blender's window. Each action is a generator that yields while Blender catches up."""

import os
import subprocess
import sys
import time
import traceback

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

TICK_S = 0.03
PATIENCE_S = 120
KEYS = dict(zip("0123456789.", "ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE PERIOD".split()))  # noqa: SIM905
pointer = [400, 400]


def play(steps):
    """Run the generator from a timer, and end the process if it fails."""

    def tick():
        try:
            next(steps)
        except StopIteration:
            return None
        except Exception:
            traceback.print_exc()
            grab("failure")
            sys.stdout.flush()
            os._exit(1)
        return TICK_S

    bpy.app.timers.register(tick, first_interval=1, persistent=True)


def window():
    return bpy.context.window_manager.windows[0]


def area():
    return next(one for one in window().screen.areas if one.type == "VIEW_3D")


def region(kind="WINDOW"):
    return next(one for one in area().regions if one.type == kind)


def in_viewport():
    return bpy.context.temp_override(window=window(), area=area(), region=region())


def settle(ticks=3):
    for _ in range(ticks):
        yield


def until(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, f"Waited in vain for {what}."
        yield
    yield from settle()


def send(kind, value, **more):
    window().event_simulate(kind, value, x=pointer[0], y=pointer[1], **more)
    yield from settle(2)


def pixel_of(point):
    """Of a point on the ground, or of one with a height."""
    x, y = location_3d_to_region_2d(region(), region().data, Vector((*point, 0)[:3]))
    return round(region().x + x), round(region().y + y)


def move(pixel):
    pointer[:] = pixel
    yield from send("MOUSEMOVE", "NOTHING")


def press(key, **more):
    window().event_simulate(key, "PRESS", x=pointer[0], y=pointer[1], **more)
    more.pop("unicode", None)
    yield from send(key, "RELEASE", **more)


def type_in(text):
    for character in text:
        yield from press(KEYS[character], unicode=character)


def click(point):
    yield from move(pixel_of(point))
    yield from press("LEFTMOUSE")


def drag(start, end, picture=None, typed=""):
    yield from move(pixel_of(start))
    yield from send("LEFTMOUSE", "PRESS")
    yield from move(pixel_of(end))
    yield from type_in(typed)
    if picture:
        yield from screenshot(picture)
    yield from send("LEFTMOUSE", "RELEASE")


def click_sidebar(down, across=0.4):
    """Pixels from its top, and a share of its width."""
    sidebar = region("UI")
    x, y = round(sidebar.x + across * sidebar.width), sidebar.y + sidebar.height - down
    yield from move((x - 1, y))
    yield from move((x, y))
    yield from press("LEFTMOUSE")


def invoke(name, **properties):
    """As a button would."""
    with in_viewport():
        getattr(bpy.ops.floorplan, name)("INVOKE_DEFAULT", True, **properties)
    yield from settle(1)


def screenshot(name):
    area().tag_redraw()
    yield from settle(8)
    grab(name)


def grab(name):
    subprocess.run(
        f"xwd -root -silent | xwdtopnm -quiet | pamdepth 255 | pnmtopng > ~/{name}.png", shell=True, check=True
    )


def idle():
    return not window().modal_operators


def open_sidebar():
    bpy.context.preferences.view.show_tooltips = False
    bpy.context.preferences.view.smooth_view = 0
    bpy.context.preferences.system.viewport_aa = "OFF"  # The screen is drawn in software.
    yield from press("ESC")
    with in_viewport():
        bpy.data.batch_remove(bpy.data.objects)
        bpy.ops.ed.undo_push(message="Empty scene")
    yield from move(pixel_of((0, 0)))
    yield from press("N")
    yield from until(lambda: region("UI").width > 1, "the sidebar")
    yield from settle(10)
    region("UI").active_panel_category = "Floorplan"
    yield from screenshot("start")

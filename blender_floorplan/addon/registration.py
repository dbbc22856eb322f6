"""Adds everything to Blender, and takes all of it away again."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.props import PointerProperty

from ..worker.client import WORKER
from . import layouts, live, preferences
from .drawing import outline_tool, overlay, session, sketch_tool
from .networks import designing, marking, panel, settings
from .operators import editing, exchange, files, waiting
from .operators import plans as plan_operators
from .panels import brief, lists, main, plans, thumbnails
from .properties import building, fields, prices, storey, tables
from .scene.showing import apply_view, refresh
from .status import forget_statuses

MODULES: tuple[Any, ...] = (
    *(fields, tables, prices, storey, building, session, preferences),
    *(editing, files, exchange, plan_operators, outline_tool, sketch_tool),
    *(lists, main, plans, brief, layouts),
    *(settings, marking, designing, panel),
)
CLASSES = [cls for module in MODULES for cls in module.CLASSES]
COMMAND = "floorplan"

_registered = ExitStack()


@persistent
def _before_data_is_replaced(*_: Any) -> None:
    """A result would belong to a brief that undo, redo or another file is about to take away."""
    WORKER.cancel()
    overlay.previews.clear()
    forget_statuses()
    live.start_afresh()


def _run_command(arguments: Sequence[str]) -> int:
    from ..cli import main

    return main(arguments)


def _import_menu(menu: Any, context: Any) -> None:
    menu.layout.operator(files.FLOORPLAN_OT_import_file.bl_idname, text="Floorplan Brief or Plan (.json)")


def register() -> None:
    """Each step leaves its undoing on a stack, so a failure half way leaves nothing behind either."""
    types: Any = bpy.types
    with ExitStack() as undo:
        for cls in CLASSES:
            bpy.utils.register_class(cls)
            undo.callback(bpy.utils.unregister_class, cls)
        for owner, group in (
            (types.Scene, building.FLOORPLAN_PG_scene),
            (types.WindowManager, session.FLOORPLAN_PG_session),
        ):
            owner.floorplan = PointerProperty(type=group)
            undo.callback(delattr, owner, "floorplan")
        types.Scene.floorplan_networks = PointerProperty(type=settings.FLOORPLAN_PG_networks)
        undo.callback(delattr, types.Scene, "floorplan_networks")
        for listeners, listener in (building.build_listeners, refresh), (building.view_listeners, apply_view):
            listeners.append(listener)
            undo.callback(listeners.remove, listener)
        for handlers in bpy.app.handlers.undo_pre, bpy.app.handlers.redo_pre, bpy.app.handlers.load_pre:
            handlers.append(_before_data_is_replaced)
            undo.callback(handlers.remove, _before_data_is_replaced)
        for menu, entries in (
            (types.TOPBAR_MT_file_import, _import_menu),
            (types.TOPBAR_MT_file_import, exchange.import_menu),
            (types.TOPBAR_MT_file_export, exchange.export_menu),
        ):
            menu.append(entries)
            undo.callback(menu.remove, entries)
        undo.callback(bpy.utils.unregister_cli_command, bpy.utils.register_cli_command(COMMAND, _run_command))
        undo.callback(thumbnails.release)
        if not bpy.app.background:
            _register_window_parts(undo)
        undo.callback(_before_data_is_replaced)
        undo.callback(WORKER.stop)
        _registered.push(undo.pop_all())


def _register_window_parts(undo: ExitStack) -> None:
    bpy.utils.register_tool(sketch_tool.SketchTool, separator=True)
    undo.callback(bpy.utils.unregister_tool, sketch_tool.SketchTool)
    handle = bpy.types.SpaceView3D.draw_handler_add(overlay.draw, (), "WINDOW", "POST_PIXEL")
    undo.callback(bpy.types.SpaceView3D.draw_handler_remove, handle, "WINDOW")
    bpy.app.timers.register(live.look, persistent=True)
    undo.callback(_stop_timer)
    undo.callback(waiting.remove_timers)
    undo.callback(designing.remove_timer)


def _stop_timer() -> None:
    if bpy.app.timers.is_registered(live.look):
        bpy.app.timers.unregister(live.look)


def unregister() -> None:
    _registered.close()

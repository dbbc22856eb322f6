"""Adds everything to Blender, and takes all of it away again."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.props import PointerProperty

from ..worker.client import WORKER
from . import layouts, live, preferences
from .drawing import outline_tool, overlay, reference, room_tool, session, sketch_tool
from .networks import designing, marking, panel, settings
from .operators import editing, edits, exchange, files, pictures, waiting
from .operators import lists as list_operators
from .operators import plans as plan_operators
from .operators import room_types as type_operators
from .panels import brief, lists, main, plans, thumbnails
from .panels import editing as edit_panels
from .properties import building, fields, prices, room_types, storey, tables
from .scene.showing import apply_view, refresh
from .status import forget_statuses
from .steering import edit_tool, handles, modes, watching
from .steering import fields as selection_fields

MODULES: tuple[Any, ...] = (
    *(fields, tables, prices, room_types, storey, building, session, preferences),
    *(editing, list_operators, files, type_operators, exchange, plan_operators, edits, pictures),
    *(outline_tool, room_tool, sketch_tool, reference, modes, selection_fields, edit_tool),
    *(lists, main, edit_panels, plans, brief, layouts),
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
    watching.start_afresh()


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
        for owner, name, group in (
            (types.Scene, "floorplan", building.FLOORPLAN_PG_scene),
            (types.Scene, "floorplan_networks", settings.FLOORPLAN_PG_networks),
            (types.WindowManager, "floorplan", session.FLOORPLAN_PG_session),
            (types.WindowManager, "floorplan_edit", modes.FLOORPLAN_PG_edit_tool),
            (types.WindowManager, "floorplan_selection", selection_fields.FLOORPLAN_PG_selection),
        ):
            setattr(owner, name, PointerProperty(type=group))
            undo.callback(delattr, owner, name)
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
    for tool in sketch_tool.SketchTool, edit_tool.EditTool:
        bpy.utils.register_tool(tool, separator=tool is sketch_tool.SketchTool)
        undo.callback(bpy.utils.unregister_tool, tool)
    for draw in overlay.draw, handles.draw:
        handle = bpy.types.SpaceView3D.draw_handler_add(draw, (), "WINDOW", "POST_PIXEL")
        undo.callback(bpy.types.SpaceView3D.draw_handler_remove, handle, "WINDOW")
    bpy.app.handlers.depsgraph_update_post.append(watching.notice)
    undo.callback(bpy.app.handlers.depsgraph_update_post.remove, watching.notice)
    for look in live.look, watching.look:
        bpy.app.timers.register(look, persistent=True)
        undo.callback(_stop_timer, look)
    undo.callback(waiting.remove_timers)
    undo.callback(designing.remove_timer)


def _stop_timer(timer: Callable[[], float]) -> None:
    if bpy.app.timers.is_registered(timer):
        bpy.app.timers.unregister(timer)


def unregister() -> None:
    _registered.close()

"""The asset libraries that Blender's preferences list.

The bpy module starts from factory settings, so there the saved preferences have to be read on purpose.
"""

import json
import os
import subprocess
import sys
from functools import lru_cache
from pathlib import Path
from typing import Any

import bpy

from solver_core import InputError
from solver_core.for_blender.records import FilePath

LIBRARY_NAME = "Floorplan furniture"
READ_TIMEOUT_S = 60
_MARK = "asset libraries: "
_PRINT_SAVED = f"""
import json, os, bpy
bpy.ops.wm.read_userpref()
listed = {{entry.name: entry.path for entry in bpy.context.preferences.filepaths.asset_libraries}}
print("\\n{_MARK}" + json.dumps(listed), flush=True)
os._exit(0)
"""


def listed_libraries(wanted: FilePath) -> dict[str, str]:
    """Folders by name. The saved preferences are consulted only when `wanted` is neither listed nor a path."""
    listed = {entry.name: entry.path for entry in _entries()}
    is_module, saved = not bpy.app.binary_path, _saved_file()
    if is_module and saved.is_file() and wanted not in listed and not os.path.lexists(wanted):
        return _saved_libraries(saved, saved.stat().st_mtime_ns) | listed
    return listed


def register_library(folder: FilePath, name: str = LIBRARY_NAME, *, save: bool = False) -> str:
    """List a folder among the asset libraries in Blender's preferences, unless it is there, and return its name.

    `save` writes the preferences to disk. Without a window it loads the saved ones first, so that none are lost.
    """
    path = Path(folder).absolute()
    if not path.is_dir():
        raise InputError(f"{folder}: no such folder. Write the library first.")
    if save and bpy.app.background and _saved_file().is_file():
        bpy.ops.wm.read_userpref()
    entries = _entries()
    entry = next((one for one in entries if one.path and Path(one.path).resolve() == path.resolve()), None)
    entry = entry or entries.get(name) or entries.new(name=name, directory=os.fspath(path))
    entry.path = os.fspath(path)
    if save:
        bpy.ops.wm.save_userpref()
    return entry.name


def _entries() -> Any:
    preferences: Any = bpy.context.preferences
    return preferences.filepaths.asset_libraries


def _saved_file() -> Path:
    return Path(bpy.utils.user_resource("CONFIG")) / "userpref.blend"


@lru_cache(maxsize=1)
def _saved_libraries(file: Path, changed: int) -> dict[str, str]:
    """In another process, since loading preferences here would replace the caller's and switch its add-ons."""
    command = [sys.executable, "-c", _PRINT_SAVED]
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=READ_TIMEOUT_S)
    except (OSError, subprocess.TimeoutExpired):
        return {}
    lines = [line.removeprefix(_MARK) for line in done.stdout.splitlines() if line.startswith(_MARK)]
    return json.loads(lines[-1]) if lines else {}

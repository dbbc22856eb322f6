"""Finds the user's collections that a plan's rooms name as their dressing."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy

from solver_core.for_blender.records import Room, did_you_mean

from ..furniture.libraries import Library, MissingLibraryError
from .options import Options
from .ownership import BUILDING, STOREY
from .repeats import REPEATED


def find_dressings(
    rooms: Iterable[Room], options: Options, warn: Callable[[str], None]
) -> dict[str, bpy.types.Collection | None]:
    """By name: from this file, or else appended from a .blend file of the libraries. None for one that is missing."""
    counts = Counter(room.dressing for room in rooms if room.dressing)
    for path in _blend_files(options) if counts else ():
        if missing := [name for name in counts if name not in bpy.data.collections]:
            libraries: Any = bpy.data.libraries
            with suppress(OSError), libraries.load(str(path), link=False) as (offered, taken):
                taken.collections = [name for name in missing if name in offered.collections]
    found: dict[str, bpy.types.Collection | None] = {}
    for name, count in counts.items():
        collection = found[name] = bpy.data.collections.get(name)
        bare = f"{count} room{'s stay' if count > 1 else ' stays'} bare"
        if collection is None:
            own = [one.name for one in bpy.data.collections if not _holds_a_building(one)]
            warn(
                f'there is no collection "{name}" to dress rooms with, so {bare}. Add it to this file, or give a '
                f"library that has it, and build again. {did_you_mean(name, own) if own else ''}".strip()
            )
        elif _holds_a_building(collection):
            found[name] = None
            warn(f'the dressing "{name}" holds a generated building, so {bare}. Give it a collection of its own.')
    return found


def _holds_a_building(collection: bpy.types.Collection) -> bool:
    family = collection, *collection.children_recursive
    return any(one.get(key) is not None for one in family for key in (BUILDING, STOREY, REPEATED))


def _blend_files(options: Options) -> Iterator[Path]:
    for name in options.libraries:
        with suppress(MissingLibraryError):  # The warning about the collection says what to do.
            library = Library.find(name, lambda warning: None)
            files = [library.only] if library.only else sorted(library.folder.rglob("*"))
            yield from (path for path in files if path.suffix.lower() == ".blend")

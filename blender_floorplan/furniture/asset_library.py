"""Writes the built-in furniture as a Blender asset library, and adds it to the Asset Browser."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from floorplan_assets.catalogue import MODELS, Model

from solver_core.for_blender.files import delivering, require_replaceable
from solver_core.for_blender.records import FilePath

from ..datablocks.leftovers import remove_all
from .builtin import model_mesh
from .preferences import register_library
from .previews import PIXELS, thumbnail

__all__ = ["register_library", "write_library"]

BLEND_FILE = "floorplan-furniture.blend"
CATALOG_FILE = "blender_assets.cats.txt"
ROOT_CATALOG = "Floorplan"


def write_library(folder: FilePath) -> Path:
    """Write every model as a marked asset with its catalog, tags and preview, and return the .blend file's path.

    The open file is left as it was, and so are other catalogs in the folder. Raises InputError if the .blend
    file's name belongs to a file that Floorplan did not write.
    """
    path = Path(folder).absolute() / BLEND_FILE
    catalogs = path.with_name(CATALOG_FILE)
    require_replaceable([path])
    # The list of catalogs is shared with the user's own assets. It is only added to, so it may be replaced.
    with delivering(path.parent, named=[catalogs]) as delivery:
        with delivery.exporting(BLEND_FILE) as scratch:
            _write_assets(scratch)
        delivery.add(CATALOG_FILE, _with_our_catalogs(catalogs))
    return path


def _write_assets(path: Path) -> None:
    materials: dict[str, bpy.types.Material] = {}
    objects = []
    try:
        with _names_freed([model.title for model in MODELS.values()]):
            for model in MODELS.values():
                objects.append(bpy.data.objects.new(model.title, model_mesh(model, materials)))
                _mark(objects[-1], model)
            bpy.data.libraries.write(str(path), set(objects), fake_user=True, compress=True)
    finally:
        remove_all([*objects, *(obj.data for obj in objects if obj.data), *materials.values()])


def _mark(obj: Any, model: Model) -> None:
    obj.asset_mark()
    about = obj.asset_data
    about.catalog_id = _catalog_id(f"{ROOT_CATALOG}/{model.kind.catalog}")
    about.description = "{}, {:g} × {:g} × {:g} m".format(model.title, *model.size)
    about.author, about.license = "Floorplan", "CC0-1.0"
    for tag in model.kind.name.replace("_", " "), *model.kind.catalog.lower().split("/"), "low poly":
        about.tags.new(tag, skip_if_exists=True)
    preview = obj.preview_ensure()
    preview.image_size = PIXELS, PIXELS
    preview.image_pixels_float.foreach_set(thumbnail(obj.data).astype(np.float32).ravel())


@contextmanager
def _names_freed(names: list[str]) -> Iterator[None]:
    """Lend the names of the user's objects, or the assets would be called "Sofa.001"."""
    holders = [(obj, obj.name) for obj in bpy.data.objects if obj.name in names and not obj.library]
    for obj, name in holders:
        obj.name = f"{name} lent"
    try:
        yield
    finally:
        for obj, name in holders:
            obj.rename(name, mode="ALWAYS")


def _catalog_id(catalog: str) -> str:
    """The same on every machine, so that files that use the assets keep finding their catalogs."""
    return str(uuid.uuid5(uuid.NAMESPACE_URL, f"floorplan:{catalog}"))


def _with_our_catalogs(path: Path) -> bytes:
    """Return the list of catalogs at this path, with those of Floorplan that it lacks."""
    branches = [(ROOT_CATALOG, *model.kind.catalog.split("/")) for model in MODELS.values()]
    catalogs = sorted({"/".join(branch[: depth + 1]) for branch in branches for depth in range(len(branch))})
    lines = path.read_text("utf-8", "surrogateescape").splitlines() if path.is_file() else ["VERSION 1", ""]
    known = {line.partition(":")[0] for line in lines}
    lines += [f"{_catalog_id(one)}:{one}:{one.replace('/', '-')}" for one in catalogs if _catalog_id(one) not in known]
    return ("\n".join(lines) + "\n").encode("utf-8", "surrogateescape")

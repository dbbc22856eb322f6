"""Finds the assets in .blend and glTF files, and loads each as a single mesh."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

import bmesh
import bpy
import numpy as np

from solver_core.for_blender.geometry import Floats

from ..datablocks.clean_exit import release_bpy_at_exit
from ..datablocks.fingerprints import material_fingerprint
from ..datablocks.leftovers import remove_all
from ..datablocks.scratch_scenes import scratch_scene, showing
from .matching import kind_of

Group = Literal["collections", "objects"]

GROUPS: tuple[Group, ...] = "collections", "objects"
SUFFIXES = (".blend", ".glb", ".gltf")
SHAPED = ("MESH", "CURVE", "SURFACE", "FONT", "META")
SOURCE_LOOK = "floorplan_source_look"
"""The custom property by which equal materials from different files are known, and shared."""


class BrokenAssetError(Exception):
    """The message says why, as a clause."""


@dataclass(frozen=True)
class Source:
    path: Path
    stamp: tuple[int, int]
    """The file's time and size, so that what is remembered of it lapses when it changes."""
    inner: str | None = None
    """The object or collection in a .blend file. Without one, the whole file is the asset."""
    group: Group = "objects"
    tags: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.inner or self.path.stem


def sources_in(path: Path) -> tuple[Source, ...]:
    """A .blend file's marked assets; if it has none, the file when its name tells a kind, or else its objects."""
    try:
        status = path.stat()
    except OSError as error:
        raise BrokenAssetError(error.strerror) from None
    whole = Source(path, (status.st_mtime_ns, status.st_size))
    return _blend_sources(whole) if path.suffix.lower() == ".blend" else (whole,)


@lru_cache(maxsize=4096)
def _blend_sources(whole: Source) -> tuple[Source, ...]:
    with _leaving_nothing(), _reading():
        marked = [
            Source(whole.path, whole.stamp, block.name, group, tuple(tag.name for tag in block.asset_data.tags))
            for group in GROUPS
            for block in _linked(whole.path, group, assets_only=True)
        ]
        if marked or kind_of(whole.name):
            return tuple(marked) or (whole,)
        tops = [obj.name for obj in _linked(whole.path, "objects") if not obj.parent and obj.type in (*SHAPED, "EMPTY")]
        return (whole, *(Source(whole.path, whole.stamp, name) for name in tops))


def load_mesh(source: Source) -> bpy.types.Mesh:
    """The asset as it renders, joined into one new mesh. Nothing else that came with it is left in the file."""
    before = _all_blocks()
    mesh = None
    try:
        with scratch_scene("Floorplan asset") as scene, showing(scene), _reading():
            scene.unit_settings.scale_length = 1
            if source.path.suffix.lower() == ".blend":
                _append(source, scene)
            elif "gltf" not in dir(bpy.ops.import_scene):
                raise BrokenAssetError("Blender's glTF add-on is switched off")
            else:
                release_bpy_at_exit()
                # The importer prints a line for every mesh, whatever its log level.
                with redirect_stdout(io.StringIO()):
                    bpy.ops.import_scene.gltf(filepath=str(source.path))
            mesh = _joined(source.name, bpy.context.evaluated_depsgraph_get())
            _share_materials(mesh)
    finally:
        _remove_all_but(_all_blocks() - before, mesh)
    return mesh


@lru_cache(maxsize=1024)
def outline_of(source: Source) -> Floats:
    """The asset's vertices, leaving nothing of it in the file."""
    with _leaving_nothing():
        return vertices_of(load_mesh(source))


def vertices_of(mesh: Any) -> Floats:
    points = np.empty(3 * len(mesh.vertices), np.float32)
    mesh.vertices.foreach_get("co", points)
    return points.reshape(-1, 3).astype(np.float64)


def _linked(path: Path, group: Group, *, assets_only: bool = False) -> list[Any]:
    libraries: Any = bpy.data.libraries
    with libraries.load(str(path), link=True, assets_only=assets_only) as (offered, taken):
        setattr(taken, group, getattr(offered, group))
    return [block for block in getattr(taken, group) if block]


@contextmanager
def _leaving_nothing() -> Iterator[None]:
    """Remove the data that the block adds. bpy.data.temp_data would do, but crashes Blender 5.2's garbage collector."""
    before = _all_blocks()
    try:
        yield
    finally:
        remove_all(_all_blocks() - before)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError, ValueError) as error:
        lines = [line.strip() for line in str(error).splitlines() if line.strip() and not line.startswith("Location")]
        raise BrokenAssetError(lines[-1].removeprefix("Error: ").rstrip(".") if lines else "it is damaged") from None


def _append(source: Source, scene: Any) -> None:
    libraries: Any = bpy.data.libraries
    group = source.group
    family = _family(source) if group == "objects" else [source.name]
    with libraries.load(str(source.path), link=False) as (_, taken):
        setattr(taken, group, family)
    for block in filter(None, getattr(taken, group)):
        (scene.collection.children if group == "collections" else scene.collection.objects).link(block)


def _family(source: Source) -> list[str]:
    """The names of an object and its descendants, which appending the object alone would leave behind."""

    def belongs(obj: Any) -> bool:
        return obj is not None and (source.inner in (None, obj.name) or belongs(obj.parent))

    with _leaving_nothing():
        return [obj.name for obj in _linked(source.path, "objects") if belongs(obj)]


def _joined(name: str, depsgraph: Any) -> bpy.types.Mesh:
    parts = []
    for instance in depsgraph.object_instances:
        obj = instance.object
        # An evaluated curve or text turns up a second time, as a mesh.
        if obj.type == "MESH" and instance.show_self and not obj.original.hide_render and obj.data.polygons:
            parts.append((bpy.data.meshes.new_from_object(obj), instance.matrix_world.copy()))
    if not parts:
        raise BrokenAssetError("it has no faces")
    materials: dict[Any, int] = {}
    joined = bmesh.new()
    part: Any
    for part, matrix in parts:
        normals = [matrix.inverted_safe().transposed().to_3x3() @ normal.vector for normal in part.corner_normals]
        part.transform(matrix)
        if matrix.is_negative:
            part.flip_normals()
        elif part.has_custom_normals:
            part.normals_split_custom_set([normal.normalized() for normal in normals])
        slots = [materials.setdefault(one and one.original, len(materials)) for one in part.materials or [None]]
        part.polygons.foreach_set(
            "material_index", [slots[min(face.material_index, len(slots) - 1)] for face in part.polygons]
        )
        if part.uv_layers:
            part.uv_layers[0].name = "UVMap"
        joined.from_mesh(part)
    mesh = bpy.data.meshes.new(name)
    joined.to_mesh(mesh)
    joined.free()
    for material in materials:
        mesh.materials.append(material)
    points = vertices_of(mesh)
    if not np.isfinite(points).all() or np.sort(np.ptp(points, axis=0))[1] <= 0:
        raise BrokenAssetError("it has no size")
    return mesh


def _share_materials(mesh: Any) -> None:
    """Every file brings its own copy of a kit's materials. Plain ones that are alike become one."""
    known = {material.get(SOURCE_LOOK): material for material in bpy.data.materials if not material.library}
    for slot, material in enumerate(mesh.materials):
        nodes = material.node_tree.nodes if material and material.node_tree else ()
        if (
            material
            and not material.library
            and all(node.type in ("BSDF_PRINCIPLED", "OUTPUT_MATERIAL") for node in nodes)
        ):
            look = f"{material.name.rstrip('.0123456789')} {material_fingerprint(material)}"
            material[SOURCE_LOOK] = look
            mesh.materials[slot] = known.setdefault(look, material)


def _all_blocks() -> set[bpy.types.ID]:
    groups = (getattr(bpy.data, one.identifier) for one in bpy.data.bl_rna.properties if one.type == "COLLECTION")
    return {block for group in groups for block in group if not block.is_embedded_data}


def _remove_all_but(blocks: set[bpy.types.ID], kept: bpy.types.ID | None) -> None:
    """Remove the blocks that `kept` does not use, directly or through others."""
    users = bpy.data.user_map(subset=list(blocks))
    needed: set[Any] = {kept}
    while more := {block for block in blocks - needed if users[block] & needed}:
        needed |= more
    needed |= {block.library for block in needed if block}
    for block in needed & blocks:
        if not block.library and block.asset_data:
            block.asset_clear()
    remove_all(blocks - needed)

"""Users' models of doors and windows: which one an opening gets, and how it is fitted to the hole."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import bpy
import numpy as np
from mathutils import Matrix

from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.records import FilePath
from solver_core.for_blender.solids import SOCKET_NAMES, Part, Socket

from ..datablocks.fingerprints import digest
from . import calibration
from .builtin import MODEL, tagged
from .libraries import Library, MissingLibraryError, Warn, source_at
from .matching import words_of
from .sources import BrokenAssetError, Source, load_mesh, outline_of

EDGE_SHARE = 0.3
"""A leaf's handle is looked for within this share of its width from each edge."""
LEAST_SIDE = 1e-6


@dataclass(frozen=True)
class Joinery:
    """An opening gets its own model, or else the style's for its type, or else a library's that is named like that."""

    of_style: Mapping[str, str]
    libraries: Sequence[FilePath]
    warn: Warn
    meshes: list[bpy.types.Mesh] = field(default_factory=list)
    """These have been handed out."""
    _sources: dict[str, Source | None] = field(default_factory=dict)

    def model_for(self, part: Part) -> bpy.types.Mesh | None:
        if not (socket := part.socket) or not (socket.asset or self.of_style or self.libraries):
            return None
        files = filter(None, [socket.asset, *map(self.of_style.get, socket.names)])
        named = (self._named[name] for name in socket.names if name in self._named)
        if not (source := next(filter(None, map(self._source, files)), None) or next(filter(self._loads, named), None)):
            return None
        matrix = _fitted(outline_of(source), socket, is_leaf=part.kind == "door")
        key = digest(repr(source), matrix.round(5).tolist())
        if key not in self._made:
            mesh = self._made[key] = load_mesh(source)
            mesh.transform(Matrix(matrix.tolist()))
            mesh.name, mesh[MODEL] = source.name, key
        self.meshes.append(self._made[key])
        return self._made[key]

    @cached_property
    def _made(self) -> dict[str, bpy.types.Mesh]:
        return tagged(bpy.data.meshes, MODEL)

    @cached_property
    def _found(self) -> list[Library]:
        return _libraries(self.libraries)

    @cached_property
    def _named(self) -> dict[str, Source]:
        return {name: source for library in reversed(self._found) for name, source in _joinery_in(library).items()}

    def _source(self, asset: str) -> Source | None:
        """`asset` is a full path, or one within a library or beside the .blend file."""
        if asset not in self._sources:
            folders = [*(library.folder for library in self._found), Path(bpy.path.abspath("//") or ".")]
            file = asset.replace("\\", "/").partition(".blend#")[0] + ".blend" * (".blend#" in asset)
            folder = next((one for one in folders if os.path.isfile(one / file)), folders[-1])  # noqa: PTH113
            try:
                source = source_at(folder, asset)
                self._sources[asset] = source if self._loads(source) else None
            except BrokenAssetError as error:
                self.warn(f"{asset}: cannot be read, so a built-in door or window stands in: {error}.")
                self._sources[asset] = None
        return self._sources[asset]

    def _loads(self, source: Source) -> bool:
        if (key := repr(source)) not in self._sources:
            try:
                width, _, height = np.ptp(_square(outline_of(source))[1], axis=0)
                if min(width, height) < LEAST_SIDE:
                    raise BrokenAssetError("it has no width or no height")
                self._sources[key] = source
            except BrokenAssetError as error:
                self.warn(
                    f'{source.path}: "{source.name}" cannot be used, so a built-in door or window stands in: {error}.'
                )
                self._sources[key] = None
        return self._sources[key] is not None


def report_useless(libraries: Sequence[FilePath], warn: Warn) -> None:
    for library in _libraries(libraries):
        if library.sources and not (library.by_kind or library.mapping.pieces or _joinery_in(library)):
            warn(
                f"{library.only or library.folder}: none of its assets is named like a piece of furniture, a door or a "
                "window, so it supplies nothing. Rename them, or map them with `floorplan assets match`."
            )


def _libraries(names: Sequence[FilePath]) -> list[Library]:
    """Furnishing meets the same libraries, and gives their warnings."""
    found = []
    for name in names:
        with suppress(MissingLibraryError):
            found.append(Library.find(name, lambda warning: None))
    return found


def _joinery_in(library: Library) -> dict[str, Source]:
    """Only a whole name counts, since a kit's "wall with door" is no leaf."""
    names = {frozenset(words_of(name)): name for name in SOCKET_NAMES}
    pairs = ((names.get(frozenset(words_of(source.name))), source) for source in reversed(library.sources))
    return {name: source for name, source in pairs if name}


def _square(points: Floats, turn: float = 0) -> tuple[Floats, Floats]:
    """The matrix that stands a model on the origin with its width along x, and its points after that."""
    width, depth, _ = np.ptp(points, axis=0)
    matrix = calibration.corrected(points, 1, turn + 90 * (depth > width), "z")
    return matrix, calibration.moved(points, matrix)


def _fitted(points: Floats, socket: Socket, *, is_leaf: bool) -> Floats:
    """A leaf is turned so that its handle, where it is thickest, is at the edge away from the hinge."""
    matrix, square = _square(points)
    size = np.ptp(square, axis=0)
    left, right = (np.ptp(square[side * square[:, 0] >= (0.5 - EDGE_SHARE) * size[0], 1]) for side in (-1, 1))
    if is_leaf and left > 1.01 * right:
        matrix, _ = _square(points, 180)
    low, high = np.array(socket.bounds)
    across, up = (high[0] - low[0]) / size[0], (high[2] - low[2]) / size[2]
    fit = np.diag([across, min(across, up), up, 1])
    fit[:3, 3] = *((low + high) / 2)[:2], low[2]
    return np.asarray(fit @ matrix)

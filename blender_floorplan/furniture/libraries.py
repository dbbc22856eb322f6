"""Users' libraries: which of their assets stands in for each model of the catalogue."""

from __future__ import annotations

import math
import os
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import bpy
import numpy as np
from floorplan_assets.catalogue import MODELS, Model, Size, models_of

from solver_core import InputError
from solver_core.for_blender.furniture import SIZE_RANGE_M
from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.records import FilePath, did_you_mean

from . import calibration
from .mapping import MAPPING_FILE, Choice, Mapping, read_mapping, save_mapping
from .matching import kind_of, name_distance, words_of
from .preferences import listed_libraries
from .sources import SUFFIXES, BrokenAssetError, Source, outline_of, sources_in

Warn = Callable[[str], None]

CANDIDATES = 4
"""How many of the best-named assets of a kind are measured."""
SAMPLES = 12
"""How many assets are measured to find a library's units and facing."""
MAX_MISFIT = math.log(2.2)
"""An asset that is further than this from a model in any dimension is something else with a like name."""


class MissingLibraryError(InputError):
    """A library is neither on disk nor in Blender's preferences."""


@dataclass(frozen=True)
class Match:
    """An asset that stands in for a model, with every correction settled."""

    model: str
    source: Source
    choice: Choice
    size: Size
    """Its real bounds in metres, once corrected."""
    matrix: Floats = field(compare=False)

    def __str__(self) -> str:
        size = " × ".join(f"{length:.2f}" for length in self.size)
        return (
            f"{self.model:<17} {self.choice.asset:<36} {size} m, scale {self.choice.scale:g}, turn {self.choice.turn:g}"
        )


@dataclass(frozen=True)
class Library:
    folder: Path
    mapping: Mapping
    warn: Warn
    only: Path | None = None
    """The one file that the library consists of, if it is not the whole folder."""
    _failed: set[Source] = field(default_factory=set)

    @classmethod
    def find(cls, name: FilePath, warn: Warn) -> Library:
        """From a folder, an asset file, a mapping file, or the name of an asset library in Blender's preferences."""
        if not isinstance(name, str | os.PathLike) or not str(name) or "\0" in str(name):
            raise InputError(f"libraries: {name!r} is not a folder, a file or the name of an asset library.")
        listed = listed_libraries(name)
        path = Path(bpy.path.abspath(listed.get(os.fspath(name)) or os.fspath(name))).expanduser().absolute()
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            own = path / MAPPING_FILE
            return cls.find(own, warn) if own.is_file() else cls(path, Mapping(), warn)
        if not os.path.isfile(path):  # noqa: PTH113
            hint = f" {did_you_mean(name, listed)}" if listed and name not in listed else ""
            raise MissingLibraryError(f"{name}: no such folder, file or asset library in Blender's preferences.{hint}")
        if path.suffix.lower() in SUFFIXES:
            return cls(path.parent, Mapping(), warn, path)
        mapping = read_mapping(path)
        target = (path.parent / mapping.folder.replace("\\", "/")).resolve()
        if target.is_file():
            return cls(target.parent, mapping, warn, target)
        if not target.is_dir():
            raise MissingLibraryError(f"{path}: folder: {target} does not exist.")
        return cls(target, mapping, warn)

    @cached_property
    def sources(self) -> list[Source]:
        files = [self.only] if self.only else sorted(path for path in self.folder.rglob("*") if self._is_asset(path))
        if not files:
            self.warn(f"{self.folder}: there are no .blend or glTF files in it, so the built-in furniture is used.")
        found: list[Source] = []
        for path in files:
            try:
                found += sources_in(path)
            except BrokenAssetError as error:
                self.warn(f"{path}: cannot be read, so its assets are left out: {error}.")
        return found

    @cached_property
    def by_kind(self) -> dict[str, list[Source]]:
        found: dict[str, list[Source]] = {}
        for source in self.sources:
            if kind := kind_of(source.name, source.tags):
                found.setdefault(kind, []).append(source)
        return found

    @cached_property
    def _samples(self) -> list[tuple[Floats, Model]]:
        """Pieces that stand on the floor, whose sizes vary least, and first those that show which way they face."""
        kinds = sorted(self.by_kind, key=lambda kind: (kind not in calibration.BACKED_KINDS, kind))
        models = [models_of(kind)[0] for kind in kinds if models_of(kind)[0].kind.mount == "floor"]
        pairs = [(self._candidates(model)[0], model) for model in models[:SAMPLES]]
        return [(points, model) for source, model in pairs if (points := self._upright(source)) is not None]

    @cached_property
    def scale(self) -> float:
        return self.mapping.scale or calibration.library_scale([calibration.shortfall(*one) for one in self._samples])

    @cached_property
    def turn(self) -> float:
        if self.mapping.turn is not None:
            return self.mapping.turn
        return calibration.library_turn([calibration.evident_turn(*one) for one in self._samples])

    def match(self, model: Model) -> Match | None:
        if key := self.mapping.key_for(model):
            choice = self.mapping.pieces[key]
            return self._chosen(model, choice) if choice else None
        sources = self._candidates(model)
        matches = [self._settled(model, source, Choice(asset=self._label(source))) for source in sources]

        def distance(match: Match) -> float:
            return sum(calibration.misfits(match.size, model)) + name_distance(match.source.name, model)

        fitting = [match for match in matches if match and max(calibration.misfits(match.size, model)) <= MAX_MISFIT]
        return min(fitting, key=distance, default=None)

    def own_match(self, model: Model, asset: str | None) -> Match | None:
        """The asset for a piece of the user's own: this file of the library, or else the one named like the piece."""
        if asset:
            is_here = os.path.isfile(self.folder / re.sub(r"(?<=\.blend)#.*", "", asset))  # noqa: PTH113
            return self._chosen(model, Choice(asset=asset)) if is_here else None
        words = set(words_of(model.name))
        named = [source for source in self.sources if words and words <= set(words_of(source.name))]
        source = min(named, key=lambda source: name_distance(source.name, model), default=None)
        return self._settled(model, source, Choice(asset=self._label(source))) if source else None

    def _is_asset(self, path: Path) -> bool:
        hidden = any(part.startswith(".") for part in path.relative_to(self.folder).parts)
        return path.suffix.lower() in SUFFIXES and not hidden and not path.is_dir() and path != Path(bpy.data.filepath)

    def _label(self, source: Source) -> str:
        return source.path.relative_to(self.folder).as_posix() + (f"#{source.inner}" if source.inner else "")

    def _candidates(self, model: Model) -> list[Source]:
        sources = self.by_kind.get(model.kind.name, [])
        return sorted(sources, key=lambda source: name_distance(source.name, model))[:CANDIDATES]

    def _chosen(self, model: Model, choice: Choice) -> Match | None:
        path = _file_of(self.folder, choice.asset)
        try:
            source = source_at(self.folder, choice.asset)
        except BrokenAssetError as error:
            self.warn(f"{path}: cannot be read, so another {model.kind.name} stands in: {error}.")
            return None
        match = self._settled(model, source, choice)
        if match and max(match.size) > SIZE_RANGE_M[1]:
            self.warn(
                f"{path}: it is {max(match.size):.0f} m across, so another {model.kind.name} stands in. Set its scale."
            )
            return None
        return match

    def _upright(self, source: Source, up: str | None = None) -> Floats | None:
        if source in self._failed:
            return None
        try:
            points = outline_of(source)
        except BrokenAssetError as error:
            self._failed.add(source)
            self.warn(f'{source.path}: "{source.name}" cannot be used, so another piece stands in: {error}.')
            return None
        return calibration.moved(points, calibration.corrected(points, 1, 0, up or self.mapping.up))

    def _settled(self, model: Model, source: Source, choice: Choice) -> Match | None:
        """What the user stated holds; the rest is guessed."""
        up = choice.up or self.mapping.up
        upright = self._upright(source, up)
        if upright is None:
            return None
        scale = choice.scale or self.mapping.scale
        scale = scale or calibration.asset_scale(calibration.shortfall(upright, model), self.scale)
        turn = self.mapping.turn if choice.turn is None else choice.turn
        turn = calibration.asset_turn(upright, model, self.turn) if turn is None else turn
        matrix = calibration.corrected(outline_of(source), scale, turn, up)
        matrix[:3, 3] += choice.offset
        extent = np.ptp(calibration.moved(outline_of(source), matrix), axis=0)
        width, depth, height = np.maximum(extent, SIZE_RANGE_M[0]).round(4).tolist()
        settled = choice.model_copy(update={"scale": scale, "turn": float(turn)})
        return Match(model.name, source, settled, (width, depth, height), matrix)


def _file_of(folder: Path, asset: str) -> Path:
    file, mark, _ = asset.partition(".blend#")
    return folder / (file + mark[:-1]).replace("\\", "/")


def source_at(folder: Path, asset: str) -> Source:
    """The asset that a path, or `file.blend#Name`, names in a folder. Raises BrokenAssetError."""
    path, inner = _file_of(folder, asset), asset.partition(".blend#")[2]
    if path.suffix.lower() not in SUFFIXES or "\0" in str(path):
        raise BrokenAssetError("it is not a .blend, .glb or .gltf file")
    sources = sources_in(path)
    whole = Source(path, sources[0].stamp)
    return next((one for one in sources if one.inner == inner), Source(path, whole.stamp, inner)) if inner else whole


def best_matches(models: Iterable[Model], libraries: Sequence[FilePath], warn: Warn) -> dict[str, Match]:
    """For each model that any library has an asset for, that of the first such library. No warning is repeated."""
    if isinstance(libraries, str | os.PathLike):
        raise InputError(f"libraries: expected a list, not {libraries!r}.")
    warn, wanted = _once(warn), list(models)
    found: dict[str, Match] = {}
    for name in libraries:
        try:
            library = Library.find(name, warn)
        except MissingLibraryError as error:
            warn(f"{error} Other furniture stands in.")
            continue
        matches = [library.match(model) for model in wanted if model.name not in found]
        found |= {match.model: match for match in matches if match}
    return found


def own_match(model: Model, asset: str | None, libraries: Sequence[FilePath], warn: Warn) -> Match | None:
    """The asset for a piece of the user's own. `asset` is a full path, or one within a library or beside the .blend."""
    found = [Library(Path(bpy.path.abspath("//") or "."), Mapping(), warn)] if asset else []
    if asset and Path(asset).is_absolute():
        found = [Library(Path(asset).parent, Mapping(), warn, Path(asset.partition("#")[0]))]
    elif asset:
        found = [replace(one, only=one.folder / asset.partition("#")[0]) for one in found]
    for name in libraries:
        with suppress(MissingLibraryError):
            found.append(Library.find(name, lambda warning: None))
    match = next(filter(None, (library.own_match(model, asset) for library in found)), None)
    if match is None:
        lacking = f"{asset} was not found" if asset else "no library has an asset of that name"
        warn(f'"{model.name}" is built as a plain block, since {lacking}.')
    return match


def library_sizes(libraries: Sequence[FilePath], warn: Warn = warnings.warn) -> dict[str, Size]:
    """The real size of each asset that will be used, for the `sizes` of solver_core.furnish. Rugs take any size."""
    models = [model for model in MODELS.values() if model.kind.mount != "flat"]
    return {name: match.size for name, match in best_matches(models, libraries, warn).items()}


def list_matches(library: FilePath, warn: Warn = warnings.warn) -> list[Match]:
    """How a library is matched to the catalogue; each match prints as a line. Raises InputError if it is missing."""
    found = Library.find(library, _once(warn))
    return [match for model in MODELS.values() if (match := found.match(model))]


def write_mapping(library: FilePath, path: FilePath | None = None, warn: Warn = warnings.warn) -> Path:
    """Write the present matches as a mapping to edit, by default into the library's folder, and return its path.

    What an existing mapping at that path says is kept.
    """
    found = Library.find(library, _once(warn))
    target = Path(path or found.folder / MAPPING_FILE).absolute()
    assets = (found.only or found.folder).resolve()
    if target.is_file():
        found = Library(found.folder, read_mapping(target), found.warn, found.only)
    pieces = dict(found.mapping.pieces)
    for model in MODELS.values():
        if not found.mapping.key_for(model) and (match := found.match(model)):
            usual = {key: None for key in ("scale", "turn") if getattr(match.choice, key) == getattr(found, key)}
            pieces[model.name] = match.choice.model_copy(update=usual)
    # An entry that is named like its kind would also stand in for the models of that kind that nothing matched.
    unmatched = [model for model in MODELS.values() if model.name not in pieces and not found.mapping.key_for(model)]
    pieces |= {model.name: None for model in unmatched if model.kind.name in pieces}
    beside = target.parent.resolve()
    folder = assets.relative_to(beside) if assets.is_relative_to(beside) else assets
    settled = {"folder": folder.as_posix(), "scale": found.scale, "turn": float(found.turn), "pieces": pieces}
    save_mapping(found.mapping.model_copy(update=settled), target)
    return target


def _once(warn: Warn) -> Warn:
    said: set[str] = set()

    def say(message: str) -> None:
        if message not in said:
            said.add(message)
            warn(message)

    return say

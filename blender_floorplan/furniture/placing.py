"""Finds the mesh and the transform of each piece of a plan."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import bpy
from floorplan_assets.catalogue import MODELS, Kind, Model, Size
from floorplan_assets.models.trade import block
from mathutils import Euler, Matrix

from solver_core.for_blender.furniture import Frame, Item, item_of, own_model
from solver_core.for_blender.records import FilePath, FurnitureRule, Piece

from ..datablocks.fingerprints import digest
from . import calibration
from .builtin import FINISH, MODEL, model_mesh, tagged
from .libraries import Match, Warn, best_matches, own_match
from .sources import load_mesh, outline_of

SAME_SIZE = 1e-3
"""A scale this close to 1 is only the rounding in the plan."""
EXTRA_HEIGHT = 1.15
"""How much taller than planned an asset may be before it is scaled down."""
RESTING_M = 0.002
WORKTOP_M = MODELS["counter"].size[2]


STAND_IN = Model("plain_block", Kind("block", ""), (1.0, 1.0, 1.0), block, "grey")


@dataclass(frozen=True)
class Stock:
    """One mesh for each model or asset. Those already in the file are used as the user left them."""

    matches: dict[str, Match]

    @cached_property
    def _meshes(self) -> dict[str, bpy.types.Mesh]:
        return tagged(bpy.data.meshes, MODEL)

    @cached_property
    def _materials(self) -> dict[str, bpy.types.Material]:
        return tagged(bpy.data.materials, FINISH)

    def size(self, model: Model) -> Size:
        return self.matches[model.name].size if model.name in self.matches else model.size

    def levelled_height(self, model: Model) -> float:
        """The height at which a kitchen unit's worktop is level with the built-in ones."""
        match = self.matches[model.name]
        return WORKTOP_M / calibration.worktop_share(calibration.moved(outline_of(match.source), match.matrix))

    def mesh(self, model: Model) -> bpy.types.Mesh:
        match = self.matches.get(model.name)
        key = digest(repr(match.source), match.matrix.round(6).tolist()) if match else _key_of(model)
        if key not in self._meshes:
            self._meshes[key] = _asset_mesh(match, key) if match else model_mesh(model, self._materials)
            self._meshes[key][MODEL] = key
        return self._meshes[key]


@dataclass(frozen=True)
class Placement:
    """Where a mesh of the stock stands for a piece, in metres from the floor of its storey."""

    model: str
    data: bpy.types.Mesh
    matrix_basis: Matrix


def placements_of(
    pieces: Sequence[Piece],
    *,
    libraries: Sequence[FilePath] = (),
    own: Sequence[FurnitureRule] = (),
    warn: Warn = warnings.warn,
) -> list[Placement]:
    """One for each piece. Meshes that the file lacks are made.

    `libraries` are searched in order before the built-in furniture. Each is a folder, an asset file, a mapping file
    or the name of an asset library in Blender's preferences. `own` are the furniture rules of the brief's own
    room types. Raises InputError for a malformed mapping.
    """
    rules = {rule.model: rule for rule in own if rule.size and any(piece.kind == rule.model for piece in pieces)}
    own_models = {name: model for name, rule in rules.items() if (model := own_model(rule))}
    planned = [item_of(piece) for piece in pieces]
    planned = [
        replace(item, model=own_models[one.kind]) if one.kind in own_models else item
        for one, item in zip(pieces, planned)
    ]
    for kind in sorted({piece.kind for piece, item in zip(pieces, planned) if not item.model}):
        warn(f'the furniture catalogue has no "{kind}", so a plain block stands in.')
    models = {item.model.name: item.model for item in planned if item.model}
    matches = best_matches([model for name, model in models.items() if name not in own_models], libraries, warn)
    for name, model in own_models.items():
        if match := own_match(model, rules[name].asset, libraries, warn):
            matches[name] = match
    stock = Stock(matches)
    items = _at_real_sizes(planned, [piece.room for piece in pieces], stock) if stock.matches else planned
    meshes = {name: stock.mesh(model) for name, model in models.items()}
    placements = []
    for item in items:
        model = item.model or STAND_IN
        ratios = [wanted / real for wanted, real in zip(item.size, stock.size(model))]
        scale = [1 if abs(ratio - 1) < SAME_SIZE else ratio for ratio in ratios]
        turn = Euler((0, 0, item.frame.angle)).to_matrix().to_4x4()
        matrix = Matrix.Translation((item.frame.x, item.frame.y, item.elevation)) @ turn @ Matrix.Diagonal((*scale, 1))
        placements.append(Placement(model.name, meshes.get(model.name) or stock.mesh(model), matrix))
    return placements


def _key_of(model: Model) -> str:
    """A piece of the user's own may change its size, and then needs another mesh."""
    return model.name if model.name in MODELS or model is STAND_IN else digest(model.name, model.size)


def _asset_mesh(match: Match, key: str) -> bpy.types.Mesh:
    mesh = load_mesh(match.source)
    mesh.transform(Matrix(match.matrix.tolist()))
    mesh.name, mesh[MODEL] = match.source.name, key
    return mesh


def _at_real_sizes(planned: list[Item], rooms: list[str], stock: Stock) -> list[Item]:
    """Assets keep their proportions within the planned footprints, and what stands on one moves with its top."""
    items = [
        _fitted(item, item.model, stock) if item.model and item.model.name in stock.matches else item
        for item in planned
    ]
    in_room: dict[str, list[int]] = {}
    for index, room in enumerate(rooms):
        in_room.setdefault(room, []).append(index)
    for index, rider in enumerate(planned):
        if rider.kind.mount == "top":
            # Storeys may repeat a room's name; the host is the piece that comes nearest in the list.
            hosts = [at for at in in_room[rooms[index]] if _carries(planned[at], rider)]
            if hosts:
                host = min(hosts, key=lambda at: abs(at - index))
                items[index] = _riding(items[index], planned[host], items[host])
    return items


def _fitted(item: Item, model: Model, stock: Stock) -> Item:
    (width, depth, height), real = item.size, stock.size(model)
    if item.kind.fitted:
        levelled = stock.levelled_height(model) * height / model.size[2] if item.blocks else height
        return replace(item, size=(width, depth, levelled))
    scale = min(1, width / real[0], depth / real[1], EXTRA_HEIGHT * height / real[2])
    size = real[0] * scale, real[1] * scale, real[2] * scale
    has_back = item.kind.mount == "wall" or 0 < len(item.kind.used_from) < 4 or item.kind.name == "desk"
    return replace(item, size=size, frame=Frame(y=has_back * (depth - size[1]) / 2).within(item.frame))


def _carries(host: Item, rider: Item) -> bool:
    if not host.blocks or abs(host.top - rider.elevation) > RESTING_M:
        return False
    x, y = host.frame.local(rider.frame.x, rider.frame.y)
    return abs(x) <= host.size[0] / 2 and abs(y) <= host.size[1] / 2


def _riding(rider: Item, planned: Item, real: Item) -> Item:
    x, y = planned.frame.local(rider.frame.x, rider.frame.y)
    wide, deep = real.size[0] / planned.size[0], real.size[1] / planned.size[1]
    frame = Frame(*real.frame.point(x * wide, y * deep), rider.frame.angle)
    scale = min(1, real.size[0] / rider.size[0], real.size[1] / rider.size[1])
    width, depth, height = (length * scale for length in rider.size)
    return Item(rider.model, frame, (width, depth, height), real.top)

"""Where stairs and lifts could stand. Each is a rectangle of whole cells that is entered from its front."""

import math
from itertools import product

from solver_core.model.dimensions import Dimensions
from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import SHAFT, Placement, ways_to_lay
from solver_core.networks.tiling.spec import rectangle
from solver_core.parts.flights import clear_size, lobby_depth

LIFT_M = 1.6
SPARE_M = 0.05


def stair_size(dimensions: Dimensions) -> tuple[float, float]:
    """Between wall centre-lines, for a U with its own landing, whose foot and head are both at the front."""
    across, along = clear_size("U", dimensions.storey_height, dimensions)
    half = dimensions.inner_wall / 2
    walls = half + max(half, dimensions.wall_inside) + SPARE_M
    return across + walls, along + lobby_depth(dimensions) + walls


def shaft_placements(floor: Floor, size: tuple[float, float], storeys: tuple[int, ...]) -> list[Placement]:
    """The fewest cells that hold this size, and one more each way, since the least may not suit the templates."""
    mesh = floor.mesh
    across, along = (math.ceil(side / mesh.spacing - 1e-6) for side in size)
    found = [
        Placement(mesh, SHAFT, laid, storeys)
        for cells in product((across, across + 1), (along, along + 1))
        for laid in ways_to_lay(mesh, rectangle(*cells))
        if all(floor.shares[face] == 1 for face, _ in laid.values())
    ]
    return [
        one
        for one in found
        if all(have >= need for have, need in zip(one.size, size))
        and all(len(floor.needed.intersection(mesh.faces_beside[edge])) > 1 for edge in one.front)
    ]

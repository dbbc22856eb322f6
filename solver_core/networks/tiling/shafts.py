"""Where stairs and lifts could stand. Each is a rectangle of whole cells that is entered from its front."""

import math
from itertools import product

from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import SHAFT, Placement, ways_to_lay
from solver_core.networks.tiling.spec import rectangle


def shaft_placements(floor: Floor, size: tuple[float, float], storeys: tuple[int, ...]) -> list[Placement]:
    """Return the places for a shaft of this size, in metres across and along its way in.

    They have the fewest cells that hold it, or one more each way, since the fewest may not suit the templates.
    """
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

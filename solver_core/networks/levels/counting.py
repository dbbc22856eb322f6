"""Shows by counting, before any search, that a level cannot be made."""

import networkx as nx

from solver_core.errors import InfeasibleError
from solver_core.layout.openings.door_placer import door_margin
from solver_core.networks.levels.board import Board
from solver_core.networks.tiling.counting import require_tileable
from solver_core.parts.shafts import stairwell_size

LEAST_ROOMS_IN_A_LOOP = 3
"""A loop needs at least this many rooms."""


def require_possible(board: Board) -> None:
    spec = board.spec
    if not all(board.stairs):
        across, along = stairwell_size(spec.dimensions)
        raise InfeasibleError(f"Stairs need {across:.1f} by {along:.1f} m, and fit nowhere. Use one storey.")
    require_tileable(board.floor, spec.templates, board.fitting, board.stairs, spec.storeys)
    _require_ends(board)
    _require_enough_rooms(board)
    if spec.storeys == 1 and spec.topology != "branching":
        _require_no_blind_wing(board)


def _require_ends(board: Board) -> None:
    if board.start == board.end:
        raise InfeasibleError("The start and the end are in the same cell. Move one, or make the level circular.")
    for part, cell in ("start", board.start), ("end", board.end):
        own = [template for template in board.spec.templates if template.part == part]
        if sum(template.least for template in own) > 1:
            raise InfeasibleError(f'A level has one {part} room, but the count of "{own[0].name}" asks for more.')
        if not any(cell in one.cells for one in board.rooms):
            which = f'The template "{own[0].name}" does not fit' if own else "No template without a role fits"
            raise InfeasibleError(
                f"{which} over the {part} at {board.floor.place_of(cell[1])} and clear of the other end. "
                f"Move the {part}, or add a smaller template."
            )


def _require_enough_rooms(board: Board) -> None:
    spec, most = board.spec, 0
    free = spec.storeys * len(board.floor.mesh.faces) - sum(one.least * len(one.cells) for one in spec.templates)
    for template in sorted(spec.templates, key=lambda one: len(one.cells)):
        more = free // len(template.cells)
        more = more if template.most is None else min(more, template.most - template.least)
        most, free = most + template.least + more, free - more * len(template.cells)
    if spec.topology == "circular" and most + 2 * len(board.stairs) < LEAST_ROOMS_IN_A_LOOP:
        raise InfeasibleError(
            f"A loop needs {LEAST_ROOMS_IN_A_LOOP} rooms, but the templates make at most {most}. Use smaller ones."
        )
    if most <= len(spec.locks):
        raise InfeasibleError(
            f"{len(spec.locks)} locks need {len(spec.locks) + 1} rooms, but the templates make at most {most}. "
            "Drop a lock, or use smaller templates."
        )
    needed = spec.dimensions.door_width + 2 * door_margin(spec.dimensions)
    longest = max(max(x, y) + 1 for one in spec.templates for x, y in one.cells) * max(board.floor.mesh.lengths)
    if longest < needed:
        raise InfeasibleError(
            f"A door needs {needed:.1f} m of wall, but no template has more than {longest:.1f} m. Use a larger cell."
        )


def _require_no_blind_wing(board: Board) -> None:
    """Where the floor is one room wide whichever templates lie there, a path or a loop can pass only once."""
    floor, mesh = board.floor, board.floor.mesh
    walls = {edge for one in board.rooms for edge in one.border}
    cells: nx.Graph[int] = nx.Graph()
    cells.add_nodes_from(range(len(mesh.faces)))
    never_parted = cells.copy()
    for edge in sorted(set(range(len(mesh.edges))) - mesh.rim_edges):
        cells.add_edge(*mesh.faces_beside[edge])
        if edge not in walls and floor.needed.issuperset(mesh.faces_beside[edge]):
            never_parted.add_edge(*mesh.faces_beside[edge])
    groups = list(nx.connected_components(never_parted))
    group_of = {face: number for number, group in enumerate(groups) for face in group}
    joined = nx.Graph((group_of[first], group_of[second]) for first, second in cells.edges)
    for neck in (groups[number] for number in sorted(nx.articulation_points(joined))):
        over = [one.faces for one in board.rooms if neck <= one.faces]
        sides = (side & floor.needed for side in nx.connected_components(cells.subgraph(set(cells) - neck)))
        wings = [side for side in sides if not any(side <= faces for faces in over)]
        ends = [(board.start[1] in wing) + (board.end[1] in wing) for wing in wings]
        if neck <= floor.needed and len(wings) > 1 and (board.spec.topology == "circular" or ends != [1, 1]):
            way = "a loop" if board.spec.topology == "circular" else "one path from start to end"
            raise InfeasibleError(
                f"At {floor.place_of(min(neck))} the floor is only one room wide, and {way} would have to pass there "
                "twice. Widen it, add a narrower template, or make the level branching."
            )

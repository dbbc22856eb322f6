"""Shows by counting, before any search, that templates cannot tile a floor."""

from collections.abc import Collection, Sequence
from functools import reduce
from operator import or_

import networkx as nx

from solver_core.errors import InfeasibleError
from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import Placement
from solver_core.networks.tiling.spec import Template

ADD_SMALLER = "Add a smaller template, or change the cell size."
"""This advice ends the errors that a smaller template would mend."""


def require_tileable(
    floor: Floor,
    templates: Sequence[Template],
    placements: Sequence[Placement],
    shafts: Sequence[Sequence[Placement]] = (),
    storeys: int = 1,
) -> None:
    """Raise InfeasibleError if counting shows that there is no tiling.

    `placements` are the templates' on any storey, and each of `shafts` lists the places for one shaft.
    """
    every = [*placements, *(one for places in shafts for one in places)]
    _require_places(templates, placements)
    if bare := sorted(floor.needed.difference(*(one.faces for one in every))):
        dark = not floor.facade[bare[0]] and any(template.needs_daylight for template in templates)
        way_out = "Add a small template that needs no daylight." if dark else ADD_SMALLER
        raise InfeasibleError(f"No template fits over the cell at {floor.place_of(bare[0])}. {way_out}")
    fitting = [templates[number] for number in sorted({one.template for one in placements})]
    _require_area(floor, fitting, [{len(one.cells) for one in places} for places in shafts], storeys)
    _require_balance(floor, every)


def _require_places(templates: Sequence[Template], placements: Sequence[Placement]) -> None:
    placed = {one.template for one in placements}
    for number, template in enumerate(templates):
        if template.least and number not in placed:
            where = " along an outer wall, which it needs for daylight" * template.needs_daylight
            raise InfeasibleError(
                f'The template "{template.name}" ({len(template.cells)} cells) fits nowhere{where}. '
                "Make it smaller, or let its count be 0.",
                rooms=[template.name],
            )


def _require_area(floor: Floor, templates: Sequence[Template], shafts: Sequence[Collection[int]], storeys: int) -> None:
    needed, room = storeys * len(floor.needed), storeys * len(floor.mesh.faces)
    beside = " beside the stairs and lifts" * bool(shafts)
    asked = [template for template in templates if template.least]
    if (least := sum(one.least * len(one.cells) for one in asked)) > (free := room - sum(map(min, shafts))):
        largest = max(asked, key=lambda one: one.least * len(one.cells))
        raise InfeasibleError(
            f"The templates need at least {least} cells, but there are {free}{beside}. "
            f'Lower the count of "{largest.name}" ({largest.least}), or use a smaller cell.',
            rooms=[largest.name],
        )
    most = sum(len(one.cells) * (room if one.most is None else one.most) for one in templates) + sum(map(max, shafts))
    if most < needed:
        raise InfeasibleError(
            f"The templates cover at most {most} of the {needed} cells. Raise a count, or add a template without one."
        )
    sums, possible = 1 << least, (2 << room) - 1  # Bit n is set when the rooms can have n cells in all.
    for template in templates:
        size = len(template.cells)
        for _ in range(room // size if template.most is None else min(template.most - template.least, room // size)):
            sums |= (sums << size) & possible
    for sizes in shafts:
        sums = reduce(or_, (sums << size for size in sizes)) & possible
    if not sums >> needed:
        listed = ", ".join(str(size) for size in sorted({len(template.cells) for template in templates}))
        raise InfeasibleError(
            f"Within their counts, no number of rooms of {listed} cells adds up to the {needed} cells{beside}. "
            + ADD_SMALLER
        )


def _require_balance(floor: Floor, placements: Sequence[Placement]) -> None:
    """Templates that cover as many dark cells of a chessboard as light ones cannot tile a floor with more of either."""
    cells = nx.from_dict_of_lists({face: floor.neighbours(face) for face in range(len(floor.mesh.faces))})
    if len(floor.needed) < len(cells) or not nx.is_bipartite(cells):
        return
    dark = {face for face, colour in nx.bipartite.color(cells).items() if colour}
    if 2 * len(dark) != len(cells) and all(2 * len(one.faces & dark) == len(one.faces) for one in placements):
        fewer, more = sorted((len(dark), len(cells) - len(dark)))
        raise InfeasibleError(
            f"Coloured like a chessboard, the floor has {more} cells of one colour and {fewer} of the other, but "
            "every template covers as many of each. Add a template with an odd number of cells."
        )

"""The rules of a tiling: each cell is in one room, and each template is used as often as its count says."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from solver_core.networks.formula import Formula
from solver_core.tiling.floor import Floor
from solver_core.tiling.placements import SHAFT, Placement
from solver_core.tiling.spec import Template

SCATTER_ROOM = 4
"""Scattered rooms of one template take up at most about one part in this many of the floor."""

Choices = Mapping[Placement, int]
"""The literal of each placement."""


def cover_cells(formula: Formula, floor: Floor, choices: Choices, cells: Iterable[tuple[int, int]]) -> None:
    """A cell that the outline cuts may stay bare."""
    covering: dict[tuple[int, int], list[int]] = {cell: [] for cell in cells}
    for placement, literal in choices.items():
        for cell in placement.cells:
            covering[cell].append(literal)
    for (_, face), literals in covering.items():
        (formula.one_of if face in floor.needed else formula.at_most_one)(literals)


def keep_counts(
    formula: Formula, templates: Sequence[Template], choices: Choices, settled: Iterable[Placement] = ()
) -> None:
    used = Counter(placement.template for placement in settled)
    for number, template in enumerate(templates):
        if template.count is not None:
            terms = [(literal, 1) for placement, literal in choices.items() if placement.template == number]
            most = template.most or 0
            formula.sum_within(terms, template.least - used[number], most - used[number])


def sweep(
    rng: np.random.Generator,
    floor: Floor,
    templates: Sequence[Template],
    choices: Choices,
    first: Sequence[Placement] = (),
) -> list[int]:
    """An order to try placements in, which gives a random mix of rooms.

    After `first` come templates with a count, scattered. The rest fill the floor from one corner.
    """
    placements = list(choices)
    order, taken = list(first), {cell for one in first for cell in one.cells}
    for number in sorted(range(len(templates)), key=lambda number: -len(templates[number].cells)):
        template = templates[number]
        own = [one for one in placements if one.template == number]
        most = min(template.most or 0, len(own) // (SCATTER_ROOM * len(template.cells)) + 1)
        wanted = rng.integers(min(template.least, most), most + 1) - sum(one.template == number for one in first)
        for index in rng.permutation(len(own)).tolist():
            if wanted > 0 and taken.isdisjoint(own[index].cells):
                wanted -= 1
                order.append(own[index])
                taken.update((storey, face) for storey in own[index].storeys for face in own[index].around)
                taken.update(own[index].cells)
    along, across = (floor.centres * rng.choice((-1, 1), 2)).round(3).T[rng.permutation(2)]
    rank = np.lexsort((along, across)).argsort().tolist()
    kinds = Counter(one.template for one in placements)
    counted = {number for number, template in enumerate(templates) if template.count is not None}
    # A template with many turns is not to be tried first more often than one with few.
    draws = (rng.exponential(size=len(placements)) * [kinds[one.template] for one in placements]).tolist()
    keys = {
        one: (one.storeys[0], min(rank[face] for face in one.faces), one.template in counted | {SHAFT}, draw)
        for one, draw in zip(placements, draws)
    }
    return [choices[one] for one in dict.fromkeys(order + sorted(placements, key=keys.__getitem__))]

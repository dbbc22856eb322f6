"""The rules of a tiling: each cell is in one room, and each template is used as often as its count says."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import Placement
from solver_core.networks.tiling.spec import Template
from solver_core.runtime.cp_sat import Formula

Choices = Mapping[Placement, int]
"""This maps each placement to the literal that holds when it is chosen."""


def cover_cells(formula: Formula, floor: Floor, choices: Choices, cells: Iterable[tuple[int, int]]) -> None:
    """Each cell is in exactly one room, but a cell that the outline cuts may stay bare."""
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
            own = [literal for placement, literal in choices.items() if placement.template == number]
            most = template.most or 0
            formula.sum_within(own, [1] * len(own), template.least - used[number], most - used[number])

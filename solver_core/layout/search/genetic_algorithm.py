"""The genetic refinement of Laignel et al.: cell and row mutations, room crossover and Pareto selection."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, shared_out, whole_rooms
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats, left_of, polygons_of, strip, width_of
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.problem.problem import Problem
from solver_core.runtime.budget import Budget
from solver_core.scoring.score import WORST_AREA_ERROR, convexity_mark, corner_mark

POPULATION = 12
CELL_M = (0.05, 0.1, 0.2, 0.4, 0.8)
"""The depths of the cells that a mutation hands over."""
CELL_LENGTH_M = 1.0
ROW_SHARE = 0.75
CROSSOVER_SHARE = 0.3
WORK_PER_CHILD = 0.0009
"""For each room."""


@dataclass(frozen=True, eq=False)
class Individual:
    layout: Layout
    fitness: Floats
    """For each room, six objectives to lower: area, corners, convexity, narrowness, lack of window, and access."""

    @property
    def objectives(self) -> Floats:
        return np.round(self.fitness.sum(axis=0), 4)


def evolve(
    problem: Problem, layout: Layout, weights: Floats, generations: int, budget: Budget, random: np.random.Generator
) -> list[Layout]:
    """The last Pareto front, the best by weighted fitness first."""
    population = [_evaluated(problem, layout)]
    for _ in range(generations):
        if not budget.seconds_left:
            break
        children = [_child(problem, population, random) for _ in range(POPULATION)]
        budget.spend(WORK_PER_CHILD * POPULATION * len(problem.rooms))
        population = pareto_front(population + [child for child in children if child], weights)[:POPULATION]
    return [individual.layout for individual in population]


def pareto_front(individuals: list[Individual], weights: Floats) -> list[Individual]:
    """Those that no other beats on every objective, once each. Any that breaks a requirement dies first."""
    alive = {one.objectives.tobytes(): one for one in reversed(individuals) if not one.objectives[-1]} or {
        b"": individuals[0]
    }
    table = np.array([one.objectives for one in alive.values()])
    beaten = ((table[:, None] >= table[None]).all(axis=2) & (table[:, None] > table[None]).any(axis=2)).any(axis=1)
    return sorted(
        (one for one, lost in zip(alive.values(), beaten) if not lost),
        key=lambda one: round(float(one.objectives @ weights), 4),
    )


def _evaluated(problem: Problem, layout: Layout) -> Individual:
    broken = {name for name, _ in assess(problem, layout).breaches}
    rows = []
    for room in problem.rooms:
        shape = layout[room.name]
        edges = boundary_segments([shape])[0]
        wishes = [contact for contact in problem.contacts if contact.weight and room.name in contact.rooms]
        dark = sum(
            (contact.weight or 0) * max(1 - shared_lengths(edges, contact.lines).sum() / contact.length, 0)
            for contact in wishes
        )
        narrow = max(room.kind.good_width - width_of(shape), 0)
        own = [
            room.weight * abs(shape.area / room.target - 1) / WORST_AREA_ERROR,
            1 - corner_mark(shape),
            1 - convexity_mark(shape),
            narrow + 0.5 * (narrow > 0.02),
        ]
        rows.append([*(np.array(own) * (0.1 if room.kind.circulation else 1)), dark, room.name in broken])
    return Individual(layout, np.array(rows, dtype=float))


def _child(problem: Problem, population: list[Individual], random: np.random.Generator) -> Individual | None:
    # The population is sorted, so the lower of two draws is a binary tournament.
    first, second = (population[min(random.integers(len(population), size=2))] for _ in range(2))
    try:
        layout = crossed(problem, first, second, random) if random.random() < CROSSOVER_SHARE else None
        layout = layout or mutated(problem, first, random)
        return _evaluated(problem, layout) if layout else None
    except GEOSException:
        return None


def mutated(problem: Problem, parent: Individual, random: np.random.Generator) -> Layout | None:
    """An unfit room gains or loses a cell along one of its walls, or the whole row."""
    odds = np.round(parent.fitness.sum(axis=1), 4) + 0.02
    room = problem.rooms[random.choice(len(odds), p=odds / odds.sum())]
    shape = parent.layout[room.name]
    edges = boundary_segments([shape])[0]
    walls = edges[shared_lengths(edges, problem.edges).sum(axis=1) < lengths_of(edges) - 0.05]
    if not len(walls):
        return None
    wall = walls[random.integers(len(walls))]
    if random.random() > ROW_SHARE:
        start, end = wall[:: random.choice([1, -1])]
        wall = np.array([start, start + (end - start) * min(CELL_LENGTH_M / lengths_of(wall[None])[0], 1)])
    cells = strip(wall, left_of(*wall), -(depth := float(random.choice(CELL_M))), depth)
    if random.random() < (0.7 if shape.area > room.target else 0.3):
        return _with_room(problem, parent.layout, room.name, shape - cells)
    return _with_room(problem, parent.layout, room.name, (shape | cells) & problem.floor)


def crossed(problem: Problem, parent: Individual, donor: Individual, random: np.random.Generator) -> Layout | None:
    """The parent with one room copied from the donor, drawn by how much fitter it is there."""
    gains = np.round(np.maximum((parent.fitness - donor.fitness).sum(axis=1), 0), 4)
    if not gains.any():
        return None
    name = problem.rooms[random.choice(len(gains), p=gains / gains.sum())].name
    return _with_room(problem, parent.layout, name, donor.layout[name])


def _with_room(problem: Problem, layout: Layout, name: str, shape: BaseGeometry) -> Layout | None:
    """The others give way to the room's new shape and take the floor that it leaves. None if any is split or lost."""
    parts = {other: polygons_of(shapely.difference(old, shape, grid_size=1e-6)) for other, old in layout.items()}
    freed, parts[name] = parts[name], polygons_of(shapely.set_precision(shape, 1e-6))
    if any(not found or sum(part.area for part in found[1:]) > 1e-3 for found in parts.values()):
        return None
    others = {other: found[0] for other, found in parts.items() if other != name}
    if not others:
        return None
    result = whole_rooms({**shared_out(others, freed), name: parts[name][0]}, problem.floor)
    return result if result and abs(sum(one.area for one in result.values()) - problem.floor.area) < 0.02 else None

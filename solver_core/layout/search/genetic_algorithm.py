"""The genetic refinement of Laignel et al.: cell and row mutations, room crossover and Pareto selection."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, shared_out, whole_rooms
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats, left_of, polygons_of, strip
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.problem.problem import Problem
from solver_core.runtime.budget import Budget

POPULATION = 12
CELL_M = (0.05, 0.1, 0.2, 0.4, 0.8)
"""The depths of the cells that a mutation hands over."""
CELL_LENGTH_M = 1.0
"""A single cell runs this far along its wall."""
ROW_SHARE = 0.75
"""This share of the mutations hand over the whole row of cells along a wall."""
MENDING_SHARE = 0.7
"""This share of the mutations bring a room's area closer to its target."""
LEAST_ODDS = 0.02
"""A room is drawn for mutation by its price, and as if it cost this much more."""
CROSSOVER_SHARE = 0.3
"""This share of the children have two parents."""
WORK_PER_CHILD = 0.0009
"""Making and pricing a child is charged this much work for each room."""


@dataclass(frozen=True, eq=False)
class Individual:
    layout: Layout
    fitness: Floats
    """Each room's price in each part of the score, and last that of its missed requirements. All are to be lowered."""

    @property
    def objectives(self) -> Floats:
        return np.round(self.fitness.sum(axis=0), 4)


def evolve(
    problem: Problem, layout: Layout, generations: int, budget: Budget, random: np.random.Generator
) -> list[Layout]:
    """The last Pareto front, the cheapest layout first."""
    population = [_evaluated(problem, layout)]
    for _ in range(generations):
        if not budget.seconds_left:
            break
        children = [_child(problem, population, random) for _ in range(POPULATION)]
        budget.spend(WORK_PER_CHILD * POPULATION * len(problem.rooms))
        population = pareto_front(population + [child for child in children if child])[:POPULATION]
    return [individual.layout for individual in population]


def pareto_front(individuals: list[Individual]) -> list[Individual]:
    """Those that no other beats on every objective, once each. Any that breaks a requirement dies first."""
    alive = {one.objectives.tobytes(): one for one in reversed(individuals) if not one.objectives[-1]} or {
        b"": individuals[0]
    }
    table = np.array([one.objectives for one in alive.values()])
    beaten = ((table[:, None] >= table[None]).all(axis=2) & (table[:, None] > table[None]).any(axis=2)).any(axis=1)
    return sorted(
        (one for one, lost in zip(alive.values(), beaten) if not lost),
        key=lambda one: round(float(one.objectives.sum()), 4),
    )


def _evaluated(problem: Problem, layout: Layout) -> Individual:
    return Individual(layout, assess(problem, layout).bill)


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
    odds = np.round(parent.fitness.sum(axis=1), 4) + LEAST_ODDS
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
    if random.random() < (MENDING_SHARE if shape.area > room.target else 1 - MENDING_SHARE):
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

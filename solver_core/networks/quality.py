"""Measures a network."""

import math
from collections import Counter
from dataclasses import dataclass

from solver_core.networks.problem import FEATURES, Edges, Problem


@dataclass(frozen=True)
class Quality:
    length: float
    """This is the network's length in edges of mean length, which is also the unit of `travel`."""
    travel: float
    """This is the sum, over the edges, of the distance from the nearer end to a sink."""
    features: dict[str, int]
    """This counts the occurrences of each feature that is penalised or forbidden."""
    cost: float


def quality_of(problem: Problem, edges: Edges) -> Quality:
    """Measure a network, which must have no islands."""
    reach = problem.distances(edges, problem.sinks)
    length = sum(problem.steps[edge] for edge in edges) / problem.unit
    travel = sum(min(reach[end] for end in problem.mesh.edges[edge]) for edge in edges) / problem.unit
    present = edges | problem.built
    nearby = (problem.patterns[number] for number in {number for edge in edges for number in problem.patterns_at[edge]})
    counts = Counter(pattern.feature for pattern in nearby if pattern.occurs(present))
    penalties = math.fsum(problem.penalty(feature) * count for feature, count in counts.items())
    features = {feature: counts[feature] for feature in FEATURES if problem.penalty(feature)}
    return Quality(length, travel, features, problem.rules.length * length + problem.rules.travel * travel + penalties)

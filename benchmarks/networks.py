"""Times networks, facility floors, game levels and streets, with the quality of each result beside its time.

    python benchmarks/networks.py [figure2] [floors] [levels] [streets] [--seeds N] [--effort E]

Times are medians, on the clock and of the processor. The settings follow Table 1 of Peng et al. (2016), whose meshes
and marks are only pictured there, so the costs here cannot be compared with the paper's.
"""

import argparse
import json
import math
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any

import networkx as nx
import numpy as np
import shapely
from measuring import peak_megabytes

import solver_core
from solver_core import FacilitySpec, LevelSpec, StreetsSpec
from solver_core.networks.mesh import Mesh
from solver_core.networks.problem import Edges, Problem
from solver_core.networks.quality import quality_of
from solver_core.networks.tiling.floor import floor_of
from solver_core.runtime import cp_sat

EXAMPLES = Path(__file__).parent.parent / "examples"
SIDE_CELLS, CELL_M = 12, 50
PRINTED_LIMIT_S = 5


def box(width: float, depth: float, x: float = 0, y: float = 0) -> list[list[float]]:
    return [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]]


def timed(solve: Callable[..., Any], spec: Any, args: argparse.Namespace) -> tuple[str, list[Any]]:
    results, clock, processor = [], [], []
    for seed in range(args.seeds):
        start = time.perf_counter(), time.process_time()
        results.append(solve(spec, seed, effort=args.effort))
        clock.append(time.perf_counter() - start[0])
        processor.append(time.process_time() - start[1])
    return f"{median(clock):5.1f} s ({median(processor):4.1f} s of processor)", results


def listed(values: Any) -> str:
    return "/".join(f"{value:.0f}" for value in values)


def printed_model(problem: Problem) -> Edges | None:
    """The paper's equations as printed, on one worker of CP-SAT with its default settings."""
    mesh, model, most = problem.mesh, cp_sat.AlgebraicModel(), 2 * len(problem.mesh.edges)
    graph = mesh.graph(problem.open_edges)
    chosen = [model.new_int_var(0, int(edge in problem.open_edges), "") for edge in range(len(mesh.edges))]
    halves = {(tail, head): model.new_bool_var("") for tail in graph for head in graph[tail]}
    distance = {half: model.new_int_var(0, most, "") for half in halves}
    for (tail, head), active in halves.items():
        model.add_linear_constraint(active + halves[head, tail] - 2 * chosen[mesh.edge(tail, head)], -1, 0)
        if head not in problem.sinks:
            onward = {after: model.new_bool_var("") for after in graph[head] if after != tail}
            model.add(active <= sum(onward.values()))
            for after, leads in onward.items():
                model.add(leads <= halves[head, after])
                model.add(distance[head, after] - distance[tail, head] + most * leads <= most - 1)
    for vertices in (*problem.coverers.values(), *([stop] for stop in problem.stops)):
        model.add(sum(chosen[edge] for vertex in vertices for edge in mesh.edges_at[vertex]) >= 1)
    for link, (_, _, longest) in zip(problem.links, problem.link_reaches):
        paths = {tuple(path): model.new_bool_var("") for path in nx.all_simple_paths(graph, *link, longest)}
        model.add(sum(paths.values()) >= 1)
        for path, used in paths.items():
            model.add((len(path) - 1) * used <= sum(chosen[mesh.edge(*pair)] for pair in pairwise(path)))
    costs = [(edge, problem.rules.length) for edge in chosen] + [
        (one, problem.rules.travel) for one in distance.values()
    ]
    for pattern in (pattern for pattern in problem.patterns if problem.penalty(pattern.feature)):
        penalty, paid = problem.penalty(pattern.feature), 0
        if math.isfinite(penalty):
            paid = model.new_bool_var("")
            costs.append((paid, penalty))
        for on, off in pattern.cases:
            model.add(sum(1 - chosen[edge] for edge in on) + sum(chosen[edge] for edge in off) + paid >= 1)
    model.minimize(sum(round(weight) * variable for variable, weight in costs if weight))
    answer = cp_sat.solve(model, cp_sat.Search(math.inf, seconds=PRINTED_LIMIT_S, prepare=True, relax=True))
    if answer.values is None:
        return None
    return frozenset(edge for edge, variable in enumerate(chosen) if answer.holds(variable.index))


def figure2(args: argparse.Namespace) -> None:
    print("Figure 2: 12 x 12 cells, range 2, zig-zags 5, no dead ends or close edges (goal 5 s; paper 11-86 s)")
    lines = CELL_M * np.arange(SIDE_CELLS + 1.0)
    mesh = Mesh.of_lattice(np.stack(np.meshgrid(lines, lines), axis=-1))
    hubs, inner, top = (
        (CELL_M * np.array(cells)).tolist()
        for cells in ([(2, 3), (9, 2), (10, 9), (3, 10)], [(4, 4), (8, 4), (6, 9)], [(6, 12)])
    )
    loop = list(pairwise([*hubs, hubs[0]]))
    settings = {
        "a boundary, length": ([], 0, []),
        "b boundary, travel": ([], 1, []),
        "c boundary, travel, links": ([], 1, loop),
        "d one sink, travel": (top, 1, []),
        "e inner sinks, length": (inner, 0, []),
        "f inner sinks, travel": (inner, 1, []),
        "g inner sinks, travel, links": (inner, 1, loop),
    }
    for name, (sinks, travel, links) in settings.items():
        level = {"name": "street", "coverage": 2, "length": 1 - travel, "travel": travel, "smoothing": 0}
        level |= {"dead_ends": "forbidden", "too_close": "forbidden"}
        ground = {"outline": box(lines[-1], lines[-1]), "cell": CELL_M, "ring": None, "plots": None}
        spec = StreetsSpec.model_validate(ground | {"levels": [level], "sinks": sinks, "links": links})
        stops, pairs = frozenset(map(mesh.nearest, sinks)), tuple((mesh.nearest(a), mesh.nearest(b)) for a, b in links)
        problem = Problem(mesh, spec.levels[0], stops or mesh.rim, 2, blocked=mesh.rim_edges, stops=stops, links=pairs)
        seconds, maps = timed(solver_core.solve_streets, spec, args)
        roads = [shapely.MultiLineString([road.line for road in one.roads]).buffer(0.1) for one in maps]
        ours = [
            quality_of(problem, frozenset(np.flatnonzero(shapely.covers(one, mesh.lines)).tolist())) for one in roads
        ]
        theirs = printed_model(problem)
        measures = (f"{key} {listed(getattr(one, key) for one in ours)}" for key in ("cost", "length", "travel"))
        printed = f"cost {quality_of(problem, theirs).cost:.0f}" if theirs else "no network"
        print(f"  {name:29}{seconds}  {', '.join(measures)};  as printed, in {PRINTED_LIMIT_S} s: {printed}")


def report(name: str, spec: Any, seconds: str, plans: list[solver_core.Plan], quality: str) -> None:
    rooms, faults = (len(plan.storeys[0].rooms) for plan in plans), (len(solver_core.check(plan)) for plan in plans)
    edges = len(floor_of(spec).mesh.edges)
    print(f"  {name:14}{edges} edges {seconds}  {quality}, rooms {listed(rooms)}, faults {listed(faults)}")


def floors(args: argparse.Namespace) -> None:
    print("Floors with four lifts, zig-zags 5, no close edges (goal 15 s for 520 edges; paper 188-1,507 s)")
    templates = [
        {"name": "office", "size": [2, 2], "daylight": False},
        {"name": "meeting", "size": [3, 2]},
        {"name": "open_office", "shape": ["##.", "###", "###"], "daylight": False},
    ]
    rules = {"dead_ends": "forbidden", "jogs": "allowed", "rooms": 0}
    plain = {"outline": box(57, 39), "templates": templates, "lifts": [[x, y] for x in (16, 41) for y in (13, 26)]}
    for name, changes in {
        "no dead ends": {"network": rules},
        "dead ends": {"network": rules | {"dead_ends": "allowed"}},
        "a garden": {"network": rules, "outline": box(60, 42), "obstacles": [box(12, 18, 24, 12)]},
    }.items():
        spec = FacilitySpec.model_validate(plain | changes)
        seconds, plans = timed(solver_core.solve_facility, spec, args)
        areas = np.array([plan.storeys[0].room("corridor").shape.area for plan in plans])
        lengths, shares = areas / spec.corridor_width / spec.cell, 100 * areas / plans[0].storeys[0].polygon.area
        report(name, spec, seconds, plans, f"corridor {listed(lengths)} edges, {listed(shares)}% of the floor")


def mean_step(plan: solver_core.Plan) -> float:
    """From the middle of a room through a door to the middle of the next."""
    (storey,) = plan.storeys
    doors = [(shapely.LineString(door.segment).centroid, door.rooms) for door in storey.doors if all(door.rooms)]
    return float(np.mean([sum(at.distance(storey.room(name).shape.centroid) for name in pair) for at, pair in doors]))


def levels(args: argparse.Namespace) -> None:
    print("Levels with one boss room (goals 5 s for the keep, 15 s for 780 edges; paper 132-3,359 s)")
    sizes = {"passage": (2, 2), "arena": (3, 2), "supplies": (3, 3), "boss": (4, 4)}
    counts = {"supplies": {"count": (1, 3)}, "boss": {"count": 1}}
    templates = [{"name": name, "size": size} | counts.get(name, {}) for name, size in sizes.items()]
    keep = {"outline": box(48, 48), "topology": "linear", "start": [2, 2], "end": [46, 46], "templates": templates}
    large = keep | {"outline": box(80, 76), "end": [78, 74]}
    cases = {"keep": keep} | {way: large | {"topology": way} for way in ("linear", "branching", "circular")}
    for name, data in cases.items():
        spec = LevelSpec.model_validate(data)
        seconds, plans = timed(solver_core.solve_level, spec, args)
        report(name, spec, seconds, plans, f"a step between rooms {median(map(mean_step, plans)):.1f} m")


def streets(args: argparse.Namespace) -> None:
    print("Streets of the example, three levels and plots (paper 278-1,843 s for its districts)")
    data = json.loads((EXAMPLES / "networks" / "streets.json").read_text())
    for traffic in "interior-to-boundary", "interior-to-interior", "boundary-to-boundary":
        seconds, maps = timed(solver_core.solve_streets, StreetsSpec.model_validate(data | {"traffic": traffic}), args)
        metres = [
            sum(shapely.LineString(road.line).length for road in one.roads if road.level != "major") for one in maps
        ]
        print(
            f"  {traffic:24}{seconds}  new streets {listed(metres)} m, plots {listed(len(one.plots) for one in maps)}"
        )


PARTS = {part.__name__: part for part in (figure2, floors, levels, streets)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--effort", default="normal")
    arguments = parser.parse_args()
    for part in arguments.parts or PARTS:
        PARTS[part](arguments) if part in PARTS else parser.error(f"unknown part {part}")
    print(f"Peak memory: {peak_megabytes():.0f} MB (goal 2 GB)")

"""Solves random outlines into a folder of plans, for the shipped library and for training.

python -m solver_core.graphs.making PLANS --count 150
"""

import argparse
import math
from contextlib import suppress
from pathlib import Path

import numpy as np
import shapely

import solver_core
from solver_core.geometry.shapes import edges_of, polygons_of, ring_of, rounded
from solver_core.runtime.writing import write_text

AREA_M2 = (38, 190)
LEAST_SCORE = 86


def random_brief(seed: int, two_storeys: bool = False) -> solver_core.Brief:
    """A rectangle with up to three corners cut out, and a front door on one of its longer edges."""
    random = np.random.default_rng(seed)
    area, aspect = math.exp(random.uniform(*np.log(AREA_M2))), random.uniform(1, 2)
    width, depth = math.sqrt(1.12 * area * aspect), math.sqrt(1.12 * area / aspect)
    outline: shapely.Polygon = shapely.box(0, 0, width, depth)
    corners = shapely.get_coordinates(outline)[random.permutation(4)]
    for (x, y), most in zip(corners[: random.integers(4)], (0.48, 0.3, 0.22)):
        dx, dy = random.uniform(0.1, most, 2) * (width, depth)
        outline = polygons_of(outline - shapely.box(x - dx, y - dy, x + dx, y + dy))[0]
    outline = shapely.transform(outline, lambda points: np.round(points, 1))
    edges = [edge for edge in edges_of(outline) if math.dist(*edge) > 2.2]
    start, end = edges[random.integers(len(edges))]
    length = math.dist(start, end)
    at = 0.3 + (length - 1.6) * random.beta(2, 2)
    entrance = [rounded(start + (end - start) * (at + step) / length) for step in (0, 1)]
    storeys = [{"outline": ring_of(outline.exterior), "entrance": entrance}]
    storeys += [{"outline": storeys[0]["outline"]}] * (two_storeys and area < 130)
    return solver_core.Brief.model_validate({"storeys": storeys})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=150, help="outlines to try; poor plans are left out")
    parser.add_argument(
        "--houses", type=int, default=40, help="further outlines, with two storeys where they are small"
    )
    args = parser.parse_args()
    for seed in range(args.count + args.houses):
        with suppress(solver_core.NoPlanError):
            plan = solver_core.solve(random_brief(seed, seed >= args.count), seed)
            if solver_core.score(plan).total >= LEAST_SCORE:
                write_text(args.folder / f"made-{seed:04}.json", plan.to_json())


if __name__ == "__main__":
    main()

"""Measures retrieval from a large library, and the network's guidance beside that of `near` alone.

python benchmarks/graphs.py retrieval
python benchmarks/graphs.py guidance GUIDED    briefs whose rooms have `near`, with their plans in GUIDED/reference
"""

import argparse
import time
from dataclasses import fields
from pathlib import Path
from statistics import fmean, median

import numpy as np

import solver_core
from solver_core.graphs.making import random_brief
from solver_core.graphs.retrieval import Index
from solver_core.graphs.suggesting import index_of, suggested
from solver_core.model.site import Site

GRAPHS = 80_000


def retrieval() -> None:
    """The shipped graphs, repeated with noise on their turning functions. Each query has counts, places and doors."""
    small, random = index_of(), np.random.default_rng(0)
    rows = random.integers(len(small.graphs), size=GRAPHS)
    columns = {field.name: getattr(small, field.name)[rows] for field in fields(Index) if field.name != "graphs"}
    columns["turning"] += random.normal(0, 0.1, columns["turning"].shape).astype(np.float32)
    large = Index([small.graphs[row] for row in rows], **columns)
    sites = [Site(suggested(random_brief(1000 + seed), small)[0], 0) for seed in range(20)]
    for index in small, large:
        times = []
        for site in sites:
            start = time.perf_counter()
            index.matches(site)
            times.append(time.perf_counter() - start)
        print(f"{len(index.graphs):6} graphs: median {1000 * median(times):.1f} ms, slowest {1000 * max(times):.1f} ms")


def guidance(folder: Path) -> None:
    for kind in "near", "network":
        overlaps, times = [], []
        for path in sorted(folder.glob("*.json")):
            brief = solver_core.read_brief(path).model_copy(update={"guidance": kind})
            start = time.perf_counter()
            try:
                ours = solver_core.solve(brief).storeys[0]
            except solver_core.NoPlanError:
                continue
            finally:
                times.append(time.perf_counter() - start)
            theirs = solver_core.read_plan(folder / "reference" / path.name).storeys[0]
            boxes = [(room.shape.envelope, ours.room(room.name).shape.envelope) for room in theirs.rooms]
            overlaps.append(fmean((one & other).area / (one | other).area for one, other in boxes))
        figures = f"box IoU {fmean(overlaps):.3f}, median {median(times):.2f} s"
        print(f"{kind:8} solved {len(overlaps)} of {len(times)}, {figures}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", choices=("retrieval", "guidance"))
    parser.add_argument("folder", nargs="?", type=Path)
    args = parser.parse_args()
    if args.study == "retrieval":
        retrieval()
    elif args.folder:
        guidance(args.folder)
    else:
        parser.error("guidance takes a folder")


if __name__ == "__main__":
    main()

"""Measures envelopes, alternatives, scores and the genetic refinement.

    python benchmarks/alternatives.py shells SHELLS FLATS   envelopes beside flats; three alternatives beside one
    python benchmarks/alternatives.py scores FLATS          our best variant beside the plan in FLATS/reference
    python benchmarks/alternatives.py genetic FLATS         what the genetic refinement adds, and its time

--every N takes every n-th brief.
"""

import argparse
from functools import partial
from pathlib import Path
from statistics import fmean, median

from measuring import peak_megabytes, timed

import solver_core
from solver_core.layout.search.genetic_stage import polished
from solver_core.runtime.budget import budget_for, generator

LEAST_ROOMS = 5


def shells(envelopes: list[Path], flats: list[Path]) -> None:
    ones, ratios, counts = [], [], []
    for brief in map(solver_core.read_brief, envelopes):
        plan, seconds = timed(partial(solver_core.solve, brief))
        ones.append(seconds)
        if plan and len(brief.storeys[0].leaves()) >= LEAST_ROOMS:
            plans, longer = timed(partial(solver_core.alternatives, brief, 3))
            counts.append(len(plans or ()))
            ratios.append(longer / seconds)
    usual = median(timed(partial(solver_core.solve, solver_core.read_brief(path)))[1] for path in flats)
    print(f"Median solve: shells {median(ones):.2f} s, flats {usual:.2f} s, ratio {median(ones) / usual:.1f}")
    print(f"Three alternatives for {counts.count(3)} of {len(counts)} solved shells of {LEAST_ROOMS} rooms or more")
    print(f"Their time over that of one plan: median {median(ratios):.1f}")
    print(f"Peak memory: {peak_megabytes():.0f} MB")


def scores(paths: list[Path]) -> None:
    pairs = []
    for path in paths:
        brief = solver_core.read_brief(path)
        theirs = solver_core.read_plan(path.parent / "reference" / path.name).model_copy(update={"brief": brief})
        if plans := timed(partial(solver_core.alternatives, brief, 3))[0]:
            pairs.append((solver_core.score(plans[0]), solver_core.score(theirs)))
    print(f"{'':12}{'ours':>8}{'architect':>11}")
    for part in pairs[0][0].parts:
        print(
            f"{part:12}" + "{:8.1f}{:11.1f}".format(*(fmean(one.parts[part] for one in side) for side in zip(*pairs)))
        )
    print(f"{'total':12}" + "{:8.1f}{:11.1f}".format(*(fmean(one.total for one in side) for side in zip(*pairs))))
    print(f"Ours scores higher on {sum(ours.total > theirs.total for ours, theirs in pairs)} of {len(paths)}")
    lit = sum(
        ours.total - ours.parts["daylight"] / 6 > theirs.total - theirs.parts["daylight"] / 6 for ours, theirs in pairs
    )
    print(f"Leaving daylight out, since the references' windows are not the architects' own: {lit} of {len(paths)}")


def genetic(paths: list[Path]) -> None:
    gains, ratios = [], []
    for brief in map(solver_core.read_brief, paths):
        plan, seconds = timed(partial(solver_core.solve, brief))
        if plan:
            better, longer = timed(partial(polished, plan, budget_for(0, "thorough", None), generator(0)))
            gains.append(solver_core.score(better or plan).total - solver_core.score(plan).total)
            ratios.append(longer / seconds)
    print(f"It raised {sum(gain > 0 for gain in gains)} of {len(gains)} scores")
    print(f"Points gained: mean {fmean(gains):+.2f}, most {max(gains):+.2f}")
    print(f"Its time over that of a normal solve: median {median(ratios):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", choices=("shells", "scores", "genetic"))
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--every", type=int, default=1)
    args = parser.parse_args()
    if len(args.folders) != 1 + (args.study == "shells"):
        parser.error("shells takes two folders, and the others one")
    suites = [sorted(folder.glob("*.json"))[:: args.every] for folder in args.folders]
    {"shells": shells, "scores": scores, "genetic": genetic}[args.study](*suites)


if __name__ == "__main__":
    main()

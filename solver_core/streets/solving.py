"""Solves a district's streets."""

from dataclasses import replace

from solver_core.layout.notes import budget_notes
from solver_core.layout.progress import Progress
from solver_core.networks.run import Run
from solver_core.streets.plots import plots_of
from solver_core.streets.ranks import lay_streets
from solver_core.streets.roads import roads_of
from solver_core.streets.spec import StreetsSpec
from solver_core.streets.street_map import StreetMap


def solve_streets(
    spec: StreetsSpec,
    seed: int = 0,
    *,
    effort: str = "normal",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> StreetMap:
    """Lay out the streets and plots of a district. The options and errors are those of `solve`."""
    run = Run.of(spec, StreetsSpec, seed, effort, time_limit, progress)
    layout = lay_streets(spec, run)
    bare = StreetMap(spec, int(seed), *roads_of(spec, layout), notes=tuple(budget_notes(run.budget)))
    return replace(bare, plots=plots_of(bare, spec.plots, run.rng)) if spec.plots else bare

"""Solves a district's streets."""

from dataclasses import replace

from solver_core.networks.run import Run
from solver_core.networks.streets.plots import plots_of
from solver_core.networks.streets.ranks import lay_streets
from solver_core.networks.streets.roads import roads_of
from solver_core.networks.streets.spec import StreetsSpec
from solver_core.networks.streets.street_map import StreetMap
from solver_core.runtime.progress import Progress
from solver_core.validation.notes import budget_notes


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

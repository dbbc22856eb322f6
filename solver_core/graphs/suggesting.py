"""Gives a brief's storeys the layouts that a library has for them."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from solver_core.errors import InputError
from solver_core.graphs.library import SHIPPED, read_library
from solver_core.graphs.retrieval import Index, Match
from solver_core.graphs.transfer import transferred
from solver_core.model.brief import Brief
from solver_core.model.site import Site

LEAST_HOME_M2 = 15


def index_of(libraries: Sequence[Path] = ()) -> Index:
    """Of these libraries, or else of the shipped one. It is built again only when a file changes."""
    paths = tuple(libraries) or (SHIPPED,)
    return _index(paths, tuple(path.stat().st_mtime_ns if path.exists() else 0 for path in paths))


@lru_cache(maxsize=2)
def _index(paths: tuple[Path, ...], stamps: tuple[int, ...]) -> Index:
    return Index.of([graph for path in paths for graph in read_library(path)])


def matches_for(site: Site, index: Index, most: int) -> list[Match]:
    """Raises InputError when there is none."""
    if site.floor.area < LEAST_HOME_M2:
        raise InputError(f"{site.label}: {site.floor.area:.1f} m² are too few for any home. Draw a larger outline.")
    if matches := index.matches(site, most):
        return matches
    kind = "one storey" if len(site.brief.storeys) == 1 else "several storeys"
    raise InputError(f"{site.label}: the library has no home of {kind}. Add one to it.")


def suggested(brief: Brief, index: Index, rank: int = 0) -> tuple[Brief, list[Match]]:
    """The brief with each storey following its match of that rank, and the matches."""
    if brief.rooms:
        raise InputError("rooms: a layout is found for each storey. List the rooms on their storeys, or list none.")
    sites = [Site(brief, level) for level in range(len(brief.storeys))]
    matches = [matches_for(site, index, rank + 1)[-1] for site in sites]
    storeys = tuple(transferred(site, match) for site, match in zip(sites, matches))
    return brief.model_copy(update={"storeys": storeys, "counts": {}}), matches

"""The doors by which a storey is left, and whether they lie well apart."""

import math
from collections.abc import Iterable
from itertools import combinations

from shapely import LineString

from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door
from solver_core.model.plan import Storey
from solver_core.model.site import Site

APART_SHARE = 0.25
"""Two ways out are well apart when this share of the storey's diagonal lies between them."""


def least_apart(site: Site) -> float:
    """The metres that must lie between two ways out of this storey."""
    left, bottom, right, top = site.outline.bounds
    return APART_SHARE * math.hypot(right - left, top - bottom)


def street_doors(site: Site, doors: Iterable[Door]) -> list[Door]:
    """Those of the doors that lead outside, and not into a courtyard."""
    rim = site.outline.exterior
    return [door for door in doors if None in door.rooms and rim.dwithin(LineString(door.segment), ON_OUTLINE_M)]


def ways_out(site: Site, storey: Storey) -> int:
    """Whether the storey has 0, 1 or at least 2 ways out that lie well apart. Off the ground, they are stairs."""
    if site.is_ground:
        places = [LineString(door.segment).centroid for door in street_doors(site, storey.doors)]
    else:
        places = [room.shape.centroid for room in storey.rooms if room.kind.flight]
    apart = any(first.distance(second) >= least_apart(site) for first, second in combinations(places, 2))
    return 2 if apart else min(len(places), 1)

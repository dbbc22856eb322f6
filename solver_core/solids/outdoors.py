"""Balconies, terraces and gardens, under which the storey's slab runs out, and the light wells of basements."""

from collections.abc import Iterator
from functools import partial

import shapely
from shapely import Polygon

from solver_core.geometry.shapes import grown, polygons_of, strip
from solver_core.geometry.welding import wider_than
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.meshes.mesh import joined
from solver_core.solids.parts import Part
from solver_core.solids.railings import INSET_M, POST_M, level_spans, railing, railing_hulls, rim

PLANTED = ("garden",)
LIGHT_WELL_M, WELL_WALL_M, BESIDE_WINDOW_M = 0.7, 0.1, 0.15
"""A light well is this deep, has walls this thick, and reaches this far past the sides and sill of its window."""


def outdoor_parts(level: Level) -> Iterator[Part]:
    """Only those above the ground are fenced in."""
    fenced = []
    for deck in level.decks:
        finish = Finish.LAWN if deck.type in PLANTED else Finish.DECK
        facts = {"room_type": deck.type, "area": round(deck.shape.area, 2)}
        yield Part("outdoor", deck.type.capitalize(), slab(deck.shape, -COVERING_M, 0, finish), facts=facts)
        if level.above_ground > 0:
            fenced.append(grown(deck.shape, 0.001))
    if fenced:
        edge = (rim(level.extent, -INSET_M) & shapely.union_all(fenced)) - grown(level.footprint, POST_M / 2)
        guard = level_spans(edge), level.dimensions.guard_height
        yield Part("railing", "Outdoor railing", railing(*guard), hulls=partial(railing_hulls, *guard))


def light_well_parts(level: Level) -> Iterator[Part]:
    """A shaft before each window of a basement, up to the ground, which keeps the earth away. Close ones are joined."""
    ground, windows = -level.plan.brief.elevation_of(level.level), level.windows if level.above_ground < 0 else []

    def shafts(wall: float) -> list[Polygon]:
        return [
            strip(one.widened(BESIDE_WINDOW_M + wall), way.normal, -way.behind - LIGHT_WELL_M - wall, -way.behind)
            for one in windows
            for way in [one.passage]
        ]

    inner, walled = shapely.union_all(shafts(0)), shafts(WELL_WALL_M)
    for outer in polygons_of(shapely.union_all(walled)):
        served = [one for one, shaft in zip(windows, walled) if outer.contains(shaft.centroid)]
        window = min(served, key=lambda one: one.bottom)
        bed = window.bottom - BESIDE_WINDOW_M
        shells = [
            slab(outer, bed - WELL_WALL_M, bed, Finish.PLINTH),
            slab(wider_than(outer - inner), bed, ground, Finish.PLINTH),
        ]
        yield Part("outdoor", f"Light well {window.opening.room}", joined(shells), facts={"room": window.opening.room})

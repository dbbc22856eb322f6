"""Balconies, terraces and gardens, under which the storey's slab runs out, and the light wells of basements."""

from collections.abc import Iterator
from functools import partial

import shapely

from solver_core.geometry.shapes import grown, strip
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
    """On the ground, neither a garden nor the way to the front door is fenced in."""
    entrances = [door.halves[1] for door in level.doors if door.opening.kind == "entrance"]
    fenced = []
    for deck in level.decks:
        finish = Finish.LAWN if deck.type in PLANTED else Finish.DECK
        facts = {"room_type": deck.type, "area": round(deck.shape.area, 2)}
        yield Part("outdoor", deck.type.capitalize(), slab(deck.shape, -COVERING_M, 0, finish), facts=facts)
        if level.above_ground > 0 or not (deck.type in PLANTED or any(deck.shape.intersects(way) for way in entrances)):
            fenced.append(grown(deck.shape, 0.001))
    if fenced:
        edge = (rim(level.extent, -INSET_M) & shapely.union_all(fenced)) - grown(level.footprint, POST_M / 2)
        guard = level_spans(edge), level.dimensions.guard_height
        yield Part("railing", "Outdoor railing", railing(*guard), hulls=partial(railing_hulls, *guard))


def light_well_parts(level: Level) -> Iterator[Part]:
    """A shaft before each window of a basement, up to the ground, which keeps the earth away from it."""
    ground = -level.plan.brief.elevation_of(level.level)
    for window in level.windows if level.above_ground < 0 else ():
        passage = window.passage
        inner, outer = (
            strip(
                window.widened(BESIDE_WINDOW_M + wall),
                passage.normal,
                -passage.behind - LIGHT_WELL_M - wall,
                -passage.behind,
            )
            for wall in (0, WELL_WALL_M)
        )
        bed = window.bottom - BESIDE_WINDOW_M
        shells = [
            slab(outer, bed - WELL_WALL_M, bed, Finish.PLINTH),
            slab(wider_than(outer - inner), bed, ground, Finish.PLINTH),
        ]
        yield Part("outdoor", f"Light well {window.opening.room}", joined(shells), facts={"room": window.opening.room})

"""Balconies, terraces and gardens. The storey's slab runs out under them."""

from collections.abc import Iterator
from functools import partial

import shapely

from solver_core.geometry.shapes import grown
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.parts import Part
from solver_core.solids.railings import INSET_M, POST_M, level_spans, railing, railing_hulls, rim

PLANTED = ("garden",)


def outdoor_parts(level: Level) -> Iterator[Part]:
    """On the ground, neither a garden nor the way to the front door is fenced in."""
    entrances = [door.halves[1] for door in level.doors if door.opening.kind == "entrance"]
    fenced = []
    for deck in level.decks:
        finish = Finish.LAWN if deck.type in PLANTED else Finish.DECK
        facts = {"room_type": deck.type, "area": round(deck.shape.area, 2)}
        yield Part("outdoor", deck.type.capitalize(), slab(deck.shape, -COVERING_M, 0, finish), facts=facts)
        if level.level or not (deck.type in PLANTED or any(deck.shape.intersects(way) for way in entrances)):
            fenced.append(grown(deck.shape, 0.001))
    if fenced:
        edge = (rim(level.extent, -INSET_M) & shapely.union_all(fenced)) - grown(level.footprint, POST_M / 2)
        guard = level_spans(edge), level.dimensions.guard_height
        yield Part("railing", "Outdoor railing", railing(*guard), hulls=partial(railing_hulls, *guard))

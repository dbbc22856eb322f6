"""A room part-way through furnishing. Whatever is added here keeps every hard rule."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.furnishing.items import TOUCH_M, Frame, Item, beside, padded
from solver_core.furnishing.site import PERSON_RADIUS_M, Site, prepared
from solver_core.geometry.shapes import Floats, grown

ARC_LOSS_M = 0.015
"""Ways are this much wider than the rule on each side, since arcs are cut into chords."""
ARC_SEGMENTS = 4
STANDING_EASE = 0.7
"""New pieces leave this share of the usual clearance before those that were there already."""


@dataclass(frozen=True)
class Trimming:
    """An item to add at the end if there is still room, and if its host is there."""

    item: Item
    density: float
    host: Item | None = None


@dataclass(frozen=True)
class Way:
    """Where the middle of someone can get to, and the places that this must reach."""

    radius: float
    area: BaseGeometry
    stops: tuple[BaseGeometry, ...]

    @classmethod
    def through(cls, site: Site, radius: float) -> Way:
        """Between the doors and markers of an empty room."""
        area, doorways = site.ways_in(site.net.buffer(-radius - ARC_LOSS_M, quad_segs=ARC_SEGMENTS), radius)
        marked = [spot for spot in site.marked if area.intersects(spot)]
        return cls(radius, area, (*(way.threshold_for(radius) for way in doorways), *marked))

    def past(self, bodies: BaseGeometry, more_stops: Sequence[BaseGeometry] = ()) -> Way | None:
        """What is left with these in the room, or None if that no longer reaches every stop."""
        stops = (*self.stops, *more_stops)
        parts = shapely.get_parts(self.area - bodies.buffer(self.radius + ARC_LOSS_M, quad_segs=ARC_SEGMENTS))
        area = next((part for part in parts if shapely.intersects(prepared(part), stops).all()), None)
        return None if area is None else Way(self.radius, area, stops)


@dataclass(frozen=True)
class Space:
    site: Site
    unbuilt: BaseGeometry
    """The floor that nothing stands on."""
    unclaimed: BaseGeometry
    """The part of it that no door or piece needs clear."""
    way: Way
    """A person's, to every door and piece."""
    player_way: Way | None
    """That of a game's player who is wider, to every door."""
    items: tuple[Item, ...] = ()
    trimmings: tuple[Trimming, ...] = ()

    @classmethod
    def empty(cls, site: Site) -> Space:
        player_way = Way.through(site, site.player_radius) if site.player_radius else None
        player_way = player_way if player_way and player_way.stops else None
        unclaimed = prepared(site.floor - site.keep_clear)
        return cls(site, site.floor, unclaimed, Way.through(site, PERSON_RADIUS_M), player_way)

    def tightened(self) -> Space:
        """The room with as little as possible kept clear at its doors."""
        return replace(self, unclaimed=prepared(self.unbuilt - self.site.least_clear))

    def holding(self, items: Sequence[Item]) -> Space:
        """The room with these items in it, whatever rule they break. A way that they close is no longer asked for."""
        solid = [item for item in items if item.blocks]
        if not solid:
            return replace(self, items=(*self.items, *items))
        bodies = shapely.geometrycollections([item.footprint for item in solid])
        stops = [stop for item in solid if (stop := item.standing_room()) is not None]
        way = self.way.past(bodies, stops) or self.way.past(bodies) or replace(self.way, stops=())
        built = grown(bodies, TOUCH_M / 4)
        return Space(
            self.site,
            prepared(self.unbuilt - built),
            prepared(self.unclaimed - built),
            way,
            self.player_way and self.player_way.past(bodies),
            (*self.items, *items),
        )

    def spaced(self) -> Space:
        """The room with the usual floor kept clear for later pieces, at its doors and before the pieces that it has."""
        clear = shapely.union_all([self.site.keep_clear, *clearances(self.items, STANDING_EASE)])
        return replace(self, unclaimed=prepared(self.unclaimed - clear))

    @cached_property
    def corners(self) -> Floats:
        """The corners of the unclaimed floor, against which a piece fits snugly."""
        return shapely.get_coordinates(self.unclaimed)

    def has(self, kinds: str) -> bool:
        """Whether it holds a piece of a kind, or of one of several with " or " between."""
        return not {item.kind.name for item in self.items}.isdisjoint(kinds.split(" or "))

    def adding(
        self, items: Sequence[Item], clear: Sequence[BaseGeometry] = (), trimmings: Sequence[Trimming] = ()
    ) -> Space | None:
        """The room with these items in it and these zones kept free of later ones, or None if that breaks a rule."""
        if not all(self._admits(item) for item in items):
            return None
        items = [item.under(self.site.ceiling - TOUCH_M) for item in items]
        added = replace(self, items=(*self.items, *items), trimmings=(*self.trimmings, *trimmings))
        solid = [item for item in items if item.blocks]
        if not solid and not clear:
            return added
        if clear and not shapely.covers(self.unbuilt, clear).all():
            return None
        bodies = shapely.geometrycollections([item.footprint for item in solid])
        way = self.way.past(bodies, [stop for item in solid if (stop := item.standing_room()) is not None])
        player_way = way and self.player_way and self.player_way.past(bodies)
        if way is None or (self.player_way and not player_way):
            return None
        # Growing joins neighbours that only touch, which would otherwise leave hairline slits.
        built = grown(bodies, TOUCH_M / 4)
        claimed = shapely.union_all([built, *clear])
        unbuilt, unclaimed = prepared(self.unbuilt - built), prepared(self.unclaimed - claimed)
        return replace(added, unbuilt=unbuilt, unclaimed=unclaimed, way=way, player_way=player_way)

    def trimmed(self, density: float) -> Space:
        """The room with those waiting trimmings that fit."""
        space, present = replace(self, trimmings=()), {_identity(item) for item in self.items}
        for trimming in self.trimmings:
            item = trimming.item
            wanted = trimming.density <= density and (not trimming.host or _identity(trimming.host) in present)
            if wanted and (added := space.adding([item], clearances([item]))):
                space = added
                present.add(_identity(item))
        return space

    def _admits(self, item: Item) -> bool:
        site, mount = self.site, item.kind.mount
        if not (self.unclaimed if item.blocks else site.floor).covers(item.core):
            return False
        if item.elevation + item.size[2] / 2 > site.ceiling or any(pane.is_covered_by(item) for pane in site.glazing):
            return False
        if not site.has_headroom(item):
            return False
        if mount == "wall" and (site.keep_clear.intersects(item.core) or not site.backs(item)):
            return False
        if mount == "flat" and site.swings.intersects(item.core):
            return False
        x, y, radius = item.frame.x, item.frame.y, item.radius
        near = [one for one in self.items if math.hypot(one.frame.x - x, one.frame.y - y) < one.radius + radius]
        rivals = [
            other.footprint
            for other in near
            if (other.kind.mount == "flat") == (mount == "flat")
            and not (item.blocks and other.blocks)
            and item.shares_height_with(other)
        ]
        return not (rivals and shapely.intersects(item.core, rivals).any())


def _identity(item: Item) -> tuple[str, Frame]:
    """The same for an item before and after it is made lower to fit under the ceiling."""
    return item.kind.name, item.frame


def clearances(items: Sequence[Item], share: float = 1.0) -> list[Polygon]:
    """The floor that each item needs before its front."""
    return [
        item.frame.rectangle(padded(beside(item.bounds, "front", share * item.kind.clearance), -TOUCH_M))
        for item in items
        if item.kind.clearance
    ]

"""Fits a continuous kitchen run along one wall or round a corner."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely
from floorplan_assets.catalogue import MODELS
from shapely.geometry.base import BaseGeometry

from solver_core.furnishing.arrangement import Sizes, fitted_on
from solver_core.furnishing.items import TOUCH_M, Frame, Item, axes_at
from solver_core.furnishing.site import remaining
from solver_core.furnishing.space import Space, Trimming, clearances
from solver_core.furnishing.vocabulary import Run
from solver_core.geometry.shapes import Floats, polygons_of

Stretch = tuple[float, float]

AISLE_M = 1.07
"""Kept free of other furniture before the run, where the room is wide enough."""
METRES_PER_SQUARE_METRE = 0.5
LENGTH_RANGE_M = 3.0, 6.0
MIN_LEG_M = 0.5
MIN_CUPBOARD_M = 0.28
"""A narrower gap is closed with a plain panel."""
PLACE_STEP_M = 0.3
GOOD_GAP_M = 0.9
"""The worktop that is best between the sink and the stove."""
ROUTES_TRIED = 8
ON_THE_WORKTOP = (("kettle", 0.3), ("microwave", 0.45), ("fruit_bowl", 0.6), ("small_plant", 0.8))
"""Each with the density from which it appears."""
WALL_UNITS_DENSITY = 0.1


@dataclass(frozen=True)
class Leg:
    """Free floor along a wall, from x = `start` to x = `end` in the wall's frame."""

    frame: Frame
    start: float
    end: float
    glazed: list[Stretch]
    cramped: list[Stretch]
    """Where there is no room to stand before it."""
    busy: list[Stretch]
    """Where people walk."""

    @property
    def length(self) -> float:
        return self.end - self.start

    def overlap(self, stretches: list[Stretch], starts: Floats, width: float) -> Floats:
        shared = [np.minimum(starts + width, high) - np.maximum(starts, low) for low, high in stretches]
        return sum((np.maximum(part, 0) for part in shared), np.zeros(len(starts)))


@dataclass(frozen=True)
class Spots:
    """Where an appliance could begin: on which leg, at which x, and how far along the whole run its middle is."""

    legs: Floats
    starts: Floats
    along: Floats
    glazed: Floats
    """The share of it that is before a window."""


@dataclass(frozen=True)
class Fitter:
    space: Space
    run: Run
    sizes: Sizes
    ease: float

    def width(self, appliance: str) -> float:
        return self.sizes[appliance][0] * self.run.slim

    @property
    def depth(self) -> float:
        return max(self.sizes[name][1] for name in ("counter", "sink", "stove"))

    @property
    def appliances(self) -> tuple[str, ...]:
        return ("sink", "stove", "fridge") if self.run.fridge else ("sink", "stove")

    @property
    def least(self) -> float:
        return sum(self.width(name) for name in self.appliances) + self.run.min_worktop

    def options(self) -> Iterator[tuple[float, Space]]:
        """The room with each of the best runs in it, and its score."""
        ideal = min(max(self.space.site.floor.area * METRES_PER_SQUARE_METRE, LENGTH_RANGE_M[0]), LENGTH_RANGE_M[1])
        wanted = max(ideal * self.run.share, self.least)
        routes = [(self._merit(route, wanted), route) for route in self._routes(wanted)]
        plans = []
        for merit, route in sorted(routes, key=lambda pair: -round(pair[0], 6))[:ROUTES_TRIED]:
            if found := self._best_spots(route):
                plans.append((merit + found[0], route, found[1]))
        for score, route, spots in sorted(plans, key=lambda plan: -round(plan[0], 6)):
            items = self._units(route, spots)
            if added := self.space.adding(items, self._aisles(route, items), self._trimmings(items)):
                yield score, added

    def _legs(self) -> list[Leg]:
        site, legs = self.space.site, []
        aisle = self.depth + MODELS["sink"].kind.clearance * self.ease
        for (x, y), angle, length in zip(site.faces.starts.tolist(), site.faces.angles, site.faces.lengths.tolist()):
            if length < self.depth + MIN_LEG_M:
                continue
            frame = Frame(x, y, float(angle))
            body = frame.rectangle((0, TOUCH_M / 2 - self.depth, length, -TOUCH_M / 2))
            before = frame.rectangle((0, -aisle, length, -self.depth))
            marks = body & site.before_windows, before - self.space.unbuilt, body & site.routes
            glazed, cramped, busy = (_stretches(frame, mark) for mark in marks)
            for start, end in remaining(length, _stretches(frame, body - self.space.unclaimed)):
                legs.append(Leg(frame, start, end, glazed, cramped, busy))
        return legs

    def _routes(self, wanted: float) -> Iterator[tuple[Leg, ...]]:
        """Straight runs and corners. The first leg of a corner stops short of the square that the two share."""
        legs = self._legs()
        for leg in legs:
            if leg.length >= self.least - TOUCH_M:
                yield (replace(leg, end=min(leg.end, leg.start + wanted)),)
                if leg.length > wanted:
                    yield (replace(leg, start=leg.end - wanted),)
            for other in legs:
                square = abs(math.sin(leg.frame.angle - other.frame.angle) - 1) < 1e-6
                if square and math.dist(leg.frame.point(leg.end, 0), other.frame.point(other.start, 0)) < 2 * TOUCH_M:
                    first, second = leg.length - self.depth, other.length - self.depth
                    total = max(wanted - self.depth, self.least)
                    first = min(first, max(total / 2, total - second))
                    second = min(second, total - first)
                    if min(first, second) >= MIN_LEG_M and first + second >= self.least - TOUCH_M:
                        end, start = leg.end - self.depth, other.start + self.depth
                        yield replace(leg, start=end - first, end=end), replace(other, start=start, end=start + second)

    def _merit(self, route: tuple[Leg, ...], wanted: float) -> float:
        length = sum(leg.length for leg in route) + self.depth * (len(route) - 1)
        busy = sum(leg.overlap(leg.busy, np.array([leg.start]), leg.length)[0] for leg in route)
        ends = route[0].frame.point(route[0].start - 0.06, -0.15), route[-1].frame.point(route[-1].end + 0.06, -0.15)
        loose_ends = shapely.contains_xy(self.space.site.floor, ends).sum()
        return float(0.9 * min(length - wanted, 0) - 0.5 * busy - 0.15 * loose_ends * (len(route) == 1))

    def _spots(self, route: tuple[Leg, ...], name: str) -> Spots:
        width, rows, passed = self.width(name), [], 0.0
        for index, leg in enumerate(route):
            beside_another = [self.width(other) for other in self.appliances]
            steps = np.union1d(np.arange(0, leg.length, PLACE_STEP_M).round(6), beside_another)
            steps = steps[steps < leg.length - width + TOUCH_M]
            starts = np.concatenate([leg.start + steps, leg.end - width - steps])
            starts = starts[leg.overlap(leg.cramped, starts, width) < TOUCH_M]
            along, glazed = passed + starts - leg.start + width / 2, leg.overlap(leg.glazed, starts, width) / width
            rows.append(np.stack([np.full(len(starts), index), starts, along, glazed]))
            passed += leg.length + self.depth
        return Spots(*np.concatenate(rows, axis=1))

    def _best_spots(self, route: tuple[Leg, ...]) -> tuple[float, dict[str, tuple[int, float]]] | None:
        """Scores every placing of the appliances, on the axes sink, stove and fridge."""
        spots = {name: self._spots(route, name) for name in self.appliances}
        length = sum(leg.length for leg in route) + self.depth * (len(route) - 1)
        along = dict(zip(spots, np.ix_(*(spot.along for spot in spots.values()))))
        glazed = dict(zip(spots, np.ix_(*(spot.glazed for spot in spots.values()))))

        def gap(first: str, second: str) -> Floats:
            between = np.abs(along[first] - along[second]) - (self.width(first) + self.width(second)) / 2
            return np.where(between < -TOUCH_M / 2, np.nan, between)

        def from_end(name: str) -> Floats:
            return np.minimum(along[name], length - along[name]) - self.width(name) / 2

        def short_of(distance: Floats) -> Floats:
            return np.maximum(1 - distance / PLACE_STEP_M, 0)

        score = 0.8 * glazed["sink"] - 1.2 * (glazed["stove"] > 0) - 0.8 * short_of(from_end("stove"))
        score = score - 0.3 * short_of(from_end("sink")) - short_of(gap("sink", "stove"))
        score = score - 0.5 * np.abs(gap("sink", "stove") - GOOD_GAP_M)
        if len(route) == 2:
            from_corner = np.abs(along["stove"] - route[0].length - self.depth / 2)
            score = score - 0.6 * short_of(from_corner - (self.depth + self.width("stove")) / 2)
        if self.run.fridge:
            # The fridge is tall, so it ends the run and keeps off the windows.
            score = score + np.where((from_end("fridge") < TOUCH_M) & (glazed["fridge"] == 0), 0, np.nan)
            score = score - 0.8 * short_of(gap("stove", "fridge")) - 0.3 * short_of(gap("sink", "fridge"))
            score = score - 0.05 * gap("sink", "fridge")
        if np.isnan(score).all():
            return None
        best = np.unravel_index(np.nanargmax(np.round(score, 6)), score.shape)
        chosen = {name: (int(spot.legs[at]), float(spot.starts[at])) for (name, spot), at in zip(spots.items(), best)}
        return float(score[best]), chosen

    def _unit(self, name: str, leg: Leg, start: float, width: float) -> Item:
        model, (_, depth, height) = MODELS[name], self.sizes[name]
        depth = self.depth if model.kind.fitted else depth
        return Item(model, Frame(start + width / 2, -depth / 2).within(leg.frame), (width, depth, height))

    def _units(self, route: tuple[Leg, ...], spots: dict[str, tuple[int, float]]) -> list[Item]:
        items = [self._unit(name, route[leg], start, self.width(name)) for name, (leg, start) in spots.items()]
        if len(route) == 2:
            items.append(self._unit("plain_counter", route[0], route[0].end, self.depth))
        machine = self.sizes["dishwasher"][0]
        for index, leg in enumerate(route):
            here = {name: start - leg.start for name, (at, start) in spots.items() if at == index}
            for low, high in remaining(leg.length, [(at, at + self.width(name)) for name, at in here.items()]):
                start, width = leg.start + low, high - low
                by_sink = "sink" in here and abs(low - here["sink"] - self.width("sink")) < TOUCH_M
                if by_sink and width >= machine and not leg.overlap(leg.cramped, np.array([start]), machine)[0]:
                    items.append(self._unit("dishwasher", leg, start, machine))
                    start, width = start + machine, width - machine
                count = max(1, round(width / self.sizes["counter"][0])) if width > 3 * TOUCH_M else 0
                for number in range(count):
                    name = "plain_counter" if width < MIN_CUPBOARD_M else ("drawer_counter", "counter")[len(items) % 2]
                    items.append(self._unit(name, leg, start + number * width / count, width / count))
        return items

    def _aisles(self, route: tuple[Leg, ...], items: list[Item]) -> list[BaseGeometry]:
        zones = [leg.frame.rectangle((leg.start, -self.depth - AISLE_M * self.ease, leg.end, 0)) for leg in route]
        roomy = [
            zone for zone in shapely.buffer(zones, -TOUCH_M, join_style="mitre") if self.space.unbuilt.covers(zone)
        ]
        return [*clearances(items, self.ease), *(roomy if self.run.fridge else ())]

    def _trimmings(self, items: list[Item]) -> list[Trimming]:
        trimmings = []
        for item in items:
            model = MODELS["hood" if item.kind.name == "stove" else "wall_cabinet"]
            if item.kind.name != "fridge" and item.size[0] > MIN_CUPBOARD_M / 2:
                _, depth, height = self.sizes[model.name]
                frame = Frame(y=(item.size[1] - depth) / 2).within(item.frame)
                hung = Item(model, frame, (item.size[0], depth, height), model.kind.elevation)
                trimmings.append(Trimming(hung, WALL_UNITS_DENSITY))
        tops = [item for item in items if item.kind.name in ("counter", "dishwasher") and item.size[0] > 0.48]
        tops = sorted(tops[::2] + tops[1::2], key=lambda top: self.space.site.before_windows.intersects(top.core))
        for top, (name, density) in zip(tops, ON_THE_WORKTOP):
            size = fitted_on(top, self.sizes[name])
            frame = Frame(y=(top.size[1] - size[1]) / 4).within(top.frame)
            trimmings.append(Trimming(Item(MODELS[name], frame, size, top.top), density))
        return trimmings


def _stretches(frame: Frame, shape: BaseGeometry) -> list[Stretch]:
    """The stretch of a wall that each part of a shape lies before."""
    axis = axes_at(frame.angle)[0]
    parts = [part for part in polygons_of(shape) if part.area > TOUCH_M / 2]
    spans = [(shapely.get_coordinates(part) - (frame.x, frame.y)) @ axis for part in parts]
    return [(float(span.min()), float(span.max())) for span in spans]

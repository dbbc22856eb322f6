"""Lays a group out in its own frame, at the sizes that its pieces really have."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from floorplan_assets.catalogue import MODELS, Size

from solver_core.furnishing.items import TOUCH_M, Bounds, Frame, Item, beside, padded
from solver_core.furnishing.space import Space, Trimming
from solver_core.furnishing.vocabulary import Clear, Group, Member
from solver_core.geometry.shapes import Floats

Sizes = Mapping[str, Size]

ABOVE_HOST_M = 0.12
TOP_MARGIN_M = 0.01


@dataclass(frozen=True)
class Arrangement:
    """The wall, if there is one, runs along y = 0, and the room lies towards -y."""

    items: tuple[Item, ...]
    trimmings: tuple[Trimming, ...]
    clear: tuple[Bounds, ...]

    @cached_property
    def boxes(self) -> Floats:
        return np.array([extent_of(item) for item in self.items])

    @cached_property
    def extent(self) -> Bounds:
        return _around(self.boxes)

    @cached_property
    def reach(self) -> Bounds:
        """The extent with the clear zones."""
        return _around(np.array([*self.boxes, *self.clear]))

    @cached_property
    def holds_together(self) -> bool:
        """False when, at these sizes, its pieces overlap each other, as five chairs at a short table do."""
        solid = self.boxes[[item.blocks for item in self.items]]
        shared = np.minimum(solid[:, None, 2:], solid[:, 2:]) - np.maximum(solid[:, None, :2], solid[:, :2])
        return int((shared > TOUCH_M).all(axis=2).sum()) == len(solid)

    @cached_property
    def backing(self) -> tuple[float, float]:
        """The stretch of wall that it needs behind it."""
        left, _, right, _ = _around(self.boxes[self.boxes[:, 3] > -0.05])
        return left, right

    @cached_property
    def body_probes(self) -> Floats:
        return _probes(self.boxes[[item.kind.mount != "top" for item in self.items]])

    @cached_property
    def clear_probes(self) -> Floats:
        return _probes(np.array(self.clear).reshape(-1, 4))


def put(space: Space, places: Sequence[tuple[Arrangement, Frame]]) -> Space | None:
    """The room with arrangements in places that are clear of each other, or None if that breaks a rule."""
    items = [item.within(frame) for arrangement, frame in places for item in arrangement.items]
    if not space.site.floor.covers(items[0].core):
        return None
    clear = [frame.rectangle(padded(zone, -TOUCH_M)) for arrangement, frame in places for zone in arrangement.clear]
    trimmings = [
        Trimming(one.item.within(frame), one.density, one.host and one.host.within(frame))
        for arrangement, frame in places
        for one in arrangement.trimmings
    ]
    return space.adding(items, clear, trimmings)


def arrange(group: Group, sizes: Sizes, *, mirror: bool = False, stretch: float = 0, ease: float = 1) -> Arrangement:
    """`stretch` widens the gaps that may stretch; `ease` scales every clear zone."""
    model = group.own or MODELS[group.model]
    first = Item(model, Frame(angle=group.turn * math.pi / 2), sizes.get(model.name, model.size), model.kind.elevation)
    first = first.within(Frame(y=-extent_of(first)[3]))
    hosts: dict[str | None, Item] = {None: first, group.model: first}
    items, trimmings = [first], []
    for member in group.members:
        host = hosts[member.of]
        item = hosts[member.model] = _placed_by(host, member, sizes[member.model], stretch * member.stretches)
        if member.density is None:
            items.append(item)
        else:
            trimmings.append(Trimming(item, member.density, host))
    zones = [(item, Clear("front", item.kind.clearance)) for item in items if item.kind.clearance]
    zones += [(hosts[zone.of], zone) for zone in group.clear]
    arrangement = Arrangement(tuple(items), tuple(trimmings), tuple(_zone(item, zone, ease) for item, zone in zones))
    return _mirrored(arrangement) if mirror else arrangement


def extent_of(item: Item, bounds: Bounds | None = None) -> Bounds:
    """The bounds, in the frame that the item lies in, of the item or of a rectangle in its own frame."""
    xs, ys = zip(*item.frame.corners(bounds or item.bounds))
    return min(xs), min(ys), max(xs), max(ys)


def _placed_by(host: Item, member: Member, size: Size, stretch: float) -> Item:
    model = MODELS[member.model]
    width, depth = size[1::-1] if member.turn % 2 else size[:2]
    x, y = (member.shift or 0) * host.size[0], -member.gap
    elevation = 0.0
    match member.at:
        case "front" | "back":
            y = ((host.size[1] + depth) / 2 + member.gap + stretch) * (1 if member.at == "back" else -1)
        case "left" | "right":
            x = ((host.size[0] + width) / 2 + member.gap) * (1 if member.at == "right" else -1)
            y = (host.size[1] - depth) / 2 if member.shift is None else member.shift * host.size[1]
        case "wall":
            y, elevation = (host.size[1] - depth) / 2, max(model.kind.elevation, host.top + ABOVE_HOST_M)
        case "top":
            size = fitted_on(host, size)
            spare_x, spare_y = ((outer - inner) / 2 for outer, inner in zip(host.size[:2], size))
            x, y, elevation = min(max(x, -spare_x), spare_x), min(max(y, -spare_y), spare_y), host.top
    return Item(model, Frame(x, y, member.turn * math.pi / 2).within(host.frame), size, elevation)


def fitted_on(host: Item, size: Size) -> Size:
    """The size, scaled down if need be to stand on the host."""
    scale = min(1, *((outer - TOP_MARGIN_M) / inner for outer, inner in zip(host.size[:2], size)))
    return size[0] * scale, size[1] * scale, size[2] * scale


def _zone(item: Item, zone: Clear, ease: float) -> Bounds:
    left, front, right, back = beside(item.bounds, zone.side, zone.depth * ease)
    return extent_of(item, (left, front, right, max(back - zone.skip, front + 0.1)))


def _mirrored(arrangement: Arrangement) -> Arrangement:
    def flipped(item: Item) -> Item:
        return replace(item, frame=Frame(-item.frame.x, item.frame.y, -item.frame.angle))

    return Arrangement(
        tuple(flipped(item) for item in arrangement.items),
        tuple(
            Trimming(flipped(one.item), one.density, one.host and flipped(one.host)) for one in arrangement.trimmings
        ),
        tuple((-right, front, -left, back) for left, front, right, back in arrangement.clear),
    )


def _around(boxes: Floats) -> Bounds:
    (left, front), (right, back) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
    return left, front, right, back


def _probes(boxes: Floats) -> Floats:
    """The corners and middle of each box, just inside it: a quick first test of whether the box fits."""
    inner = boxes + np.array([1, 1, -1, -1]) * 2 * TOUCH_M
    corners = inner[:, [[0, 1], [2, 3], [0, 3], [2, 1]]].reshape(-1, 2)
    return np.concatenate([corners, (inner[:, :2] + inner[:, 2:]) / 2])

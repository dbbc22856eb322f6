"""What the hand does, what that proposes, and the measuring and snapping that all grips share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from solver_core.for_blender.edits import Edit, chord_through, room_at
from solver_core.for_blender.geometry import XY, Floats, Segment, rounded
from solver_core.for_blender.solids import Walls

from ..drawing.gestures import Line

MAGNET_STEPS = 1.2
"""Something to line up with catches from this many steps of the grid away."""
FINEST_STEP_M = 0.01


@dataclass(frozen=True)
class Pull:
    """A drag on a storey, in metres. A click ends where it starts."""

    start: XY
    end: XY
    step: float = 0.0
    """Lengths snap to multiples of this. With 0 nothing snaps."""
    typed: float | None = None
    """A length in metres, or an angle in degrees, that overrules the mouse."""

    @property
    def shift(self) -> Floats:
        return np.subtract(self.end, self.start)

    @property
    def is_click(self) -> bool:
        return self.start == self.end

    def snapped(self, length: float, magnets: Iterable[float] = ()) -> float:
        """The nearest magnet within reach, or else the nearest step."""
        close = [other for other in magnets if abs(other - length) < MAGNET_STEPS * self.step]
        step = self.step or FINEST_STEP_M
        return min(close, key=lambda other: abs(other - length), default=round(length / step) * step)

    def along(self, way: Floats, magnets: Iterable[float] = ()) -> float:
        """How far the drag goes in a direction. A typed length goes the way that the mouse has."""
        length = float(self.shift @ way)
        return self.snapped(length, magnets) if self.typed is None else self.typed * (-1 if length < 0 else 1)


@dataclass(frozen=True)
class Proposal:
    """What letting go would do, and how to show that."""

    edit: Edit
    lines: Sequence[Line] = ()
    measures: Sequence[Segment] = ()
    """Each of these is drawn as a dimension."""
    words: str = ""


Propose = Callable[[Pull], Proposal]
"""It raises InputError where the pull means nothing."""


@dataclass(frozen=True)
class Grip:
    """A place at which the selection can be pulled."""

    point: XY
    hint: str
    propose: Propose
    is_angle: bool = False


def closed(ring: Sequence[XY]) -> Line:
    return (*ring, ring[0])


def segment_of(ends: Floats) -> Segment:
    return rounded(ends[0]), rounded(ends[1])


def left_normal(along: Floats) -> Floats:
    return np.array([-along[1], along[0]])


def clear_span(walls: Walls, point: Floats, way: Floats) -> tuple[float, float] | None:
    """How far back and ahead of a point the faces of its room's walls are. None where the point is on no floor."""
    room = room_at(walls.storey, rounded(point))
    chord = room and chord_through(walls.net_of(room.name), segment_of(point + np.outer((-1, 1), way)))
    if not chord:
        return None
    back, ahead = sorted((np.array(chord) - point) @ way)
    return float(back), float(ahead)


def gaps_beside(walls: Walls, point: Floats, way: Floats, half: float) -> list[Segment]:
    """The clear distances from a thing, which reaches that far each way from a point, to the walls."""
    back, ahead = clear_span(walls, point, way) or (0, 0)
    spans = [span for span in ((back, -half), (half, ahead)) if span[1] - span[0] > FINEST_STEP_M]
    return [segment_of(point + np.outer(span, way)) for span in spans]

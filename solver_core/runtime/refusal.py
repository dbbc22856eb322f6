"""How a part of a solver says that it cannot do its job, so that its caller can try another way."""

import math
from collections.abc import Iterable
from enum import Enum


class Obstacle(Enum):
    """The kinds of thing that stand in the way of a plan. Each value names it for the user, as a room's own."""

    AREA = "its area"
    WIDTH = "its least width"
    EXTENT = "its width or depth"
    ASPECT = "its aspect"
    COVERS = "the points it must cover"
    BOUNDARY = "its place on the outline"
    DAYLIGHT = "its window"
    DOOR = "its doors"
    APART = "keeping it apart"
    STAIRS = "room for a flight"
    PASSAGE = "the way through it"
    ACCESS = "the way to it"
    KEPT = "the walls and openings that are kept"
    FLOOR = "too little floor for all rooms"
    PLACE = "a place for it"
    GEOMETRY = "edges that nearly coincide"
    LIKENESS = "being unlike the other variants"
    TIME = "the time limit"
    NETWORK = "the rules of its network"
    TILING = "templates that cover its floor"
    VALIDITY = "a rule that every plan must keep"


class Refusal(Exception):
    """One try has failed. Callers decide from the fields what to try next; the message is only for the user.

    It never leaves the public interface: when no try is left, the nearest miss becomes a NoPlanError or, if it is
    proven, an InfeasibleError.
    """

    def __init__(
        self,
        obstacle: Obstacle,
        reason: str,
        rooms: Iterable[str] = (),
        shortfall: float = math.inf,
        storey: int | None = None,
        proven: bool = False,
    ) -> None:
        super().__init__(reason)
        self.obstacle = obstacle
        self.reason = reason
        """This says why the try failed, as a clause without a capital or a full stop."""
        self.rooms = tuple(rooms)
        """These are the rooms that could not be satisfied, where that is known."""
        self.shortfall = shortfall
        """This many square metres of rooms found no place. It is infinite if floor was not what lacked."""
        self.storey = storey
        self.proven = proven
        """Whether no other try at the same problem could succeed."""

    def __reduce__(self) -> tuple[object, ...]:
        """Worker processes send refusals back to their parent."""
        return Refusal, (self.obstacle, self.reason, self.rooms, self.shortfall, self.storey, self.proven)


def degenerate() -> Refusal:
    """Nearly coincident edges can defeat the geometry library. That loses one try, and not the search."""
    return Refusal(Obstacle.GEOMETRY, "its outline has edges too nearly coincident to lay rooms along")

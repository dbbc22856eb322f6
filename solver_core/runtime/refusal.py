"""What a part of a large building tells its parent when it cannot be laid out."""

import math


class Refusal(Exception):
    """The parent tries another way. If none works, the user hears of the nearest miss."""

    def __init__(self, reason: str, shortfall: float = math.inf) -> None:
        super().__init__(reason)
        self.shortfall = shortfall
        """Square metres of rooms that found no place."""


class Overfull(Refusal):
    """The rows together have too little floor."""


def degenerate() -> Refusal:
    """Nearly coincident edges can defeat the geometry library. That loses one try."""
    return Refusal("its outline has edges too nearly coincident to lay rooms along")

"""What each surface is for. A style decides what it looks like."""

import zlib
from dataclasses import dataclass
from enum import IntEnum, auto

from solver_core.model.vocabulary.needs import Finishing


class Finish(IntEnum):
    FACADE = auto()
    PLINTH = auto()
    WALL = auto()
    BEDROOM_WALL = auto()
    WET_WALL = auto()
    WALL_TOP = auto()
    FLOOR = auto()
    SOFT_FLOOR = auto()
    WET_FLOOR = auto()
    HARD_FLOOR = auto()
    CEILING = auto()
    STRUCTURE = auto()
    TRIM = auto()
    DOOR = auto()
    FRONT_DOOR = auto()
    HANDLE = auto()
    WINDOW_FRAME = auto()
    GLASS = auto()
    COPING = auto()
    TREAD = auto()
    RAILING = auto()
    DECK = auto()
    LAWN = auto()
    FLAT_ROOF = auto()
    PITCHED_ROOF = auto()
    FASCIA = auto()
    SHOP_SIGN = auto()
    LIFT_CAR = auto()
    STONE = auto()
    SHUTTER = auto()
    TIMBER = auto()
    GUTTER = auto()
    CHIMNEY = auto()
    GARAGE_DOOR = auto()
    SPANDREL = auto()
    PAVING = auto()
    FOLIAGE = auto()
    BOUNDARY = auto()
    BARK = auto()
    CURTAIN = auto()
    FITTING = auto()


@dataclass(frozen=True)
class RoomFinishes:
    floor: Finish = Finish.FLOOR
    wall: Finish = Finish.WALL
    skirting: bool = True


ROOM_FINISHES: dict[Finishing, RoomFinishes] = {
    "plain": RoomFinishes(),
    "bedroom": RoomFinishes(Finish.FLOOR, Finish.BEDROOM_WALL),
    "stairs": RoomFinishes(skirting=False),
    "wet": RoomFinishes(Finish.WET_FLOOR, Finish.WET_WALL, skirting=False),
    "tiled": RoomFinishes(Finish.WET_FLOOR),
    "carpet": RoomFinishes(Finish.SOFT_FLOOR),
    "bare": RoomFinishes(Finish.HARD_FLOOR, skirting=False),
}


def finish_for(look: str) -> int:
    """The number that stands for a look of the user's among a mesh's finishes. No other look changes it."""
    return len(Finish) + 1 + zlib.crc32(look.encode())

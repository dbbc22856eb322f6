"""Chooses among the outlines that a file offers, or lists them with the option that picks one."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.errors import InputError

CANDIDATES_SHOWN = 12
TOO_MANY_DIGITS = 10
"""A pick with this many digits is taken for a name, such as the id of a feature on a map."""


@dataclass(frozen=True)
class Candidate:
    words: str
    names: tuple[str, ...] = ()
    """The option --pick takes these names besides the candidate's number."""


def size_of(shape: BaseGeometry) -> str:
    corners = shapely.get_coordinates(shape.oriented_envelope)
    sides = sorted((float(shapely.LineString(corners[at : at + 2]).length) for at in (0, 1)), reverse=True)
    return f"{shape.area:.1f} m², {sides[0]:.1f} × {sides[1]:.1f} m"


def picked(candidates: Sequence[Candidate], pick: str | None, things: str, also: str = "") -> int:
    """Return the index of the only candidate, or of the one that `pick` numbers or names."""
    if pick is None and len(candidates) == 1:
        return 0
    if pick is not None:
        if pick.isdecimal() and len(pick) < TOO_MANY_DIGITS and 1 <= int(pick) <= len(candidates):
            return int(pick) - 1
        named = [index for index, one in enumerate(candidates) if pick.casefold() in map(str.casefold, one.names)]
        if len(named) == 1:
            return named[0]
    opening = "it holds" if pick is None else f'--pick "{pick}" is not exactly one of its'
    raise InputError(f"{opening} {len(candidates)} {things}. Choose one{also}:\n{listing(candidates)}")


def listing(candidates: Sequence[Candidate]) -> str:
    lines = [f"  --pick {number}  {one.words}" for number, one in enumerate(candidates[:CANDIDATES_SHOWN], 1)]
    more = [f"  and so on to --pick {len(candidates)}"] if len(candidates) > CANDIDATES_SHOWN else []
    return "\n".join(lines + more)

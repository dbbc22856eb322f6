"""The record on each generated object of what it was made from, which tells what the user has done to it since."""

import json
from dataclasses import dataclass, field
from functools import lru_cache

import bpy
import numpy as np
from mathutils import Matrix

from ..datablocks.fingerprints import PRECISIONS, object_fingerprint

STAMP = "floorplan_stamp"
SAME_PLACE = 1e-4
"""Two placements are the same if no entry of their matrices differs by more than this."""


@dataclass(frozen=True)
class Stamp:
    """A stamp of version 1 ends with `facts`, and its `state` covers the placement too."""

    building: str
    key: str
    name: str
    source: str
    """This is a digest of the blueprint."""
    state: str
    """This is the fingerprint of the object's data as it was generated."""
    shared_data: bool
    slots: dict[str, str]
    """This holds the finish of each material slot, in order, with the look that it was given."""
    facts: list[str]
    given_name: str = ""
    content: str = ""
    """This is the blueprint's digest of the data alone."""
    placement: list[float] = field(default_factory=list)
    """This is the matrix that the object was given, row by row."""
    bounds: list[float] = field(default_factory=list)
    """These are the lowest and the highest corner of the generated mesh, if a remodelled one may be stretched."""
    whole: str = ""
    """This is a digest of all that the object was given, its facts and looks included."""

    @property
    def matrix(self) -> Matrix:
        return Matrix(np.reshape(self.placement, (4, 4)).tolist())

    def is_moved(self, obj: bpy.types.Object) -> bool:
        """Empties only hold the others, so moving one is no edit."""
        if obj.data is None or not self.placement:
            return False
        return any(abs(now - was) > SAME_PLACE for now, was in zip(entries_of(obj.matrix_basis), self.placement))

    def is_remodelled(self, obj: bpy.types.Object) -> bool:
        if obj.data is None:
            return False
        states = (
            object_fingerprint(obj, shared_data=self.shared_data, placed=not self.placement, precision=precision)
            for precision in PRECISIONS
        )
        return self.state not in states

    def write(self, obj: bpy.types.Object) -> None:
        obj[STAMP] = json.dumps(vars(self))


UNSTAMPED = Stamp("", "", "", "", "", False, {}, [])


def entries_of(matrix: Matrix) -> list[float]:
    return [round(entry, 5) for row in matrix[:] for entry in row[:]]


def stamp_of(obj: bpy.types.Object) -> Stamp | None:
    return _read(text) if isinstance(text := obj.get(STAMP), str) else None


@lru_cache(maxsize=4096)
def _read(text: str) -> Stamp | None:
    try:
        return Stamp(**json.loads(text))
    except (TypeError, ValueError):
        return None


def originals_of(
    scene: bpy.types.Scene, building: str
) -> tuple[dict[str, tuple[bpy.types.Object, Stamp]], list[bpy.types.Object]]:
    """A building's objects by their keys, and the user's copies of them, which inherit the stamp but not the name."""
    own = [(obj, stamp) for obj in scene.objects if (stamp := stamp_of(obj)) and stamp.building == building]
    originals: dict[str, tuple[bpy.types.Object, Stamp]] = {}
    copies = []
    for obj, stamp in sorted(own, key=lambda pair: (pair[0].name != pair[1].name, pair[0].name)):
        if originals.setdefault(stamp.key, (obj, stamp))[0] != obj:
            copies.append(obj)
    return originals, copies

"""A floor that repeats is built once. Each higher storey that is like it holds instances of its collections."""

from dataclasses import dataclass
from typing import Any

import bpy
from mathutils import Matrix

from ..datablocks.fingerprints import digest
from .ownership import STOREY, Blueprint

REPEATED = "floorplan_repeated"
"""The custom property of the collections that are instanced."""
REPEATS = "floorplan_repeats"
"""The custom property of their instances, which holds the number of the original storey."""
LAYERS = "rooms", "ceilings"
OVERHEAD = ("ceiling", "light", "fitting")
"""The parts in the second layer, which is instanced apart so that it can be hidden apart."""
SHIFT = "From the original storey"


@dataclass(frozen=True)
class Original:
    """The lowest of several equal storeys."""

    number: int
    anchor: bpy.types.Object
    rooms: bpy.types.Collection
    ceilings: bpy.types.Collection

    def instances(self) -> list[Blueprint]:
        return [
            Blueprint(
                name,
                f"{name} as S{self.number + 1}",
                {"part": part, "repeats": self.number},
                Matrix.Identity(4),
                digest(self.number),
                instance=collection,
            )
            for name, part, collection in (("Rooms", "repeat", self.rooms), ("Ceilings", "ceiling", self.ceilings))
        ]

    def follow(self, instance: Any) -> None:
        """Keep an instance at the shift from this storey to its own, neither turned nor scaled.

        The instanced objects already move with the building, so an instance that did so too would move them twice.
        """
        constraints = instance.constraints
        if SHIFT not in constraints:
            shift, upright, unscaled = map(constraints.new, ("COPY_LOCATION", "LIMIT_ROTATION", "LIMIT_SCALE"))
            shift.name, shift.use_offset = SHIFT, True
            for axis in "xyz":
                setattr(shift, f"invert_{axis}", True)
                setattr(upright, f"use_limit_{axis}", True)
                for end in "min", "max":
                    setattr(unscaled, f"use_{end}_{axis}", True)
                    setattr(unscaled, f"{end}_{axis}", 1)
        constraints[SHIFT].target = self.anchor


def repeat_name(obj: bpy.types.Object, instance: bpy.types.Object) -> str:
    """The name that an instanced object would have if it were built on the instance's storey."""
    return f"S{instance[STOREY] + 1} {obj.name.removeprefix(f'S{instance[REPEATS] + 1} ')}"

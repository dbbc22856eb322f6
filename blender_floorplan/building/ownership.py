"""Keeps track of which objects are a building's own, so that a rebuild touches no others.

Each generated object carries a stamp. An object is updated in place, which keeps its name, modifiers, children and
visibility. If the user has moved or edited it, it stays as it is while the plan asks for the same thing there;
once the plan asks for something else it is handed over to the user.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from solver_core.for_blender.solids import Facts, Finish

from ..datablocks.fingerprints import digest, object_fingerprint
from ..datablocks.leftovers import Leftovers, remove_all
from ..materials.palette import Palette

PREFIX = "floorplan_"
STAMP = "floorplan_stamp"
BUILDING = "floorplan_building"
STOREY = "floorplan_storey"
PART = "floorplan_part"


@dataclass(frozen=True)
class Blueprint:
    """An object that the building should have."""

    key: str
    """The same from one build to the next, and unique in the building."""
    name: str
    facts: Facts
    """Custom properties, without their prefix."""
    matrix: Matrix
    content: str = ""
    """A digest that changes when the data would."""
    data: Callable[[str], Any] = lambda _: None
    """Given a name, makes the mesh or light; an empty has none."""
    finishes: Sequence[Finish] = ()
    shared_data: bool = False
    display: str = "PLAIN_AXES"
    """How an empty is drawn."""
    instance: bpy.types.Collection | None = None
    """What an empty is an instance of."""


@dataclass(frozen=True)
class Stamp:
    building: str
    key: str
    name: str
    source: str
    """Digest of the blueprint."""
    state: str
    """Fingerprint of the object as it was generated."""
    shared_data: bool
    slots: dict[str, str]
    """The finish of each material slot, in order, with the look that it was given."""
    facts: list[str]


_UNSTAMPED = Stamp("", "", "", "", "", False, {}, [])


def stamp_of(obj: bpy.types.Object) -> Stamp | None:
    try:
        return Stamp(**json.loads(obj[STAMP]))
    except (KeyError, TypeError, ValueError):
        return None


class Inventory:
    """One building's objects during one build."""

    def __init__(self, scene: bpy.types.Scene, building: str, palette: Palette) -> None:
        self._building, self._palette = building, palette
        self._unclaimed: dict[str, tuple[bpy.types.Object, Stamp]] = {}
        self._set_aside: list[bpy.types.Object] = []
        own = [(obj, stamp) for obj in scene.objects if (stamp := stamp_of(obj)) and stamp.building == building]
        # A copy inherits the stamp, but not the name.
        for obj, stamp in sorted(own, key=lambda pair: (pair[0].name != pair[1].name, pair[0].name)):
            if self._unclaimed.setdefault(stamp.key, (obj, stamp))[0] != obj:
                del obj[STAMP]
        self.leftovers = Leftovers(obj for obj, _ in self._unclaimed.values())

    def place(
        self, blueprint: Blueprint, collection: bpy.types.Collection, parent: bpy.types.Object | None
    ) -> bpy.types.Object:
        """Make the object, or bring the one with the blueprint's key up to date."""
        source = digest(blueprint.content, np.array(blueprint.matrix))
        obj, old = self._unclaimed.pop(blueprint.key, (None, _UNSTAMPED))
        chosen = self._chosen_materials(obj, old) if obj else {}
        outdated = old.source != source
        if obj and outdated and _is_edited(obj, old):
            self._set_aside.append(obj)
            obj = None
        if obj is None:
            obj = bpy.data.objects.new(blueprint.name, blueprint.data(blueprint.name))
            collection.objects.link(obj)
            if not obj.data:
                obj.empty_display_type = blueprint.display  # type: ignore[assignment]
        elif outdated and obj.data:
            _replace_data(obj, blueprint)
        if outdated:
            obj.parent, obj.matrix_basis = obj.parent or parent, blueprint.matrix
        if not obj.data and obj.instance_collection != blueprint.instance and (outdated or not obj.instance_collection):
            obj.instance_collection = blueprint.instance
            obj.instance_type = "COLLECTION" if blueprint.instance else "NONE"
        if blueprint.finishes:
            self._palette.dress(obj, blueprint.finishes, chosen)
        for fact in set(old.facts).difference(blueprint.facts):
            obj.pop(PREFIX + fact, None)
        for fact, value in blueprint.facts.items():
            obj[PREFIX + fact] = value
        state = object_fingerprint(obj, shared_data=blueprint.shared_data) if outdated else old.state
        slots = {finish.name: self._palette.look_of(finish) for finish in blueprint.finishes}
        stamp = Stamp(
            self._building, blueprint.key, obj.name, source, state, blueprint.shared_data, slots, list(blueprint.facts)
        )
        obj[STAMP] = json.dumps(vars(stamp))
        return obj

    def close(self) -> list[bpy.types.Object]:
        """Remove the objects that were not placed again. Returns those that are the user's from now on."""
        doomed = set()
        for obj, stamp in self._unclaimed.values():
            if _is_edited(obj, stamp) or obj.modifiers:
                self._set_aside.append(obj)
            else:
                doomed.add(obj)
        for obj in self._set_aside:
            del obj[STAMP]
        for obj in bpy.data.objects if doomed else ():
            while obj.parent in doomed and obj not in doomed:
                _skip_parent(obj)
        remove_all(doomed)
        self.leftovers.sweep()
        return self._set_aside

    def _chosen_materials(self, obj: bpy.types.Object, stamp: Stamp) -> dict[Finish, bpy.types.Material]:
        """The materials that the user has put in the place of generated ones."""
        return {
            Finish[finish]: slot.material
            for (finish, look), slot in zip(stamp.slots.items(), obj.material_slots)
            if slot.material and finish in Finish.__members__ and not self._palette.is_made_for(slot.material, look)
        }


def _replace_data(obj: Any, blueprint: Blueprint) -> None:
    if not blueprint.shared_data:
        obj.data.name = f"Replaced {obj.data.name}"
    obj.data = blueprint.data(obj.name)


def _is_edited(obj: bpy.types.Object, stamp: Stamp) -> bool:
    """Empties only hold the others, so moving one is no edit."""
    return obj.data is not None and object_fingerprint(obj, shared_data=stamp.shared_data) != stamp.state


def _skip_parent(obj: Any) -> None:
    """Hang an object from its grandparent without moving it."""
    parent = obj.parent
    inverse = parent.matrix_parent_inverse @ parent.matrix_basis @ obj.matrix_parent_inverse
    obj.parent = parent.parent
    if obj.parent:
        obj.matrix_parent_inverse = inverse
    else:
        obj.matrix_basis = inverse @ obj.matrix_basis

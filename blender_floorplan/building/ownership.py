"""Keeps track of which objects are a building's own, so that a rebuild touches no others.

Each generated object carries a stamp. An object is updated in place, which keeps its name, modifiers, children and
visibility. If the user has moved or edited it, it stays as it is while the plan asks for the same thing there. A
remodelled door, window or piece follows the plan with the user's mesh. Anything else that the user has changed is
handed over to them once the plan asks for something else.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from solver_core.for_blender.solids import Facts, Finish

from ..datablocks.fingerprints import PRECISIONS, digest, object_fingerprint
from ..datablocks.leftovers import Leftovers, remove_all
from ..materials.palette import Palette, Slot, name_of
from .stamps import SAME_PLACE, STAMP, UNSTAMPED, Stamp, entries_of, originals_of, stamp_of

PREFIX = "floorplan_"
BUILDING = "floorplan_building"
STOREY = "floorplan_storey"
PART = "floorplan_part"
ID = "floorplan_id"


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
    finishes: Sequence[Slot] = ()
    shared_data: bool = False
    display: str = "PLAIN_AXES"
    """How an empty is drawn."""
    instance: bpy.types.Collection | None = None
    """What an empty is an instance of."""
    refill: Callable[[Any], object] | None = None
    """Given a mesh of its own, puts the new faces into it, which is quicker than making another."""
    older_key: str | None = None
    """The key that version 1 gave it, which follows from its name."""
    bounds: Sequence[float] = ()
    """The lowest and the highest corner of its mesh, if a remodelled mesh may be stretched to take its place."""


class Inventory:
    """One building's objects during one build."""

    def __init__(self, scene: bpy.types.Scene, building: str, palette: Palette) -> None:
        self._building, self._palette = building, palette
        self._unclaimed, copies = originals_of(scene, building)
        self._set_aside: list[bpy.types.Object] = []
        self._new_names: dict[bpy.types.Object, str] = {}
        for obj in copies:
            del obj[STAMP]
        self.leftovers = Leftovers(obj for obj, _ in self._unclaimed.values())

    @property
    def storey_count(self) -> int:
        return sum(key.isdigit() for key in self._unclaimed)

    def renumber(self, levels: Mapping[int, int]) -> None:
        """Let the objects of each old storey stand for those of a new one. The empties of the storeys stay."""

        def moved(key: str) -> str:
            number, slash, rest = key.partition("/")
            return f"{levels.get(int(number), f'gone {number}')}/{rest}" if slash else key

        self._unclaimed = {moved(key): own for key, own in self._unclaimed.items()}

    def place(
        self, blueprint: Blueprint, collection: bpy.types.Collection, parent: bpy.types.Object | None
    ) -> bpy.types.Object:
        """Make the object, or bring the one with the blueprint's key up to date."""
        matrix = np.array(blueprint.matrix)
        source, *former = (digest(blueprint.content, matrix.astype(precision)) for precision in PRECISIONS)
        key = blueprint.key if blueprint.key in self._unclaimed else blueprint.older_key or ""
        obj, old = self._unclaimed.pop(key, (None, UNSTAMPED))
        slots = {name_of(slot): self._palette.look_of(slot) for slot in blueprint.finishes}
        whole = digest(source, blueprint.key, blueprint.name, blueprint.facts, slots)
        is_current = (old.whole, old.name) == (whole, obj and obj.name) and not blueprint.instance
        if obj and is_current and _is_dressed(obj, len(slots)):
            return obj
        chosen = self._chosen_materials(obj, old, blueprint) if obj else {}
        outdated = old.source not in (source, *former)
        remodelled = bool(obj and (outdated or not old.placement) and old.is_remodelled(obj))
        if obj and outdated and not _can_follow(obj, old, blueprint, remodelled=remodelled):
            self._set_aside.append(obj)
            obj, remodelled = None, False
        if obj is None:
            obj = self._new_object(blueprint, collection)
        else:
            self._follow(obj, old, blueprint, outdated=outdated, remodelled=remodelled)
        _hang(obj, old, blueprint, parent, outdated=outdated)
        is_fresh = (outdated or not old.placement) and not remodelled
        if blueprint.finishes:
            self._palette.dress(obj, blueprint.finishes, chosen)
        for fact in set(old.facts).difference(blueprint.facts):
            obj.pop(PREFIX + fact, None)
        for fact, value in blueprint.facts.items():
            obj[PREFIX + fact] = value
        stamp = Stamp(
            self._building,
            blueprint.key,
            obj.name,
            source,
            object_fingerprint(obj, shared_data=blueprint.shared_data, placed=False) if is_fresh else old.state,
            blueprint.shared_data,
            slots,
            list(blueprint.facts),
            blueprint.name,
            blueprint.content,
            old.placement if old.placement and not outdated else entries_of(obj.matrix_basis),
            list(blueprint.bounds),
            whole,
        )
        if stamp != old or outdated:
            stamp.write(obj)
        return obj

    def _new_object(self, blueprint: Blueprint, collection: bpy.types.Collection) -> bpy.types.Object:
        obj = bpy.data.objects.new(blueprint.name, blueprint.data(blueprint.name))
        collection.objects.link(obj)
        if not obj.data:
            obj.empty_display_type = blueprint.display  # type: ignore[assignment]
        if obj.name != blueprint.name:
            self._new_names[obj] = blueprint.name
        return obj

    def _follow(
        self, obj: bpy.types.Object, old: Stamp, blueprint: Blueprint, *, outdated: bool, remodelled: bool
    ) -> None:
        """Bring an object's data up to date, and its name too unless the user has given it one."""
        if outdated and remodelled:
            _stretch(obj, old.bounds, blueprint.bounds)
        elif outdated and obj.data and old.content != blueprint.content:
            _replace_data(obj, blueprint, was_shared=old.shared_data)
        if old.given_name not in ("", blueprint.name) and _without_number(obj.name) == old.given_name:
            self._new_names[obj] = blueprint.name

    def close(self) -> list[bpy.types.Object]:
        """Remove the objects that were not placed again. Returns those that are the user's from now on."""
        doomed = set()
        for obj, stamp in self._unclaimed.values():
            if stamp.is_moved(obj) or stamp.is_remodelled(obj) or obj.modifiers:
                self._set_aside.append(obj)
            else:
                doomed.add(obj)
        for obj in self._set_aside:
            del obj[STAMP]
            obj.name = f"Edited {obj.name}"
        for obj in bpy.data.objects if doomed else ():
            while obj.parent in doomed and obj not in doomed:
                _skip_parent(obj)
        remove_all(doomed)
        self.leftovers.sweep()
        self._rename()
        return self._set_aside

    def _rename(self) -> None:
        """Names follow the rooms'. They are given last and in two rounds, since objects may be exchanging them."""
        for prefix in "Renamed ", "":
            for obj, name in self._new_names.items():
                obj.name = prefix + name
                if obj.data and obj.data.users == 1 and (stamp := stamp_of(obj)) and not stamp.shared_data:
                    obj.data.name = obj.name
        for obj in self._new_names:
            replace(stamp_of(obj) or UNSTAMPED, name=obj.name).write(obj)

    def _chosen_materials(
        self, obj: bpy.types.Object, stamp: Stamp, blueprint: Blueprint
    ) -> dict[str, bpy.types.Material]:
        """The materials that the user has put in the place of generated ones, by the names of their finishes."""
        chosen = {
            finish: slot.material
            for (finish, look), slot in zip(stamp.slots.items(), obj.material_slots)
            if slot.material and not self._palette.is_made_for(slot.material, look)
        }
        # A floor keeps the user's material when its room's type calls for another finish.
        if len(stamp.slots) == len(blueprint.finishes) == 1 and isinstance(blueprint.finishes[0], Finish):
            return {name_of(blueprint.finishes[0]): one for name, one in chosen.items() if name in Finish.__members__}
        return chosen


def _hang(
    obj: bpy.types.Object, old: Stamp, blueprint: Blueprint, parent: bpy.types.Object | None, *, outdated: bool
) -> None:
    """Give an object its place, its storey and what it is an instance of. A parent that the user chose stays."""
    if outdated:
        obj.parent, obj.matrix_basis = obj.parent or parent, blueprint.matrix
    if old.key != blueprint.key and obj.parent and obj.parent.get(PART) == "storey":
        obj.parent = parent
    if not obj.data and obj.instance_collection != blueprint.instance and (outdated or not obj.instance_collection):
        obj.instance_collection = blueprint.instance
        obj.instance_type = "COLLECTION" if blueprint.instance else "NONE"


def _is_dressed(obj: Any, slots: int) -> bool:
    return not slots or (len(materials := obj.data.materials) >= slots and all(materials))


def _can_follow(obj: bpy.types.Object, old: Stamp, blueprint: Blueprint, *, remodelled: bool) -> bool:
    """Whether an object can take what the plan now asks for, with nothing lost that the user has done to it."""
    is_leaf = blueprint.facts.get("part") == "door"
    if not old.placement:  # Version 1 cannot tell a move from a new mesh, except of a leaf that is still on its hinge.
        return not remodelled or (is_leaf and (obj.location - blueprint.matrix.translation).length < SAME_PLACE)
    if old.is_moved(obj) and not (is_leaf and (obj.location - old.matrix.translation).length < SAME_PLACE):
        return False
    return not remodelled or old.content == blueprint.content or bool(old.bounds and blueprint.bounds)


def _stretch(obj: Any, before: Sequence[float], after: Sequence[float]) -> None:
    """Change the user's mesh as the bounds of the generated one have changed."""
    if not (before and after) or np.allclose(before, after, atol=SAME_PLACE) or obj.type != "MESH":
        return
    (low, high), (new_low, new_high) = np.reshape(before, (2, 3)), np.reshape(after, (2, 3))
    scale = (new_high - new_low) / (high - low)
    if obj.data.users > 1 or obj.data.library:
        obj.data = obj.data.copy()
    obj.data.transform(Matrix.Translation(new_low - scale * low) @ Matrix.Diagonal((*scale, 1)), shape_keys=True)


def _replace_data(obj: Any, blueprint: Blueprint, *, was_shared: bool) -> None:
    if blueprint.refill and obj.data.users == 1 and not (was_shared or obj.data.shape_keys or obj.data.library):
        blueprint.refill(obj.data)
        obj.data.name = obj.name
        while len(obj.data.materials) > len(blueprint.finishes):
            obj.data.materials.pop()
        return
    if not was_shared:
        obj.data.name = f"Replaced {obj.data.name}"
    obj.data = blueprint.data(obj.name)


def _without_number(name: str) -> str:
    return re.sub(r"\.\d{3,}$", "", name)


def _skip_parent(obj: Any) -> None:
    """Hang an object from its grandparent without moving it."""
    parent = obj.parent
    inverse = parent.matrix_parent_inverse @ parent.matrix_basis @ obj.matrix_parent_inverse
    obj.parent = parent.parent
    if obj.parent:
        obj.matrix_parent_inverse = inverse
    else:
        obj.matrix_basis = inverse @ obj.matrix_basis

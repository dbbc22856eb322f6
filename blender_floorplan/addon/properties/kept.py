"""A storey's `keep`, which has no fields of its own and rides in the JSON of the imported keys."""

import json
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from solver_core.for_blender.edits import Keep, with_names
from solver_core.for_blender.records import parse


def keep_of(storey: Any) -> Keep:
    return _keep_in(storey.kept)


@lru_cache(maxsize=64)
def _keep_in(text: str) -> Keep:
    return parse(Keep, json.loads(text).get("keep") or {}, "The saved brief")


def set_keep(storey: Any, keep: Keep) -> None:
    data = {key: value for key, value in json.loads(storey.kept).items() if key != "keep"}
    storey.kept = json.dumps(data | ({"keep": keep.model_dump(mode="json", exclude_defaults=True)} if keep else {}))


def lock_rows(storey: Any) -> None:
    """Show in the list of the plan's rooms which of them are kept."""
    names = {room.name for room in keep_of(storey).rooms}
    for row in storey.planned:
        row.locked = row.name in names


def rename_in_keep(storey: Any, names: Mapping[str, str]) -> None:
    for row in storey.planned:
        row.name = names.get(row.name, row.name)
    if keep := keep_of(storey):
        set_keep(storey, with_names(keep, names))


def retype_in_keep(storey: Any, old: str, new: str) -> None:
    keep = keep_of(storey)
    if any(room.type == old for room in keep.rooms):
        rooms = tuple(room.model_copy(update={"type": new}) if room.type == old else room for room in keep.rooms)
        set_keep(storey, keep.model_copy(update={"rooms": rooms}))


def forget_rooms(storey: Any, names: Collection[str]) -> list[str]:
    """Drop all that is kept of these rooms and in them. Returns those of which something was."""
    keep, lost = keep_of(storey), set[str]()

    def without(owner: Any, *keys: str) -> dict[str, tuple[Any, ...]]:
        lists = {key: [(one, _rooms_of(one).intersection(names)) for one in getattr(owner, key)] for key in keys}
        lost.update(name for pairs in lists.values() for _, gone in pairs for name in gone)
        return {key: tuple(one for one, gone in pairs if not gone) for key, pairs in lists.items()}

    deleted = keep.deleted.model_copy(update=without(keep.deleted, "doors", "windows", "furniture"))
    left = without(keep, "rooms", "doors", "windows", "furniture", "finishes")
    if lost:
        set_keep(storey, keep.model_copy(update={**left, "deleted": deleted}))
    return sorted(lost)


def _rooms_of(thing: Any) -> set[str]:
    names = *getattr(thing, "rooms", ()), getattr(thing, "room", None), getattr(thing, "name", None)
    return set(filter(None, names))

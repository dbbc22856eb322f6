"""Carries the user's room types between a building's properties and a brief."""

import json
from collections.abc import Mapping
from typing import Any

import bpy
from floorplan_assets.catalogue import KINDS, MODELS

from solver_core import InputError
from solver_core.for_blender.records import FurnitureRule, OwnType, TypesFile, Vocabulary, parse

from ..properties.fields import overlaid, plain
from ..properties.room_types import AUTOMATIC, YES_OR_NO, answer_of

Data = dict[str, Any]
PLAIN_KEYS = "model", "place", "count", "seats", "essential"
"""These keys of a furniture rule have a property of the same name and meaning."""


def types_data(building: Any) -> dict[str, Data]:
    """As the `room_types` of a brief. Raises InputError if two have one name."""
    data: dict[str, Data] = {}
    for own in building.room_types:
        if own.name in data:
            raise InputError(f'Two room types are named "{own.name}". Rename one under Room Types.')
        kept = json.loads(own.kept)
        told = OwnType(like=kept.get("like")).base(own.name) == own.like
        fields: dict[str, tuple[Any, Any]] = {
            "like": (kept.get("like") if told else own.like, None),
            **{key: (plain(getattr(own, key)) or None, None) for key in ("usual_area", "min_width")},
            **{key: (YES_OR_NO.get(getattr(own, key)), None) for key in ("daylight", "through")},
            "finish": (None if own.finish == AUTOMATIC else own.finish, None),
            "furniture": (list(map(_rule_data, own.furniture_rules)) if own.use_furniture else None, None),
        }
        data[own.name] = overlaid(kept, fields)
    return data


def types_of(building: Any) -> TypesFile:
    """Raises InputError, saying what to change."""
    return parse(TypesFile, {"room_types": types_data(building)}, building.title or building.name)


def vocabulary_of(building: Any) -> Vocabulary:
    return Vocabulary(types_of(building).room_types)


def is_own_piece(rule: Any) -> bool:
    return rule.model not in MODELS and rule.model not in KINDS


def _rule_data(rule: Any) -> Data:
    fields = {key: (getattr(rule, key), FurnitureRule.model_fields[key].default) for key in PLAIN_KEYS}
    fields["per_area"] = plain(rule.per_area) or None, None
    if is_own_piece(rule):
        asset = bpy.path.abspath(rule.asset) if rule.asset.startswith("//") else rule.asset
        fields |= {"size": (list(map(plain, rule.size)), None), "asset": (asset or None, None)}
    return overlaid({}, fields)


def load_types(building: Any, types: Mapping[str, OwnType]) -> None:
    """Add these types to the building. Each replaces one of the same name."""
    for name, given in types.items():
        own = building.room_types.get(name) or building.room_types.add()
        own.name, own.like = name, given.base(name)
        own.kept = json.dumps(given.model_dump(mode="json", exclude_unset=True, exclude={"furniture"}))
        own.usual_area, own.min_width = given.usual_area or 0, given.min_width or 0
        own.daylight, own.through = answer_of(given.daylight), answer_of(given.through)
        own.finish, own.use_furniture = given.finish or AUTOMATIC, given.furniture is not None
        own.furniture_rules.clear()
        for one in given.furniture or ():
            rule = own.furniture_rules.add()
            for key in PLAIN_KEYS:
                setattr(rule, key, getattr(one, key))
            rule.per_area, rule.asset, rule.size = one.per_area or 0, one.asset or "", one.size or rule.size

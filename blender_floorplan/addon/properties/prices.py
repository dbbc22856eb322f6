"""The prices of a building's rules. The fields come from the table of rules, so a new rule needs no code here."""

import json
from collections.abc import Mapping
from typing import Any

import bpy
from bpy.props import FloatProperty

from solver_core.for_blender.prices import MAX_PRICE, RULES, Rule

from .fields import plain, title_of

SHOWN_RULES = tuple(RULES.values())
"""These rules have fields. One that a script enters in the table later has none, and keeps its imported price."""


def _field(rule: Rule) -> Any:
    return FloatProperty(
        name=title_of(rule.name),
        description=f"{rule.summary} The usual price is {rule.weight:g}, and 0 switches the rule off".strip(),
        default=rule.weight,
        min=0,
        max=MAX_PRICE,
        step=1,
        precision=3,
        options=set(),
    )


FLOORPLAN_PG_prices = type(
    "FLOORPLAN_PG_prices",
    (bpy.types.PropertyGroup,),
    {"__annotations__": {rule.name: _field(rule) for rule in SHOWN_RULES}},
)


def load_prices(table: Any, prices: Mapping[str, float]) -> None:
    """The other fields are unset, so that a .blend file follows the defaults of the release that opens it."""
    for rule in SHOWN_RULES:
        if rule.name in prices:
            setattr(table, rule.name, prices[rule.name])
        else:
            table.property_unset(rule.name)


def price_values(table: Any) -> dict[str, tuple[float, float]]:
    """Return each rule's price and its default."""
    return {
        rule.name: (
            plain(getattr(table, rule.name)) if table.is_property_set(rule.name) else rule.weight,
            rule.weight,
        )
        for rule in SHOWN_RULES
    }


def reset_prices(building: Any) -> None:
    """Imported prices go too, including those of rules that this release does not have."""
    load_prices(building.prices, {})
    building.kept = json.dumps({key: value for key, value in json.loads(building.kept).items() if key != "prices"})


CLASSES = [FLOORPLAN_PG_prices]

"""Turns the furniture rules of a user's own room type into steps."""

import math
from functools import cache

from floorplan_assets.catalogue import MODELS, Kind, Model, Side, models_of
from floorplan_assets.models.trade import block

from solver_core.furnishing import groups as g
from solver_core.furnishing.vocabulary import DEFAULT_DENSITY, ESSENTIAL, Clear, Group, Liking, Member, Step
from solver_core.model.vocabulary.own_types import FurnitureRule

GANGWAY_M = 0.7
"""This much floor stays clear before a piece of the user's own, and round one that stands in the open."""
HIGH_TOP_M = 0.88
"""A piece that is higher than this has stools, and a lower one chairs."""
SEAT_M = 0.55
"""Each chair takes this much of a side."""
_LIKINGS = {
    "wall": g.MID_WALL,
    "corner": g.IN_A_CORNER,
    "lining": g.IN_A_CORNER,
    "free": Liking(centred=0.5, roomy=1.0, apart=1.5),
    "rows": Liking(centred=1.0),
}


def own_model(rule: FurnitureRule) -> Model | None:
    """The piece that a rule defines, which is a plain block until an asset stands in for it."""
    return Model(rule.model, Kind(rule.model, "", used_from=()), rule.size, block, "oak") if rule.size else None


@cache
def steps_of(rules: tuple[FurnitureRule, ...]) -> tuple[Step, ...]:
    """The same rules give the very same steps, since arrangements are remembered by the identity of their groups."""
    steps = []
    for rule in rules:
        own = own_model(rule)
        models = [own] if own else [MODELS[rule.model]] if rule.model in MODELS else models_of(rule.model)
        groups = tuple(_group(rule, model, own) for model in models)
        if rule.essential:
            steps.append(Step(groups, ESSENTIAL, models[0].kind.name))
        if rule.per_area or rule.count > rule.essential:
            # The user's figure is for the usual density.
            per_area = rule.per_area and rule.per_area * DEFAULT_DENSITY
            steps.append(Step(groups, per_area=per_area, count=rule.count - rule.essential))
    return tuple(steps)


def _group(rule: FurnitureRule, model: Model, own: Model | None) -> Group:
    in_the_open = rule.place in ("free", "rows")
    sides: tuple[Side, ...] = ("front", "back") if in_the_open else ("front",)
    each = min(math.ceil(rule.seats / len(sides)), max(int(model.size[0] / SEAT_M + 0.4), 1))
    seats = [
        Member(
            "stool" if model.size[2] > HIGH_TOP_M else "chair",
            side,
            gap=0.01,
            shift=(at + 0.5) / each - 0.5,
            turn=2 * (side == "front"),
        )
        for at in range(each)
        for side in sides
    ][: rule.seats]
    clear = [Clear(side, GANGWAY_M + SEAT_M * bool(seats)) for side in sides if model.kind.mount == "floor"]
    clear += (
        [Clear("left", GANGWAY_M), Clear("right", GANGWAY_M)] if rule.place == "free" or (seats and in_the_open) else []
    )
    stance = "wall" if rule.place == "corner" else rule.place
    return Group(model.name, tuple(seats), tuple(clear), stance, _LIKINGS[rule.place], own=own)

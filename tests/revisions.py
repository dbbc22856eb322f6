"""Helpers for the tests of keeping, revising and editing."""

import json
from functools import cache

import shapely

import solver_core
from solver_core import Brief, Plan, by_id
from tests.briefs import cottage, solved, two_storeys


@cache
def furnished_cottage():
    return solver_core.furnish(solved(cottage()))


@cache
def furnished_house(seed=0):
    return solver_core.furnish(solved(two_storeys(), seed), seed)


def data_of(record):
    return record.model_dump(mode="json", exclude_none=True)


def keeping(brief, level=0, **keep):
    """The brief, given as data or parsed, with these lists of elements or of data kept on one storey."""
    data = json.loads(json.dumps(brief)) if isinstance(brief, dict) else brief.stated()
    lists = {key: [one if isinstance(one, dict) else data_of(one) for one in things] for key, things in keep.items()}
    data["storeys"][level]["keep"] = lists
    return Brief.model_validate(data)


def reopened(plan):
    return Plan.model_validate_json(plan.to_json())


def updated(plan, brief=None, **options):
    result = solver_core.solve(brief or plan.brief, plan.seed, start=plan, **{"effort": "draft"} | options)
    return solver_core.furnish(result, plan.seed, start=plan)


def places(elements):
    """Where each element is, by its id."""
    return {one: getattr(element, "segment", None) or element.polygon for one, element in by_id(elements).items()}


def changed(before, after, key, level=0):
    """The ids of the rooms, doors, windows or furniture that have come, gone or moved."""
    old, new = (places(getattr(plan.storeys[level], key)) for plan in (before, after))
    return {one for one in old.keys() | new.keys() if old.get(one) != new.get(one)}


def missing_from(plan):
    """Whatever the plan's brief keeps and the plan has not, or has deleted and the plan has. It uses no validator."""
    for storey, given in zip(plan.storeys, plan.brief.storeys):
        keep, walls = given.keep, shapely.union_all([room.shape.boundary for room in storey.rooms]).buffer(0.02)
        yield from (one for one in keep.rooms if storey.room(one.name).polygon != one.polygon)
        yield from (one for one in keep.walls if not walls.covers(shapely.LineString(one.segment)))
        for key in "doors", "windows", "furniture":
            present = [data_of(element) for element in getattr(storey, key)]
            stated = (
                (one, {name: value for name, value in data_of(one).items() if name != "id"})
                for one in getattr(keep, key)
            )
            yield from (one for one, data in stated if not any(data.items() <= other.items() for other in present))
        own_doors = [door for door in storey.doors if not keep.holds(door) and door.kind != "entrance"]
        yield from (door for door in own_doors if keep.bars(*door.rooms))

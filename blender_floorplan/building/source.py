"""Keeps in a building's collection what it was built from, so that an export can work out its colliders and rooms."""

import json
from dataclasses import dataclass

import bpy

from solver_core import InputError, Plan
from solver_core.for_blender.records import parse
from solver_core.for_blender.solids import Form

from .options import Options
from .ownership import BUILDING

SOURCE = "floorplan_source"


@dataclass(frozen=True)
class Source:
    plan: Plan
    """Near the origin, and without its furniture."""
    roof: str
    form: Form
    site: int | None


def remember_source(building: bpy.types.Collection, plan: Plan, options: Options) -> None:
    bare = plan.model_dump_json(exclude={"notes": True, "storeys": {"__all__": {"furniture"}}}, exclude_defaults=True)
    form, site = options.style.form.model_dump_json(), json.dumps(options.site)
    building[SOURCE] = f'{{"roof": "{options.roof}", "form": {form}, "site": {site}, "plan": {bare}}}'


def sources_in(collection: bpy.types.Collection) -> dict[str, Source]:
    """Of the building that the collection is, or of those that it holds, by their names."""
    buildings = [one for one in (collection, *collection.children_recursive) if one.get(BUILDING)]
    return {building[BUILDING]: source_of(building) for building in buildings}


def source_of(building: bpy.types.Collection) -> Source:
    try:
        data = json.loads(building[SOURCE])
        form = parse(Form, data.get("form", {}), building.name)
        return Source(parse(Plan, data["plan"], building.name), data["roof"], form, data.get("site"))
    except (KeyError, TypeError, AttributeError, json.JSONDecodeError):
        raise InputError(
            f'"{building.name}" does not hold its plan, which an export for an engine needs. Build it again.'
        ) from None

"""Between a spec and the properties and objects that stand for it in a scene."""

import json
from typing import Any

import numpy as np

from solver_core import FacilitySpec, InputError, LevelSpec, StreetsSpec
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.jobs import Spec
from solver_core.for_blender.records import Player, Record, parse
from solver_core.for_blender.solids import NEAR_M

from ..properties.fields import plain
from ..properties.tables import load_table, table_values
from ..scene.outlines import footprint_of
from . import marks
from .settings import CORRIDOR_RULES, FORMAT, MARKS_OF, NO_ROLE, PENALISED, STREET_RULES, WEIGHTS

RECORDS: dict[str, type[Spec]] = {"level": LevelSpec, "facility": FacilitySpec, "streets": StreetsSpec}
PLAIN_KEYS = {
    "level": ("cell", "storeys", "topology"),
    "facility": ("cell", "storeys", "direct"),
    "streets": ("cell", "traffic"),
}
"""Those that are a property of the same name."""
MARK_KEYS = {kind: f"{kind}s" for kind in ("lift", "sink", "link", "obstacle", "route")}
"""Where the key of a spec differs from the kind of mark."""
LEVEL_KEYS = ("name", "coverage", "subdivide", "width", "smoothing")


def spec_of(design: Any) -> Spec:
    """Raises InputError."""
    use = design.name
    data = json.loads(design.kept) | {key: plain(getattr(design, key)) for key in PLAIN_KEYS[use]}
    data["name"] = design.title.strip() or None
    for kind in MARKS_OF[use]:
        found: list[Any] = [one if kind in marks.LEAST_POINTS else one[0] for one in marks.marked(design, kind)]
        data[MARK_KEYS.get(kind, kind)] = next(iter(found), None) if kind in marks.SINGLE else found
    data |= _ground_of(design, data["obstacles"])
    if use == "streets":
        data["levels"] = [_level_of(row) for row in design.levels]
    else:
        data["templates"] = [_template_of(use, row) for row in design.templates]
        data["dimensions"] = _table_of(design, "dimensions") | {
            "player": _table_of(design, "player") if design.use_player else None
        }
    if use == "level":
        data["locks"] = [name.strip() for name in design.locks.split(",") if name.strip()]
    if use == "facility":
        data["network"] = _rules_of(design.rules, CORRIDOR_RULES)
        data["dimensions"]["corridor_width"] = plain(design.dimensions.corridor_width)
    return parse(RECORDS[use], data, f"The {use}")


def _ground_of(design: Any, obstacles: list[Any]) -> dict[str, Any]:
    obj = design.outline
    if obj is None or not obj.users_scene:
        raise InputError("There is no outline. Select a flat mesh or a closed curve, and press Use Selected.")
    if design.own_mesh:
        points, _, faces = marks.geometry_of(design, obj) if obj.type == "MESH" else ([], [], [])
        if not faces:
            raise InputError(f'"{obj.name}" has no faces to use as cells. Give it some, or switch off Own Mesh.')
        return {"mesh": {"points": points, "faces": faces}}
    found = footprint_of(obj, marks.to_metres(design, obj))
    holes = [marks.on_map(design, hole) for hole in found.holes]
    return {"outline": marks.on_map(design, found.outline), "obstacles": obstacles + holes}


def _table_of(design: Any, key: str) -> dict[str, Any]:
    values = table_values(getattr(design, key), key, {})
    return {name: value for name, (value, default) in values.items() if value != default}


def _rules_of(rules: Any, keys: tuple[str, ...]) -> dict[str, Any]:
    data = {key: plain(getattr(rules, key)) for key in keys}
    return {
        key: plain(getattr(rules, f"{key}_penalty")) if value == PENALISED else value for key, value in data.items()
    }


def _level_of(row: Any) -> dict[str, Any]:
    return (
        json.loads(row.kept)
        | {key: plain(getattr(row, key)) for key in LEVEL_KEYS}
        | _rules_of(row.rules, STREET_RULES)
    )


def _template_of(use: str, row: Any) -> dict[str, Any]:
    data = json.loads(row.kept) | {"name": row.name, "dressing": row.dressing or None}
    data |= {"shape": row.shape.split()} if row.shape.strip() else {"size": row.size[:]}
    if row.use_count:
        data["count"] = row.least if row.least == row.most else (row.least, row.most)
    if use == "facility":
        return data | {"type": row.type, "daylight": row.needs_window}
    return data | {"role": None if row.role == NO_ROLE else row.role}


def load_spec(scene: Any, spec: Any) -> Any:
    """Make it the scene's design of its use, in place of the one before, and return that."""
    networks = scene.floorplan_networks
    use = networks.use = next(name for name, record in RECORDS.items() if isinstance(spec, record))
    if old := networks.designs.get(use):
        for obj in {old.outline, *(mark.object for mark in old.marks)}:
            marks.discard(obj)
        networks.designs.remove(networks.designs.find(use))
    design = networks.designs.add()
    design.name, design.format, design.title = use, FORMAT, spec.name or ""
    design.kept = _kept(spec, "building", "ring", "pavement", "plots", "origin")
    for key in PLAIN_KEYS[use]:
        setattr(design, key, getattr(spec, key))
    _load_objects(design, spec)
    for given in spec.levels if use == "streets" else spec.templates:
        load_row(design, given)
    if use != "streets":
        load_table(design.dimensions, spec.dimensions.stated())
        load_table(design.player, spec.dimensions.player or Player())
        design.use_player = spec.dimensions.player is not None
    if use == "level":
        design.locks = ", ".join(spec.locks)
    if use == "facility":
        _load_rules(design.rules, spec.network)
    return design


def _kept(record: Record, *keys: str) -> str:
    """What the panel has no field for."""
    return json.dumps(record.model_dump(mode="json", include=set(keys) & record.model_fields_set))


def _load_objects(design: Any, spec: Any) -> None:
    """A spec in map coordinates is brought to the scene's origin, where 32-bit vertices are exact enough."""
    bounds = np.reshape(spec.polygon.bounds, (2, 2))
    origin = bounds.mean(axis=0).round() * (np.abs(bounds).max() > NEAR_M)
    design.origin = json.dumps(origin.tolist())

    def near(points: Any) -> list[XY]:
        return list((np.reshape(points, (-1, 2)) - origin).tolist())

    design.own_mesh = spec.mesh is not None
    points, faces = (spec.mesh.points, spec.mesh.faces) if spec.mesh else (spec.outline, ())
    design.outline = marks.new_object(design, "outline", near(points), faces)
    for kind in MARKS_OF[design.name]:
        given = getattr(spec, MARK_KEYS.get(kind, kind))
        for one in [given] * bool(given) if kind in marks.SINGLE else given:
            marks.add_mark(design, kind, marks.new_object(design, kind, near(one)))


def _load_rules(rules: Any, given: Any) -> None:
    for name, value in given:
        if name in WEIGHTS or (name in CORRIDOR_RULES and isinstance(value, str)):
            setattr(rules, name, value)
        elif name in CORRIDOR_RULES:
            setattr(rules, name, PENALISED)
            setattr(rules, f"{name}_penalty", value)


def load_row(design: Any, given: Any) -> None:
    """Add a template, or a level of streets."""
    row = design.rows.add()
    if design.name == "streets":
        for key in LEVEL_KEYS:
            setattr(row, key, getattr(given, key))
        row.kept = _kept(given, "lanes", "speed")
        _load_rules(row.rules, given)
        return
    row.name, row.size, row.shape = given.name, given.size or row.size, " ".join(given.shape or ())
    row.dressing, row.kept = given.dressing or "", _kept(given, "storeys")
    if given.count is not None:
        row.use_count, row.least, row.most = True, given.least, given.most
    if design.name == "level":
        row.role = given.part or NO_ROLE
    else:
        row.type, row.needs_window = given.room_type, given.needs_daylight

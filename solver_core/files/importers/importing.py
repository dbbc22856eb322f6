"""`import_brief`: a file with the outline, a file with the rooms, or both, as one brief."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

import numpy as np

from solver_core.errors import BackendError, InputError
from solver_core.files.importers import limits
from solver_core.files.importers.draft import Draft, stacked
from solver_core.files.importers.limits import NAME_CHARACTERS
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.files.importers.schedules.headings import ATTIC
from solver_core.files.importers.schedules.schedule import read_schedule
from solver_core.geometry.shapes import DECIMALS
from solver_core.model.areas import target_of
from solver_core.model.brief import Brief
from solver_core.model.reading import MAX_FILE_BYTES, FilePath, load_json, parse, read_brief, require_size
from solver_core.model.room_list import MAX_ROOMS, RoomBrief
from solver_core.model.vocabulary.room_types import room_type
from solver_core.priors.proposing import GROSS_OVER_NET
from solver_core.runtime.extras import require
from solver_core.solids.origin import GEOMETRY, NEAR_M

RECTANGLE_ASPECT = 1.3
RELATIONS = ("connect", "open", "apart")
ABOVE_LEAST = 1.1
"""A room with a wide range of areas is given at least this many times its minimum."""


@dataclass(frozen=True)
class Source:
    label: str
    module: str | None
    """This module holds `read`, and is loaded on first use. A room schedule has none."""
    max_bytes: int
    library: str | None = None


SOURCES = {
    "ifc": Source("IFC", "ifc.building", limits.MAX_IFC_BYTES, "ifcopenshell"),
    "dxf": Source("DXF", "dxf", limits.MAX_DXF_BYTES, "ezdxf"),
    "svg": Source("SVG", "svg", limits.MAX_SVG_BYTES, "svgelements"),
    "geojson": Source("GeoJSON", "geojson", MAX_FILE_BYTES),
    "json": Source("JSON", "geojson", MAX_FILE_BYTES),
    "xlsx": Source("a workbook", None, limits.MAX_TABLE_BYTES, "openpyxl"),
    "xlsm": Source("a workbook", None, limits.MAX_TABLE_BYTES, "openpyxl"),
    "csv": Source("CSV", None, limits.MAX_TABLE_BYTES),
    "tsv": Source("CSV", None, limits.MAX_TABLE_BYTES),
    "txt": Source("CSV", None, limits.MAX_TABLE_BYTES),
}
SAVE_AS = {"dwg": "DXF", "xls": ".xlsx", "ods": ".xlsx", "numbers": ".xlsx", "rvt": "IFC", "ifczip": "plain .ifc"}
SAVE_AS |= {"ifcxml": "plain .ifc", "svgz": "plain .svg", "pdf": "SVG or DXF"}
SAVE_AS |= dict.fromkeys(("shp", "gpkg", "kml", "osm"), "GeoJSON")


def import_brief(paths: Sequence[FilePath], options: ImportOptions, tell: Tell) -> Brief:
    """A schedule's rooms replace those of the other file. Errors and remarks open with the name of their file."""
    files = [(Path(path), _source(Path(path))) for path in paths]
    shapes = [(path, source) for path, source in files if source.module]
    tables = [path for path, source in files if not source.module]
    if not files or len(shapes) > 1 or len(tables) > 1:
        raise InputError("Give one file with the outline, one room schedule, or one of each.")
    draft: Draft = {}
    for path, source in shapes:
        with about(path, tell) as remark:
            draft = _near_origin(_envelope(path, source, options, remark), remark)
            draft["storeys"] = stacked(draft["storeys"], options.storeys or len(draft["storeys"]))
    for path in tables:
        with about(path, tell) as remark:
            # With a drawing, --units is the drawing's.
            own = replace(options, units=None) if shapes else options
            draft = _with_rooms(draft, read_schedule(path, own, remark), options, remark)
    first = (shapes or files)[0][0]
    stem = "".join(char for char in first.stem if char.isprintable()).strip()[:NAME_CHARACTERS]
    return parse(Brief, draft | {"name": draft.get("name") or stem or None}, str(first))


@contextmanager
def about(path: Path, tell: Tell) -> Iterator[Tell]:
    """Put the file's name before each error and remark."""
    try:
        yield lambda text: tell(f"{path}: {text}")
    except (InputError, BackendError) as error:
        lines = str(error).splitlines()
        named = [line if line.startswith((" ", f"{path}: ")) else f"{path}: {line}" for line in lines]
        raise type(error)("\n".join(named)) from None


def _source(path: Path) -> Source:
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in SOURCES:
        way_out = f"Save it as {SAVE_AS[suffix]}." if suffix in SAVE_AS else f"These are: .{', .'.join(SOURCES)}."
        raise InputError(f'{path}: files ending in "{path.suffix}" are not imported. {way_out}')
    source = SOURCES[suffix]
    require_size(path, source.max_bytes)
    require(source.library, f"{path}: reading {source.label}")
    return source


def _envelope(path: Path, source: Source, options: ImportOptions, tell: Tell) -> Draft:
    if source is SOURCES["json"] and not (isinstance(data := load_json(path), dict) and "type" in data):
        return read_brief(path).model_dump(mode="json", exclude_defaults=True)
    draft: Draft = import_module(f"solver_core.files.importers.{source.module}").read(path, options, tell)
    return draft


def _near_origin(draft: Draft, tell: Tell) -> Draft:
    corners = np.array(draft["storeys"][0]["outline"])
    if np.abs(corners).max() <= NEAR_M:
        return draft
    x, y = np.floor(corners.min(axis=0)).tolist()
    tell(f"it lies far from the origin, so the point ({x:.0f}, {y:.0f}) is now (0, 0).")

    def moved(value: object, holds_points: bool) -> object:
        if isinstance(value, dict):
            return {key: moved(item, key in GEOMETRY) for key, item in value.items()}
        if not isinstance(value, list | tuple) or not value:
            return value
        if holds_points and isinstance(value[0], int | float):
            return round(value[0] - x, DECIMALS), round(value[1] - y, DECIMALS)
        return [moved(item, holds_points) for item in value]

    return {key: moved(value, False) for key, value in draft.items()}


def _with_rooms(draft: Draft, levels: dict[int, list[Draft]], options: ImportOptions, tell: Tell) -> Draft:
    given, schedule = draft.get("storeys", []), list(levels.values())
    count = options.storeys or (len(given) if len(given) > 1 else len(schedule))
    if len(schedule) not in (1, count):
        raise InputError(f"it lists rooms on {len(schedule)} storeys, but the building has {count}. Make them agree.")
    if any(part.get("rooms") for part in [draft, *given]):
        tell("its rooms replace those of the other file.")
    storeys = stacked(given or [_rectangle(schedule, count, tell)], count)
    whole, *storeys = (
        {key: part[key] for key in part if key not in ("rooms", *RELATIONS)} for part in [draft, *storeys]
    )
    if len(schedule) < count:
        return whole | {"storeys": storeys, "rooms": schedule[0]}
    if len(given) < 2 <= count:
        whole["ground"] = ground = min(sum(level < 0 for level in levels), count - 1)
        storeys[0], storeys[ground] = storeys[ground], storeys[0]
        storeys[-1]["attic"] = ATTIC in levels
        for basement in storeys[:ground]:
            basement.pop("windows", None)
    return whole | {"storeys": [storey | {"rooms": rooms} for storey, rooms in zip(storeys, schedule)]}


def _rectangle(schedule: list[list[Draft]], storeys: int, tell: Tell) -> Draft:
    """Return an outline that the largest storey fits, with its circulation."""
    floors = []
    for listed in schedule:
        entries = [parse(RoomBrief, entry, "rooms") for entry in listed]
        limits.require_at_most(sum(entry.total for entry in entries), MAX_ROOMS, "rooms a storey", "Split the floor.")
        rooms = [room for entry in entries for room in entry.leaves()]
        has_ways = any(room.kind.hallway for room in rooms)
        area = sum(map(_likely_area, rooms)) * (1 if has_ways else GROSS_OVER_NET) * len(schedule) / storeys
        needs_stairs = storeys > 1 and not any(room.kind.flight for room in rooms)
        floors.append(area + needs_stairs * room_type("stairs").usual_area)
    width = max(round(math.sqrt(max(floors) * RECTANGLE_ASPECT), 1), 1)
    depth = max(round(max(floors) / width, 2), 1)
    tell(f"a schedule has no outline, so it got a rectangle of {width:g} × {depth:g} m. Name a drawing too for yours.")
    return {"outline": [[0, 0], [width, 0], [width, depth], [0, depth]]}


def _likely_area(room: RoomBrief) -> float:
    if isinstance(room.area, tuple):
        low, high = room.area
        return (low + high) / 2 if high < 2 * low else min(max(room.kind.usual_area, ABOVE_LEAST * low), high)
    return target_of(room) or room.kind.usual_area

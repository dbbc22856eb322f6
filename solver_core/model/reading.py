"""Reads briefs and plans, and says where a bad one goes wrong."""

import json
import os
import re
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver_core.errors import InputError
from solver_core.model.brief import MAX_STOREYS, Brief
from solver_core.model.plan import Plan
from solver_core.model.room_list import MAX_ROOMS
from solver_core.model.values import MAX_CORNERS, Record, did_you_mean
from solver_core.model.vocabulary.own_types import FurnitureRule, OwnType, TypesFile

MAX_FILE_BYTES = 64 * 2**20
MAX_NESTING = 100
MAX_LISTED_POINTS = 100_000
VAST = 3
"""A list this many times its limit is refused without finding its place in the file."""
FORMAT_VERSION = 1
ERRORS_SHOWN = 5

_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))

FilePath = str | os.PathLike[str]
R = TypeVar("R", bound=Record)


def read_brief(path: FilePath) -> Brief:
    """Read a brief from a JSON file. Raises InputError, naming the file, the place and the cause."""
    data = load_json(path)
    if _is_plan(data):
        raise InputError(f"{path}: this is a plan, not a brief.")
    _refuse_specs(path, data)
    return _brief_in(path, data)


def read_room_types(path: FilePath) -> dict[str, OwnType]:
    """Read a file of room types, or those of a brief. Raises InputError, naming the file, the place and the cause."""
    data = load_json(path)
    if isinstance(data, dict) and "storeys" in data:
        document = read_brief_or_plan(path)
        return (document.brief if isinstance(document, Plan) else document).room_types
    return _with_assets_beside(Path(path), parse(TypesFile, data, str(path)).room_types)


def _brief_in(path: FilePath, data: Any) -> Brief:
    """The brief of a file, with the file of room types that it names read in."""
    if isinstance(data, dict) and isinstance(name := data.get("room_types"), str):
        if "\0" in name or not name.strip():
            raise InputError(f"{path}: room_types: {json.dumps(name)} is not the name of a file.")
        shared = Path(path).parent / name.replace("\\", "/")
        own = parse(TypesFile, load_json(shared), str(shared)).room_types
        return parse(Brief, data | {"room_types": _with_assets_beside(shared, own)}, str(path))
    brief = parse(Brief, data, str(path))
    own = _with_assets_beside(Path(path), brief.room_types)
    return brief if own == brief.room_types else brief.model_copy(update={"room_types": own})


def _with_assets_beside(path: Path, types: dict[str, OwnType]) -> dict[str, OwnType]:
    """The types with the full path of each asset that lies beside their file, since a plan may be built elsewhere."""

    def found(rule: FurnitureRule) -> FurnitureRule:
        beside = str(path.absolute().parent / (rule.asset or "").replace("\\", "/"))
        is_there = rule.asset and os.path.isfile(re.sub(r"(?<=\.blend)#.*", "", beside))  # noqa: PTH113
        return rule.model_copy(update={"asset": beside}) if is_there else rule

    return {
        name: own.model_copy(update={"furniture": tuple(map(found, own.furniture))}) if own.furniture else own
        for name, own in types.items()
    }


def read_plan(path: FilePath) -> Plan:
    """Read a plan from a JSON file. Raises InputError, naming the file, the place and the cause."""
    document = read_brief_or_plan(path)
    if isinstance(document, Brief):
        raise InputError(f"{path}: this is a brief, not a plan. Solve it first.")
    return document


def read_brief_or_plan(path: FilePath) -> Brief | Plan:
    data = load_json(path)
    _refuse_specs(path, data)
    return parse(Plan, data, str(path)) if _is_plan(data) else _brief_in(path, data)


def _refuse_specs(path: FilePath, data: Any) -> None:
    if isinstance(data, dict) and "room_types" in data and "storeys" not in data:
        raise InputError(f'{path}: this is a file of room types. Name it under "room_types" in a brief.')
    if isinstance(data, dict) and not isinstance(data.get("storeys"), list) and data.keys() & {"templates", "levels"}:
        raise InputError(
            f"{path}: this is a spec, not a brief or a plan. "
            "Solve it with `floorplan level`, `floorplan facility` or `floorplan streets`."
        )


def parse(record: type[R], data: Any, source: str) -> R:
    """Check plain data against a record type; `source` opens each line of the error."""
    version = data.get("version") if isinstance(data, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(f"{source}: version: format {version} is newer than this Floorplan reads. Upgrade Floorplan.")
    try:
        return record.model_validate(data)
    except ValidationError as error:
        found = error.errors()
        # A list whose only item is bad is also reported as too short.
        causes = [
            one
            for one in found
            if not any(other["loc"][: len(one["loc"])] == one["loc"] != other["loc"] for other in found[:100])
        ]
        raise InputError("\n".join(f"{source}: {_describe(one)}" for one in causes[:ERRORS_SHOWN])) from None


def require_size(path: FilePath, limit: int = MAX_FILE_BYTES) -> None:
    """Refuse a file that is missing or too large, without reading it."""
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if size > limit:
        raise _too_large(path, limit)


def read_bytes(path: FilePath, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:
            # A pipe has no size, so what is read is measured too.
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > limit else file.read((size or limit) + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if max(size, len(content)) > limit:
        raise _too_large(path, limit)
    return content


def _too_large(path: FilePath, limit: int) -> InputError:
    return InputError(f"{path}: the file is over the limit of {limit // 2**20} MB. Save only the part that you need.")


def load_json(path: FilePath, limit: int = MAX_FILE_BYTES) -> Any:
    return json_from(read_bytes(path, limit), path)


def json_from(text: str | bytes, path: FilePath) -> Any:
    """The data of JSON text. `path` names it in messages. Raises InputError."""
    content = text.encode(errors="replace") if isinstance(text, str) else text
    _refuse_vast_lists(path, content)
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats)
        _refuse_deep_nesting(data)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line}: the text is not UTF-8 or UTF-16. Save the file as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{path}: line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}.") from None
    except RecursionError:
        raise InputError(f"{path}: the JSON is nested too deeply. The limit is {MAX_NESTING} levels.") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}.") from None
    return data


def _refuse_vast_lists(path: FilePath, content: bytes) -> None:
    """Parsing takes many times the file's size in memory, so a list far past every limit is found in the bytes."""
    skeleton = content.translate(None, _ALL_BUT_BRACKETS)
    points, records = b"[]" * (MAX_LISTED_POINTS + 1), b"{}" * (VAST * MAX_ROOMS)
    vast_storeys = b'"storeys"' in content and content.count(b'"outline"') > VAST * MAX_STOREYS
    if points in skeleton or records in skeleton or vast_storeys:
        raise InputError(
            f"{path}: a list is far too long. The limits are {MAX_CORNERS} corners a polygon, "
            f"{MAX_ROOMS} rooms a storey and {MAX_STOREYS} storeys."
        )


def _refuse_deep_nesting(data: Any) -> None:
    level = [data] if isinstance(data, dict | list) else []
    for _ in range(MAX_NESTING):
        groups = (one.values() if type(one) is dict else one for one in level)
        level = [item for group in groups for item in group if type(item) in (dict, list)]
    if level:
        raise RecursionError


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise ValueError(f'the key "{key}" stands twice in one object. Keep one')
        data[key] = value
    return data


def _is_plan(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    storeys = data.get("storeys")
    first = storeys[0] if isinstance(storeys, list) and storeys else None
    rooms = first.get("rooms") if isinstance(first, dict) else None
    return "brief" in data or (
        isinstance(rooms, list) and bool(rooms) and all(isinstance(room, dict) and "polygon" in room for room in rooms)
    )


def _describe(error: ErrorDetails) -> str:
    steps = [step for step in error["loc"] if not str(step).startswith("<")]
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")
    value = error["input"]
    shown = json.dumps(value, ensure_ascii=False, default=str)[:60] if error["type"] != "recursion_loop" else ""
    match error["type"]:
        case "value_error":
            cause = str(error["ctx"]["error"])
        case "missing":
            cause = f"too few values in {shown}" if isinstance(steps[-1], int) else "this key is required"
        case "literal_error":
            choices = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            cause = f"unknown value {shown}. {did_you_mean(value, choices)}"
        case "finite_number":
            cause = f"{shown} is not a finite number"
        case "tuple_type":
            cause = f"expected a list, not {shown}"
        case "model_type":
            cause = f"expected an object, not {shown}"
        case "recursion_loop":
            place, cause = place[:60], "nested too deeply"
        case _:
            cause = f"{error['msg'].replace('Input', 'it').replace('Tuple', 'the list')} (got {shown})"
    return (f"{place}: " if place else "") + cause + ("" if cause.endswith((".", "?")) else ".")

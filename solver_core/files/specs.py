"""Reads the specs of levels, facilities and streets. An InputError names the file, the place and the cause."""

from solver_core.errors import InputError
from solver_core.model.reading import FilePath, R, load_json, parse
from solver_core.networks.facilities.spec import FacilitySpec
from solver_core.networks.levels.spec import LevelSpec
from solver_core.networks.streets.spec import StreetsSpec


def read_level(path: FilePath) -> LevelSpec:
    """Read the spec of a game level from a JSON file."""
    return _read(LevelSpec, path)


def read_facility(path: FilePath) -> FacilitySpec:
    """Read the spec of a large facility from a JSON file."""
    return _read(FacilitySpec, path)


def read_streets(path: FilePath) -> StreetsSpec:
    """Read the spec of a district's streets from a JSON file."""
    return _read(StreetsSpec, path)


def _read(record: type[R], path: FilePath) -> R:
    data = load_json(path)
    if isinstance(data, dict) and isinstance(data.get("storeys"), list):
        raise InputError(
            f'{path}: "storeys" is a list, as in a brief or a plan. Use `floorplan build` for those; in a spec it is '
            "a number."
        )
    return parse(record, data, str(path))

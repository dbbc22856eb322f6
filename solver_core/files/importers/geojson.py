"""Footprints from GeoJSON, each measured in metres from a point of its own."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from shapely import Polygon

from solver_core.errors import InputError
from solver_core.files.importers.building_types import classified
from solver_core.files.importers.candidates import Candidate, picked
from solver_core.files.importers.cleaning import polygon_from
from solver_core.files.importers.draft import Draft, outline_draft, stacked
from solver_core.files.importers.limits import MAX_POINTS, require_at_most
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.geometry.shapes import Floats
from solver_core.model.brief import MAX_EXTENT_M
from solver_core.model.reading import load_json
from solver_core.model.values import MAX_COORDINATE_M, XY
from solver_core.runtime.extras import require

LONGITUDE_AND_LATITUDE = re.compile(r"CRS:?84|EPSG\D+4326$", re.IGNORECASE)
EPSG_CODE = re.compile(r"EPSG(?::[\d.]*:|:|/0/)(\d{4,6})$", re.IGNORECASE)
NAME_LENGTH = 150
WGS84_EPSG = 4326
"""This is the code of longitude and latitude."""
QUOTED_POINT_CHARACTERS = 60


@dataclass(frozen=True)
class Footprint:
    """A footprint is one polygon of a feature."""

    name: str
    tags: Mapping[str, Any]
    """These are the feature's properties, with the keys in lower case."""
    rings: tuple[Floats, ...] = ()
    unit: float | None = None
    """A unit of the coordinates has this many metres. It is None when they are longitude and latitude."""
    fault: str | None = None
    """This says why it has no rings."""

    @property
    def origin(self) -> XY:
        """Return the corner that the footprint is measured from, in the map's coordinates."""
        x, y = self.rings[0][0].tolist()
        return x, y

    def metres_from(self, origin: XY, points: Floats) -> Floats:
        """Return the points in metres east and north.

        On the globe, distances and directions from the origin are true.
        """
        if self.unit:
            return (points - origin) * self.unit
        bearings, _, distances = _globe().inv(*np.broadcast_to(origin, points.shape).T.tolist(), *points.T.tolist())
        return (distances * np.array([np.sin(np.radians(bearings)), np.cos(np.radians(bearings))])).T

    def polygon(self, tell: Tell, origin: XY | None = None) -> Polygon:
        if self.fault:
            raise InputError(self.fault)
        rings = [self.metres_from(origin or self.origin, ring) for ring in self.rings]
        if (extent := float(np.ptp(rings[0], axis=0).max())) > MAX_EXTENT_M:
            reading = "in metres" if self.unit else "as longitude and latitude"
            way_out = (
                "If it is in millimetres, give --units mm." if self.unit else "If it is in metres, give --units m."
            )
            raise InputError(f"read {reading}, it is {extent / 1000:.1f} km across. {way_out}")
        return polygon_from(rings, tell)


def read(path: Path, options: ImportOptions, tell: Tell) -> Draft:
    footprints = footprints_in(load_json(path), options.unit, tell)
    usable = [one for one in footprints if one.rings]
    if not usable:
        raise InputError(footprints[0].fault)
    candidates = [Candidate(_describe(one), (one.name, str(one.tags.get("name", "")))) for one in usable]
    footprint = usable[picked(candidates, options.pick, "footprints", ", or plan them all with `floorplan batch`")]
    polygon = footprint.polygon(tell)
    x, y = footprint.origin
    tell(f"the map's point ({x:.10g}, {y:.10g}) is now (0, 0), with x east and y north in metres.")
    kind = classified(footprint.tags, polygon.area, tell, options.storeys)
    if kind.building is None:
        tell(f"{kind.why}; it was taken as a dwelling.")
    elif kind.building != "dwelling":
        tell(f'it was taken as "{kind.building}", since {kind.why}.')
    storeys = stacked(outline_draft(polygon, tell)["storeys"], kind.storeys)
    name = _text(footprint.tags.get("name")) or footprint.name
    return {"name": name, "building": kind.building or "dwelling", "storeys": storeys}


def footprints_in(data: Any, unit: float | None, tell: Tell) -> list[Footprint]:
    """Return every polygon in the file's order. A feature without a sound one is there too, with its fault."""
    if not isinstance(data, dict) or "type" not in data:
        raise InputError('this is not GeoJSON: it has no "type".')
    features = data.get("features") if data["type"] == "FeatureCollection" else [data]
    if not isinstance(features, list) or not features:
        raise InputError("it holds no features.")
    found = [one for number, feature in enumerate(features, 1) for one in _footprints(feature, number)]
    rings = [one.rings[0] for one in found if one.rings]
    system = None if unit else _system(data.get("crs"))
    if not unit and not data.get("crs") and sum(map(_off_the_globe, rings)) > len(rings) / 2:
        tell("its coordinates are not longitude and latitude, and were read as metres. If they are not, give --units.")
        unit = 1.0
    if not unit and rings:
        require("pyproj", "Reading longitude and latitude")
    return [_placed(one, unit, system) for one in found]


def _placed(footprint: Footprint, unit: float | None, system: Any) -> Footprint:
    rings = footprint.rings
    if system:
        rings = tuple(np.column_stack(system.transform(*ring.T.tolist())) for ring in rings)
    if not unit and any(map(_off_the_globe, rings)):
        fault = "its coordinates are not on the globe. GeoJSON gives longitude first, then latitude."
        return Footprint(footprint.name, footprint.tags, fault=fault)
    return Footprint(footprint.name, footprint.tags, rings, unit, footprint.fault)


def _off_the_globe(ring: Floats) -> bool:
    return not (np.abs(ring) <= (360, 90)).all()


def _system(member: Any) -> Any:
    """Return the way to longitude and latitude from the system that older files name. Only EPSG codes are looked up."""
    properties = member.get("properties") if isinstance(member, dict) else None
    name = str(properties.get("name")) if isinstance(properties, dict) else str(member)
    if not member or LONGITUDE_AND_LATITUDE.search(name):
        return None
    way_out = "Save it in longitude and latitude (EPSG:4326), or give --units if it is flat."
    if not (code := EPSG_CODE.search(name)):
        raise InputError(f'its "crs" is no EPSG code, and outside references are never followed. {way_out}')
    require("pyproj", "Reading map coordinates")
    import pyproj

    try:
        return pyproj.Transformer.from_crs(int(code[1]), WGS84_EPSG, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f'its "crs", EPSG:{code[1]}, is unknown. {way_out}') from None


@cache
def _globe() -> Any:
    import pyproj

    return pyproj.Geod(ellps="WGS84")


def _footprints(feature: Any, number: int) -> list[Footprint]:
    feature = feature if isinstance(feature, dict) else {}
    given = feature.get("properties")
    tags = {key.strip().lower(): value for key, value in given.items()} if isinstance(given, dict) else {}
    tags = (tags["tags"] if isinstance(tags.get("tags"), dict) else {}) | tags
    names = (feature.get("id"), *(tags.get(key) for key in ("@id", "id", "osm_id", "name")))
    name = next(filter(None, map(_text, names)), f"footprint {number}")
    geometry = feature.get("geometry", feature)
    try:
        polygons = list(_polygons(geometry))
    except InputError as error:
        return [Footprint(name, tags, fault=str(error))]
    if not polygons:
        given = f'is of type "{_text(geometry.get("type"))}"' if isinstance(geometry, dict) else "is missing"
        return [Footprint(name, tags, fault=f"it has no Polygon or MultiPolygon with rings: its geometry {given}.")]
    return [
        Footprint(f"{name} part {part}" if len(polygons) > 1 else name, tags, rings)
        for part, rings in enumerate(polygons, 1)
    ]


def _polygons(geometry: Any) -> Iterator[tuple[Floats, ...]]:
    match geometry:
        case {"type": "Polygon", "coordinates": [_, *_] as rings}:
            yield tuple(map(_ring, rings))
        case {"type": "MultiPolygon", "coordinates": list(polygons)}:
            for rings in polygons:
                yield from _polygons({"type": "Polygon", "coordinates": rings})
        case {"type": "LineString", "coordinates": [first, _, _, *_, last] as line} if first == last:
            yield (_ring(line),)
        case {"type": "GeometryCollection", "geometries": list(parts)}:
            for part in parts:
                yield from _polygons(part)


def _ring(points: Any) -> Floats:
    if not isinstance(points, list) or len(points) < 3:
        raise InputError("a ring of its polygon is not a list of at least 3 points.")
    require_at_most(len(points), MAX_POINTS, "points in one ring", "Simplify it.")
    for point in points:
        numbers = point[:2] if isinstance(point, list) and len(point) > 1 else [math.nan]
        if not all(type(value) in (int, float) and abs(value) <= MAX_COORDINATE_M for value in numbers):
            raise InputError(f"the point {str(point)[:QUOTED_POINT_CHARACTERS]} is not a pair of numbers.")
    return np.array([point[:2] for point in points], dtype=float)


def _text(value: Any) -> str:
    text = str(value) if isinstance(value, str | int | float) else ""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())[:NAME_LENGTH]


def _describe(footprint: Footprint) -> str:
    labels = dict.fromkeys([footprint.name, _text(footprint.tags.get("name")), _text(footprint.tags.get("building"))])
    x, y = footprint.metres_from(footprint.origin, footprint.rings[0]).T
    return f"{', '.join(filter(None, labels))}, {abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2:.0f} m²"

"""A street map as GeoJSON, and as the plain node and edge files of the traffic simulator SUMO."""

import math
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.streets import streets_svg
from solver_core.files.output.delivery import write_beside
from solver_core.geometry.shapes import DECIMALS, Floats
from solver_core.model.reading import FilePath
from solver_core.model.values import XY, indented
from solver_core.networks.streets.spec import RING
from solver_core.networks.streets.street_map import StreetMap

FORMAT_VERSION = 1
EQUATOR_RADIUS_M = 6_378_137
ECCENTRICITY_SQUARED = 6.69437999e-3
DEGREE_DECIMALS = 9
KMH_PER_MS = 3.6
STREET_SUFFIXES = (".geojson", ".svg", ".nod.xml", ".edg.xml", ".footprints.geojson")


def write_streets(street_map: StreetMap, stem: FilePath) -> list[Path]:
    """Write `<stem>.geojson`, `.svg`, `.nod.xml`, `.edg.xml` and `.footprints.geojson`, and return their paths.

    Raises InputError, and writes nothing, if one of these names belongs to a file that Floorplan did not write.
    """
    return write_beside(street_texts(street_map), str(stem))


def street_texts(street_map: StreetMap) -> dict[str, str]:
    """Return the text of each file by its suffix."""
    drawn = map_geojson(street_map), streets_svg(street_map), sumo_nodes(street_map), sumo_edges(street_map)
    return dict(zip(STREET_SUFFIXES, (*drawn, _collection(street_map, _footprints(street_map)))))


def map_geojson(street_map: StreetMap) -> str:
    """Return the map as GeoJSON, in which each feature's `kind` is road, block, obstacle, plot or footprint."""
    features: list[tuple[str, BaseGeometry, dict[str, Any]]] = []
    for number, road in enumerate(street_map.roads):
        tags = {"kind": "road", "level": road.level, **road.type.model_dump(), "from": road.ends[0], "to": road.ends[1]}
        features.append((f"road {number}", shapely.LineString(road.line), tags))
    obstacles = list(map(shapely.Polygon, street_map.spec.obstacles))
    for kind, shapes in ("block", street_map.blocks), ("obstacle", obstacles):
        features += [(f"{kind} {number}", shape, {"kind": kind}) for number, shape in enumerate(shapes, 1)]
    features += [(plot.name, plot.shape, {"kind": "plot"}) for plot in street_map.plots]
    return _collection(street_map, features + _footprints(street_map))


def _footprints(street_map: StreetMap) -> list[tuple[str, BaseGeometry, dict[str, Any]]]:
    """Return the footprints with the tags of OpenStreetMap, which `floorplan batch` reads."""
    return [
        (
            f"house {number}",
            shapely.Polygon(plot.footprint),
            {"kind": "footprint", "plot": plot.name, "building": "house", "building:levels": plot.storeys},
        )
        for number, plot in enumerate(street_map.plots, 1)
    ]


def _collection(street_map: StreetMap, features: list[tuple[str, BaseGeometry, dict[str, Any]]]) -> str:
    origin = street_map.spec.origin

    def placed(points: Floats) -> Floats:
        return _on_globe(points, origin) if origin else points.round(DECIMALS) + 0.0

    listed = [
        {
            "type": "Feature",
            "id": name,
            "properties": tags,
            "geometry": mapping(shapely.transform(shapely.orient_polygons(shape), placed)),
        }
        for name, shape, tags in features
    ]
    about = {"version": FORMAT_VERSION, "seed": street_map.seed, "units": "degrees" if origin else "metres"}
    name = {"name": street_map.spec.name} if street_map.spec.name else {}
    return indented({"type": "FeatureCollection", **name, "floorplan": about, "features": listed}) + "\n"


def _on_globe(points: Floats, origin: XY) -> Floats:
    """Convert metres to degrees by the curvature of the WGS 84 ellipsoid at the origin, which is close enough over a
    district.
    """
    squeeze = 1 - ECCENTRICITY_SQUARED * math.sin(math.radians(origin[1])) ** 2
    latitudes = origin[1] + np.degrees(points[:, 1] * squeeze**1.5 / (EQUATOR_RADIUS_M * (1 - ECCENTRICITY_SQUARED)))
    longitudes = origin[0] + np.degrees(points[:, 0] * squeeze**0.5 / EQUATOR_RADIUS_M / np.cos(np.radians(latitudes)))
    return np.column_stack([longitudes, latitudes]).round(DEGREE_DECIMALS)


def sumo_nodes(street_map: StreetMap) -> str:
    root = ElementTree.Element("nodes")
    for number, (x, y) in enumerate(street_map.junctions):
        ElementTree.SubElement(root, "node", id=f"j{number}", x=f"{x:.3f}", y=f"{y:.3f}")
    return _xml(root)


def sumo_edges(street_map: StreetMap) -> str:
    """Return two edges for each road. The one against its direction has a minus before its name, as SUMO's own have."""
    root = ElementTree.Element("edges")
    ranks = [RING, *(level.name for level in street_map.spec.levels)]
    for number, road in enumerate(street_map.roads):
        for sign, step in ("", 1), ("-", -1):
            start, end = road.ends[::step]
            attributes = {
                "id": f"{sign}r{number}",
                "from": f"j{start}",
                "to": f"j{end}",
                "priority": str(len(ranks) - ranks.index(road.level)),
                "numLanes": str(road.type.lanes),
                "speed": f"{road.type.speed / KMH_PER_MS:.2f}",
                "width": f"{road.type.width / road.type.lanes / 2:.2f}",
                "shape": " ".join(f"{x:.3f},{y:.3f}" for x, y in road.line[::step]),
            }
            ElementTree.SubElement(root, "edge", attributes)
    return _xml(root)


def _xml(root: ElementTree.Element) -> str:
    ElementTree.indent(root, "  ")
    return ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True).decode() + "\n"

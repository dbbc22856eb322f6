"""An IFC model's elements as seen from above, in metres."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell.util import element as elements
from shapely.geometry.base import BaseGeometry

from solver_core.files.importers.options import Tell
from solver_core.geometry.shapes import Floats, closed, polygons_of

CLASSES = {
    "space": ("IfcSpace",),
    "wall": ("IfcWall", "IfcCurtainWall"),
    "window": ("IfcWindow",),
    "door": ("IfcDoor",),
    "opening": ("IfcOpeningElement",),
    "pillar": ("IfcColumn",),
    "duct": ("IfcChimney",),
    "stairs": ("IfcStair", "IfcStairFlight"),
    "slab": ("IfcSlab", "IfcRoof"),
}
SEEN_AS_HULL = ("window", "door", "opening", "stairs")
GRID_M = 1e-4
SEAM_M = 0.001


@dataclass(frozen=True, eq=False)
class Element:
    entity: Any
    shape: BaseGeometry
    bottom: float
    top: float

    def flag(self, name: str) -> bool | None:
        """Return a common property, such as IsExternal."""
        sets = elements.get_psets(self.entity, psets_only=True)
        values = (found.get(name) for title, found in sets.items() if title.endswith("Common"))
        return next((value for value in values if isinstance(value, bool)), None)

    def reaches(self, low: float, high: float) -> bool:
        return self.bottom < high and self.top > low


Survey = dict[str, list[Element]]
"""A survey lists the elements by the keys of CLASSES."""


def surveyed(model: Any, members: Sequence[Any], tell: Tell) -> Survey:
    """An element that is made of parts counts as one. Openings are not cut, so walls are whole."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    survey: Survey = defaultdict(list)
    failed = []
    for entity in sorted(members, key=lambda entity: entity.id()):
        kind = _kind(entity)
        whole = elements.get_aggregate(entity)
        if kind is None or (whole and kind != "space" and _kind(whole) == kind):
            continue
        parts = [entity] if entity.Representation or kind == "space" else elements.get_decomposition(entity)
        parts = [part for part in parts if part.Representation and (part == entity or not _is_inset(part))]
        meshes = [mesh for part in parts if (mesh := _triangles(settings, part)) is not None]
        if meshes and not (shape := _from_above(np.concatenate(meshes), kind in SEEN_AS_HULL)).is_empty:
            heights = np.concatenate(meshes)[..., 2]
            survey[kind].append(Element(entity, shape, float(heights.min()), float(heights.max())))
        elif kind in ("space", "wall", "window", "door"):
            failed.append(entity)
    if failed:
        first = f'{failed[0].is_a()} "{failed[0].Name}"'
        tell(f"elements with no usable shape were left out: {len(failed)}, such as the {first}.")
    return survey


def _kind(entity: Any) -> str | None:
    return next((kind for kind, classes in CLASSES.items() if any(map(entity.is_a, classes))), None)


def _is_inset(part: Any) -> bool:
    return bool(part.is_a("IfcOpeningElement") or part.is_a("IfcRailing"))


def _triangles(settings: Any, entity: Any) -> Floats | None:
    try:
        shape: Any = ifcopenshell.geom.create_shape(settings, entity)
    except RuntimeError:
        return None
    points, faces = np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3))
    return points[faces] if len(faces) and np.isfinite(points).all() else None


def _from_above(triangles: Floats, hull: bool) -> BaseGeometry:
    if hull:
        return shapely.MultiPolygon(polygons_of(shapely.MultiPoint(triangles[..., :2].reshape(-1, 2)).convex_hull))
    faces = np.asarray(shapely.polygons(triangles[..., :2]))
    shape = shapely.union_all(faces[shapely.area(faces) > GRID_M**2], grid_size=GRID_M)
    return closed(shapely.set_precision(shape, 0), 2 * SEAM_M).simplify(2 * GRID_M)


def union_of(elements: Iterable[Element]) -> BaseGeometry:
    """Unite the elements on a grid, since a union in floating point may drop a wall whose corners differ from others'
    in the last bit.
    """
    return shapely.set_precision(shapely.union_all([element.shape for element in elements], grid_size=GRID_M), 0)

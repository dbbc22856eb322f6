"""Makes IFC entities: placements, solids, products and their properties."""

import hashlib
import math
from collections.abc import Hashable, Mapping, Sequence
from itertools import count
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import polygons_of, ring_of
from solver_core.solids.finishes import Finish
from solver_core.solids.meshes.primitives import placed
from solver_core.solids.parts import Part

Entity = Any

PRECISION_M = 1e-5
DECIMALS = 5
VALUE_TYPES = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcText"}
REPRESENTATIONS = {
    "IfcExtrudedAreaSolid": "SweptSolid",
    "IfcPolygonalFaceSet": "Tessellation",
    "IfcMappedItem": "MappedRepresentation",
}
GUID_DIGITS = 32
"""An identifier is made from this many hexadecimal digits."""


class Model:
    """This is an IFC4 file in metres. Its identifiers follow from `key`, so one plan always gets the same ones."""

    def __init__(self, key: str, name: str, north: float) -> None:
        self.file: Any = ifcopenshell.file(schema="IFC4")
        self._key, self._numbers = hashlib.sha256(key.encode()).hexdigest(), count()
        self._maps: dict[Hashable, Entity] = {}
        self._made_of: dict[Finish, list[Entity]] = {}
        new, angle = self.file.create_entity, math.radians(north)
        context = new(
            "IfcGeometricRepresentationContext",
            ContextType="Model",
            CoordinateSpaceDimension=3,
            Precision=PRECISION_M,
            WorldCoordinateSystem=self._axes(),
            TrueNorth=new("IfcDirection", (math.sin(angle), math.cos(angle))),
        )
        self._body = new(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=context, TargetView="MODEL_VIEW"
        )
        units = {"LENGTH": "METRE", "AREA": "SQUARE_METRE", "VOLUME": "CUBIC_METRE", "PLANEANGLE": "RADIAN"}
        assignment = new(
            "IfcUnitAssignment", [new("IfcSIUnit", UnitType=f"{kind}UNIT", Name=unit) for kind, unit in units.items()]
        )
        self.project = self.rooted("IfcProject", Name=name, RepresentationContexts=[context], UnitsInContext=assignment)

    def rooted(self, kind: str, **attributes: object) -> Entity:
        digest = hashlib.sha256(f"{self._key} {next(self._numbers)}".encode()).hexdigest()
        return self.file.create_entity(kind, GlobalId=ifcopenshell.guid.compress(digest[:GUID_DIGITS]), **attributes)

    def product(
        self,
        kind: str,
        name: str,
        parent: Entity,
        solids: Sequence[Entity] = (),
        at: Sequence[float] = (0, 0, 0),
        **attributes: object,
    ) -> Entity:
        """Add something placed `at` a point of its parent."""
        new = self.file.create_entity
        placement = new("IfcLocalPlacement", getattr(parent, "ObjectPlacement", None), self._axes(at))
        if solids:
            form = REPRESENTATIONS[solids[0].is_a()]
            body = new("IfcShapeRepresentation", self._body, "Body", form, list(solids))
            attributes["Representation"] = new("IfcProductDefinitionShape", Representations=[body])
        return self.rooted(kind, Name=name, ObjectPlacement=placement, **attributes)

    def prisms(self, shape: BaseGeometry, bottom: float, top: float) -> list[Entity]:
        new, solids = self.file.create_entity, []
        for polygon in polygons_of(shapely.orient_polygons(shape)):
            outer, *inner = (ring_of(ring) for ring in shapely.get_rings(polygon))
            if len(outer) < 3:
                continue
            if holes := [self._loop(ring) for ring in inner if len(ring) > 2]:
                profile = new("IfcArbitraryProfileDefWithVoids", "AREA", None, self._loop(outer), holes)
            else:
                profile = new("IfcArbitraryClosedProfileDef", "AREA", None, self._loop(outer))
            up, depth = new("IfcDirection", (0.0, 0.0, 1.0)), round(float(top - bottom), DECIMALS)
            solids.append(new("IfcExtrudedAreaSolid", profile, self._axes((0, 0, bottom)), up, depth))
        return solids

    def faces(self, part: Part) -> Entity:
        """Return a part's mesh, in the coordinates of its storey."""
        new, points = self.file.create_entity, placed(part.mesh, part.location, part.turn).vertices
        return new(
            "IfcPolygonalFaceSet",
            Coordinates=new("IfcCartesianPointList3D", np.round(points, DECIMALS).tolist()),
            Faces=[new("IfcIndexedPolygonalFace", [corner + 1 for corner in face]) for face in part.mesh.faces],
        )

    def shared(self, key: Hashable, part: Part) -> Entity:
        """Return a part's mesh in its place, as a copy of the first one that had this key."""
        new = self.file.create_entity
        if key not in self._maps:
            faces = self.faces(Part(part.kind, part.name, part.mesh))
            body = new("IfcShapeRepresentation", self._body, "Body", "Tessellation", [faces])
            self._maps[key] = new("IfcRepresentationMap", self._axes(), body)
        cos, sin = round(math.cos(part.turn), 9), round(math.sin(part.turn), 9)
        x, y = new("IfcDirection", (cos, sin, 0.0)), new("IfcDirection", (-sin, cos, 0.0))
        return new(
            "IfcMappedItem",
            self._maps[key],
            new("IfcCartesianTransformationOperator3D", x, y, self._point(part.location)),
        )

    def made_of(self, element: Entity, finish: Finish) -> Entity:
        self._made_of.setdefault(finish, []).append(element)
        return element

    def relate_materials(self) -> None:
        """Each finish is a material of its name."""
        for finish, elements in self._made_of.items():
            material = self.file.create_entity("IfcMaterial", finish.name.replace("_", " ").capitalize())
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=material)

    def aggregate(self, whole: Entity, parts: Sequence[Entity]) -> None:
        if parts:
            self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=list(parts))

    def describe(self, product: Entity, name: str, **values: bool | int | float | str) -> None:
        new = self.file.create_entity
        properties = [
            new("IfcPropertySingleValue", key, NominalValue=new(VALUE_TYPES[type(value)], value))
            for key, value in values.items()
        ]
        self._define(product, self.rooted("IfcPropertySet", Name=name, HasProperties=properties))

    def measure(self, product: Entity, name: str, areas: Mapping[str, float]) -> None:
        quantities = [
            self.file.create_entity("IfcQuantityArea", key, AreaValue=round(area, 3)) for key, area in areas.items()
        ]
        self._define(product, self.rooted("IfcElementQuantity", Name=name, Quantities=quantities))

    def _define(self, product: Entity, definition: Entity) -> None:
        self.rooted("IfcRelDefinesByProperties", RelatedObjects=[product], RelatingPropertyDefinition=definition)

    def _point(self, point: Sequence[float]) -> Entity:
        return self.file.create_entity("IfcCartesianPoint", [round(float(value), DECIMALS) for value in point])

    def _axes(self, at: Sequence[float] = (0, 0, 0)) -> Entity:
        return self.file.create_entity("IfcAxis2Placement3D", self._point(at))

    def _loop(self, ring: Sequence[Sequence[float]]) -> Entity:
        points = [self._point(corner) for corner in ring]
        return self.file.create_entity("IfcPolyline", [*points, points[0]])

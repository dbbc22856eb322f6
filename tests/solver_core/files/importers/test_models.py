"""Models made with IfcOpenShell's own authoring functions, in millimetres, as another program would make them."""

import re

import ifcopenshell.api as api
import numpy as np
import pytest
import shapely
from ifcopenshell.util.shape_builder import ShapeBuilder

from solver_core import InputError, check, solve
from tests.briefs import rectangle


class Author:
    def __init__(self):
        self.file = api.run("project.create_file")
        project = self.run("root.create_entity", ifc_class="IfcProject")
        self.run("unit.assign_unit")
        model = self.run("context.add_context", context_type="Model")
        self.body = self.run(
            "context.add_context",
            context_type="Model",
            context_identifier="Body",
            target_view="MODEL_VIEW",
            parent=model,
        )
        self.building = self.run("root.create_entity", ifc_class="IfcBuilding", name="Terrace")
        self.run("aggregate.assign_object", products=[self.building], relating_object=project)

    def run(self, action, **settings):
        return api.run(action, self.file, **settings)

    def place(self, product, z):
        matrix = np.eye(4)
        matrix[2, 3] = z
        self.run("geometry.edit_object_placement", product=product, matrix=matrix)

    def storey(self, name, elevation):
        self.level, self.elevation = self.run("root.create_entity", ifc_class="IfcBuildingStorey", name=name), elevation
        self.run("aggregate.assign_object", products=[self.level], relating_object=self.building)
        self.place(self.level, elevation)

    def add(self, kind, size, name=None, sill=0, height=2.7):
        product, builder = self.run("root.create_entity", ifc_class=kind, name=name), ShapeBuilder(self.file)
        solid = builder.extrude(
            builder.polyline((1000.0 * np.array(rectangle(*size))).tolist(), closed=True), 1000 * height
        )
        self.run(
            "geometry.assign_representation",
            product=product,
            representation=builder.get_representation(self.body, solid),
        )
        if kind == "IfcSpace":
            self.run("aggregate.assign_object", products=[product], relating_object=self.level)
        elif kind != "IfcOpeningElement":
            self.run("spatial.assign_container", products=[product], relating_structure=self.level)
        self.place(product, self.elevation + sill)
        return product

    def shell(self, width, **more):
        """Walls 0.4 m thick round a rectangle of centre-lines 8 m deep."""
        for size in (width + 0.4, 0.4, -0.2, -0.2), (width + 0.4, 0.4, -0.2, 7.8), (0.4, 7.6, -0.2, 0.2):
            self.add("IfcWall", size, **more)
        self.add("IfcWall", (0.4, 7.6, width - 0.2, 0.2), **more)

    def save(self, path):
        self.file.write(path)
        return path


def house(path, spaces=True):
    author = Author()
    author.storey("Ground", 0)
    author.shell(10)
    author.add("IfcWall", (3, 0.2, 10.2, 0), "garden wall")
    bearing = author.add("IfcWall", (0.2, 7.6, 5.9, 0.2))
    common = author.run("pset.add_pset", product=bearing, name="Pset_WallCommon")
    author.run("pset.edit_pset", pset=common, properties={"LoadBearing": True})
    doorway = author.add("IfcOpeningElement", (0.4, 1, 5.8, 2), height=2.1)
    author.run("feature.add_feature", feature=doorway, element=bearing)
    author.add("IfcWall", (3.7, 0.1, 6.1, 4.95))
    author.add("IfcColumn", (0.3, 0.3, 3, 4))
    author.add("IfcDoor", (1, 0.1, 2, -0.05), height=2.1)
    for size in (0.1, 2, -0.1, 3), (0.1, 1.5, 10, 1), (0.1, 1, 10, 6):
        author.add("IfcWindow", size, sill=0.9, height=1.2)
    author.add("IfcWindow", (0.1, 1, -0.1, 3.5), "over another", sill=2.2, height=0.3)
    author.add("IfcWindow", (1, 1, 3, 3), "skylight", sill=2, height=0.1)
    rooms = {"Wohnen": (5.7, 7.6, 0.2, 0.2), "Bedroom": (3.7, 4.75, 6.1, 0.2), "R-07": (3, 2.75, 6.8, 5.05)}
    rooms |= {"Riser": (0.6, 0.6, 6.1, 7.2), "Terrace": (3, 4, -3.2, 2)}
    for name, size in rooms.items() if spaces else ():
        author.add("IfcSpace", size, name)
    author.storey("Roof", 3)
    author.shell(10, height=0.6)
    return author.save(path)


def test_a_model_gives_its_envelope_structure_and_programme(imported, told, tmp_path):
    brief = imported(house(tmp_path / "house.ifc"))
    (storey,) = brief.storeys
    assert storey.polygon.equals(shapely.box(0, 0, 10, 8))
    assert (brief.dimensions.outer_wall, brief.dimensions.inner_wall) == (0.4, 0.1)
    assert sorted(storey.entrance) == [(2, 0), (3, 0)]
    assert sorted(map(sorted, storey.windows)) == [[(0, 3), (0, 5)], [(10, 1), (10, 2.5)], [(10, 6), (10, 7)]]
    assert sorted(item.type for item in storey.fixed) == ["duct", "pillar", "wall", "wall"]
    assert not any(shapely.Polygon(item.polygon).intersects(shapely.Point(6, 2.5)) for item in storey.fixed)
    assert [item.type for item in storey.outdoor] == ["terrace"]
    assert {room.name: room.type for room in storey.rooms} == {
        "Wohnen": "living",
        "Bedroom": "bedroom",
        "R-07": "study",
    }
    assert [room.area for room in storey.rooms] == pytest.approx([47.2, 19.5, 10.5], rel=0.08)
    assert '"Roof" has no rooms' in told[0]
    assert '"R-07" is not known' in told[1]


def test_a_model_without_spaces_gives_its_shell(imported, told, tmp_path):
    (storey,) = imported(house(tmp_path / "house.ifc", spaces=False)).storeys
    assert (storey.polygon.area, storey.rooms, len(storey.windows)) == (80, (), 3)
    assert "no spaces" in told[1]


def test_one_home_of_a_pair_can_be_picked_and_planned_anew(imported, told, tmp_path):
    author = Author()
    author.storey("Ground", 0)
    author.shell(14)
    author.add("IfcWall", (0.4, 7.6, 6.8, 0.2))
    for x in 0.2, 7.2:
        author.add("IfcDoor", (1, 0.1, x + 3, -0.05), height=2.1)
        for name, size in (
            ("Lounge", (6.6, 4.6, x, 0.2)),
            ("Bedroom", (4.4, 3, x, 4.8)),
            ("Bath", (2.2, 3, x + 4.4, 4.8)),
        ):
            author.add("IfcSpace", size, name)
    path = author.save(tmp_path / "pair.ifc")
    assert len(imported(path).storeys[0].rooms) == 6
    assert "--pick 2" in told[0]
    brief = imported(path, pick="2")
    assert brief.storeys[0].polygon.equals(shapely.box(7, 0, 14, 8))
    (party_wall,) = brief.storeys[0].party_walls
    assert sorted(party_wall) == [(7, 0), (7, 8)]
    assert check(solve(brief, effort="draft")) == []


def test_a_broken_or_empty_model_is_explained(imported, saved, tmp_path):
    text = Author().save(tmp_path / "empty.ifc").read_text()
    whole = house(tmp_path / "house.ifc").read_text()
    for content, cause in (
        (text, "no building with storeys"),
        (re.sub(r"IFCSIUNIT\(.*\);", "IFCSIUNIT();", whole), "plainly in millimetres"),
        (re.sub(r"(IFCRELVOIDSELEMENT.*,)#\d+\);", r"\1$);", whole), "damaged"),
        (text[:-40], "cut short"),
        (text.replace("IFC4", "IFC9"), "not a readable IFC"),
    ):
        with pytest.raises(InputError, match=cause):
            imported(saved("model.ifc", content))

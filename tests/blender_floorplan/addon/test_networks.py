import json

import pytest
import shapely

import solver_core
from tests.briefs import EXAMPLES
from tests.specs import box, fan, level, streets

bpy = pytest.importorskip("bpy")


@pytest.fixture
def start(ops, scene, tmp_path):
    """Starts a design of this use, from the data or else from a rectangle."""

    def started(use, data=None):
        scene.floorplan_networks.use = use
        if data is None:
            ops.start_design()
        else:
            (tmp_path / "in.json").write_text(json.dumps(data))
            ops.import_spec(filepath=str(tmp_path / "in.json"))
        design = scene.floorplan_networks.designs[use]
        design.effort = "draft"
        return design

    return started


@pytest.fixture
def exported_spec(ops, scene, tmp_path):
    def spec():
        ops.export_spec(filepath=str(tmp_path / "out.json"))
        return getattr(solver_core, f"read_{scene.floorplan_networks.use}")(tmp_path / "out.json")

    return spec


def place(ops, kind, *points):
    ops.place_mark(kind=kind, points=[{"name": "", "xy": point} for point in points])


def plan_of(building):
    return solver_core.Plan.model_validate_json(building.variants[0].plan)


def test_marks_steer_a_level_that_becomes_an_ordinary_building(ops, scene, start):
    design = start("level")
    place(ops, "start", (2, 2))
    place(ops, "start", (38, 2))
    place(ops, "obstacle", *box(8, 8, 16, 16))
    design.templates["boss"].size = 4, 3
    design.marks[0].object.location.y = 38
    ops.generate_design()
    (building,) = scene.floorplan.buildings
    (storey,) = plan_of(building).storeys
    assert storey.room(storey.markers[0].room).shape.covers(shapely.Point(38, 38))
    assert shapely.Polygon(storey.holes[0]).equals(shapely.box(16, 16, 24, 24))
    assert {"wall", "door", "floor"} <= {obj.get("floorplan_part") for obj in scene.objects}
    design.seed = 1
    ops.generate_design()
    assert len(scene.floorplan.buildings) == 1 and plan_of(scene.floorplan.buildings[0]).seed == 1


def test_a_facility_takes_the_users_objects_in_a_scene_of_centimetres(ops, scene, start):
    scene.unit_settings.scale_length = 0.01
    scene.floorplan_networks.use = "facility"
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=6, y_subdivisions=6, size=1800, location=(900, 900, 0))
    ops.start_design(use_selected=True)
    design = scene.floorplan_networks.designs["facility"]
    design.own_mesh, design.effort = True, "draft"
    bpy.ops.object.empty_add(location=(750, 750, 0))
    ops.mark_selected(kind="lift")
    place(ops, "route", (0, 12), (12, 12))
    ops.generate_design()
    (storey,) = plan_of(scene.floorplan.buildings[0]).storeys
    assert storey.polygon.area == pytest.approx(18 * 18)
    assert storey.room("lift 1").shape.dwithin(shapely.Point(7.5, 7.5), 3)
    assert storey.room("corridor").shape.covers(shapely.LineString([(0.1, 12), (12, 12)]))
    design.mark_index = 0
    ops.remove_network_mark()
    assert "Empty" in scene.objects


def test_streets_are_built_again_in_their_objects_and_exported(ops, scene, start, tmp_path):
    design = start("streets", streets(outline=box(300, 240, 500_000, 6_000_000)))
    place(ops, "sink", (-150, 0))
    ops.generate_design()
    road = scene.objects["Streets road"]
    assert road.dimensions.x == pytest.approx(314, abs=0.5) and abs(road.data.vertices[0].co.x) < 200
    road.data.materials[0] = own = bpy.data.materials.new("Cobbles")
    before, design.seed = set(scene.objects), 1
    ops.generate_design()
    assert set(scene.objects) == before and road.data.materials[0] == own and road.data.polygons
    for name in "town.geojson", "town.svg":
        (tmp_path / name).write_text("mine")
    with pytest.raises(RuntimeError, match=r"town\.svg: Floorplan did not write it"):
        ops.export_streets(filepath=str(tmp_path / "town.geojson"))
    (tmp_path / "town.svg").unlink()
    ops.export_streets(filepath=str(tmp_path / "town.geojson"))
    assert 'x="500000.000" y="6000120.000"' in (tmp_path / "town.nod.xml").read_text()


@pytest.mark.parametrize("name", ["level.json", "networks/facility.json", "networks/streets.json"])
def test_a_spec_passes_through_the_panel(start, exported_spec, name):
    def meaning(spec):
        """The panel spells out what a template leaves to its defaults."""
        data = spec.model_dump()
        for stated, template in zip(data.get("templates", ()), getattr(spec, "templates", ())):
            stated |= {"type": template.room_type, "daylight": template.needs_daylight}
        return data

    use = (EXAMPLES / name).stem
    start(use, json.loads((EXAMPLES / name).read_text()))
    assert meaning(exported_spec()) == meaning(getattr(solver_core, f"read_{use}")(EXAMPLES / name))


def test_an_own_mesh_rows_and_deleted_marks_reach_the_spec(ops, start, exported_spec):
    design = start("level", level(outline=None, mesh=fan(12, 4, 4), start=[25, 2], end=[2, 25]))
    bpy.data.objects.remove(design.marks[1].object)
    ops.remove_design_row()
    ops.add_design_row()
    design.templates[-1].shape = "#. ##"
    spec = exported_spec()
    assert (len(spec.mesh.faces), spec.start, spec.end) == (48, (25, 2), None)
    assert [one.name for one in spec.templates] == ["arena", "supplies", "boss", "room"]
    assert spec.templates[-1].shape == ("#.", "##")


def test_a_failure_is_explained_and_builds_nothing(ops, scene, start):
    design = start("level")
    design.templates["boss"].least = design.templates["boss"].most = 40
    for action, words in (
        (ops.generate_design, 'Lower the count of "boss"'),
        (lambda: place(ops, "obstacle", (1, 1), (5, 5)), "3 or more points"),
        (lambda: place(ops, "lift", (1, 1)), 'takes no "lift"'),
        (lambda: ops.mark_selected(kind="route"), "Select objects"),
    ):
        with pytest.raises(RuntimeError, match=words):
            action()
    assert not scene.floorplan.buildings and len(scene.objects) == 1

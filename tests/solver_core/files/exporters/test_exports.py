import csv
import io
import re
import struct
from xml.etree import ElementTree

import ezdxf
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import pytest
import shapely
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.shape import get_volume

from solver_core import InputError, Plan, edit, furnish, read_brief, solve, to_svg
from solver_core.files.exporters.ifc.wall_pieces import wall_pieces
from solver_core.files.exporters.plan_formats import content_of, export_plan
from solver_core.files.importers.importing import import_brief
from solver_core.files.importers.options import ImportOptions
from solver_core.files.outside import Outside
from solver_core.files.room_schedule import schedule_of
from solver_core.parts.walls import Walls
from solver_core.solids.form import Form
from solver_core.solids.levels import Level
from solver_core.solids.walls import wall_part
from tests.briefs import EXAMPLES
from tests.plans import three_rooms
from tests.solver_core.solids.sample_plans import bare, generated, house

PLANS = {
    "house": house,
    "turned": lambda: house(stair="L", degrees=31, outline_at="outer", outer_wall=0.4),
    "on the map": lambda: house(storeys=1, shift=(385_000, 6_672_000), outline_at="inner"),
}


def renamed(name):
    return Plan.model_validate_json(
        three_rooms().to_json().replace('"study"', name).replace(f'"type": {name}', '"type": "study"')
    )


def read_back(plan, path):
    return import_brief([export_plan(plan, path)], ImportOptions(), lambda text: None)


def test_the_ifc_passes_validation_and_has_every_part(tmp_path):
    plan = house(degrees=17)
    path, log = export_plan(plan, tmp_path / "house.ifc"), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=True)
    assert log.statements == []
    model = ifcopenshell.open(path)
    doors = [door for storey in plan.storeys for door in storey.doors]
    windows, leaves = sum(len(storey.windows) for storey in plan.storeys), sum(door.kind != "opening" for door in doors)
    counts = {"IfcBuildingStorey": 2, "IfcSlab": 2, "IfcStair": 1, "IfcDoor": leaves, "IfcWindow": windows}
    assert (model.schema, {kind: len(model.by_type(kind)) for kind in counts}) == ("IFC4", counts)
    assert len(model.by_type("IfcOpeningElement")) >= len(doors) + windows
    assert all(one.FillsVoids for one in model.by_type("IfcDoor") + model.by_type("IfcWindow"))


def test_the_ifc_gives_a_room_s_own_finishes():
    plan = edit(three_rooms(), {"action": "set_finish", "room": "study", "surface": "floor", "look": "Marble"})
    spaces = ifcopenshell.file.from_string(content_of(plan, "ifc").decode())
    floors = {
        one.LongName: get_pset(one, "Pset_SpaceCoveringRequirements", "FloorCovering")
        for one in spaces.by_type("IfcSpace")
    }
    assert floors == {"living": None, "bedroom": None, "study": "Marble"}


def test_the_ifc_s_walls_with_their_openings_cut_are_those_that_blender_builds():
    plan = three_rooms(turn=20)
    model, settings = ifcopenshell.file.from_string(content_of(plan, "ifc").decode()), ifcopenshell.geom.settings()
    shapes = [ifcopenshell.geom.create_shape(settings, wall) for wall in model.by_type("IfcWall")]
    assert len(shapes) == 6
    built = wall_part(Level(plan, 0)).mesh.volume
    assert sum(get_volume(shape.geometry) for shape in shapes) == pytest.approx(built, rel=0.02)


@pytest.mark.parametrize("seed", range(8))
def test_wall_pieces_tile_the_walls(seed):
    walls = Walls(generated(seed), 0)
    shapes, solid = [piece.shape for piece in wall_pieces(walls)], walls.solid - walls.fixed
    assert sum(shape.area for shape in shapes) == pytest.approx(shapely.union_all(shapes).area, rel=0.002)
    assert (solid - shapely.union_all(shapes)).area < 0.005 * solid.area


def test_the_dxf_passes_the_audit_on_layers_with_true_dimensions(tmp_path):
    document = ezdxf.readfile(export_plan(furnish(house(), density=0), tmp_path / "house.dxf"))
    auditor = document.audit()
    assert (auditor.errors, auditor.fixes, document.units) == ([], [], ezdxf.units.M)
    layers = {entity.dxf.layer for entity in document.modelspace()}
    assert {"A-WALL", "A-DOOR", "A-GLAZ", "A-FLOR-STRS", "A-FURN", "A-AREA-IDEN"} <= layers
    assert layers <= {layer.dxf.name for layer in document.layers} - {"0"}
    document = ezdxf.readfile(export_plan(three_rooms(turn=20), tmp_path / "turned.dxf"))
    dimensions = document.modelspace().query("DIMENSION")
    texts = [part.text for one in dimensions for part in one.virtual_entities() if part.dxftype() == "MTEXT"]
    assert sorted(texts) == ["7.30", "7.30", "9.30", "9.30"]


@pytest.mark.parametrize("suffix", ["ifc", "dxf"])
@pytest.mark.parametrize("name", PLANS)
def test_our_own_files_import_back_to_the_same_outline_and_rooms(tmp_path, name, suffix):
    plan = PLANS[name]()
    brief = read_back(plan, tmp_path / f"house.{suffix}")
    shift = [round(was - now) for was, now in zip(plan.storeys[0].polygon.bounds, brief.storeys[0].polygon.bounds)][:2]
    assert any(shift) == (name == "on the map")
    assert brief.dimensions.outline_at == plan.brief.dimensions.outline_at
    for level, (storey, back) in enumerate(zip(plan.storeys, brief.storeys, strict=True)):
        assert shapely.affinity.translate(back.polygon, *shift).hausdorff_distance(storey.polygon) < 0.002
        rows = [row for row in schedule_of(plan) if row.storey == level]
        assert {room.name: room.type for room in back.leaves()} == {row.name: row.type for row in rows}
        areas = {row.name: row.area for row in rows}
        assert {room.name: room.area for room in back.leaves()} == pytest.approx(areas, rel=0.01, abs=0.05)
        assert len(back.windows) == len(storey.windows)
        assert bool(back.entrance) == (level == 0)
        assert brief.height_of(level) == plan.brief.height_of(level)


@pytest.mark.parametrize("suffix", ["ifc", "dxf"])
@pytest.mark.parametrize("name", ["three-levels", "inn", "shops-and-flats"])
def test_basements_attics_tall_rooms_kinds_and_own_types_come_back(tmp_path, name, suffix):
    plan = solve(read_brief(EXAMPLES / f"{name}.json"), effort="draft")
    was, brief = plan.brief, read_back(plan, tmp_path / f"house.{suffix}")
    assert brief.ground == was.ground and len(brief.storeys) == len(was.storeys)
    for level, (storey, back) in enumerate(zip(plan.storeys, brief.storeys)):
        assert (brief.kind_at(level), brief.height_of(level)) == (was.kind_at(level), was.height_of(level))
        assert back.attic == was.storeys[level].attic and bool(back.entrance) == (level == was.ground)
        spans = {room.name: room.span for room in was.storeys[level].leaves()}
        assert {(room.name, room.type, room.kind.like, room.span) for room in back.leaves()} == {
            (room.name, room.type, room.kind.like, spans.get(room.name, 1))
            for room in storey.rooms
            if not room.kind.void
        }


def test_the_ifc_of_a_house_with_a_basement_a_tall_room_and_an_attic_is_valid(tmp_path):
    plan = solve(read_brief(EXAMPLES / "three-levels.json"), effort="draft")
    path, log = export_plan(plan, tmp_path / "house.ifc"), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log)
    model = ifcopenshell.open(path)
    assert log.statements == [] and [roof.PredefinedType for roof in model.by_type("IfcRoof")] == ["GABLE_ROOF"]
    assert [storey.Elevation for storey in model.by_type("IfcBuildingStorey")] == pytest.approx([-2.5, 0, 2.8])
    heights = {
        space.LongName: space.Representation.Representations[0].Items[0].Depth for space in model.by_type("IfcSpace")
    }
    assert (heights["Living room"], heights["Kitchen"]) == pytest.approx((5.35, 2.55))


def test_steps_that_the_walls_hide_come_back_unless_the_walls_were_moved(tmp_path):
    notched = shapely.box(0, 0, 9, 7) - shapely.box(4, 0, 4.2, 0.3)
    path = export_plan(bare(notched), tmp_path / "house.ifc")
    assert import_brief([path], ImportOptions(), print).storeys[0].polygon.equals(notched)
    model = ifcopenshell.open(path)
    for point in model.by_type("IfcCartesianPoint"):
        x, *others = point.Coordinates
        point.Coordinates = (x + 2 * (x > 8), *others)
    model.write(path)
    assert import_brief([path], ImportOptions(), print).storeys[0].polygon.bounds == (0, 0, 11, 7)


def test_a_change_made_in_cad_counts(tmp_path):
    document = ezdxf.readfile(export_plan(three_rooms(), tmp_path / "house.dxf"))
    document.modelspace().query('LWPOLYLINE[layer=="A-AREA-OTLN"]')[0].set_points([(0, 0), (12, 0), (12, 7), (0, 7)])
    document.save()
    told = []
    (storey,) = import_brief([tmp_path / "house.dxf"], ImportOptions(), told.append).storeys
    assert (storey.polygon.area, len(storey.windows)) == (84, 1)
    assert "window that is off the outline" in told[0]


@pytest.mark.parametrize("name", ['"=1+1"', '"@SUM(A1)"', '"-2+3"', '" +x"', '"\'=x"'])
def test_a_name_like_a_formula_stays_text_in_the_schedule_and_comes_back(tmp_path, name):
    plan = renamed(name)
    rows = list(csv.reader(io.StringIO(content_of(plan, "csv").decode("utf-8-sig"))))
    assert rows[3][:5] == ["1", "'" + name.strip('"'), "study", "", "12.0"]
    rooms = read_back(plan, tmp_path / "rooms.csv").storeys[0].rooms
    assert [(room.name, room.area) for room in rooms] == [("living", 35), ("bedroom", 16), (name.strip('" '), 12)]


@pytest.mark.parametrize("suffix", ["ifc", "dxf", "csv"])
def test_any_name_survives(tmp_path, suffix):
    name = "Työhuone 書斎 'a' \\\\P ^J %%d; " + "é" * 100
    assert read_back(renamed(f'"{name}"'), tmp_path / f"house.{suffix}").storeys[0].rooms[2].name == name.replace(
        "\\\\", "\\"
    )


def test_the_pdf_prints_at_scale_and_the_png_is_the_same_sheet():
    plan = three_rooms()
    inches = [float(side) / 25.4 for side in re.search(r'width="(.*?)mm" height="(.*?)mm"', to_svg(plan)).groups()]
    pdf, png = content_of(plan, "pdf"), content_of(plan, "png")
    page = re.search(rb"MediaBox \[0 0 ([\d.]+) ([\d.]+)", pdf).groups()
    assert [float(side) / 72 for side in page] == pytest.approx(inches, abs=0.01)
    assert b"/Font" in pdf
    assert [side / 200 for side in struct.unpack(">II", png[16:24])] == pytest.approx(inches, abs=0.02)


def test_an_unknown_format_leaves_the_old_file(tmp_path):
    (path := tmp_path / "house.dxff").write_text("old")
    with pytest.raises(InputError, match='Did you mean "dxf"'):
        export_plan(three_rooms(), path)
    assert path.read_text() == "old"


def test_the_ifc_has_the_real_roof_materials_and_furniture(tmp_path):
    plan = furnish(solve(read_brief(EXAMPLES / "bungalow.json"), effort="draft"))
    path = export_plan(plan, tmp_path / "house.ifc", Outside("mansard", Form(gutters=True, chimney=True)))
    ifcopenshell.validate.validate(str(path), log := ifcopenshell.validate.json_logger())
    model = ifcopenshell.open(path)
    (roof,) = model.by_type("IfcRoof")
    assert log.statements == [] and len(model.by_type("IfcChimney")) == 1
    assert (roof.PredefinedType, roof.HasAssociations[0].RelatingMaterial.Name) == ("MANSARD_ROOF", "Pitched roof")
    assert [one.ObjectType for one in model.by_type("IfcFurniture")] == [one.kind for one in plan.storeys[0].furniture]
    assert all(wall.HasAssociations for wall in model.by_type("IfcWall"))


def test_the_elevations_show_each_side_and_the_section_cuts_the_floors(tmp_path):
    text = export_plan(house(), tmp_path / "house.elevations.svg").read_text()
    views = {next(line.text for line in reversed(group)): group for group in ElementTree.fromstring(text) if len(group)}
    assert sorted(views) == [
        f"{name}, 1:100"
        for name in ("East elevation", "North elevation", "Section", "South elevation", "West elevation")
    ]
    assert (
        sum(
            any(path.get("fill") == "#e3c9b0" for path in group) for name, group in views.items() if "elevation" in name
        )
        == 1
    )
    assert any(path.get("fill") == "#26282b" and path.get("d") for path in views["Section, 1:100"])
    assert "+2.80" in text

import json
import subprocess
import sys

import numpy as np
import pytest

from blender_floorplan.cli import main
from solver_core import read_brief
from tests.briefs import cottage, rectangle
from tests.maps import collection, feature
from tests.plans import three_rooms


def floorplan(*arguments):
    return main([str(argument) for argument in arguments])


def without(libraries, *arguments):
    """The command in a Python that cannot import these."""
    script = f"import sys; sys.modules.update(dict.fromkeys({libraries}))\n"
    script += "from blender_floorplan.cli import main; sys.exit(main(sys.argv[1:]))"
    return subprocess.run([sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rooms.csv").write_text("Room;Area\nLounge;30\nKitchen;10\nBedroom;14\nBath;5,5\n")
    (tmp_path / "site.svg").write_text('<svg><rect width="9000" height="7000"/></svg>')
    (tmp_path / "house.plan.json").write_text(three_rooms().to_json())
    return tmp_path


def test_import_joins_an_outline_and_a_schedule_and_solve_exports_them(folder, capsys):
    assert floorplan("import", "site.svg", "rooms.csv", "-o", "new/brief.json") == 0
    assert "site.svg: it gives no unit, but at 9000 across it is plainly in millimetres" in capsys.readouterr().err
    (storey,) = read_brief("new/brief.json").storeys
    assert (storey.polygon.area, storey.rooms[3].area) == (63, 5.5)
    assert floorplan("solve", "new/brief.json", "-o", "out", "--effort", "draft", "--format", "CSV, dxf") == 0
    assert sorted(path.name for path in (folder / "out").iterdir()) == [
        "brief.csv",
        "brief.dxf",
        "brief.plan.json",
        "brief.svg",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("import missing.dxf -o old.json", "missing.dxf: cannot be read"),
        ("import site.svg --units furlongs -o old.json", "--units"),
        ("import site.svg --layer walls -o old.json", "--layer"),
        ("import rooms.csv --encoding klingon -o old.json", "--encoding"),
        ("import rooms.csv rooms.csv -o old.json", "one of each"),
        ("import old.json rooms.csv -o old.json", "would replace the file"),
        ("import rooms.csv -o rooms.csv", "ending in .json"),
        ("solve old.json -o out --format glb", "`floorplan build` writes it"),
        ("batch old.json -o out", "not GeoJSON"),
        ("batch . -o .", "another folder"),
        ("batch . -o out --jobs 0", "--jobs"),
    ],
)
def test_bad_input_is_explained_and_loses_nothing(folder, capsys, arguments, cause):
    (folder / "old.json").write_text(json.dumps(cottage()))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert floorplan(*arguments.split()) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_plan_is_exported_without_blender_or_the_solver(folder):
    done = without(["bpy", "ortools"], "build", "house.plan.json", "-o", "out", "--format", "ifc,csv", "--density", 0)
    assert done.returncode == 0, done.stderr
    assert without(["bpy", "ortools"], "import", "out/house.ifc", "out/house.csv", "-o", "back.json").returncode == 0
    assert len(read_brief("back.json").storeys[0].rooms) == 3


@pytest.mark.parametrize(
    ("library", "extra", "arguments"),
    [
        ("svgelements", "svg", "import site.svg -o out/brief.json"),
        ("ifcopenshell", "ifc", "build house.plan.json -o out --format ifc"),
    ],
)
def test_a_missing_library_is_named_with_its_extra_before_any_work(folder, library, extra, arguments):
    done = without([library], *arguments.split())
    assert (done.returncode, (folder / "out").exists()) == (2, False)
    assert library in done.stderr
    assert f'pip install ".[{extra}]"' in done.stderr


def test_a_batch_reports_failures_and_puts_each_building_in_its_place(folder, scene, capsys):
    import bpy

    houses = feature("west", rectangle(8, 7)), feature("east", rectangle(9, 7, 500, 40)), feature("no area")
    (folder / "map.geojson").write_text(collection(*houses))
    assert floorplan("batch", "map.geojson", "-o", "out", "--effort", "draft", "--jobs", 1, "--scene") == 1
    assert "2 done, 1 failed, 0 skipped" in capsys.readouterr().err
    bpy.ops.wm.open_mainfile(filepath=str(folder / "out" / "district.blend"))
    bpy.context.view_layer.update()
    corners = [
        np.array([obj.matrix_world @ vertex.co for vertex in obj.data.vertices]).min(axis=0)[:2]
        for name in ("west", "east")
        for obj in bpy.data.objects[name].children_recursive
        if obj.get("floorplan_part") == "wall"
    ]
    # The scene's north is that at one of the two, and the meridians there are 0.008 degrees from parallel.
    assert corners[1] - corners[0] == pytest.approx((500, 40), abs=0.1)
    assert np.hypot(*(corners[1] - corners[0])) == pytest.approx(np.hypot(500, 40), abs=0.005)


def test_briefs_that_overlap_stand_side_by_side_in_the_scene(folder, scene):
    import bpy

    (folder / "briefs").mkdir()
    for name in "ab":
        (folder / "briefs" / f"{name}.json").write_text(json.dumps(cottage()))
    options = "--effort", "draft", "--jobs", 1, "--scene", "obj", "--format", "csv"
    assert floorplan("batch", "briefs", "-o", "out", *options) == 0
    assert bpy.data.objects["b"].location.x - bpy.data.objects["a"].location.x > 10
    assert {"a.csv", "b.plan.json", "district.obj", "report.csv"} <= {path.name for path in (folder / "out").iterdir()}

"""Every verb keeps a user's file whose name it would have chosen, and replaces its own."""

import json
import shutil

import pytest

from blender_floorplan import build
from blender_floorplan.cli import main
from blender_floorplan.export import export
from blender_floorplan.render import render_views
from solver_core import InputError
from solver_core.files.output.authorship import written_by_floorplan
from tests.briefs import cottage
from tests.folders import contents
from tests.plans import three_rooms
from tests.specs import box, facility, level, streets

DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="80mm" viewBox="0 0 100 80">{}</svg>'
FLAT, SOLID = "ifc,dxf,pdf,png,csv", "blend,glb,fbx,usd,usdz,obj"
DRAFT = "--effort draft -o out"
COMMANDS = {
    f"solve house.json {DRAFT} --format {FLAT}": [f"house.{one}" for one in ("plan.json", "svg", *FLAT.split(","))],
    f"solve house.json {DRAFT} --variants 2": ["house.2.svg", "house.1.plan.json", "house.variants.html"],
    f"build house.json {DRAFT} --format {SOLID}": [f"house.{one}" for one in ("svg", "mtl", *SOLID.split(","))],
    f"build house.json {DRAFT} --target unity --render": ["house.rooms.json", "house.storey1.png", "house.outside.png"],
    f"level level.json {DRAFT}": ["level.svg", "level.plan.json"],
    f"facility facility.json {DRAFT} --format csv": ["facility.svg", "facility.csv"],
    f"streets town.json {DRAFT} --format glb": ["town.geojson", "town.footprints.geojson", "town.nod.xml", "town.glb"],
    f"batch briefs {DRAFT} --scene": ["report.json", "report.csv", "district.blend"],
    "assets write out": ["floorplan-furniture.blend"],
}


@pytest.fixture
def out(tmp_path, monkeypatch):
    """The folder for results, beside an input for every verb."""
    monkeypatch.chdir(tmp_path)
    town = streets(outline=box(150, 120))
    inputs = {"house": cottage(), "level": level(), "facility": facility(), "town": town, "briefs/a": cottage()}
    for folder in "briefs", "out":
        (tmp_path / folder).mkdir()
    for name, data in inputs.items():
        (tmp_path / f"{name}.json").write_text(json.dumps(data))
    (tmp_path / "rooms.plan.json").write_text(three_rooms().to_json())
    return tmp_path / "out"


def test_solving_an_imported_drawing_keeps_the_drawing(out, capsys):
    drawing = out / "house.svg"
    drawing.write_text(mine := DRAWING.format('<rect width="100" height="80"/>'))
    assert main(["import", "out/house.svg", "--scale", "100", "-o", "out/house.json"]) == 0
    assert main(["solve", "out/house.json", "-o", "out"]) == 2
    error = capsys.readouterr().err
    assert "house.svg: Floorplan did not write it" in error and "another folder" in error
    assert drawing.read_text() == mine


@pytest.mark.parametrize(("command", "name"), [(one, name) for one, names in COMMANDS.items() for name in names])
def test_a_users_file_stops_the_verb_before_its_work(out, capsys, command, name):
    (out / name).write_text('{"mine": true}')
    # No search can succeed in this time, so the status would be 4 if one had begun.
    hurry = [] if command.startswith("assets") else ["--time-limit", "0.000001"]
    assert main([*command.split(), *hurry]) == 2
    assert f"{name}: Floorplan did not write it" in capsys.readouterr().err
    assert contents(out) == {name: b'{"mine": true}'}


@pytest.mark.parametrize(
    "command",
    [
        f"solve house.json {DRAFT} --variants 2 --format {FLAT}",
        f"build house.json {DRAFT} --format {SOLID} --density 0 --style brick",
        f"build rooms.plan.json {DRAFT} --format fbx --target unity --no-furniture",
        f"build rooms.plan.json {DRAFT} --format glb --target godot --density 1",
        f"level level.json {DRAFT}",
        f"facility facility.json {DRAFT}",
        f"streets town.json {DRAFT} --format {SOLID}",
        f"batch briefs {DRAFT} --jobs 1 --scene blend,glb",
    ],
)
def test_a_verb_replaces_its_own_files(out, scene, command):
    assert main(command.split()) == 0
    before = {name: (out / name).stat().st_ino for name in contents(out) if not name.startswith(".")}
    assert main([*command.split(), "--seed", "1"]) == 0
    replaced = {name for name, number in before.items() if (out / name).stat().st_ino != number}
    # Another plan may need fewer textures, and Unity's script is written only once.
    assert {name for name in before if "texture" not in name and not name.endswith(".cs")} <= replaced


def test_the_asset_library_is_written_again_and_adds_to_a_users_catalogs(out, scene):
    (out / "blender_assets.cats.txt").write_bytes(mine := b"VERSION 1\n\n1234:Caf\xe9:Caf\xe9\n")
    assert main(["assets", "write", "out"]) == main(["assets", "write", "out"]) == 0
    assert (out / "blender_assets.cats.txt").read_bytes().startswith(mine)


@pytest.mark.parametrize(
    ("command", "name"),
    [("assets match out --save", "floorplan-assets.json"), ("library rooms.plan.json -o out/all.json", "all.json")],
)
def test_a_file_that_is_added_to_is_kept_if_it_is_something_else(out, scene, command, name):
    (out / name).write_text('{"mine": true}')
    assert main(command.split()) == 2
    assert contents(out) == {name: b'{"mine": true}'}


@pytest.mark.parametrize("verb", ["import", "suggest"])
def test_a_name_typed_in_full_is_replaced(out, verb):
    (out / "new.json").write_text("mine")
    assert main([verb, "house.json", "-o", "out/new.json"]) == 0
    assert "storeys" in json.loads((out / "new.json").read_text())


def test_a_brief_that_is_named_like_its_plan_is_kept(out):
    shutil.copy("house.json", out / "house.plan.json")
    assert main(["solve", "out/house.plan.json", "-o", "out"]) == 2


def test_one_building_of_a_batch_fails_alone_until_the_file_is_moved(out):
    shutil.copy("briefs/a.json", "briefs/b.json")
    (out / "a.svg").write_text("mine")
    command = f"batch briefs {DRAFT} --jobs 1".split()
    assert main(command) == 1
    first, second = json.loads((out / "report.json").read_text())["buildings"]
    assert (first["status"], second["status"], (out / "a.svg").read_text()) == ("failed", "done", "mine")
    assert "Floorplan did not write it" in first["reason"]
    (out / "a.svg").unlink()
    assert main(command) == 0


@pytest.mark.parametrize(
    ("model", "target", "companion"),
    [
        ("house.obj", None, "house.mtl"),
        ("house.obj", None, "house.texture-1.png"),
        ("house.usd", None, "textures/Brick facade.png"),
        ("house.glb", "godot", "house.rooms.json"),
    ],
)
def test_python_replaces_the_model_that_it_is_given_but_not_a_users_companion(out, scene, model, target, companion):
    building = build(three_rooms(), style="brick")
    (out / "textures").mkdir()
    for name in model, companion:
        (out / name).write_text("mine")
    with pytest.raises(InputError, match="did not write it"):
        export(building, out / model, target=target)
    assert contents(out) == {model: b"mine", companion: b"mine"}
    (out / companion).unlink()
    assert export(building, out / model, target=target).read_bytes() != b"mine"


def test_python_renders_over_its_own_pictures_only(out, scene):
    building = build(three_rooms())
    for size in (16, 12), (20, 15):
        paths = render_views(building, out, "house", size=size, samples=1)
    paths[-1].write_text("mine")
    with pytest.raises(InputError, match="did not write it"):
        render_views(building, out, "house", size=(16, 12), samples=1)


def test_a_scene_with_a_building_that_the_user_saved_or_exported_is_theirs(out, scene):
    import bpy

    scene.world = bpy.data.worlds.new("World")
    scene.world.use_nodes = True
    ours = export(build(three_rooms()), out.parent / "ours.blend")
    bpy.ops.wm.save_as_mainfile(filepath=str(out / "house.blend"), compress=True)
    bpy.ops.export_scene.fbx(filepath=str(out / "house.fbx"), use_custom_props=True)
    bpy.ops.wm.obj_export(filepath=str(out / "house.obj"), export_materials=True)
    for suffix in "usd", "usdz":
        bpy.ops.wm.usd_export(filepath=str(out / f"house.{suffix}"))
    export(bpy.data.collections[0], out.parent / "ours.glb")
    bpy.ops.export_scene.gltf(filepath=str(out / "house.glb"), export_extras=True)
    assert [one for one in SOLID.split(",") if written_by_floorplan(out / f"house.{one}")] == []

    assert written_by_floorplan(ours)
    bpy.ops.wm.open_mainfile(filepath=str(ours))
    bpy.ops.wm.save_mainfile(compress=True)
    assert not written_by_floorplan(ours)

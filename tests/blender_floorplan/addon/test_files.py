import json
import subprocess
import sys

import pytest

import solver_core
from tests.briefs import EXAMPLES, cottage, rectangle, room, solved, two_storeys

bpy = pytest.importorskip("bpy")


def everything():
    flat = [room("day", "living", [20, 30]), {"name": "night", "rooms": [room("bed", "bedroom", count=1)]}]
    rooms = [
        room("hall", area=7.25, covers=[[4.5, 1], [4.5, 2]], daylight=False, duct=False),
        room("stairs", stair="U"),
        {"name": "flat", "type": "living", "area": 40, "rooms": flat},
        room("study", size=[3, 3.5], width=[2, 4], depth=[2.5, 5], aspect=[1, 1.5], near=[0, 0], edges=[3, 0]),
        room("bath", "bathroom", count=2, facing=["W", "N"], duct=True, daylight=True),
    ]
    ground = {
        "outline": rectangle(14, 12)[::-1],
        "holes": [rectangle(2, 2, 6, 6)],
        "height": 3.2,
        "entrance": [[4, 0], [5, 0]],
        "party_walls": [[[0, 0], [0, 12]]],
        "windows": [[[14, 1], [14, 2.2]], [[6.2, 6], [7.4, 6]]],
        "fixed": [{"type": "duct", "polygon": rectangle(0.6, 0.4, 1, 1)}],
        "outdoor": [{"type": "loggia", "polygon": rectangle(3, 2, 7, -2)}],
        "rooms": rooms,
        "connect": [["study", "hall"], ["bath 1", ["hall", "bed 1"]]],
        "open": [["day", "hall"]],
        "apart": [["bath 2", "day"]],
    }
    return {
        "$schema": "brief.schema.json",
        "version": 1,
        "name": "Évora",
        "building": "apartments",
        "north": 12.5,
        "dimensions": {"slab": 0.25, "outer_wall": 0.42, "outline_at": "outer"},
        "rules": {"window": {"kitchen": "possible"}, "duct": None, "large_outdoor": None, "living_block": False},
        "weights": {"areas": 2.5, "corners": 1},
        "rooms": [room("guests", "bedroom", 12)],
        "storeys": [ground, {"outline": rectangle(14, 12)[::-1], "holes": [], "rooms": [room("stairs")]}],
    }


def example_briefs():
    """Each with the types that its rooms' names tell, and with those of its file of types."""
    for path in sorted(EXAMPLES.glob("*.json")):
        if isinstance((data := json.loads(path.read_text())).get("storeys"), list):
            read = solver_core.read_brief(path).model_dump(mode="json", exclude_unset=True)
            yield data | {key: read[key] for key in ("storeys", "room_types") if key in data}


@pytest.mark.parametrize("data", [everything(), *example_briefs()])
def test_a_brief_comes_out_as_it_went_in(load, exported, data):
    load(data)
    assert exported() == data


def test_a_cleared_field_leaves_the_export(load, exported):
    study = load(everything()).storeys[0].rooms["study"]
    study.use_near, study.edges, study.size = False, "", (0, 0)
    assert set(exported()["storeys"][0]["rooms"][3]) == {"name", "type", "width", "depth", "aspect"}


def test_map_coordinates_keep_their_millimetres(load, exported):
    x, y = 385_123.456, 6_672_345.789
    data = cottage(outline=rectangle(9, 7, x, y), entrance=[[x + 4, y], [x + 5, y]])
    building = load(data)
    assert max(vertex.co.length for vertex in building.storeys[0].outline.data.vertices) < 10
    corners = [value for corner in exported()["storeys"][0]["outline"] for value in corner]
    assert corners == pytest.approx([value for corner in rectangle(9, 7, x, y) for value in corner], abs=1e-4)


def test_an_imported_plan_is_built_and_exports_unchanged(ops, scene, tmp_path):
    text = solver_core.furnish(solved(cottage()), density=0).to_json()
    (tmp_path / "in.plan.json").write_text(text)
    ops.import_file(filepath=str(tmp_path / "in.plan.json"))
    ops.export_plan(filepath=str(tmp_path / "out.json"))
    assert (tmp_path / "out.json").read_text() == text
    assert {"wall", "furniture"} <= {obj.get("floorplan_part") for obj in scene.objects}


def test_a_bad_file_is_named_and_adds_nothing(ops, scene, tmp_path):
    (tmp_path / "bad.json").write_text(json.dumps(cottage({"living": {"type": "livving"}})))
    with pytest.raises(RuntimeError, match=r'bad.json.*Did you mean "living"'):
        ops.import_file(filepath=str(tmp_path / "bad.json"))
    (tmp_path / "full.json").write_text(json.dumps(cottage({"living": {"area": [70, 80]}})))
    with pytest.raises(RuntimeError, match="living"):
        ops.build_from_file(filepath=str(tmp_path / "full.json"))
    assert not scene.floorplan.buildings and not scene.objects


def test_build_from_file_agrees_with_the_api_and_rebuilds_in_place(ops, scene, tmp_path):
    path = tmp_path / "house.json"
    path.write_text(json.dumps(cottage()))
    for seed in 1, 2:
        assert ops.build_from_file(filepath=str(path), seed=seed) == {"FINISHED"}
    (building,) = scene.floorplan.buildings
    plan = solver_core.furnish(solver_core.solve(solver_core.read_brief(path), 2), 2)
    assert building.variants[0].plan == plan.to_json()
    parts = [obj.get("floorplan_part") for obj in scene.objects if obj.visible_get()]
    assert (parts.count("wall"), parts.count("roof")) == (1, 1)


def test_the_blend_keeps_brief_and_plan_and_opens_whole_without_the_add_on(ops, load, exported, tmp_path):
    building = load(two_storeys())
    ops.generate()
    before = exported(), building.variants[0].plan, len(bpy.data.objects)
    path, resaved = str(tmp_path / "house.blend"), str(tmp_path / "resaved.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    script = (
        f"import bpy; bpy.ops.wm.open_mainfile(filepath={path!r}); assert not hasattr(bpy.context.scene, 'floorplan');"
        f"assert len(bpy.context.scene.objects) == {before[2]}; bpy.ops.wm.save_as_mainfile(filepath={resaved!r})"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)
    bpy.ops.wm.open_mainfile(filepath=resaved)
    assert (exported(), bpy.context.scene.floorplan.buildings[0].variants[0].plan, len(bpy.data.objects)) == before


def test_a_building_from_a_newer_release_is_left_alone(ops, house):
    assert house.format == 1
    house.format = 2
    with pytest.raises(RuntimeError, match="newer Floorplan"):
        ops.generate()

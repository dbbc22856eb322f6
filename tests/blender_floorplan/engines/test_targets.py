import json
import re
import subprocess

import networkx as nx
import numpy as np
import pytest
import shapely

import solver_core
from blender_floorplan import build
from blender_floorplan.cli import main
from blender_floorplan.engines.targets import ENGINES
from blender_floorplan.export import export
from solver_core import InputError
from tests.blender_floorplan.building.test_rebuild import names
from tests.blender_floorplan.engines.walking import ROOT, require_node
from tests.blender_floorplan.test_export import READERS, VALIDATE, gltf_of
from tests.briefs import cottage
from tests.large_plans import hotel, row_of
from tests.solver_core.solids.sample_plans import house

bpy = pytest.importorskip("bpy")

pytestmark = pytest.mark.usefixtures("scene")

COLLIDERS = {"godot": r"(.+)_\d\d+-convcolonly", "unreal": r"UCX_(.+)_\d\d+", "unity": r"(.+)_\d\d+_ConvexCollider"}
NORTH_EAST_TOP = {"godot": (8.15, 2.565, -12.15), "unreal": (815, -1215, 256.5), "unity": (8.15, 2.565, 12.15)}


def offices():
    return solver_core.furnish(row_of(["office", "meeting"] * 2), density=0)


def exported(building, folder, target):
    path = export(building, folder / f"level.{ENGINES[target].suffix}", target=target)
    return path, json.loads(path.with_suffix(".rooms.json").read_text())


def fbx_of(path):
    """The settings, each model's properties and each mesh's vertices, as the file has them."""
    from io_scene_fbx.parse_fbx import parse

    def child(element, name):
        return next(one for one in element.elems if one.id == name)

    def properties(element):
        return {one.props[0].decode(): one.props[4:] for one in child(element, b"Properties70").elems}

    root = parse(str(path))[0]
    named = [(one, one.props[1].split(b"\0")[0].decode()) for one in child(root, b"Objects").elems]
    models = {name: properties(one) for one, name in named if one.id == b"Model"}
    meshes = {
        name: np.reshape(child(one, b"Vertices").props[0], (-1, 3)) for one, name in named if one.id == b"Geometry"
    }
    return properties(child(root, b"GlobalSettings")), models, meshes


@pytest.mark.parametrize("target", ENGINES)
def test_a_file_reads_back_at_true_size_with_named_colliders_and_lightmaps(scene, tmp_path, target):
    scene.unit_settings.scale_length = 0.1
    building = build(offices(), roof="flat", lights=True)
    before = names()
    path, _ = exported(building, tmp_path, target)
    assert (names(), list(bpy.data.scenes)) == (before, [scene])

    bpy.ops.wm.read_factory_settings(use_empty=True)
    READERS[path.suffix[1:]](str(path))
    bpy.context.view_layer.update()
    walls = bpy.data.objects["S1_Walls"]
    points = np.array([walls.matrix_world @ vertex.co for vertex in walls.data.vertices])
    assert np.ptp(points, axis=0) == pytest.approx((8.3, 12.3, 2.58), abs=0.001)
    owners = set()
    for obj in bpy.data.objects:
        if collider := re.fullmatch(COLLIDERS[target], obj.name):
            assert collider[1] == obj.parent.name
            owners.add(obj.parent["floorplan_part"])
        elif obj.type == "MESH":
            lightmap = np.array([corner.vector for corner in obj.data.uv_layers[1].uv])
            assert 0 < lightmap.min() < lightmap.max() < 1
    assert owners == {"wall", "slab", "roof", "steps", "door", "furniture"}
    assert all(image.size[0] for image in bpy.data.images)


@pytest.mark.parametrize(("target", "up", "centimetres", "mirrored"), [("unreal", 2, 1, 1), ("unity", 1, 100, 0)])
def test_an_fbx_has_its_engines_units_and_axes_and_no_turned_or_scaled_root(
    tmp_path, target, up, centimetres, mirrored
):
    settings, models, meshes = fbx_of(exported(build(offices()), tmp_path, target)[0])
    assert (settings["UpAxis"], settings["UnitScaleFactor"]) == ([up], [pytest.approx(centimetres)])
    assert all(model.get("Lcl Scaling", [1] * 3) == pytest.approx([1] * 3) for model in models.values())
    assert all(
        models[name].get("Lcl Rotation", [0] * 3) == pytest.approx([0] * 3) for name in ("office_root", "S1_Walls")
    )
    as_imported = meshes["S1_Walls"] * np.where(np.arange(3) == mirrored, -1, 1)
    assert np.abs(as_imported - NORTH_EAST_TOP[target]).max(axis=1).min() < 0.01


@pytest.mark.parametrize("target", ENGINES)
def test_the_graph_is_in_the_engines_coordinates(tmp_path, target):
    _, graph = exported(build(row_of(["office"] * 4)), tmp_path, target)
    (volume,) = next(room for room in graph["rooms"] if room["name"] == "office 4")["volumes"]
    corner = {"godot": [7.85, 0, -11.85], "unreal": [785, -1185, 0], "unity": [7.85, 0, 11.85]}[target]
    assert corner in volume


def test_the_graph_joins_every_room_of_every_storey_and_is_also_in_the_model(tmp_path):
    path, graph = exported(build(hotel(4, bays=2), roof="flat"), tmp_path, "godot")
    nodes = {node["name"]: node for node in gltf_of(path)["nodes"]}
    assert json.loads(nodes["hotel_root"]["extras"]["floorplan_graph"]) == graph
    ways = nx.Graph([[-1 if side is None else side for side in door["rooms"]] for door in graph["doors"]])
    assert len(nx.descendants(ways, -1)) == len(graph["rooms"]) == 40
    for room in graph["rooms"]:
        floor = shapely.union_all([shapely.Polygon(np.array(ring)[:, ::2]) for ring in room["volumes"]])
        assert floor.contains(shapely.Point(room["centre"][::2]))
        assert room["centre"][1] == pytest.approx(2.8 * room["storey"])
    hinges = [name for door in graph["doors"] for name in door["hinges"]]
    assert sorted(hinges) == sorted(name for name in nodes if "_Hinge_" in name)
    assert nodes["S4_Walls"]["mesh"] == nodes["S2_Walls"]["mesh"]


@pytest.mark.parametrize("open_doors", [True, False])
def test_a_leaf_hangs_from_a_hinge_at_which_it_is_shut(tmp_path, open_doors):
    gltf = gltf_of(exported(build(house(storeys=1), open_doors=open_doors), tmp_path, "godot")[0])
    hinge = next(node for node in gltf["nodes"] if node["name"] == "S1_Hinge_living_hall")
    (leaf,) = (gltf["nodes"][at] for at in hinge["children"])
    _, sine, _, cosine = leaf.get("rotation", (0, 0, 0, 1))
    assert hinge["translation"] == pytest.approx([6.05, 0, -1], abs=1e-4)
    assert np.degrees(2 * np.arctan(sine / cosine)) == pytest.approx(
        open_doors * hinge["extras"]["floorplan_swing"], abs=0.01
    )
    assert abs(hinge["extras"]["floorplan_swing"]) == 90
    assert gltf["nodes"][leaf["children"][0]]["name"].endswith("-convcolonly")


def test_a_godot_blockout_passes_the_khronos_validator_and_repeats_its_grid_every_metre(tmp_path):
    path, _ = exported(build(solver_core.furnish(house(degrees=17), density=0), style="blockout"), tmp_path, "godot")
    grids = [one["pbrMetallicRoughness"].get("baseColorTexture") for one in gltf_of(path)["materials"]]
    assert any(grids)
    assert not any("extensions" in grid for grid in grids if grid)
    require_node("gltf-validator")
    report = json.loads(
        subprocess.run(["node", "-e", VALIDATE, path], cwd=ROOT, capture_output=True, check=True).stdout
    )
    assert [message for message in report["issues"]["messages"] if message["severity"] <= 1] == []


def test_colliders_follow_what_the_user_moved_deleted_added_or_switched_off(tmp_path):
    building = build(offices())
    bpy.data.objects["S1 Desk office 1"].location = 3, 2, 0
    bpy.data.objects["S1 Desk office 3"]["floorplan_collides"] = False
    bpy.data.objects.remove(bpy.data.objects["S1 Roof"])
    for name in "Crate", "Arch-col", "Spare vehicle":
        bpy.ops.mesh.primitive_cube_add()
        bpy.context.object.name = name
        building.objects.link(bpy.context.object)
    nodes = {node["name"]: node for node in gltf_of(exported(building, tmp_path, "godot")[0])["nodes"]}
    assert nodes["S1_Desk_office_1"]["translation"] == pytest.approx([3, 0, -2])
    solid = {name.removesuffix("_00-convcolonly") for name in nodes if name.endswith("_00-convcolonly")}
    assert {"S1_Desk_office_1", "Crate_n2", "Spare_vehicle_node"} <= solid
    assert [name for name in solid if re.match("S1_Desk_office_3|S1_Roof|Arch", name)] == []
    assert "Arch_n2-col" in nodes


def test_a_unity_project_gets_the_import_script_once(tmp_path):
    building = build(house(storeys=1))
    for folder in "Assets/One", "Assets/Two":
        exported(building, tmp_path / folder, "unity")
    (script,) = tmp_path.rglob("*.cs")
    assert script.parent == tmp_path / "Assets/One/Editor"
    assert ENGINES["unity"].collider.rpartition("}")[2] in script.read_text()


def test_a_wrong_engine_or_suffix_or_a_building_without_its_plan_is_explained(tmp_path):
    building = build(house(storeys=1))
    with pytest.raises(InputError, match='Did you mean "godot"'):
        export(building, tmp_path / "level.glb", target="gdot")
    with pytest.raises(InputError, match=r"for Unreal is a \.fbx file"):
        export(building, tmp_path / "level.glb", target="unreal")
    del building["floorplan_source"]
    with pytest.raises(InputError, match="Build it again"):
        export(building, tmp_path / "level.glb", target="godot")
    assert list(tmp_path.iterdir()) == []


def test_the_command_line_solves_for_a_player_and_writes_for_an_engine(tmp_path, capsys):
    (tmp_path / "hut.json").write_text(json.dumps(cottage()))
    options = ["-o", str(tmp_path), "--effort", "draft", "--no-furniture", "--format", "svg"]
    assert main(["build", str(tmp_path / "hut.json"), *options, "--target", "unreal", "--player-radius", "0.3"]) == 0
    assert json.loads((tmp_path / "hut.rooms.json").read_text())["player"] == {"radius": 30, "height": 180, "step": 30}
    assert (tmp_path / "hut.fbx").is_file()
    for source, wrong, message in (
        ("hut.plan.json", ["--player-radius", "0.4"], "placed already"),
        ("hut.json", ["--player-height", "9"], "player.height"),
        ("hut.json", ["--target", "unreel"], 'Did you mean "unreal"'),
    ):
        assert main(["build", str(tmp_path / source), *options, *wrong]) == 2
        assert message in capsys.readouterr().err

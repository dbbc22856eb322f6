import json
import struct
import subprocess
import sys

import numpy as np
import pytest

import solver_core
from blender_floorplan import build
from blender_floorplan.building.options import STYLES
from blender_floorplan.export import FORMATS, export
from solver_core import InputError
from tests.blender_floorplan.engines.walking import ROOT, require_node
from tests.solver_core.solids.sample_plans import house

bpy = pytest.importorskip("bpy")

pytestmark = pytest.mark.usefixtures("scene")

VALIDATE = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes, {maxIssues: 0}).then(report => console.log(JSON.stringify(report)));
"""
READERS = {
    "blend": lambda path: bpy.ops.wm.open_mainfile(filepath=path),
    "glb": lambda path: bpy.ops.import_scene.gltf(filepath=path),
    "fbx": lambda path: bpy.ops.import_scene.fbx(filepath=path),
}


def gltf_of(path):
    content = path.read_bytes()
    return json.loads(content[20 : 20 + struct.unpack_from("<I", content, 12)[0]])


@pytest.mark.parametrize("style", STYLES)
def test_the_glb_passes_the_khronos_validator(tmp_path, style):
    require_node("gltf-validator")
    path = export(build(solver_core.furnish(house(degrees=17)), style=style, lights=True), tmp_path / "house.glb")
    output = subprocess.run(["node", "-e", VALIDATE, path], cwd=ROOT, capture_output=True, check=True).stdout
    report = json.loads(output)
    assert [message for message in report["issues"]["messages"] if message["severity"] <= 1] == []
    assert report["info"]["totalTriangleCount"] > 1000


def test_the_glb_keeps_extras_lights_textures_and_glass(tmp_path):
    gltf = gltf_of(export(build(house(), style="brick", lights=True), tmp_path / "house.glb"))
    nodes, materials = ({item["name"]: item for item in gltf[key]} for key in ("nodes", "materials"))
    assert nodes["S2 Floor bath"]["extras"]["floorplan_room_type"] == "bathroom"
    assert "KHR_lights_punctual" in nodes["S2 Light bath"]["extensions"]
    bricks = materials["Brick facade"]["pbrMetallicRoughness"]["baseColorTexture"]
    assert bricks["extensions"]["KHR_texture_transform"]["scale"] == pytest.approx([1 / 1.35, 1 / 1.2])
    assert materials["Modern glass"]["alphaMode"] == "BLEND"


@pytest.mark.parametrize("unit_scale", [1, 0.01])
@pytest.mark.parametrize("suffix", READERS)
def test_a_file_holds_the_building_alone_at_true_size(scene, tmp_path, suffix, unit_scale):
    scene.unit_settings.scale_length = unit_scale
    bpy.ops.mesh.primitive_cube_add()
    building = build(house())
    names = set(building.all_objects.keys())
    path = export(building, tmp_path / "new" / f"house.{suffix}")
    assert list(path.parent.iterdir()) == [path]
    assert (list(bpy.data.scenes), bpy.context.scene) == ([scene], scene)
    assert bpy.data.objects["house"].scale.x == pytest.approx(1 / unit_scale)

    bpy.ops.wm.read_factory_settings(use_empty=True)
    READERS[suffix](str(path))
    bpy.context.view_layer.update()
    assert set(bpy.context.scene.objects.keys()) == names
    walls = bpy.data.objects["S2 Walls"]
    points = np.array([walls.matrix_world @ vertex.co for vertex in walls.data.vertices])
    metres = points.max(axis=0) * bpy.context.scene.unit_settings.scale_length
    assert metres == pytest.approx((10.15, 9.15, 5.365), abs=0.001)
    assert any(image.packed_file for image in bpy.data.images)


@pytest.mark.parametrize("unit_scale", [1, 0.01])
@pytest.mark.parametrize("suffix", sorted(set(FORMATS) - set(READERS)))
def test_usd_and_obj_hold_the_building_at_true_size_with_its_textures(scene, tmp_path, suffix, unit_scale):
    scene.unit_settings.scale_length = unit_scale
    bpy.ops.mesh.primitive_cube_add()
    building = build(house(), style="brick")
    meshes = sum(obj.type == "MESH" for obj in building.all_objects)
    images = {image.name: image.filepath_raw for image in bpy.data.images}
    export(building, tmp_path / "first" / f"my house.{suffix}")
    assert {image.name: image.filepath_raw for image in bpy.data.images} == images
    path = (tmp_path / "first").rename(tmp_path / "moved") / f"my house.{suffix}"

    bpy.ops.wm.read_factory_settings(use_empty=True)
    (bpy.ops.wm.obj_import if suffix == "obj" else bpy.ops.wm.usd_import)(filepath=str(path))
    bpy.context.view_layer.update()
    assert sum(obj.type == "MESH" for obj in bpy.data.objects) == meshes
    walls = next(obj for obj in bpy.data.objects if obj.name.replace("_", " ") == "S2 Walls")
    points = np.array([walls.matrix_world @ vertex.co for vertex in walls.data.vertices])
    assert points.max(axis=0) == pytest.approx((10.15, 9.15, 5.365), abs=0.001)
    assert len(bpy.data.images) > 0
    assert all(image.size[0] > 0 for image in bpy.data.images)


def test_an_unknown_format_and_an_unwritable_place_are_explained(tmp_path):
    building = build(house(storeys=1))
    with pytest.raises(InputError, match='unknown format "gbl"'):
        export(building, tmp_path / "house.gbl")
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        export(building, tmp_path / "file" / "house.glb")


def test_python_exits_after_exporting(tmp_path):
    (tmp_path / "plan.json").write_text(house(storeys=1).to_json())
    code = (
        "import solver_core, blender_floorplan.export as e, blender_floorplan as b;"
        "e.export(b.build(solver_core.read_plan('plan.json')), 'house.glb')"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, timeout=120).returncode == 0

import json
import math
import struct

import numpy as np
import pytest
import shapely
from floorplan_assets.catalogue import MODELS

from solver_core.model.elements import Piece

bpy = pytest.importorskip("bpy")

from blender_floorplan.furniture.placing import placements_of  # noqa: E402

pytestmark = pytest.mark.usefixtures("scene")


def test_every_model_fills_its_footprint_at_its_elevation(piece, placed_points):
    pieces = [piece(name, 4, -3, 0.5, 0.25) for name in MODELS]
    for one, obj in zip(pieces, placements_of(pieces, warn=pytest.fail), strict=True):
        points = placed_points(obj)
        assert shapely.Polygon(one.polygon).buffer(0.001).covers(shapely.MultiPoint(points[:, :2])), one.model
        assert (points[:, 2].min(), points[:, 2].max()) == pytest.approx((0.25, 0.25 + one.height), abs=1e-4)
        assert tuple(obj.matrix_basis.to_scale()) == pytest.approx((1, 1, 1), abs=1e-6)
        assert not obj.data.validate()
        assert len(obj.data.uv_layers) == 1


def test_a_sofa_facing_east_has_its_backrest_in_the_west(piece, placed_points):
    sofa = piece("sofa", angle=math.pi / 2)
    points = placed_points(*placements_of([sofa]))
    assert sofa.facing == 90
    assert points[points[:, 2] > 0.8, 0].max() < -0.1


def test_repeated_pieces_share_one_mesh_across_calls_even_when_it_was_renamed_or_copied(piece):
    first, second = placements_of([piece("chair"), piece("chair", 1)])
    first.data.name = "Mine"
    first.data.copy()
    (third,) = placements_of([piece("chair", 2)])
    assert first.data == second.data == third.data


def test_models_share_their_materials(piece):
    chair, table = placements_of([piece("chair"), piece("dining_table")])
    assert set(chair.data.materials) & set(table.data.materials)


def test_a_piece_with_only_a_footprint_is_built_to_fill_it(placed_points):
    (obj,) = placements_of([Piece(room="room", kind="bed", polygon=((0, 0), (1.6, 0), (1.6, 2), (0, 2)))])
    points = placed_points(obj)
    assert np.array([points.min(axis=0), points.max(axis=0)])[:, :2].ravel() == pytest.approx([0, 0, 1.6, 2], abs=1e-4)


def test_an_unknown_kind_becomes_a_block_with_one_warning(placed_points):
    warnings = []
    throne = Piece(room="room", kind="throne", polygon=((0, 0), (1, 0), (1, 2), (0, 2)), height=1.5)
    objects = placements_of([throne, throne], warn=warnings.append)
    assert np.ptp(placed_points(objects[0]), axis=0) == pytest.approx((1, 2, 1.5), abs=1e-4)
    assert warnings == ['the furniture catalogue has no "throne", so a plain block stands in.']


def test_materials_uvs_and_shared_meshes_survive_gltf(scene, piece, tmp_path):
    for placement in placements_of([piece("shower"), piece("shower", 2)]):
        scene.collection.objects.link(bpy.data.objects.new("Shower", placement.data))
    bpy.ops.export_scene.gltf(filepath=str(tmp_path / "showers.glb"))
    content = (tmp_path / "showers.glb").read_bytes()
    document = json.loads(content[20 : 20 + struct.unpack_from("<I", content, 12)[0]])
    (mesh,) = document["meshes"]
    materials = {material["name"]: material for material in document["materials"]}
    assert all("TEXCOORD_0" in primitive["attributes"] for primitive in mesh["primitives"])
    assert materials["Furniture glass"]["alphaMode"] == "BLEND"
    assert materials["Furniture ceramic"]["pbrMetallicRoughness"]["roughnessFactor"] == pytest.approx(0.12)

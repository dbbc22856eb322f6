"""Users' libraries. The assets are built-in models, saved with the faults that real libraries have."""

import gc
import json
import math

import numpy as np
import pytest
from floorplan_assets.catalogue import MODELS

from solver_core import InputError

bpy = pytest.importorskip("bpy")

from mathutils import Matrix  # noqa: E402

from blender_floorplan.furniture.asset_library import register_library  # noqa: E402
from blender_floorplan.furniture.builtin import model_mesh  # noqa: E402
from blender_floorplan.furniture.libraries import library_sizes, list_matches, write_mapping  # noqa: E402
from blender_floorplan.furniture.placing import placements_of  # noqa: E402

pytestmark = pytest.mark.usefixtures("scene")
SOFA = MODELS["sofa"].size


def fresh_file():
    bpy.ops.wm.read_factory_settings(use_empty=True)


def add(model, name, matrix=None):
    obj = bpy.data.objects.new(name, model_mesh(MODELS[model], {}))
    obj.matrix_basis = matrix or Matrix.Identity(4)
    bpy.context.scene.collection.objects.link(obj)
    return obj


def save(path):
    path.parent.mkdir(exist_ok=True)
    if path.suffix == ".blend":
        bpy.ops.wm.save_as_mainfile(filepath=str(path), copy=True)
    else:
        bpy.ops.export_scene.gltf(filepath=str(path), export_format="GLB" if path.suffix == ".glb" else "GLTF_SEPARATE")
    fresh_file()


def asset(path, model, scale=1.0, turn=0.0, offset=(0, 0, 0)):
    add(
        model,
        "Thing",
        Matrix.Translation(offset) @ Matrix.Rotation(math.radians(turn), 4, "Z") @ Matrix.Scale(scale, 4),
    )
    save(path)


def mapped(folder, **mapping):
    (folder / "floorplan-assets.json").write_text(json.dumps(mapping))


def matches(library):
    return {match.model: match for match in list_matches(library, pytest.fail)}


@pytest.mark.parametrize("file", ["Couch.glb", "deep/couch_01.gltf", "couch.blend"])
@pytest.mark.parametrize(("scale", "turn"), [(100, 180), (1 / 0.0254, 90)])
def test_wrong_units_origin_and_facing_are_put_right(tmp_path, piece, placed_points, file, scale, turn):
    asset(tmp_path / file, "sofa", scale, turn, (40, -7, 3))
    sofa = [piece("sofa", 2, 3, 0.4)]
    (theirs,), (ours,) = placements_of(sofa, libraries=[tmp_path], warn=pytest.fail), placements_of(sofa)
    assert theirs.data != ours.data
    gaps = np.linalg.norm(placed_points(theirs)[:, None] - placed_points(ours), axis=2).min(axis=1)
    assert gaps.max() < 0.002
    assert theirs.data.uv_layers
    assert len(theirs.data.materials) == len(ours.data.materials)


def test_a_kit_at_its_own_scale_is_scaled_and_turned_as_one(tmp_path):
    for model in "sofa", "chair", "dresser":
        asset(tmp_path / f"{model}.glb", model, 0.5, 180)
    dresser = matches(tmp_path)["dresser"]
    assert (dresser.choice.scale, dresser.choice.turn) == (2, 180)
    assert dresser.size == pytest.approx(MODELS["dresser"].size)


def test_marked_assets_are_found_by_tag_with_their_children_and_modifiers(tmp_path):
    body = add("sofa", "Ektorp")
    body.asset_mark()
    body.asset_data.tags.new("couch")
    legs = add("books", "Part", Matrix.Translation((0, 0, SOFA[2] - 0.08)))
    legs.parent = body
    legs.modifiers.new("Array", "ARRAY").relative_offset_displace = 0, 0, 1
    group = bpy.data.collections.new("Wardrobe")
    group.objects.link(add("wardrobe", "Doors"))
    group.asset_mark()
    add("toilet", "Toilet")
    save(tmp_path / "pack.blend")
    found = matches(tmp_path)
    assert found["sofa"].choice.asset == "pack.blend#Ektorp"
    assert found["sofa"].size[2] == pytest.approx(SOFA[2] + 0.08)
    assert found["wardrobe"].size == pytest.approx(MODELS["wardrobe"].size)
    assert "toilet" not in found


def test_a_blend_file_without_marked_assets_offers_its_objects_by_name(tmp_path):
    add("toilet", "WC", Matrix.Translation((5, 0, 0)))
    add("sofa", "Settee")
    save(tmp_path / "pack.blend")
    found = matches(tmp_path / "pack.blend")
    assert (found["toilet"].choice.asset, found["sofa"].size) == ("pack.blend#WC", pytest.approx(SOFA))


def test_each_model_takes_the_asset_nearest_its_size_and_not_a_namesake(tmp_path):
    asset(tmp_path / "bed_a.glb", "single_bed")
    asset(tmp_path / "bed_b.glb", "double_bed")
    asset(tmp_path / "sofa_cushion.glb", "books")
    found = {name: match.choice.asset for name, match in matches(tmp_path).items()}
    assert found == {"double_bed": "bed_b.glb", "small_double_bed": "bed_b.glb", "single_bed": "bed_a.glb"}


def test_a_library_in_the_preferences_is_found_by_its_name(tmp_path):
    asset(tmp_path / "sofa.glb", "sofa")
    register_library(tmp_path, "Mine")
    assert "sofa" in matches("Mine")


def test_the_first_library_that_has_a_piece_supplies_it(tmp_path):
    asset(tmp_path / "a" / "sofa.glb", "small_sofa")
    asset(tmp_path / "b" / "sofa.glb", "sofa")
    asset(tmp_path / "b" / "toilet.glb", "toilet")
    sizes = library_sizes([tmp_path / "a", tmp_path / "b"], pytest.fail)
    assert sizes["sofa"] == pytest.approx(MODELS["small_sofa"].size)
    assert sizes["toilet"] == pytest.approx(MODELS["toilet"].size)


def test_the_mapping_overrides_every_guess(tmp_path):
    add("sofa", "Thing", Matrix.Rotation(-math.pi / 2, 4, "X"))
    save(tmp_path / "x17.glb")
    asset(tmp_path / "toilet.glb", "toilet")
    choice = {"asset": "x17.glb", "scale": 0.5, "turn": 90, "up": "y", "offset": [0, 0, 0.1]}
    mapped(tmp_path, pieces={"bench": choice, "toilet": None})
    found = matches(tmp_path)
    assert set(found) == {"bench"}
    assert found["bench"].size == pytest.approx((SOFA[1] / 2, SOFA[0] / 2, SOFA[2] / 2), abs=1e-3)
    assert found["bench"].matrix[2, 3] == pytest.approx(0.1, abs=1e-4)


def test_a_written_mapping_reproduces_the_matches_and_keeps_edits(tmp_path):
    asset(tmp_path / "kit" / "sofa.glb", "sofa", 100, 180)
    asset(tmp_path / "kit" / "toilet.glb", "toilet", 100, 90)
    before = matches(tmp_path / "kit")
    path = write_mapping(tmp_path / "kit", tmp_path / "elsewhere" / "mine.json")
    assert {name: match.size for name, match in matches(path).items()} == {n: m.size for n, m in before.items()}
    edited = json.loads(path.read_text())
    edited["pieces"]["sofa"] = None
    path.write_text(json.dumps(edited))
    assert "sofa" not in matches(write_mapping(tmp_path / "kit", path))


def test_an_asset_keeps_its_proportions_and_carries_what_stands_on_it(tmp_path, piece, placed_points):
    asset(tmp_path / "nightstand.glb", "nightstand", 0.8)
    pieces = [piece("nightstand"), piece("table_lamp", elevation=0.5)]
    stand, lamp = map(placed_points, placements_of(pieces, libraries=[tmp_path], warn=pytest.fail))
    assert np.ptp(stand, axis=0) == pytest.approx(np.multiply(MODELS["nightstand"].size, 0.8), abs=1e-3)
    assert stand[:, 1].max() == pytest.approx(MODELS["nightstand"].size[1] / 2, abs=1e-3)
    assert lamp[:, 2].min() == pytest.approx(stand[:, 2].max(), abs=1e-3)


def test_an_asset_larger_than_its_place_shrinks_into_it(tmp_path, piece, placed_points):
    asset(tmp_path / "sofa.glb", "sofa", 1.25)
    (obj,) = placements_of([piece("sofa")], libraries=[tmp_path])
    assert np.ptp(placed_points(obj), axis=0) == pytest.approx(SOFA, abs=1e-3)


@pytest.mark.parametrize("suffix", [".glb", ".blend"])
def test_loading_leaves_one_shared_mesh_and_the_scene_as_it_was(tmp_path, piece, suffix):
    asset(tmp_path / f"sofa{suffix}", "sofa")
    mine = bpy.data.objects.new("Mine", None)
    bpy.context.scene.collection.objects.link(mine)
    mine.select_set(True)
    objects = [obj for _ in range(2) for obj in placements_of([piece("sofa")], libraries=[tmp_path])]
    assert set(bpy.data.objects) == {mine}
    assert (len(bpy.data.meshes), len(bpy.data.scenes), len(bpy.data.collections), len(bpy.data.libraries)) == (
        1,
        1,
        0,
        0,
    )
    assert set(bpy.data.materials) == set(objects[0].data.materials)
    assert bpy.context.selected_objects == [mine]


def test_what_the_user_linked_from_the_same_file_stays(tmp_path, piece):
    asset(tmp_path / "sofa.blend", "sofa")
    with bpy.data.libraries.load(str(tmp_path / "sofa.blend"), link=True) as (_, taken):
        taken.objects = ["Thing"]
    bpy.context.scene.collection.objects.link(taken.objects[0])
    (obj,) = placements_of([piece("sofa")], libraries=[tmp_path], warn=pytest.fail)
    (linked,) = bpy.context.scene.objects
    assert linked.library
    assert not obj.data.library
    assert len(linked.data.vertices) == len(obj.data.vertices)


def test_a_changed_file_is_read_again(tmp_path):
    asset(tmp_path / "sofa.glb", "sofa")
    assert matches(tmp_path)["sofa"].size == pytest.approx(SOFA)
    asset(tmp_path / "sofa.glb", "small_sofa")
    assert matches(tmp_path)["sofa"].size == pytest.approx(MODELS["small_sofa"].size)


def _empty_scene(folder):
    bpy.context.scene.collection.objects.link(bpy.data.objects.new("Nothing", None))
    save(folder / "sofa.glb")


def _cut_short(folder):
    asset(folder / "sofa.glb", "sofa")
    (folder / "sofa.glb").write_bytes((folder / "sofa.glb").read_bytes()[:3000])


def _without_importer(folder):
    asset(folder / "sofa.glb", "sofa")
    bpy.ops.preferences.addon_disable(module="io_scene_gltf2")


def _unknown_name(folder):
    asset(folder / "pack.blend", "sofa")
    mapped(folder, pieces={"sofa": "pack.blend#Gone"})


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda folder: (folder / "sofa.glb").write_text("not a model"), "sofa.glb"),
        (lambda folder: (folder / "sofa.blend").write_text("not a model"), "sofa.blend"),
        (lambda folder: mapped(folder, pieces={"sofa": "gone.glb"}), "gone.glb"),
        (lambda folder: mapped(folder, pieces={"sofa": "sofa.fbx"}), "not a .blend, .glb or .gltf"),
        (lambda folder: None, "no .blend or glTF files"),
        (lambda folder: folder.rmdir(), "no such folder"),
        (_empty_scene, "no faces"),
        (_cut_short, "sofa.glb"),
        (_without_importer, "add-on is switched off"),
        (_unknown_name, "Gone"),
    ],
)
def test_a_missing_or_broken_asset_gives_the_built_in_piece_and_one_warning(tmp_path, piece, spoil, message):
    spoil(tmp_path)
    warnings = []
    objects = placements_of([piece("sofa"), piece("small_sofa")], libraries=[tmp_path], warn=warnings.append)
    assert [obj.data.name for obj in objects] == ["Sofa", "Small sofa"]
    assert (len(bpy.data.meshes), len(bpy.data.objects)) == (2, 0)
    assert len(warnings) == 1
    gc.collect()
    assert message in warnings[0]


def test_listing_a_missing_library_or_building_with_a_bad_mapping_is_an_error(tmp_path, piece):
    with pytest.raises(InputError, match="no such folder"):
        list_matches(tmp_path / "gone")
    mapped(tmp_path, scale=-1)
    with pytest.raises(InputError, match="scale"):
        placements_of([piece("sofa")], libraries=[tmp_path])
    assert not bpy.data.objects

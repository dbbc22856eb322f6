import numpy as np
import pytest

from blender_floorplan import build
from blender_floorplan.materials.style import FOLDER, STYLES, read_style
from solver_core import InputError, furnish
from tests.briefs import cottage, solved
from tests.plans import three_rooms

bpy = pytest.importorskip("bpy")
pytestmark = pytest.mark.usefixtures("scene")


def parts(building, kind):
    return [obj for obj in building.all_objects if obj.get("floorplan_part") == kind]


def written(path, name, boxes):
    """A .blend file with one object of these boxes, each given by its lowest and highest corner."""
    import bmesh

    shape = bmesh.new()
    for low, high in np.array(boxes):
        for vertex in bmesh.ops.create_cube(shape, size=1)["verts"]:
            vertex.co = low + (np.array(vertex.co) + 0.5) * (high - low)
    shape.to_mesh(mesh := bpy.data.meshes.new(name))
    bpy.data.libraries.write(str(path), {obj := bpy.data.objects.new(name, mesh)})
    bpy.data.objects.remove(obj)
    bpy.data.meshes.remove(mesh)
    return path


@pytest.mark.parametrize("style", [style for style in STYLES if style != "blockout"])
def test_a_street_in_one_style_has_hardly_two_houses_alike(style):
    found = [read_style(style, variation) for variation in range(10)]
    assert len({(one.form, *one.swatches.values()) for one in found}) >= 9
    assert read_style(style, 3) == found[3] and (FOLDER / f"{style}.png").is_file()


def test_a_file_takes_after_a_style_and_every_value_of_a_list_is_checked(tmp_path):
    (path := tmp_path / "own.toml").write_text('like = "cottage"\n[form]\npitch = [50, 55]\n')
    assert (read_style(path).form.pitch, read_style(path).form.chimney) == (50, True)
    path.write_text('[form]\nroof = ["gabled", "gabeld"]\n')
    with pytest.raises(InputError, match=r'own.toml: form.roof.*"gabled"'):
        read_style(path)


@pytest.mark.parametrize(
    "option", [{"pitch": 90}, {"overhang": -1}, {"ridge": "up"}, {"gables": ["X"]}, {"variation": -1}, {"site": 1}]
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option))):
        build(three_rooms(), **option)


def test_the_site_and_the_fittings_come_and_go_with_their_options():
    building = build(three_rooms(), style="cottage", site=True, lights=True)
    assert all(parts(building, kind) for kind in ("site", "gutter", "canopy", "chimney", "fitting", "trim"))
    building = build(three_rooms(), style="blockout")
    assert not any(parts(building, kind) for kind in ("site", "gutter", "canopy", "chimney", "fitting", "trim"))


def test_a_style_uses_the_user_s_pictures_and_materials_or_says_why_not(tmp_path):
    picture = bpy.data.images.new("stone", 4, 4)
    picture.save(filepath=str(tmp_path / "stone.png"))
    bpy.data.libraries.write(str(tmp_path / "own.blend"), {thatch := bpy.data.materials.new("Thatch")})
    bpy.data.materials.remove(thatch)
    (tmp_path / "own.toml").write_text(
        '[finishes]\nfacade = { image = "stone.png", size = [2, 1] }\n'
        'pitched_roof = { material = "own.blend#Thatch" }\n'
        'wall = { image = "gone.png" }\nfascia = { material = "Gone" }\n'
    )
    for _ in range(2):
        building = build(three_rooms(), style=tmp_path / "own.toml", warn=(told := []).append)
    nodes = bpy.data.materials["Own facade"].node_tree.nodes
    assert next(node.image for node in nodes if node.type == "TEX_IMAGE").size[:] == (4, 4)
    assert "Thatch" in parts(building, "roof")[0].data.materials and "Thatch.001" not in bpy.data.materials
    assert len(told) == 2 and "gone.png" in " ".join(told) and '"Gone"' in " ".join(told)


def test_a_library_s_door_is_fitted_to_each_hole_with_its_handle_away_from_the_hinge(tmp_path):
    leaf, handle = ((0, 0, 0), (4, 100, 200)), ((-6, 88, 95), (10, 96, 100))
    library = written(tmp_path / "kit.blend", "Door", [leaf, handle])
    plan = solved(cottage())
    before = build(plan, open_doors=False)
    widths = {obj.name: obj.dimensions.x for obj in parts(before, "door")}
    own = [
        obj
        for obj in parts(build(plan, open_doors=False, libraries=[library], warn=pytest.fail), "door")
        if len(obj.data.vertices) == 16
    ]
    assert len(own) >= 3
    for obj in own:
        points = np.array([vertex.co for vertex in obj.data.vertices])
        assert np.ptp(points, axis=0)[[0, 2]] == pytest.approx([widths[obj.name], 2.04], abs=0.02)
        assert points[8:, 0].min() > widths[obj.name] / 2 and "floorplan_shut_angle" in obj
    assert all(len(obj.data.vertices) != 16 for obj in parts(build(plan), "door"))


def test_one_window_takes_its_own_model_and_a_missing_one_is_named(tmp_path):
    asset = written(tmp_path / "rose.blend", "Rose", [((0, 0, 0), (1, 0.1, 1))])
    plan = solved(cottage())
    first, second, *others = plan.storeys[0].windows
    windows = first.model_copy(update={"asset": f"{asset}#Rose"}), second.model_copy(update={"asset": "gone.glb"})
    plan = plan.model_copy(update={"storeys": (plan.storeys[0].model_copy(update={"windows": (*windows, *others)}),)})
    built = parts(build(plan, warn=(told := []).append), "window")
    assert sum(len(obj.data.vertices) == 8 for obj in built) == 1 and len(told) == 1 and "gone.glb" in told[0]


def test_a_library_that_supplies_nothing_says_so(tmp_path):
    library = written(tmp_path / "rocks.blend", "Boulder", [((0, 0, 0), (1, 1, 1))])
    build(three_rooms(), libraries=[library], warn=(told := []).append)
    assert len(told) == 1 and "supplies nothing" in told[0]


def test_a_worktop_is_level_whatever_assets_it_is_made_of(tmp_path):
    written(
        tmp_path / "sink.blend",
        "Kitchen sink",
        [((0, 0, 0), (0.6, 0.6, 0.78)), ((0.28, 0.5, 0.78), (0.32, 0.55, 1.05))],
    )
    written(tmp_path / "stove.blend", "Stove", [((0, 0, 0), (0.6, 0.6, 1.0))])
    building = build(furnish(solved(cottage())), libraries=[tmp_path], warn=lambda text: None)
    own = [obj for obj in parts(building, "furniture") if obj["floorplan_kind"] in ("sink", "stove")]
    assert [len(obj.data.vertices) <= 16 for obj in own] == [True, True]
    assert [max((obj.matrix_basis @ one.co).z for one in obj.data.vertices[:8]) for obj in own] == pytest.approx(
        [0.9] * 2, abs=0.003
    )

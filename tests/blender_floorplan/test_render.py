import numpy as np
import pytest

from blender_floorplan import build
from solver_core import InputError
from tests.solver_core.solids.sample_plans import house

bpy = pytest.importorskip("bpy")
render_views = pytest.importorskip("blender_floorplan.render").render_views


def pixels_of(path):
    image = bpy.data.images.load(str(path))
    return np.array(image.pixels).reshape(image.size[1], image.size[0], 4)


@pytest.mark.parametrize("unit_scale", [1, 0.01])
def test_cut_aways_show_the_floors_and_the_outside_view_the_roof(scene, tmp_path, unit_scale):
    scene.unit_settings.scale_length = unit_scale
    style = tmp_path / "marked.toml"
    style.write_text(
        '[finishes]\ndefault = { colour = "#808080" }\n'
        'floor = { colour = "#ff0000" }\npitched_roof = { colour = "#0000ff" }\n'
    )
    building = build(house(), style=style)
    blocks = bpy.data.scenes, bpy.data.objects, bpy.data.meshes, bpy.data.materials, bpy.data.worlds, bpy.data.lights
    before = [kind.keys() for kind in blocks]
    paths = render_views(building, tmp_path / "views", "house", size=(96, 72), samples=2)
    assert [path.name for path in paths] == ["house.storey1.png", "house.storey2.png", "house.outside.png"]
    assert [kind.keys() for kind in blocks] == before

    def share(picture, channel):
        return (picture[..., channel] > picture[..., 1] + 0.3).mean()

    ground, upper, outside = map(pixels_of, paths)
    assert ground.shape == (72, 96, 4)
    assert min(share(ground, 0), share(upper, 0)) > 0.05
    assert share(ground, 2) == 0
    assert share(outside, 2) > 0.02 > share(outside, 0)


def test_a_collection_without_a_building_is_refused(scene, tmp_path):
    with pytest.raises(InputError, match="holds no building"):
        render_views(bpy.data.collections.new("Props"), tmp_path, "props")

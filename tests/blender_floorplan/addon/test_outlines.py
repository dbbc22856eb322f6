import math

import pytest
import shapely

from tests.briefs import rectangle

bpy = pytest.importorskip("bpy")

L_SHAPE = [(0, 0), (10, 0), (10, 5), (6, 5), (6, 8), (0, 8)]


def activated(data):
    obj = bpy.data.objects.new("Shape", data)
    bpy.context.scene.collection.objects.link(obj)
    bpy.context.view_layer.objects.active = obj
    return obj


def mesh(points, edges=(), faces=()):
    data = bpy.data.meshes.new("Shape")
    data.from_pydata([(x, y, 0) for x, y in points], edges, faces)
    return data


def loop(points=L_SHAPE):
    return mesh(points, [(at, (at + 1) % len(points)) for at in range(len(points))])


def face():
    return mesh(L_SHAPE, faces=[range(6)])


def curve():
    data = bpy.data.curves.new("Shape", "CURVE")
    spline = data.splines.new("POLY")
    spline.points.add(5)
    spline.use_cyclic_u = True
    for point, (x, y) in zip(spline.points, L_SHAPE):
        point.co = x, y, 0, 1
    return data


def stroke():
    """By hand: it wobbles, and overshoots its start."""
    line = shapely.LineString([*L_SHAPE, (0, -0.3)]).segmentize(0.1).coords
    data = getattr(bpy.data, "grease_pencils_v3", bpy.data.grease_pencils).new("Shape")
    drawing = data.layers.new("Lines").frames.new(1).drawing
    drawing.add_strokes([len(line)])
    for at, (point, (x, y)) in enumerate(zip(drawing.strokes[0].points, line)):
        point.position = x + 0.02 * math.sin(at), y + 0.02 * math.cos(1.3 * at), 0
    return data


def world_outline(exported):
    from mathutils import Vector

    matrix = bpy.context.scene.floorplan.buildings[-1].root.matrix_world
    return shapely.Polygon([(matrix @ Vector((x, y, 0))).xy[:] for x, y in exported()["storeys"][0]["outline"]])


@pytest.mark.parametrize(("make", "tolerance"), [(loop, 1e-3), (face, 1e-3), (curve, 1e-3), (stroke, 0.35)])
def test_use_selected_honours_the_transform(ops, exported, make, tolerance):
    obj = activated(make())
    obj.location, obj.rotation_euler.z, obj.scale = (20, -5, 1), math.radians(30), (1.5, -1, 1)
    ops.use_selected()
    expected = shapely.affinity.scale(shapely.Polygon(L_SHAPE), 1.5, -1, origin=(0, 0))
    expected = shapely.affinity.translate(shapely.affinity.rotate(expected, 30, origin=(0, 0)), 20, -5)
    found = world_outline(exported)
    assert len(found.exterior.coords) == 7
    assert found.hausdorff_distance(expected) < tolerance
    assert obj.matrix_world.translation[:] == pytest.approx((20, -5, 1))


def test_a_solid_gives_its_shadow_and_a_ring_its_courtyard(ops, exported):
    bpy.ops.mesh.primitive_cube_add(size=8)
    ops.use_selected()
    assert world_outline(exported).equals(shapely.box(-4, -4, 4, 4))
    corners = rectangle(12, 12) + rectangle(4, 4, 4, 4)
    activated(mesh(corners, faces=[(at, (at + 1) % 4, 4 + (at + 1) % 4, 4 + at) for at in range(4)]))
    ops.use_selected()
    assert [shapely.Polygon(hole).area for hole in exported()["storeys"][0]["holes"]] == [16]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: loop([(0, 0), (5, 5), (5, 0), (0, 5)]), "crosses itself"),
        (lambda: loop([(0, 0), (1, 0), (2, 0)]), "no area"),
        (lambda: mesh([(0, 0), (1, 0)], [(0, 1)]), "fewer than 3"),
        (lambda: mesh(L_SHAPE, [(0, 1), (0, 2), (0, 3)]), "branch"),
        (lambda: mesh(rectangle(1, 1) + rectangle(1, 1, 5), faces=[range(4), range(4, 8)]), "2 separate parts"),
    ],
)
def test_a_shape_that_is_no_outline_says_why_and_changes_nothing(ops, scene, make, words):
    obj = activated(make())
    with pytest.raises(RuntimeError, match=f'"Shape" is no outline.*{words}'):
        ops.use_selected()
    assert not scene.floorplan.buildings and list(scene.objects) == [obj] and obj.parent is None


def test_the_outline_stays_editable_and_the_entrance_follows_its_edge(house, exported):
    outline = house.storeys[0].outline
    for vertex in outline.data.vertices[:2]:
        vertex.co.y = -1
    outline.data.update()
    storey = exported()["storeys"][0]
    assert storey["outline"] == rectangle(9, 8, 0, -1)
    assert storey["entrance"] == [[4, -1], [5, -1]]


@pytest.mark.parametrize(("system", "scale"), [("METRIC", 0.01), ("IMPERIAL", 0.3048), ("IMPERIAL", 1)])
def test_scene_units_change_no_real_size(ops, scene, exported, system, scale):
    scene.unit_settings.system, scene.unit_settings.scale_length = system, scale
    activated(loop([(x / scale, y / scale) for x, y in rectangle(9, 7)]))
    ops.use_selected()
    ops.apply_preset(preset="one_bedroom")
    building = scene.floorplan.buildings[0]
    building.effort, building.furnish = "draft", False
    building.storeys[0].rooms["living"].area_shown = 24 / scale**2
    ops.generate()
    storey = exported()["storeys"][0]
    assert (storey["outline"], storey["rooms"][1]["area"]) == (rectangle(9, 7), 24)
    wall = next(obj for obj in scene.objects if obj.get("floorplan_part") == "wall")
    assert wall.dimensions.x * scale == pytest.approx(9.3, abs=0.01)


def test_typed_lengths_are_in_the_scenes_units(scene):
    from blender_floorplan.addon.drawing.viewport import length_text, typed_length

    assert [typed_length(scene, text) for text in ("4,5", "250cm", "0", "m", "1/0")] == [4.5, 2.5, None, None, None]
    scene.unit_settings.length_unit = "CENTIMETERS"
    assert (typed_length(scene, "450"), length_text(scene, 4.5)) == (4.5, "450 cm")
    scene.unit_settings.system = "IMPERIAL"
    assert [typed_length(scene, text) for text in ("10", "10'6\"")] == pytest.approx([3.048, 3.2004])
    assert length_text(scene, 3.2004) == "10' 6\""


def test_corners_snap_to_the_grid_to_round_angles_and_to_earlier_corners():
    from blender_floorplan.addon.drawing.snapping import next_corner

    assert next_corner([], (1.2, 3.4), 0.5) == (1, 3.5)
    assert next_corner([(0, 0)], (6.1, 0.8), 0.5) == (6, 0)
    assert next_corner([(0, 0)], (3, 2.7), 0.5) == pytest.approx((4 / 2**0.5,) * 2, abs=1e-4)
    assert next_corner([(0, 0), (7.3, 0), (7.3, 5)], (0.2, 5.1), 0.5) == (0, 5)

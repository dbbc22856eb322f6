"""The camera, sun and sky for a good picture of a building: from outside, from inside, or cut away."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
import shapely
from mathutils import Euler, Vector

from solver_core import InputError
from solver_core.for_blender.geometry import Floats

from ..building.ownership import PART, PREFIX, STOREY

LENS_MM, INSIDE_LENS_MM, SENSOR_MM = 38, 17, 36
MARGIN, SITE_MARGIN = 1.1, 1.36
"""The picture is so many times as wide as the building, and as a building that has its site."""
SKY = (0.0, (0.92, 0.94, 0.97, 1.0)), (0.3, (0.52, 0.7, 1.0, 1.0)), (0.62, (0.86, 0.92, 1.0, 1.0))
"""Its colour at these sines of the angle above the horizon. The top is pale, so that shadows are not blue."""
SUN_COLOUR, SUN_WIDTH_DEGREES = (1.0, 0.95, 0.87), 3
SUN_ASIDE_DEGREES = -65
"""From the camera's bearing to the sun's."""
EYE_SHARE = 0.33
"""A level camera outside stands at this share of the building's height."""
EYE_M, FROM_WALLS_M = 1.45, 0.25
OVERHEAD = ("ceiling", "roof", "light", "fitting", "gutter", "chimney")
"""The parts that a cut-away leaves off its top storey."""


@dataclass(frozen=True)
class View:
    """Angles are in degrees."""

    bearing: float
    """Of the camera, anticlockwise from straight before the front door."""
    elevation: float
    sun_elevation: float
    sun_strength: float
    sky_strength: float


OUTSIDE = View(bearing=32, elevation=0, sun_elevation=36, sun_strength=2.6, sky_strength=0.8)
CUT_AWAY = View(bearing=15, elevation=62, sun_elevation=68, sun_strength=1.3, sky_strength=1.05)
INSIDE = View(bearing=0, elevation=3, sun_elevation=30, sun_strength=4.0, sky_strength=3.0)
VIEWS = {"outside": OUTSIDE, "inside": INSIDE, "cut_away": CUT_AWAY}


def is_under(obj: bpy.types.Object, number: int) -> bool:
    """Whether it shows in the cut-away of a storey. What the user added belongs to its collection's storey."""
    storey = obj.get(STOREY)
    if storey is None:
        storey = max(collection.get(STOREY, 0) for collection in obj.users_collection)
    return storey < number or (storey == number and obj.get(PART) not in OVERHEAD)


def set_up(camera: Any, sun: Any, objects: Sequence[Any], view: View, aspect: float, room: Any = None) -> None:
    """Aim a camera and a sun at these objects. For a view from inside, `room` may be the floor of a room."""
    camera.data.sensor_width, camera.data.sensor_fit, camera.data.shift_y = SENSOR_MM, "HORIZONTAL", 0
    if view is INSIDE:
        turn = _stand_in(camera, objects, room or _best_room(objects))
    else:
        turn = _front(objects) + math.radians(view.bearing)
        has_site = view is OUTSIDE and any(obj.get(PART) == "site" for obj in objects)
        rotation = Euler((math.radians(90 - view.elevation), 0, turn))
        _aim(camera, shell_points(objects), rotation, aspect, SITE_MARGIN if has_site else MARGIN)
        if not view.elevation:
            _lower(camera, shell_points(objects))
    sun.data.energy, sun.data.color, sun.data.angle = view.sun_strength, SUN_COLOUR, math.radians(SUN_WIDTH_DEGREES)
    sun.rotation_euler = math.radians(90 - view.sun_elevation), 0, turn + math.radians(SUN_ASIDE_DEGREES)


def paint_sky(world: Any, view: View) -> None:
    if bpy.app.version < (5, 0):
        world.use_nodes = True
    nodes, links = world.node_tree.nodes, world.node_tree.links
    nodes.clear()
    kinds = "TexCoord", "SeparateXYZ", "ValToRGB", "Background", "OutputWorld"
    direction, axes, ramp, background, output = made = [nodes.new(f"ShaderNode{kind}") for kind in kinds]
    for column, node in enumerate(made):
        node.location = 300 * column, 0
    ramp.color_ramp.elements.new(0.5)
    for index, (height, colour) in enumerate(SKY):
        ramp.color_ramp.elements[index].position, ramp.color_ramp.elements[index].color = height, colour
    background.inputs["Strength"].default_value = view.sky_strength
    for source, target in zip(
        (direction.outputs["Generated"], axes.outputs["Z"], ramp.outputs[0], background.outputs[0]),
        (axes, ramp, background, output),
    ):
        links.new(source, target.inputs[0])


def _lower(camera: Any, points: Floats) -> None:
    """Come down towards the street, and shift the picture up, so that upright edges stay upright."""
    camera.location.z = points[:, 2].min() + EYE_SHARE * np.ptp(points[:, 2])
    local = (points - camera.location) @ np.array(camera.rotation_euler.to_matrix())
    heights = local[:, 1] / -local[:, 2]
    camera.data.shift_y = (0.45 * heights.max() + 0.55 * heights.min()) * LENS_MM / SENSOR_MM


def _front(objects: Sequence[bpy.types.Object]) -> float:
    """The turn about z, in radians, of a camera that faces the front door from outside."""
    for obj in objects:
        if obj.get(PART) == "door_frame" and obj.get(PREFIX + "kind") == "entrance":
            return obj.matrix_world.to_euler().z
    return 0.0


def _best_room(objects: Sequence[Any]) -> Any:
    """The floor of the room that has most furniture, or else the largest."""
    pieces = [(obj.get(STOREY), obj.get(PREFIX + "room")) for obj in objects if obj.get(PART) == "furniture"]
    if not (floors := [obj for obj in objects if obj.get(PART) == "floor"]):
        raise InputError("The building has no room to stand in.")
    return max(floors, key=lambda obj: (pieces.count((obj[STOREY], obj[PREFIX + "room"])), obj[PREFIX + "area"]))


def _stand_in(camera: Any, objects: Sequence[Any], floor: Any) -> float:
    """Stand in the free corner from which the room's furniture and windows are farthest, and look at them."""
    points, metre = _points_of(floor, floor.matrix_world), floor.matrix_world.to_scale().x
    shape = shapely.union_all(
        [shapely.Polygon(points[list(face.vertices), :2]).buffer(0) for face in floor.data.polygons]
    )
    own = [obj for obj in objects if all(obj.get(key) == floor[key] for key in (STOREY, PREFIX + "room"))]
    sights = [obj.matrix_world.translation.xy[:] for obj in own if obj.get(PART) in ("furniture", "window")]
    target = np.mean([*sights, *[shape.centroid.coords[0]] * (len(sights) // 2 + 1)], axis=0)
    eye = points[:, 2].max() + EYE_M * metre
    solids = [
        _points_of(obj, obj.matrix_world)
        for obj in objects
        if obj.get(PART) in ("furniture", "door") and obj.type == "MESH" and obj.get(STOREY) == floor[STOREY]
    ]
    tall = [shapely.MultiPoint(one[:, :2]).convex_hull for one in solids if one[:, 2].max() > eye - 0.4 * metre]
    inner = shape.buffer(-2 * FROM_WALLS_M * metre, join_style="mitre").buffer(FROM_WALLS_M * metre, join_style="mitre")
    spots = shapely.get_coordinates(inner.boundary.segmentize(FROM_WALLS_M * metre)) if inner.area else target[None]

    def merit(spot: Floats) -> tuple[bool, float]:
        near = shapely.LineString([spot, spot + 0.5 * (target - spot)])
        is_clear = (
            shape.covers(shapely.LineString([spot, target])) and not shapely.dwithin(tall, near, 0.5 * metre).any()
        )
        return is_clear, round(math.dist(spot, target), 3)

    x, y = spot = max(spots, key=merit)
    turn = math.atan2(*(target - spot)[::-1]) - math.pi / 2
    camera.location, camera.rotation_euler = (x, y, eye), (math.pi / 2, 0, turn)
    camera.data.lens, camera.data.shift_y = INSIDE_LENS_MM, -0.06
    camera.data.clip_start, camera.data.clip_end = 0.05 * metre, 5000 * metre
    return turn


def _points_of(obj: Any, world: Any) -> Floats:
    points, matrix = np.empty(3 * len(obj.data.vertices), np.float32), np.array(world)
    obj.data.vertices.foreach_get("co", points)
    return np.asarray(points.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3])


def shell_points(objects: Sequence[Any]) -> Floats:
    """The vertices, in the world, of the parts that make the silhouette."""
    shown = [(obj, obj.matrix_world) for obj in objects]
    for instance in (obj for obj in objects if obj.get(PART) == "repeat" and obj.instance_collection):
        shown += [(obj, instance.matrix_world @ obj.matrix_world) for obj in instance.instance_collection.objects]
    shell = "wall", "slab", "roof", "chimney", "canopy"
    return np.concatenate(
        [_points_of(obj, world) for obj, world in shown if obj.type == "MESH" and obj.get(PART) in shell]
    )


def _aim(camera: Any, points: Floats, rotation: Euler, aspect: float, margin: float) -> None:
    """Stand as near as shows every point."""
    axes = np.array(rotation.to_matrix())
    local = points @ axes
    spread = SENSOR_MM / 2 / LENS_MM / margin * np.array([1, 1 / aspect])
    # Each pair of opposite sides of the view touches the points, and meets where the camera may stand.
    high = (local[:, :2] + local[:, 2:] * spread).max(axis=0)
    low = (local[:, :2] - local[:, 2:] * spread).min(axis=0)
    back = ((high - low) / 2 / spread).max()
    camera.location, camera.rotation_euler = Vector(axes @ [*(high + low) / 2, back]), rotation
    distance = back - local[:, 2].min()
    camera.data.lens = LENS_MM
    camera.data.clip_start, camera.data.clip_end = distance / 100, distance * 1000

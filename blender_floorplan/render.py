"""Pictures of a building, made with Cycles in a scene of their own."""

import math
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Euler, Vector

from solver_core import InputError
from solver_core.for_blender.files import Delivery, delivering, require_replaceable
from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.records import FilePath

from .building.ownership import STOREY
from .building.staging import renderable
from .datablocks.scratch_scenes import scratch_scene
from .materials.palette import new_material
from .materials.style import Look, Swatch

SIZE_PIXELS = (1024, 768)
SAMPLES = 8
LENS_MM = 50
SENSOR_MM = 36
MARGIN = 1.08
SKY = (0.86, 0.92, 1.0, 1.0)
SUN_COLOUR = (1.0, 0.95, 0.87)
SUN_ASIDE_DEGREES = -65
"""From the camera's bearing to the sun's."""
GROUND = Swatch("Ground", Look(colour="#a9ad9f", roughness=1.0))
GROUND_BELOW_M = 0.12
OVERHEAD = ("ceiling", "roof", "light")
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


OUTSIDE = View(bearing=35, elevation=15, sun_elevation=38, sun_strength=2.0, sky_strength=0.7)
CUT_AWAY = View(bearing=15, elevation=62, sun_elevation=68, sun_strength=1.3, sky_strength=1.05)


def render_views(
    collection: bpy.types.Collection,
    folder: FilePath,
    stem: str,
    *,
    size: tuple[int, int] = SIZE_PIXELS,
    samples: int = SAMPLES,
) -> list[Path]:
    """Write `<stem>.storey1.png` and so on, each a cut-away, and then `<stem>.outside.png`.

    A storey that repeats a lower one gets no picture of its own. Raises InputError, and leaves every old picture as it
    was, if one cannot be written or if its name belongs to a file that Floorplan did not write.
    """
    with delivering(Path(folder)) as delivery:
        add_views(delivery, collection, stem, size, samples)
    return delivery.paths


def add_views(
    delivery: Delivery,
    collection: bpy.types.Collection,
    stem: str,
    size: tuple[int, int] = SIZE_PIXELS,
    samples: int = SAMPLES,
) -> None:
    """Render the pictures of `render_views` into a delivery."""
    objects = renderable(collection)
    numbers = sorted({obj.get(STOREY, 0) for obj in objects if obj.get("floorplan_part") == "wall"})
    if not numbers:
        raise InputError(f'"{collection.name}" holds no building to render.')
    bpy.context.view_layer.update()  # type: ignore[union-attr]
    shots = [
        (f"storey{number + 1}", CUT_AWAY, [obj for obj in objects if _is_under(obj, number)]) for number in numbers
    ]
    pictures = {f"{stem}.{label}.png": (view, shown) for label, view, shown in [*shots, ("outside", OUTSIDE, objects)]}
    require_replaceable(delivery.folder / name for name in pictures)
    for name, (view, shown) in pictures.items():
        with delivery.exporting(name) as scratch:
            _render(shown, view, _front(objects), scratch, size, samples)


def _is_under(obj: bpy.types.Object, number: int) -> bool:
    """Whether it shows in the cut-away of a storey. What the user added belongs to its collection's storey."""
    storey = obj.get(STOREY)
    if storey is None:
        storey = max(collection.get(STOREY, 0) for collection in obj.users_collection)
    return storey < number or (storey == number and obj.get("floorplan_part") not in OVERHEAD)


def _front(objects: Sequence[bpy.types.Object]) -> float:
    """The turn about z, in radians, of a camera that faces the front door from outside."""
    for obj in objects:
        if obj.get("floorplan_part") == "door_frame" and obj.get("floorplan_kind") == "entrance":
            return obj.matrix_world.to_euler().z
    return 0.0


def _render(
    objects: Sequence[bpy.types.Object], view: View, front: float, path: Path, size: tuple[int, int], samples: int
) -> None:
    with scratch_scene("Floorplan render") as scene, ExitStack() as stack:

        def scratch(blocks: Any, block: Any) -> Any:
            stack.callback(blocks.remove, block)
            return block

        def add(blocks: Any, data: Any) -> Any:
            obj = scratch(bpy.data.objects, bpy.data.objects.new(data.name, scratch(blocks, data)))
            scene.collection.objects.link(obj)
            return obj

        for obj in objects:
            scene.collection.objects.link(obj)
        points, turn = _shell_points(objects), front + math.radians(view.bearing)
        scene.camera = add(bpy.data.cameras, bpy.data.cameras.new("Camera"))
        _aim(scene.camera, points, Euler((math.radians(90 - view.elevation), 0, turn)), size[0] / size[1])

        sun = add(bpy.data.lights, bpy.data.lights.new("Sun", "SUN"))
        sun.data.energy, sun.data.color, sun.data.angle = view.sun_strength, SUN_COLOUR, math.radians(6)
        sun.rotation_euler = math.radians(90 - view.sun_elevation), 0, turn + math.radians(SUN_ASIDE_DEGREES)
        scene.world = scratch(bpy.data.worlds, _sky(view.sky_strength))
        ground = add(bpy.data.meshes, _ground(objects, points))
        ground.data.materials.append(scratch(bpy.data.materials, new_material(GROUND)))

        _configure(scene, size, samples)
        scene.render.filepath = str(path.absolute())
        with _without_progress_lines():
            bpy.ops.render.render(write_still=True, scene=scene.name)


@contextmanager
def _without_progress_lines() -> Iterator[None]:
    """Cycles writes hundreds of them to standard output, past Python's streams."""
    if not bpy.app.background:
        yield
        return
    sys.stdout.flush()
    output = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(output, 1)
        os.close(output)


def _shell_points(objects: Sequence[Any]) -> Floats:
    """The vertices, in the world, of the parts that make the silhouette."""
    found = []
    shown = [(obj, obj.matrix_world) for obj in objects]
    for instance in (obj for obj in objects if obj.get("floorplan_part") == "repeat" and obj.instance_collection):
        shown += [(obj, instance.matrix_world @ obj.matrix_world) for obj in instance.instance_collection.objects]
    for obj, world in shown:
        if obj.type == "MESH" and obj.get("floorplan_part") in ("wall", "slab", "roof"):
            points = np.empty(3 * len(obj.data.vertices), np.float32)
            obj.data.vertices.foreach_get("co", points)
            matrix = np.array(world)
            found.append(points.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3])
    return np.concatenate(found)


def _aim(camera: Any, points: Floats, rotation: Euler, aspect: float) -> None:
    """Stand as near as shows every point."""
    axes = np.array(rotation.to_matrix())
    local = points @ axes
    spread = SENSOR_MM / 2 / LENS_MM / MARGIN * np.array([1, 1 / aspect])
    # Each pair of opposite sides of the view touches the points, and meets where the camera may stand.
    high = (local[:, :2] + local[:, 2:] * spread).max(axis=0)
    low = (local[:, :2] - local[:, 2:] * spread).min(axis=0)
    back = ((high - low) / 2 / spread).max()
    camera.location, camera.rotation_euler = Vector(axes @ [*(high + low) / 2, back]), rotation
    distance = back - local[:, 2].min()
    camera.data.lens, camera.data.sensor_width, camera.data.sensor_fit = LENS_MM, SENSOR_MM, "HORIZONTAL"
    camera.data.clip_start, camera.data.clip_end = distance / 100, distance * 1000


def _ground(objects: Sequence[Any], points: Floats) -> bpy.types.Mesh:
    """It lies at the ground storey's floor, or under the top basement in a cut-away of that."""
    walls = [obj for obj in objects if obj.get("floorplan_part") == "wall"]
    above = [obj for obj in walls if not obj.parent or obj.parent.location.z > -GROUND_BELOW_M]
    heights = [(obj.matrix_world @ Vector((0, 0, -GROUND_BELOW_M))).z for obj in above or walls]
    z = min(heights) if above else max(heights)
    (x, y), reach = points[:, :2].mean(axis=0), 100 * float(np.ptp(points, axis=0).max())
    mesh = bpy.data.meshes.new("Ground")
    corners = [(x + dx * reach, y + dy * reach, z) for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    mesh.from_pydata(corners, [], [(0, 1, 2, 3)])
    return mesh


def _sky(strength: float) -> bpy.types.World:
    world: Any = bpy.data.worlds.new("Sky")
    if bpy.app.version < (5, 0):
        world.use_nodes = True
    background = next(node for node in world.node_tree.nodes if node.type == "BACKGROUND")
    background.inputs["Color"].default_value, background.inputs["Strength"].default_value = SKY, strength
    return world


def _configure(scene: Any, size: tuple[int, int], samples: int) -> None:
    current: Any = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y, scene.render.resolution_percentage = *size, 100
    scene.render.threads_mode, scene.render.threads = current.render.threads_mode, current.render.threads
    scene.render.image_settings.file_format, scene.render.image_settings.color_mode = "PNG", "RGB"
    scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.max_bounces = samples, True, 6
    scene.cycles.denoising_prefilter, scene.cycles.denoising_quality = "FAST", "BALANCED"
    scene.cycles.caustics_reflective = scene.cycles.caustics_refractive = False
    scene.view_settings.view_transform = "Standard"

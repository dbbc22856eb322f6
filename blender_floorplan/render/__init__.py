"""Pictures of a building, made with Cycles in a scene of their own."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from solver_core import InputError
from solver_core.for_blender.files import Delivery, delivering, require_replaceable
from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.records import FilePath
from solver_core.for_blender.solids import GROUND_M

from ..building.ownership import STOREY
from ..building.staging import renderable
from ..datablocks.scratch_scenes import scratch_scene
from ..materials.palette import new_material
from ..materials.style import Look, Swatch
from .views import CUT_AWAY, OUTSIDE, View, is_under, paint_sky, set_up, shell_points

SIZE_PIXELS = (1024, 768)
SAMPLES = 8
GROUND = Swatch("Ground", Look(colour="#8d9a74", roughness=1.0))
GROUND_BELOW_M = GROUND_M + 0.02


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
    shots = [(f"storey{number + 1}", CUT_AWAY, [obj for obj in objects if is_under(obj, number)]) for number in numbers]
    pictures = {f"{stem}.{label}.png": (view, shown) for label, view, shown in [*shots, ("outside", OUTSIDE, objects)]}
    require_replaceable(delivery.folder / name for name in pictures)
    for name, (view, shown) in pictures.items():
        with delivery.exporting(name) as scratch:
            render_picture(shown, view, scratch, size, samples)


def render_picture(
    objects: Sequence[bpy.types.Object], view: View, path: Path, size: tuple[int, int], samples: int, room: Any = None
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
        scene.camera = add(bpy.data.cameras, bpy.data.cameras.new("Camera"))
        set_up(
            scene.camera,
            add(bpy.data.lights, bpy.data.lights.new("Sun", "SUN")),
            objects,
            view,
            size[0] / size[1],
            room,
        )
        scene.world = scratch(bpy.data.worlds, bpy.data.worlds.new("Sky"))
        paint_sky(scene.world, view)
        ground = add(bpy.data.meshes, _ground(objects, shell_points(objects)))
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

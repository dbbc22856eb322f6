"""Writes one building to a file, whatever else the scene holds."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver_core import InputError
from solver_core.for_blender.files import Delivery, delivering, require_replaceable
from solver_core.for_blender.records import FilePath, did_you_mean, indented

from .engines.targets import ENGINES, Engine, engine_named
from .engines.unity import add_importer

if TYPE_CHECKING:
    from bpy.types import Collection

ROOMS_SUFFIX = ".rooms.json"


def export(collection: "Collection", path: FilePath, *, target: str | None = None) -> Path:
    """Write the collection in the format that the suffix names. The file is replaced whole or not at all.

    `target` is "godot" for a .glb, or "unreal" or "unity" for an .fbx. The file then has that engine's units and
    axes, colliders, lightmap UVs and hinges, and `<stem>.rooms.json` is written beside it.

    Raises InputError, and leaves every old file as it was, if the export comes out incomplete or if a companion's name
    belongs to a file that Floorplan did not write.
    """
    model = Path(path)
    suffix = model.suffix.lower().removeprefix(".")
    engine = None if target is None else engine_named(target)
    if engine and suffix != engine.suffix:
        raise InputError(f"{model}: an export for {engine.name} is a .{engine.suffix} file. End its name in that.")
    if suffix not in FORMATS:
        raise InputError(f'{model}: unknown format "{suffix}". {did_you_mean(suffix, FORMATS)}')
    require_replaceable(model.with_name(name) for name in companions_of(model.name, engine))
    with delivering(model.parent, named=[model]) as delivery:
        add_model(delivery, collection, model.name, engine)
    return model


def companions_of(name: str, engine: Engine | None) -> list[str]:
    """Return the names of the files that go with a model. Its textures are not known until it is written."""
    model = Path(name)
    suffixes = [ROOMS_SUFFIX] if engine else [".mtl"] if model.suffix.lower() == ".obj" else []
    return [model.with_suffix(suffix).name for suffix in suffixes]


def add_model(delivery: Delivery, collection: "Collection", name: str, engine: Engine | None = None) -> None:
    """Add the collection to the delivery, in the format that the name's suffix gives, with its companions."""
    with delivery.exporting(name) as scratch:
        if engine:
            rooms = _write_for_engine(collection, scratch, engine)
        else:
            _WRITERS[scratch.suffix.lower().removeprefix(".")](collection, str(scratch))
    if engine:
        delivery.add(scratch.with_suffix(ROOMS_SUFFIX).name, rooms)
    if engine is ENGINES["unity"]:
        add_importer(delivery)


def _write_for_engine(collection: "Collection", path: Path, engine: Engine) -> str:
    """Write the model, and return the text of the file that lists its rooms."""
    import bpy

    from .building.source import sources_in
    from .engines.graph import graph_of
    from .engines.nodes import nodes_of
    from .engines.stage import name_for_engines, staged

    sources = sources_in(collection)
    nodes = nodes_of(collection, sources)
    if not nodes:
        raise InputError(f'"{collection.name}" has nothing to export: its objects are deleted or disabled in renders.')
    name_for_engines(nodes)
    graph = graph_of({name: source.plan for name, source in sources.items()}, nodes, engine)
    rooms = indented(graph) + "\n"
    with staged(nodes, engine, graph) as scene:
        if engine.suffix == "glb":
            _write_scene_as_glb(str(path))
            return rooms
        with _textures_beside(scene.objects, path):
            # The objects are in the engine's units and axes already, so the file only has to say which those are.
            bpy.ops.export_scene.fbx(
                filepath=str(path),
                axis_forward="-Z" if engine.is_y_up else "Y",
                axis_up="Y" if engine.is_y_up else "Z",
                use_space_transform=False,
                apply_scale_options="FBX_SCALE_ALL",
                use_custom_props=True,
                use_mesh_modifiers=False,
                mesh_smooth_type="FACE",
                path_mode="STRIP",
                bake_anim=False,
            )
    return rooms


def _write_blend(collection: "Collection", path: str) -> None:
    import bpy

    from .datablocks.scratch_scenes import scratch_scene

    with scratch_scene(collection.name) as scene:
        scene.collection.children.link(collection)
        scene.view_layers[0].update()
        bpy.data.libraries.write(path, {scene}, path_remap="ABSOLUTE", compress=True)


def _write_glb(collection: "Collection", path: str) -> None:
    with _alone(collection), _in_metres(collection):
        _write_scene_as_glb(path)


def _write_scene_as_glb(path: str) -> None:
    import bpy

    from .datablocks.clean_exit import release_bpy_at_exit

    release_bpy_at_exit()
    bpy.ops.export_scene.gltf(
        filepath=path, use_active_scene=True, export_extras=True, export_lights=True, export_apply=True
    )


def _write_fbx(collection: "Collection", path: str) -> None:
    import bpy

    with _alone(collection):
        bpy.ops.export_scene.fbx(
            filepath=path, use_custom_props=True, path_mode="COPY", embed_textures=True, mesh_smooth_type="FACE"
        )


def _write_usd(collection: "Collection", path: str) -> None:
    import bpy

    # Packing a USDZ file leaves the process in the folder that $PWD names, which need not be where it was.
    with chdir(Path.cwd()), _alone(collection), _in_metres(collection):
        bpy.ops.wm.usd_export(filepath=path, export_custom_properties=True, convert_world_material=False)


def _write_obj(collection: "Collection", path: str) -> None:
    import bpy

    with _alone(collection), _in_metres(collection), _textures_beside(collection.all_objects, Path(path)):
        bpy.ops.wm.obj_export(filepath=path, path_mode="STRIP")


@contextmanager
def _textures_beside(objects: Iterable[Any], model: Path) -> Iterator[None]:
    """The OBJ and FBX exporters name images by their paths, and a packed or generated image has no file."""
    materials: set[Any] = {slot.material for obj in objects for slot in obj.material_slots}
    trees = [material.node_tree for material in materials if material and material.node_tree]
    images = {node.image for tree in trees for node in tree.nodes if node.type == "TEX_IMAGE" and node.image}
    paths = {image: image.filepath_raw for image in sorted(images, key=lambda image: image.name)}
    try:
        for number, image in enumerate(paths, 1):
            if image.size[0]:
                suffix = "jpg" if image.file_format == "JPEG" else image.file_format.lower()
                file = str(model.with_name(f"{'_'.join(model.stem.split())}.texture-{number}.{suffix}"))
                image.save(filepath=file, save_copy=True)
                image.filepath_raw = file
        yield
    finally:
        for image, path in paths.items():
            image.filepath_raw = path


@contextmanager
def _alone(collection: "Collection") -> Iterator[None]:
    """Make a scene of the collection's renderable objects the current one."""
    from .building.staging import renderable, spelt_out
    from .datablocks.scratch_scenes import alone

    with spelt_out(renderable(collection)) as objects, alone(collection.name, objects):
        yield


@contextmanager
def _in_metres(collection: "Collection") -> Iterator[None]:
    """The glTF, USD and OBJ exporters ignore the scene's unit scale."""
    import bpy

    from .datablocks.units import units_per_metre

    context: Any = bpy.context
    units = units_per_metre(context.scene)
    objects = set() if units == 1 else set(collection.all_objects)
    tops = [(obj, obj.location.copy(), obj.scale.copy()) for obj in objects if obj.parent is None]
    lights: dict[Any, float] = {obj.data: obj.data.energy for obj in objects if obj.type == "LIGHT"}  # type: ignore[union-attr]
    try:
        for obj, location, scale in tops:
            obj.location, obj.scale = location / units, scale / units
        for light, energy in lights.items():
            light.energy = energy if light.type == "SUN" else energy / units**2
        context.view_layer.update()
        yield
    finally:
        for obj, location, scale in tops:
            obj.location, obj.scale = location, scale
        for light, energy in lights.items():
            light.energy = energy


_WRITERS: dict[str, Callable[["Collection", str], None]] = {
    "blend": _write_blend,
    "glb": _write_glb,
    "fbx": _write_fbx,
    "usd": _write_usd,
    "usdz": _write_usd,
    "obj": _write_obj,
}
FORMATS = tuple(_WRITERS)
"""Suffixes without the dot."""

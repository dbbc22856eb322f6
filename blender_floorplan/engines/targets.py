"""What each engine expects of a file."""

from dataclasses import dataclass

from solver_core import InputError
from solver_core.for_blender.records import did_you_mean

Axes = tuple[tuple[int, int, int], tuple[int, int, int], tuple[int, int, int]]
"""The rows of a matrix that takes east, north and up to other coordinates."""

AS_BLENDER: Axes = (1, 0, 0), (0, 1, 0), (0, 0, 1)


@dataclass(frozen=True)
class Engine:
    name: str
    suffix: str
    collider: str
    """The name of a convex collider, from that of its owner and its number."""
    units_per_metre: int
    file_axes: Axes
    """Of the objects that go to Blender's exporter. That for glTF turns them to y up by itself."""
    axes: Axes
    """Of the imported model."""

    @property
    def is_y_up(self) -> bool:
        return self.axes[1][2] == 1


ENGINES = {
    "godot": Engine("Godot", "glb", "{}_{:02}-convcolonly", 1, AS_BLENDER, ((1, 0, 0), (0, 0, 1), (0, -1, 0))),
    # Unreal mirrors y as it imports, and Unity x.
    "unreal": Engine("Unreal", "fbx", "UCX_{}_{:02}", 100, AS_BLENDER, ((1, 0, 0), (0, -1, 0), (0, 0, 1))),
    "unity": Engine(
        "Unity",
        "fbx",
        "{}_{:02}_ConvexCollider",
        1,
        ((-1, 0, 0), (0, 0, 1), (0, 1, 0)),
        ((1, 0, 0), (0, 0, 1), (0, 1, 0)),
    ),
}


def engine_named(target: object, option: str = "target") -> Engine:
    if not isinstance(target, str) or target not in ENGINES:
        raise InputError(f'{option}: unknown engine "{target}". {did_you_mean(target, ENGINES)}')
    return ENGINES[target]

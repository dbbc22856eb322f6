"""What a building is assembled from."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from solver_core.model.opening_types import DOOR_TYPES, WINDOW_TYPES
from solver_core.solids.meshes.mesh import Mesh

XYZ = tuple[float, float, float]
Facts = Mapping[str, object]
SOCKET_NAMES = (
    *("door", "front_door", "garden_door", *(f"{name}_door" for name in DOOR_TYPES if name)),
    *("window", *(f"{name}_window" for name in WINDOW_TYPES)),
)


@dataclass(frozen=True)
class Socket:
    """Where a model of the user's may take the place of a door's leaf or of a window."""

    names: tuple[str, ...]
    """What such a model may be called, the most exact first."""
    bounds: tuple[XYZ, XYZ]
    """The lowest and the highest corner of the hole, in the part's own frame."""
    asset: str | None
    """The model that the user has chosen for this opening."""


@dataclass(frozen=True)
class Part:
    """One object of a storey, placed relative to that storey's floor."""

    kind: str
    """wall, floor, door and so on."""
    name: str
    mesh: Mesh
    location: XYZ = (0.0, 0.0, 0.0)
    turn: float = 0.0
    """Radians about z."""
    facts: Facts = field(default_factory=dict)
    hulls: Callable[[], Iterable[Mesh]] = tuple
    """Works out the convex solids, in the part's own frame, that a player collides with."""
    looks: Mapping[int, str] = field(default_factory=dict)
    """The looks that the user has chosen, by the finish of the faces that have them."""
    socket: Socket | None = None


@dataclass(frozen=True)
class Lamp:
    room: str
    location: XYZ
    area: float
    """The square metres of floor that it lights."""


@dataclass(frozen=True, eq=False)
class Fabric:
    """Some of what a storey is made of."""

    parts: tuple[Part, ...]
    lamps: tuple[Lamp, ...]


@dataclass(frozen=True)
class BuiltStorey:
    elevation: float
    like: int
    """The lowest storey with the same rooms and furniture, which may be this one."""
    rooms: Fabric
    """What is the same on all such storeys."""
    structure: Fabric
    """What depends on the storeys below and above: slab, shafts, stairs and roof."""

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.structure.parts + self.rooms.parts

    @property
    def lamps(self) -> tuple[Lamp, ...]:
        return self.structure.lamps + self.rooms.lamps

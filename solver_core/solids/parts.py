"""What a building is assembled from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver_core.solids.mesh import Mesh

XYZ = tuple[float, float, float]
Facts = Mapping[str, object]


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


@dataclass(frozen=True)
class Lamp:
    room: str
    location: XYZ
    area: float
    """The square metres of floor that it lights."""


@dataclass(frozen=True)
class BuiltStorey:
    elevation: float
    parts: tuple[Part, ...]
    lamps: tuple[Lamp, ...]

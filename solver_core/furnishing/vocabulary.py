"""The records in which groups and room rules are written."""

from dataclasses import dataclass, field, replace
from typing import Literal

from floorplan_assets.catalogue import Model, Side

DEFAULT_DENSITY = 0.6
IN_ROWS = "rows", "lanes", "bays", "audience"
"""The groups of these stances stand in rows."""
ESSENTIAL = 50.0
"""A step that is worth this much or more is reported when it finds no place."""
VITAL = 2 * ESSENTIAL
"""A step of this worth goes before the other essentials."""


@dataclass(frozen=True)
class Member:
    """A piece that is placed by another piece of its group, so the group holds together at any sizes."""

    model: str
    at: Side | Literal["top", "wall", "under"]
    """Beside its host, on top of it, on the wall behind it, or under it."""
    of: str | None = None
    """Its host: the latest member with this model. The default is the group's first piece."""
    gap: float = 0.0
    """Metres from the host. On top of it or under it: metres forward of its middle."""
    shift: float | None = None
    """Along the host's side from its middle, as a share of that side. By default pieces in a row align their backs."""
    turn: int = 0
    """Quarter turns anticlockwise from the way that the host faces."""
    density: float | None = None
    """Makes it optional: it is added from this density up, where it fits."""
    stretches: bool = False
    """Its gap may widen by up to the group's `stretch`, to bring it to the opposite wall."""


@dataclass(frozen=True)
class Clear:
    """Floor that a group needs besides the clearances of its pieces."""

    side: Side
    depth: float
    of: str | None = None
    skip: float = 0.0
    """Metres at the back end of a left or right side that need not be clear."""


@dataclass(frozen=True)
class Liking:
    """The weight of each quality of a place. Each quality runs from 0 to 1; a negative weight avoids it."""

    corner: float = 0.0
    """At an end of its wall."""
    centred: float = 0.0
    """In the middle of its wall, or of the room."""
    secluded: float = 0.0
    """Far from the doors."""
    daylight: float = 0.0
    """Near a window."""
    under_window: float = -0.5
    on_route: float = -2.5
    by_kitchen: float = 0.0
    by_entrance: float = 0.0
    apart: float = 0.0
    """Far from the furniture that is there."""
    roomy: float = 0.0
    """With open floor all round."""
    backed: float = 0.0
    """Its far end meets a wall. This is -1 where it leaves a gap too narrow to walk through."""
    complete: float = 0.0
    """With floor for its optional pieces."""
    facing_doors: float = 0.0
    facing_furniture: float = 0.0
    chance: float = 0.3
    """What the seed adds."""


@dataclass(frozen=True)
class Group:
    """Pieces that are placed as one."""

    model: str
    members: tuple[Member, ...] = ()
    clear: tuple[Clear, ...] = ()
    stance: Literal["wall", "lining", "free", "rows", "lanes", "bays", "audience"] = "wall"
    """Against a wall, side by side along the walls, anywhere on the floor, in rows across it, or in rows that
    lie end-on to the front door, lead in from a vehicle's door, or face the room's first piece."""
    liking: Liking = field(default_factory=Liking)
    turn: int = 0
    """Quarter turns of the first piece from having its back to the wall."""
    par: float | None = None
    """The score of a good place. Falling short of it is a reason to move the groups that came before."""
    mirrors: bool = False
    stretch: float = 0.0
    min_area: float = 0.0
    """Net square metres of the smallest room that it suits."""
    main_room: bool | None = None
    """True keeps it to the largest room of its type in a home, and False to the others."""
    own: Model | None = None
    """The first piece, if it is the user's own and not in the catalogue."""
    last_resort: bool = False
    """Tried only when hanging the room's door another way has not made room for the other choices."""


@dataclass(frozen=True)
class Run:
    """A continuous kitchen worktop along one wall or round a corner."""

    fridge: bool = True
    share: float = 1.0
    """Its length, as a share of the length that suits the room."""
    min_worktop: float = 0.0
    """Metres besides the appliances."""
    slim: float = 1.0
    """The width of the appliances, as a share of their usual width."""
    min_area: float = 0.0
    main_room: bool | None = None


@dataclass(frozen=True)
class Step:
    """One thing that a room should get, in the first of several forms that fits."""

    choices: tuple[Group | Run, ...]
    worth: float = 0.0
    """Steps with a worth are searched together: each later choice costs 1, and going without costs the worth."""
    gives: str = ""
    """The kind that it provides, or several with " or " between. The step is passed over when the room has one."""
    density: float = 0.0
    """The least density at which it is tried."""
    per_area: float | None = None
    """Repeats it, once for this many square metres at full density."""
    count: int = 1
    """Without that, it is repeated this often."""
    in_whole_home: bool = False
    """Only in a home that has a bathroom or no other room, and so is lived in."""
    without_room: str | None = None
    """Only in a home that has no room of this type."""
    at_entrance: bool = False
    """Only in a room with a front door."""


def extra(density: float, *choices: Group, area: float = 0.0, per_area: float | None = None) -> Step:
    """A step for rooms of at least `area` square metres, which gives way to all that came before."""
    return Step(tuple(replace(one, min_area=max(one.min_area, area)) for one in choices), 0, "", density, per_area)

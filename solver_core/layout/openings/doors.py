"""Decides which doors a laid-out storey gets, of what kind and how wide. The door placer then finds their places."""

import math
from collections.abc import Container, Sequence
from dataclasses import replace

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats, rounded
from solver_core.layout.openings.door_placer import (
    FLUSH_JAMB_M,
    JAMB_M,
    DoorPlacer,
    Shell,
    WantedDoor,
    no_place_for_door,
)
from solver_core.layout.openings.given_doors import hang_kept_doors, hang_standing_doors, like
from solver_core.layout.openings.outer_doors import OuterDoors
from solver_core.layout.problem.links import entry_options
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.predecessors import former_entrance, is_entrance_of
from solver_core.layout.problem.problem import Contact, Link, Options, best_option, door_contact
from solver_core.layout.problem.programme import Programme
from solver_core.model.elements import Door
from solver_core.model.vocabulary.needs import Access
from solver_core.parts.roofs.attic import attic_of
from solver_core.runtime.refusal import Obstacle, Refusal

OPENING_SHARE = 0.55
"""An opening between two rooms takes this share of their longest wall."""
NARROWEST_OPENING_M = 1.2
"""An opening between two rooms is at least this wide, if their wall allows it."""
WIDEST_OPENING_M = 3.0
"""No opening is wider than this, but for one that makes two rooms one space."""
ROUND_WALL_DOOR_M = 0.72
"""The entrance is only this wide in a tightly round wall, which a wider one would stand out of."""
CONTACT_SLACK_M = 0.02
"""A room that falls this little short of the wall that an entrance or a shaft asks for still counts as having it."""


def place_doors(
    stage: Stage, programme: Programme, layout: Layout, exits: Sequence[Door] = (), changed: Container[str] = ()
) -> list[Door]:
    """Return the storey's doors in the brief's coordinates. Raises Refusal, naming the rooms, if one has no place.

    The kept doors come first. None is made a second time. The `exits` are further outer doors, and stay as they are.
    The stage's earlier doors stay too, except where they no longer fit in a room that has `changed`.
    """
    storey = _StoreyDoors(stage, programme, layout)
    hang_kept_doors(stage, storey.placer)
    storey.add_given_entrance()
    hang_standing_doors(stage, storey.placer, changed)
    storey.existing = list(storey.placer.doors)
    storey.add_entrance()
    storey.add_shaft_doors()
    for link in stage.connections(programme.links)[0]:
        storey.add_link(link)
    for door in exits:
        storey.placer.keep(door)
    OuterDoors(stage, programme, storey.placer, changed).add_all()
    return storey.placer.doors


class _StoreyDoors:
    def __init__(self, stage: Stage, programme: Programme, layout: Layout) -> None:
        self.stage, self.programme = stage, programme
        self.existing: Sequence[Door] = ()
        self.dimensions = stage.site.brief.dimensions
        self.rooms = {room.name: room for room in programme.rooms}
        shapes = stage.held_shapes | layout | {shaft.name: shaft.shape for shaft in stage.shafts}
        privacy = {name: room.kind.access for name, room in self.rooms.items()}
        shell = Shell(shapes, stage.frame.shape_in(stage.site.outline), stage.frame, self.dimensions, privacy)
        if attic := attic_of(stage.site.brief, stage.site.level):
            shell = replace(shell, headroom=stage.frame.shape_in(attic.standing))
        self.placer = DoorPlacer(shell)
        self.edges = self.placer.edges

    def add_given_entrance(self) -> None:
        """Hang the door that the brief places, unless it is kept or is still where it was."""
        site, doors = self.stage.site, self.placer.doors
        if not site.entrance or any(is_entrance_of(site, door) for door in doors):
            return
        segment = self.stage.frame.points_in(site.entrance)
        options = entry_options(site, self.programme.rooms)
        # The user may have drawn a private room at the front door.
        options |= {name: math.inf for name in site.kept if name not in options}
        name = self._holder(Contact(options, segment[None], 0.5 * math.dist(*segment)), "the entrance")
        earlier = [door for door in self.stage.standing_doors if is_entrance_of(site, door)]
        if any(name in door.rooms for door in earlier):
            return
        self.placer.add_at(name, None, segment, "entrance", choose_hinge=True)
        # The door keeps the brief's own coordinates, which the way through the frame may have rounded.
        ends = sorted(site.entrance, key=lambda end: math.dist(end, doors[-1].segment[0]))
        doors[-1] = doors[-1].model_copy(update={"segment": (rounded(ends[0]), rounded(ends[1]))})
        if self.stage.before and (old := next(iter(earlier), None) or former_entrance(site, self.stage.before.doors)):
            doors[-1] = like(doors[-1], old)

    def add_entrance(self) -> None:
        site = self.stage.site
        if site.is_ground and all(door.kind != "entrance" for door in self.existing):
            lines, width = self.stage.lines(site.doorable), self.dimensions.entrance_width
            options = entry_options(site, self.programme.rooms)
            options |= {name: math.inf for name in site.kept if name not in options and not self.rooms[name].kind.shaft}
            name = self._holder(Contact(options, lines, width + 2 * JAMB_M), "the entrance")
            if self.stage.tightly_round:
                places = self.stage.across_facets(self.placer.free_walls(name, None, lines), ROUND_WALL_DOOR_M)
                if not len(places):
                    raise no_place_for_door(name, None)
                self.placer.add_at(name, None, places[len(places) // 2], "entrance", choose_hinge=True)
                return
            self.placer.add(WantedDoor(name, None, width, "entrance", lines, centred=self.rooms[name].kind.front_room))

    def add_shaft_doors(self) -> None:
        asked = {frozenset(pair) for pair in self.stage.site.storey.open}
        for shaft in self.stage.shafts:
            for contact in replace(self.stage, shafts=(shaft,)).connections(self.programme.links)[1]:
                if any(self._exists(shaft.name, name, contact.lines) for name in contact.rooms):
                    continue
                name = self._holder(contact, f'the door of "{shaft.name}"')
                open_to = frozenset((name, shaft.name)) in asked or self.rooms[name].kind.walk_through
                if not len(shaft.landing):
                    self.placer.add_at(name, shaft.name, contact.lines[0], "opening" if open_to else "door")
                elif open_to:
                    self._add_opening(name, shaft.name, contact.lines)
                else:
                    width = self.dimensions.door_width
                    self.placer.add(WantedDoor(name, shaft.name, width, walls=contact.lines, opens_into=0))

    def add_link(self, link: Link) -> None:
        if any(self._exists(link.room, name) for name in link.others):
            return
        longest = {name: lengths_of(self.placer.free_walls(link.room, name)).max(initial=0) for name in link.others}
        # Where there is furniture already, a door would rather lead to a room in which it displaces none.
        width = self.dimensions.narrow_door_width
        options = {name: cost + self.placer.clutter(link.room, name, width) for name, cost in link.others.items()}
        other = best_option(options, longest, door_contact(self.dimensions) - 0.002)
        if any(link.room in door.rooms and other in door.rooms for door in self.placer.doors):
            return
        kinds = self.rooms[link.room].kind, self.rooms[other].kind
        asked = any(name == link.room and other in others for name, others in self.stage.site.storey.door_choices())
        alike = kinds[0].access == kinds[1].access and kinds[0].walk_through
        alike &= not any(kind.door_width for kind in kinds)
        if kinds[0].shelving and kinds[1].circulation:
            self.placer.open_up(link.room, other, FLUSH_JAMB_M)
        elif self._are_one_space(link.room, other):
            self._add_opening(link.room, other, whole=True)
        elif link.opening or (alike and not asked) or any(kind.shaft for kind in kinds):
            self._add_opening(link.room, other)
        else:
            narrow = any(kind.narrow_door for kind in kinds)
            width = self.dimensions.narrow_door_width if narrow else self.dimensions.door_width
            self.placer.add(
                WantedDoor(
                    link.room, other, max(width, kinds[0].door_width, kinds[1].door_width * kinds[0].circulation)
                )
            )

    def _are_one_space(self, name: str, other: str) -> bool:
        """Tell whether two rooms are open plan, or parts of one hall."""
        first, second, storey = self.rooms[name].kind, self.rooms[other].kind, self.stage.site.storey
        if first.hallway and second.hallway and self.stage.site.use.home:
            return True
        asked = (name, other) in storey.open or (other, name) in storey.open
        return asked and first.access == second.access == Access.SHARED

    def _exists(self, name: str, other: str, along: Floats | None = None) -> bool:
        """Tell whether an existing door joins the two rooms, anywhere or along these lines."""
        return any(
            along is None or shared_lengths(self.stage.frame.points_in(door.segment)[None], along).any()
            for door in self.existing
            if {*door.rooms} == {name, other}
        )

    def _holder(self, contact: Contact, what: str) -> str:
        """Choose which of the contact's rooms gets its door. `what` names that door in a refusal."""
        options: Options = contact.rooms
        lengths = {name: shared_lengths(self.edges[name], contact.lines).max(initial=0) for name in options}
        name = best_option(options, lengths, contact.length - CONTACT_SLACK_M) if options else ""
        if not lengths.get(name):
            listed = " or ".join(f'"{option}"' for option in options) or "a room that may have it"
            raise Refusal(Obstacle.DOOR, f"{what} is not in a wall of {listed}", options)
        return name

    def _add_opening(self, name: str, other: str, walls: Floats | None = None, *, whole: bool = False) -> None:
        longest = lengths_of(self.placer.free_walls(name, other, walls)).max(initial=0)
        ways = self.rooms[name].kind.circulation and self.rooms[other].kind.circulation
        width = min(longest if ways else max(OPENING_SHARE * longest, NARROWEST_OPENING_M), WIDEST_OPENING_M)
        jamb = FLUSH_JAMB_M if ways or whole else JAMB_M
        self.placer.add(WantedDoor(name, other, longest if whole else width, "opening", walls, jamb=jamb))

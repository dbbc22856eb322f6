"""Makes one room of a hall and the corridors that the solver has added to it."""

from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import polygons_of
from solver_core.geometry.welding import welded
from solver_core.layout.openings.finished_storey import placed_room, stitched_to
from solver_core.layout.problem.posing import Stage
from solver_core.model.identity import with_names
from solver_core.model.plan import Storey
from solver_core.validation.check import laid_out_faults

STRAIGHT_M = 1e-4
"""A corner that lies this near to a straight line is dropped."""


def with_halls_joined(stage: Stage, storey: Storey) -> Storey:
    """The search needs plain shapes, so it lays a long hall out in pieces. An earlier plan keeps the rooms it had."""
    site = stage.site
    for door in () if stage.before else storey.doors:
        rooms = sorted((storey.room(name) for name in door.rooms if name), key=storey.rooms.index)
        if len(rooms) < 2 or door.kind != "opening" or not all(room.kind.hallway for room in rooms):
            continue
        first, second = rooms
        if second.name in site.rooms or first.name in site.kept or first.zone != second.zone:
            continue
        parts = polygons_of(welded([first.shape, second.shape]).simplify(STRAIGHT_M))
        others = [room.shape for room in storey.rooms if room not in rooms]
        made = placed_room(Frame.turned(0), first, stitched_to(parts[0], others))
        whole = first.model_copy(update={"polygon": made.polygon, "holes": made.holes})
        left = {
            "rooms": tuple(whole if room is first else room for room in storey.rooms if room is not second),
            "doors": tuple(one for one in storey.doors if {*one.rooms} != {*door.rooms}),
        }
        joined = with_names(storey.model_copy(update=left), {second.name: first.name})
        if len(parts) == 1 and not laid_out_faults(site, joined):
            return with_halls_joined(stage, joined)
    return storey

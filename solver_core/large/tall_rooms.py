"""Places the tall rooms of a large building before any corridor, since several storeys must leave them their floor."""

from collections.abc import Sequence
from dataclasses import replace

from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import rounded
from solver_core.large.anchors import place_anchors
from solver_core.large.circulation.corridors import Block, open_floor
from solver_core.large.circulation.cross_sections import corridor_widths
from solver_core.large.circulation.street_doors import main_door
from solver_core.large.rows.tenants import Tenant, single
from solver_core.large.wings import wings_of
from solver_core.layout.openings.finished_storey import placed_room
from solver_core.layout.problem.posing import Stage
from solver_core.model.plan import Storey
from solver_core.model.site import Site
from solver_core.model.spans import with_voids
from solver_core.runtime.refusal import Obstacle, Refusal

Placed = tuple[tuple[Tenant, Block], ...]


def with_tall_rooms_placed(sites: Sequence[Site], frame: Frame) -> tuple[list[Site], dict[int, Placed]]:
    """Return the sites with their voids kept, and by level the tall rooms with their places. Raises Refusal."""
    result: list[Site] = []
    placed: dict[int, Placed] = {}
    storeys: dict[int, Storey] = {}
    for site in sites:
        stage = Stage(site := with_voids(site, storeys), frame)
        tenants = [single(stage, room, ()) for room in site.rooms.values() if room.span > 1]
        lobby = next((one for one in tenants if one.rooms[0].kind.reception and site.is_ground), None)
        if lobby:
            door = frame.points_in(site.entrance) if site.entrance else main_door(stage)
            stage = Stage(site := site.with_storey(entrance=tuple(map(rounded, frame.points_out(door)))), frame)
            tenants = [replace(one, covers=door) if one is lobby else one for one in tenants]
        if tenants:
            if not (wings := wings_of(open_floor(stage), ())):
                raise Refusal(Obstacle.PLACE, f"{site.label}: its floor is too narrow for {tenants[0].label}")
            blocks = {one.name: one for one in place_anchors(stage, wings, tenants, [], corridor_widths(site)[-1])}
            placed[site.level] = tuple((one, blocks[one.name]) for one in tenants)
            rooms = tuple(placed_room(frame, one.rooms[0], block.shape) for one, block in placed[site.level])
            storeys[site.level] = Storey.model_construct(outline=site.storey.outline, rooms=rooms)
        result.append(site)
    return result, placed

"""Lays a small storey of a large building out like a house, round the stairs and lifts that the others have placed."""

from solver_core.large.storey_job import Framework, StoreyJob
from solver_core.layout.openings.finished_storey import placed_room
from solver_core.layout.problem.posing import Stage
from solver_core.layout.search.building import BuildingSearch
from solver_core.model.plan import Storey
from solver_core.model.site import Site
from solver_core.priors.proposing import with_proposed_rooms
from solver_core.priors.stocking import stocked
from solver_core.runtime.refusal import Obstacle, Refusal

RELAXING = (0.0, 0.1)
"""The search is tried with the range of every target widened by each of these shares of it."""


def lay_out_by_search(job: StoreyJob, search: BuildingSearch, fullness: float) -> tuple[Storey, Framework]:
    """A storey that lists no rooms gets those of a small building of its kind, or fewer by this factor."""
    assert job.given is not None
    site, frame = job.stage.site, job.stage.frame
    shafts = [(room, at[site.level]) for core in job.given.cores for room, at in core.shafts if site.level in at]
    if not site.storey.rooms and site.use.home:
        site = Site(with_proposed_rooms(site.brief, job.random, fullness), site.level)
    elif not site.storey.rooms:
        taken = sum(shaft.shape.area for _, shaft in shafts)
        site = site.with_storey(**dict(stocked(site, fullness, compact=True, shafts_m2=taken)))
    rooms = list(({room.name: room for room, _ in shafts} | site.rooms).values())
    still = {tenant.name: placed_room(frame, tenant.rooms[0], block.shape) for tenant, block in job.tall}
    for relaxed in RELAXING:
        stage = Stage(site, frame, tuple(shaft for _, shaft in shafts), still, firm=not relaxed)
        if storey := search.storey_round(stage, rooms, relaxed):
            return storey, job.given
    raise Refusal(Obstacle.PLACE, "its rooms find no layout round the stairs")

from contextlib import suppress

import numpy as np
import pytest

import solver_core
from solver_core.solids.assembly import assemble
from solver_core.solids.memo import Memo
from tests.random_edits import random_edit
from tests.revisions import furnished_house


def solids(plan, memo=None, **options):
    warnings = []
    storeys = assemble(
        plan, **{"roof": "auto", "open_doors": True, "lights": True} | options, warn=warnings.append, memo=memo
    )
    parts = [part for storey in storeys for part in storey.parts]
    meshes = [(part.mesh.vertices.tobytes(), part.mesh.finishes.tobytes()) for part in parts]
    placed = [(part.name, part.location, part.turn, part.facts, part.looks) for part in parts]
    return meshes, placed, [storey.lamps for storey in storeys], warnings


@pytest.mark.parametrize("seed", [0, 1])
def test_solids_from_a_memo_are_those_of_a_first_build_after_any_edit(seed):
    plan, random, memo = furnished_house(seed), np.random.default_rng(10 + seed), Memo()
    for number in range(16):
        with suppress(solver_core.FloorplanError):
            plan = solver_core.edit(plan, random_edit(plan, random), effort="draft")
        options = {"open_doors": number % 5 > 0, "roof": "flat" if number % 7 else "hipped"}
        assert solids(plan, memo, **options) == solids(plan, **options)


def test_a_door_downstairs_leaves_the_upstairs_and_the_structure_as_they_were_made():
    plan, memo = furnished_house(), Memo()
    one, door = next(pair for pair in solver_core.by_id(plan.storeys[0].doors).items() if "toilet" in pair[1].rooms)
    flipped = solver_core.edit(plan, {"action": "set_door", "id": one, "hinge": 1 - door.hinge})
    before, after = (
        assemble(one, roof="auto", open_doors=True, lights=False, warn=print, memo=memo) for one in (plan, flipped)
    )
    assert [(old.rooms is new.rooms, old.structure is new.structure) for old, new in zip(before, after)] == [
        (False, True),
        (True, True),
    ]

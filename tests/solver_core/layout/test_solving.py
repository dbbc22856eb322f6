import os
import subprocess
import sys
from itertools import combinations
from statistics import fmean

import pytest

from solver_core import InputError, NoPlanError, check, read_brief, solve
from tests.briefs import EXAMPLES, cottage, room, shape, solved


@pytest.mark.parametrize(
    "path", sorted(set(EXAMPLES.glob("*.json")) - {EXAMPLES / "level.json"}), ids=lambda path: path.stem
)
def test_examples_are_solved_without_relaxing(path):
    plan = solve(read_brief(path))
    assert check(plan) == []
    assert "relaxed" not in [note.kind for note in plan.notes]


def test_a_seed_gives_the_same_bytes_in_another_process():
    path = EXAMPLES / "two-storey.json"
    script = "import sys, solver_core as s\n"
    script += "sys.stdout.buffer.write(s.solve(s.read_brief(sys.argv[1]), 7).to_json().encode())"
    outputs = {
        subprocess.run(
            [sys.executable, "-c", script, path],
            env=os.environ | {"PYTHONHASHSEED": salt},
            capture_output=True,
            check=True,
        ).stdout
        for salt in ("1", "2")
    }
    assert outputs == {solve(read_brief(path), 7).to_json().encode()}


def test_other_seeds_move_whole_rooms():
    plans = [solved(cottage(), seed, effort="normal") for seed in (-1, 0, 1, 2, 3)]
    names = ["hall", "living", "kitchen", "bedroom", "bath"]
    kept = [sum((shape(a, name) & shape(b, name)).area for name in names) / 63 for a, b in combinations(plans, 2)]
    assert fmean(kept) < 0.6


def test_more_effort_gives_squarer_rooms_of_truer_size():
    def flaw(plan):
        asked = plan.brief.storeys[0].leaves()
        shapes = [(shape(plan, entry.name), entry.area) for entry in asked if entry.type != "hall"]
        return fmean(abs(one.area / area - 1) + one.length**2 / one.area / 16 for one, area in shapes)

    bent = cottage(outline=[[0, 0], [10, 0], [10, 4], [6, 4], [6, 7.8], [0, 7.8]])
    draft, thorough = (
        fmean(flaw(solved(bent, seed, effort=effort)) for seed in range(4)) for effort in ("draft", "thorough")
    )
    assert thorough < draft


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    solved(cottage(), progress=lambda share, words: shares.append(share))
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)
    assert len(shares) > 2

    def cancel(share, words):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solved(cottage(), progress=cancel)


def test_a_spent_time_limit_is_not_called_infeasible():
    with pytest.raises(NoPlanError, match="time limit"):
        solved(cottage(), time_limit=1e-6)


def test_a_failure_without_proof_says_what_to_try():
    # The two rooms would have to cross each other, which no bounding box shows.
    crossing = {"living": {"covers": [[0, 0], [9, 7]]}, "kitchen": {"covers": [[0, 7], [9, 0]]}}
    with pytest.raises(NoPlanError, match=r"(?s)one may exist.*a plan without the rooms' .covers.*Try another seed"):
        solved(cottage(crossing))


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ({"effort": "thorugh"}, '"thorough"'),
        ({"solver": "scipy"}, '"scip"'),
        ({"time_limit": 0}, "above 0"),
        ({"seed": 0.5}, "whole"),
    ],
)
def test_bad_options(option, words):
    with pytest.raises(InputError, match=words):
        solved(cottage(), **option)


def test_a_floor_cut_in_two_is_named():
    with pytest.raises(NoPlanError, match="cut the floor apart"):
        solved(cottage(fixed=[{"type": "wall", "polygon": [[5.5, 0], [5.7, 0], [5.7, 7], [5.5, 7]]}]))


def test_circulation_takes_the_floor_that_capped_rooms_cannot():
    rooms = [room("hall", area=[3, 5]), room("living", area=[20, 30]), room("bedroom", area=[12, 16])]
    plan = solved(cottage(rooms=rooms, connect=[["hall", "living"], ["hall", "bedroom"]]))
    assert shape(plan, "corridor").area >= 11.9

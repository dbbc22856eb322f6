"""What each drag of the Edit tool proposes: its snapping, its typed values and its dimensions."""

import math

import numpy as np
import pytest

from solver_core import InputError, by_id
from solver_core.model.elements import Piece
from solver_core.parts.wall_runs import wall_at
from solver_core.parts.walls import Walls
from tests.briefs import rectangle
from tests.plans import three_rooms, turned

pytest.importorskip("bpy")

from blender_floorplan.addon.steering.opening_grips import new_opening, opening_grips
from blender_floorplan.addon.steering.piece_grips import new_piece, piece_grips
from blender_floorplan.addon.steering.pulls import Pull
from blender_floorplan.addon.steering.wall_grips import new_wall, swapped, wall_grips

DOOR = "bedroom / living #1"


@pytest.fixture(params=[0, 25])
def turn(request):
    return request.param


@pytest.fixture
def walls(turn):
    return Walls(three_rooms(turn), 0)


@pytest.fixture
def pull(turn):
    return lambda start, end, typed=None: Pull(*map(tuple, turned([start, end], turn)), 0.1, typed)


@pytest.fixture
def near(turn):
    return lambda *points: pytest.approx(np.squeeze(turned(points * 2, turn)[: len(points)]), abs=2e-3)


def lengths(proposal):
    return sorted(round(math.dist(*measure), 2) for measure in proposal.measures)


def test_a_door_slides_in_steps_or_by_a_typed_length_and_shows_its_gaps(walls, pull, near):
    slide, *_ = opening_grips(walls, DOOR, by_id(walls.storey.doors)[DOOR])
    proposal = slide.propose(pull((5, 3.4), (5.1, 2.87)))
    assert np.array(proposal.edit.segment) == near((5, 2.5), (5, 3.3))
    assert lengths(proposal) in ([0.65, 0.8, 2.35], [0.8, 2.35, 3.55])
    assert np.array(slide.propose(pull((5, 3.4), (5, 3.3), 1.25)).edit.segment) == near((5, 1.75), (5, 2.55))


def test_a_door_catches_in_the_middle_of_its_wall_and_goes_to_another(walls, pull, near):
    slide, *_ = opening_grips(walls, DOOR, by_id(walls.storey.doors)[DOOR])
    assert np.mean(slide.propose(pull((5, 3.4), (5, 2.09))).edit.segment, axis=0) == near((5, 2))
    assert np.mean(slide.propose(pull((5, 3.4), (7, 3.9))).edit.segment, axis=0) == near((7, 4))


def test_the_ends_of_a_door_set_its_width_and_its_leaf_its_swing(walls, pull, near):
    _, low, _, leaf = opening_grips(walls, DOOR, by_id(walls.storey.doors)[DOOR])
    assert np.array(low.propose(pull((5, 3), (5, 2.9), 1.15)).edit.segment) == near((5, 2.65), (5, 3.8))
    swings = [leaf.propose(pull((5.8, 3), end)).edit for end in ((5.8, 3), (4.2, 3.9))]
    assert [(edit.hinge, edit.opens_into) for edit in swings] == [(0, 0), (1, 1)]


def test_a_new_window_takes_its_width_from_a_drag_and_needs_an_outer_wall(walls, pull):
    widths = [
        math.dist(*new_opening(walls, "window", pull((6, 7.1), end)).edit.segment) for end in ((6, 7.1), (7.83, 7))
    ]
    assert widths == pytest.approx([1.2, 1.8], abs=1e-3)
    with pytest.raises(InputError, match="outer wall"):
        new_opening(walls, "window", pull((5, 2), (5, 2)))


def test_a_wall_moves_square_to_itself_and_shows_the_widths_on_both_sides(walls, pull, near):
    start = pull((7, 4), (7, 4)).start
    (grip,) = wall_grips(walls, start, wall_at(walls.storey, start))
    proposal = grip.propose(pull((7, 4), (7.7, 3.47)))
    assert np.array(proposal.edit.end) == near((7, 3.5)) and lengths(proposal) == [0.5, 3.3, 3.3]


def test_a_drawn_wall_is_squared_and_takes_a_typed_width(walls, pull, near):
    proposal = new_wall(walls, pull((0.5, 5), (4, 5.3), 1.5))
    assert np.mean(proposal.edit.segment, axis=0) == near((2.5, 5.3)) and lengths(proposal) == [1.5, 5.1]
    edit = swapped(walls, pull((7, 1), (7, 6))).edit
    assert (edit.first, edit.second) == ("bedroom", "study")


def test_a_piece_catches_at_a_wall_turns_in_round_steps_and_grows_on_one_side(walls, pull, near, turn):
    desk = Piece(room="study", kind="desk", polygon=turned(rectangle(1.2, 0.6, 6, 5), turn), facing=180 - turn)
    move, rotate, _, right, _ = piece_grips(walls, "desk", desk)
    assert np.array(move.propose(pull((6.6, 5.3), (6.63, 6.5))).edit.centre) == near((6.6, 6.545))
    assert rotate.propose(pull((6.6, 4.6), (7.4, 5.25))).edit.facing == pytest.approx(90 - turn)
    wider = right.propose(pull((7.2, 5.3), (7.62, 5.3))).edit
    assert wider.size[0] == pytest.approx(1.6) and np.array(wider.centre) == near((6.8, 5.3))


def test_a_new_piece_stands_with_its_back_to_the_nearest_wall(walls, pull, turn):
    proposal = new_piece(walls, "armchair", pull((0.7, 3), (0.7, 3)))
    assert proposal.edit.facing == pytest.approx(90 - turn, abs=0.02) and len(proposal.measures) == 3

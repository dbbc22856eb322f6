"""Existing shells: house rules, bearing walls, corridors, wings and duplexes."""

import math

import numpy as np
import pytest
from shapely import LineString, Polygon, affinity, box

from solver_core import Brief, InfeasibleError, Plan, check
from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of
from solver_core.validation.house_rules import rule_notes
from tests.briefs import cottage, door_between, length_on, rectangle, room, shape, shared_wall, solved, sound_plan

DUCT = {"type": "duct", "polygon": rectangle(0.5, 0.5, 8.5, 3.2)}


def given_way(plan):
    return {(note.room, note.text.split('" ', 1)[1]) for note in rule_notes(plan)}


@pytest.mark.parametrize(
    ("storey", "rules", "expected"),
    [
        ({}, {"window": {"kitchen": "possible"}}, ("kitchen", "has no window.")),
        ({"fixed": [DUCT]}, {"duct": None}, ("bath", "is away from a duct.")),
        (
            {"outdoor": [{"type": "garden", "polygon": rectangle(4, 7, 9)}]},
            {"large_outdoor": 40},
            ("living", "does not reach the garden."),
        ),
        (
            {"fixed": [{"type": "wall", "polygon": rectangle(2, 0.2, 0, 5)}]},
            {"bearing_walls": False},
            ("living", "has a bearing wall standing in it."),
        ),
        (
            {"windows": [[[0, 2], [0, 2.7]], [[9, 4], [9, 6]]]},
            {"glazing": 0},
            ("living", "has glazing below 8% of its floor."),
        ),
        (
            {"windows": [[[0, 2], [0, 4]], [[9, 4], [9, 6]], [[3.7, 0], [4.3, 0]]]},
            {"window": None},
            ("hall", "takes a window that it does not need."),
        ),
    ],
)
def test_a_rule_that_gives_way_is_noted_unless_switched_off(storey, rules, expected):
    data = sound_plan()
    data["storeys"][0]["windows"] = []
    assert expected in given_way(Plan.model_validate(data | {"brief": cottage(**storey)}))
    assert expected not in given_way(Plan.model_validate(data | {"brief": cottage(**storey) | {"rules": rules}}))


def test_the_default_rules_shape_the_plan():
    rooms = [
        room("hall"),
        room("living", area=26),
        room("kitchen", area=10),
        room("bedroom", area=14),
        room("toilet", count=2),
    ]
    terrace = {"type": "terrace", "polygon": rectangle(3, 4, -3, 3)}
    plan = solved(cottage(rooms=rooms, outdoor=[terrace]), effort="normal")
    assert door_between(plan, "hall", None).kind == "entrance"
    assert door_between(plan, "living", None).kind == "door"
    assert shared_wall(plan, "kitchen", "living") > 0.6
    assert shared_wall(plan, "toilet 1", "toilet 2") < 0.6


def test_a_changed_rule_moves_the_front_door():
    plan = solved(cottage() | {"rules": {"front_door": {"hall": "forbidden", "kitchen": "required"}}}, effort="normal")
    assert door_between(plan, "kitchen", None).kind == "entrance"


def test_what_the_brief_states_beats_a_default():
    plan = solved(cottage(apart=[["kitchen", "living"]]))
    assert shared_wall(plan, "kitchen", "living") < 0.05


def test_partitions_run_along_a_bearing_wall_and_doors_avoid_it():
    wall = rectangle(0.25, 3.2, 5.2, 3.8)
    plan = solved(cottage(fixed=[{"type": "wall", "polygon": wall}]), effort="normal")
    sides = [
        next(entry.name for entry in plan.storeys[0].rooms if entry.shape.contains(box(x, 5.4, x + 0.01, 5.41)))
        for x in (5, 5.6)
    ]
    assert sides[0] != sides[1]
    assert all((LineString(door.segment) & Polygon(wall).buffer(0.02)).length < 0.1 for door in plan.storeys[0].doors)


def test_a_corridor_spares_the_windows_and_stops_at_its_last_door():
    windows = [[[x, 5], [x + 1.4, 5]] for x in (1.5, 6.6, 9.9, 13.4)]
    rooms = [room("living", area=25), room("bedroom", area=12.3, count=3), room("bathroom", area=5.5)]
    plan = solved(
        {
            "storeys": [
                {"outline": rectangle(15.6, 5), "entrance": [[0, 1], [0, 2]], "windows": windows, "rooms": rooms}
            ]
        },
        effort="normal",
    )
    (way,) = [entry for entry in plan.storeys[0].rooms if entry.kind.circulation]
    assert all(length_on(plan, way.name, window) < 0.1 for window in windows)
    last_door = max(x for door in plan.storeys[0].doors_of(way.name) for x, _ in door.segment)
    assert way.shape.bounds[2] < last_door + 1.5


def test_rooms_in_a_wing_stand_square_to_its_facade():
    wing = affinity.rotate(box(7, 0, 18, 5.5), 30, origin=(9, 0))
    outline = (box(0, 0, 9, 7) | (wing & box(0, 0, 30, 30))).simplify(0.01)
    rooms = [
        room("living", area=38, covers=[[1, 1]]),
        room("kitchen", area=12),
        room("bedroom", count=3, area=14),
        room("bathroom", area=7),
        room("hall"),
    ]
    plan = solved({"storeys": [{"outline": outline.exterior.coords[:-1], "rooms": rooms}]}, effort="thorough")
    tip = max(plan.storeys[0].rooms, key=lambda entry: entry.shape.centroid.x)
    edges = boundary_segments([tip.shape])[0]
    dx, dy = directions_of(edges[lengths_of(edges) > 0.5]).T
    assert all(abs(math.remainder(angle - 30, 90)) < 1 for angle in np.degrees(np.arctan2(dy, dx)))
    assert check(plan) == []


def duplex(**more):
    rooms = [
        room("living", area=28),
        room("kitchen", area=10),
        room("toilet"),
        room("bedroom", count=3, area=12),
        room("bath", "bathroom"),
    ]
    return {
        "storeys": [{"outline": rectangle(8, 7)}, {"outline": rectangle(8, 7)}],
        "rooms": rooms,
        "open": [["living", "kitchen"]],
    } | more


def test_one_room_list_is_shared_among_the_storeys():
    plan = solved(duplex())
    below, above = ({entry.name for entry in storey.rooms if not entry.kind.circulation} for storey in plan.storeys)
    assert (below, above) == ({"living", "kitchen", "toilet"}, {"bedroom 1", "bedroom 2", "bedroom 3", "bath"})
    assert door_between(plan, "living", "kitchen").kind == "opening"
    assert [note.storey for note in plan.notes if note.kind == "assigned"] == [0, 1]


def test_a_duplex_is_planned_round_a_given_stair():
    data = duplex()
    data["rooms"].append(room("stairs", covers=[[0.3, 3], [1.5, 3]]))
    assert shape(solved(data), "stairs", 1).covers(LineString([[0.33, 3], [1.47, 3]]))


def test_a_room_list_that_no_sharing_fits_is_refuted():
    with pytest.raises(InfeasibleError, match="cannot be shared among the storeys"):
        solved(duplex(rooms=[room("living", area=[60, 70]), room("kitchen")]))


def test_an_unknown_type_in_the_rules_is_named():
    with pytest.raises(ValueError, match='Did you mean "toilet"'):
        Brief.model_validate(cottage() | {"rules": {"window": {"toilett": "possible"}}})

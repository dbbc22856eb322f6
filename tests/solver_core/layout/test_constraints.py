"""Each wish of a brief shows in the plan, measured here without the validator."""

import math

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, Polygon

from solver_core.parts.walls import Walls
from tests.briefs import cottage, door_between, length_on, rectangle, room, shape, shared_wall, solved

WEST, EAST, NORTH = [[0, 0], [0, 7]], [[9, 0], [9, 7]], [[0, 7], [9, 7]]


def test_rooms_tile_the_outline_and_meet_their_targets():
    plan = solved(cottage(), effort="normal")
    shapes = [entry.shape for entry in plan.storeys[0].rooms]
    assert sum(one.area for one in shapes) == pytest.approx(63, abs=0.01)
    assert (shapely.union_all(shapes) ^ shapely.box(0, 0, 9, 7)).area < 0.01
    errors = [
        shape(plan, name).area / area - 1
        for name, area in {"living": 25, "kitchen": 10, "bedroom": 15, "bath": 6}.items()
    ]
    assert np.abs(errors).mean() < 0.05
    assert {note.kind for note in plan.notes} <= {"rule"}


def test_hard_ranges_hold():
    wishes = {
        "kitchen": {"area": [11, 11.5]},
        "bedroom": {"width": [3, 3.2]},
        "living": {"depth": [4.5, 5]},
        "bath": {"aspect": [2, 2.4]},
    }
    plan = solved(cottage(wishes))
    sizes = {name: np.ptp(shape(plan, name).exterior.coords, axis=0) for name in wishes}
    assert 10.99 <= shape(plan, "kitchen").area <= 11.51
    assert 2.99 <= sizes["bedroom"][0] <= 3.21
    assert 4.49 <= sizes["living"][1] <= 5.01
    assert 1.98 <= max(sizes["bath"]) / min(sizes["bath"]) <= 2.42


@pytest.mark.parametrize("size", [[2, 5], [5, 2]])
def test_a_target_size_turns_the_room(size):
    plan = solved(cottage({"kitchen": {"size": size}}), effort="normal")
    width, depth = np.ptp(shape(plan, "kitchen").exterior.coords, axis=0)
    assert (width > depth) == (size[0] > size[1])


@pytest.mark.parametrize("point", [[0.5, 0.5], [8.5, 6.5], [0.5, 6.5]])
def test_covers_and_near_move_a_room(point):
    assert shape(solved(cottage({"bath": {"covers": [point]}})), "bath").intersects(Point(point))
    assert (
        shape(solved(cottage({"bedroom": {"near": point}}), effort="normal"), "bedroom").centroid.distance(Point(point))
        < 2.8
    )


@pytest.mark.parametrize(
    ("wish", "north", "edge"),
    [({"edges": [3]}, 0, WEST), ({"edges": [1]}, 0, EAST), ({"facing": ["W"]}, 0, WEST), ({"facing": ["N"]}, 90, EAST)],
)
def test_edges_and_compass_directions(wish, north, edge):
    assert length_on(solved(cottage({"bedroom": wish}) | {"north": north}), "bedroom", edge) >= 0.9


def test_doors_openings_and_rooms_kept_apart():
    plan = solved(
        cottage(
            connect=[["bath", ["bedroom", "kitchen"]], ["hall", "living"]],
            open=[["kitchen", "living"]],
            apart=[["bedroom", "kitchen"]],
        )
    )
    assert door_between(plan, "bath", "bedroom") or door_between(plan, "bath", "kitchen")
    assert door_between(plan, "hall", "living").kind == "door"
    assert door_between(plan, "kitchen", "living").kind == "opening"
    assert shared_wall(plan, "bedroom", "kitchen") < 0.05


def test_party_walls_take_no_window_and_daylit_rooms_get_one():
    plan = solved(cottage({"kitchen": {"daylight": True}, "bath": {"daylight": False}}, party_walls=[WEST, EAST]))
    windows = plan.storeys[0].windows
    assert (
        {"living", "bedroom", "kitchen"}
        <= {window.room for window in windows}
        <= {"living", "bedroom", "kitchen", "hall"}
    )
    assert all(window.segment[0][1] == window.segment[1][1] for window in windows)
    glass = {
        name: sum(math.dist(*w.segment) * (w.head - w.sill) for w in windows if w.room == name)
        for name in ("living", "bedroom")
    }
    assert glass["living"] > glass["bedroom"] > 0.08 * shape(plan, "bedroom").area


def test_existing_windows_stay_whole():
    windows = [[[1, 7], [3, 7]], [[6, 7], [8, 7]], [[0, 1], [0, 2.5]]]
    plan = solved(cottage(windows=windows))
    assert [[list(end) for end in window.segment] for window in plan.storeys[0].windows] == windows
    assert all(
        length_on(plan, w.room, w.segment) == pytest.approx(math.dist(*w.segment), abs=0.06)
        for w in plan.storeys[0].windows
    )


def test_rooms_flow_round_obstacles_and_reach_ducts():
    duct = rectangle(0.6, 0.6, 8.4, 3)
    plan = solved(
        cottage(
            {"bath": {"duct": True}},
            fixed=[{"type": "duct", "polygon": duct}, {"type": "pillar", "polygon": rectangle(0.3, 0.3, 3, 4)}],
        )
    )
    assert shape(plan, "bath").distance(Polygon(duct)) < 0.01
    assert sum(entry.shape.area for entry in plan.storeys[0].rooms) == pytest.approx(63, abs=0.01)
    assert not any(LineString(door.segment).intersects(Polygon(duct).buffer(-0.01)) for door in plan.storeys[0].doors)


def test_a_courtyard_stays_open():
    rooms = [
        room("living", area=34),
        room("kitchen", area=14),
        room("bedroom", area=16, count=2),
        room("bathroom", area=8),
    ]
    plan = solved({"storeys": [{"outline": rectangle(11, 10), "holes": [rectangle(3, 3, 4, 3.5)], "rooms": rooms}]})
    covered = shapely.union_all([entry.shape for entry in plan.storeys[0].rooms])
    assert (covered ^ Polygon(rectangle(11, 10), [rectangle(3, 3, 4, 3.5)])).area < 0.01


def test_a_room_becomes_a_union_of_rectangles_where_it_must():
    plan = solved(cottage({"living": {"covers": [[0.3, 0.3], [0.3, 6.7], [6, 6.7]]}}))
    assert shape(plan, "living").area < 0.8 * shape(plan, "living").envelope.area


def test_without_doors_in_the_brief_a_hall_is_added_and_no_way_crosses_a_bedroom():
    rooms = [room("living"), room("kitchen"), room("bedroom", count=3), room("bathroom")]
    plan = solved({"storeys": [{"outline": rectangle(11, 8.5), "rooms": rooms}]}, effort="normal")
    storey = plan.storeys[0]
    assert [(note.kind, note.room) for note in plan.notes] == [("added", "hall")]
    assert door_between(plan, "hall", None).kind == "entrance"
    for name in "bedroom 1", "bedroom 2", "bedroom 3", "bathroom":
        (door,) = storey.doors_of(name)
        assert set(door.rooms) & {"hall", "living"}


def test_doors_swing_inside_their_room_from_near_a_corner():
    plan = solved(cottage(), effort="normal")
    walls = Walls(plan, 0)
    for name in "bedroom", "bath":
        (door,) = plan.storeys[0].doors_of(name)
        (leaf,) = walls.leaves(door)
        assert door.rooms[door.opens_into] == name
        assert shape(plan, name).covers(leaf.sweep)
        corners = shapely.multipoints([point for side in door.rooms for point in plan.storeys[0].room(side).polygon])
        assert corners.distance(LineString(door.segment)) < 0.3


def test_a_balcony_gets_a_door():
    plan = solved(cottage(outdoor=[{"type": "balcony", "polygon": rectangle(5, 1.5, 2, 7)}]))
    (door,) = [door for door in plan.storeys[0].doors if door.kind == "door" and None in door.rooms]
    assert LineString([(2, 7), (7, 7)]).covers(LineString(door.segment))


@pytest.mark.parametrize("outline", [rectangle(7.5, 5.6), rectangle(14, 10)])
def test_targets_that_do_not_fit_are_relaxed_and_reported(outline):
    plan = solved(cottage(outline=outline))
    (note,) = [note for note in plan.notes if (note.kind, note.room) == ("relaxed", "living")]
    assert f"from 25 to {shape(plan, 'living').area:.1f} m²" in note.text


def test_a_bare_outline_becomes_a_home():
    plan = solved({"storeys": [{"outline": rectangle(10, 8)}]})
    assert {"living", "kitchen", "bathroom", "bedroom"} <= {entry.type for entry in plan.storeys[0].rooms}
    assert [note.kind for note in plan.notes if note.kind != "rule"] == ["proposed"]


def test_rooms_carry_their_zone():
    annex = {"name": "annex", "rooms": [room("guest", "bedroom", 14), room("shower", "bathroom", 5)]}
    plan = solved(cottage(rooms=[room("hall"), room("living", area=26), room("kitchen", area=10), annex]))
    assert {entry.name for entry in plan.storeys[0].rooms if entry.zone == "annex"} == {"guest", "shower"}


def test_a_round_house_has_its_door_and_windows_in_the_curved_wall():
    outline = Point(0, 0).buffer(5.2, quad_segs=40)
    rooms = [
        room("living", area=36),
        room("kitchen", area=12),
        room("bedroom", area=14, count=2),
        room("bathroom", area=7),
    ]
    plan = solved({"storeys": [{"outline": outline.exterior.coords[:-1], "rooms": rooms}]})
    storey = plan.storeys[0]
    assert (shapely.union_all([entry.shape for entry in storey.rooms]) ^ outline).area < 0.05
    openings = [*storey.windows, *(door for door in storey.doors if door.kind == "entrance")]
    assert all(outline.boundary.buffer(0.03).covers(LineString(opening.segment)) for opening in openings)

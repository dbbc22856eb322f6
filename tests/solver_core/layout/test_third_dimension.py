from functools import cache

import numpy as np
import pytest
import shapely
from shapely import LineString

import solver_core
from solver_core import Brief, InputError, check, furnish, read_brief, to_svg
from solver_core.model.reading import parse
from solver_core.parts.flights import fit_flight
from solver_core.parts.headroom import Headroom
from solver_core.parts.walls import Walls
from tests.briefs import EXAMPLES, cottage, rectangle, room, shape, solved, two_storeys
from tests.revisions import changed, missing_from, reopened, updated


@cache
def house(seed=0):
    """A basement, a ground storey with a living room of two storeys, and an attic."""
    return furnish(solver_core.solve(read_brief(EXAMPLES / "three-levels.json"), seed), seed)


def with_basement(**storey):
    data = cottage(outline=rectangle(10, 8))
    return {"ground": 1, "storeys": [{"outline": rectangle(10, 8)} | storey, *data["storeys"]]}


def test_a_basement_is_reached_by_the_stairs_alone_and_has_no_windows():
    plan = solved(with_basement())
    cellar, ground = plan.storeys
    assert check(plan) == [] and not cellar.windows and all(None not in door.rooms for door in cellar.doors)
    assert cellar.room("stairs").polygon == ground.room("stairs").polygon
    assert not any(one.kind.daylight for one in cellar.rooms)
    assert [plan.brief.elevation_of(level) for level in range(2)] == [-2.8, 0]


def test_a_basement_has_the_windows_that_are_asked_for():
    plan = solved(with_basement(rooms=[room("workshop", daylight=True), room("gym"), room("cellar")]))
    assert check(plan) == [] and {window.room for window in plan.storeys[0].windows} == {"workshop"}


@pytest.mark.parametrize(("height", "door", "head"), [(2.2, 1.9, 1.85), (2.8, 2.04, 2.15), (6, 2.04, 3.2)])
def test_doors_and_windows_follow_the_height_of_their_storey(height, door, head):
    plan = furnish(solved(cottage(height=height)))
    assert check(plan) == [] and plan.brief.dimensions_at(0).door_height == door
    assert {window.head for window in plan.storeys[0].windows} == {head}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (cottage() | {"ground": 1}, "ground: there is no storey 1"),
        (cottage({"living": {"span": 2}}), '"living" rises through 2 storeys'),
        (with_basement(attic=True), "only the top storey"),
        (two_storeys(room("stairs", span=2)), "span"),
    ],
)
def test_storeys_that_cannot_be_are_refused(data, words):
    with pytest.raises(InputError, match=words):
        parse(Brief, data, "brief.json")


@pytest.mark.parametrize("seed", range(3))
def test_a_tall_room_has_a_void_over_it_that_cuts_no_room(seed):
    plan = house(seed)
    attic = plan.storeys[2]
    assert check(plan) == [] and shape(plan, "Living room void", 2).equals(shape(plan, "Living room", 1))
    assert not attic.doors_of("Living room void")
    assert all(piece.room != "Living room void" for piece in attic.furniture)
    assert "open to below" in to_svg(plan)


def test_public_rooms_look_into_a_void_and_private_ones_have_a_wall():
    void = {"type": "void", "polygon": rectangle(3, 3, 0, 0)}
    kept = {"landing": rectangle(2, 8, 3), "bedroom": rectangle(3, 5, 0, 3)}
    data = two_storeys()
    data["storeys"][1] |= {
        "fixed": [void],
        "rooms": [room("landing"), room("bedroom"), room("bath", "bathroom")],
        "keep": {"rooms": [{"name": name, "polygon": polygon} for name, polygon in kept.items()]},
    }
    plan = solved(data)
    (well,) = Walls(plan, 1).wells
    assert check(plan) == [] and "landing" in well.galleries and "bedroom" not in well.galleries


def test_the_validator_misses_a_void_that_has_gone():
    plan = house()
    attic = plan.storeys[2]
    rooms = tuple(one.model_copy(update={"type": "storage"}) if one.kind.void else one for one in attic.rooms)
    floored = plan.model_copy(update={"storeys": (*plan.storeys[:2], attic.model_copy(update={"rooms": rooms}))})
    assert any("Living room" in fault.text for fault in check(floored))


@pytest.mark.parametrize("seed", range(3))
def test_an_attic_has_headroom_over_its_doors_stairs_and_furniture(seed):
    plan = house(seed)
    attic, room_over = plan.storeys[2], Headroom(Walls(plan, 2))
    assert not room_over.lower_than(1.5).is_empty
    assert all(room_over.over(LineString(door.segment)) >= 2.04 for door in attic.doors)
    assert room_over.over(shape(plan, "stairs", 2).buffer(-0.2)) >= 2.03
    assert attic.furniture
    for piece in attic.furniture:
        assert room_over.over(shapely.Polygon(piece.polygon)) >= piece.elevation + piece.height - 0.01


def test_a_landing_along_the_eaves_gets_a_dormer():
    kept = {"landing": rectangle(9, 1.2), "bedroom": rectangle(3, 6.8, 0, 1.2), "study": rectangle(3.5, 6.8, 5.5, 1.2)}
    kept |= {"stairs": rectangle(2.5, 4, 3, 1.2), "bathroom": rectangle(2.5, 2.8, 3, 5.2)}
    data = two_storeys()
    data["storeys"][1] |= {
        "attic": True,
        "rooms": [room(name) for name in kept],
        "keep": {"rooms": [{"name": name, "polygon": polygon} for name, polygon in kept.items()]},
    }
    assert Headroom(Walls(solved(data), 1)).over(LineString([(1, 0.7), (8, 0.7)])) >= 1.9


def test_a_spiral_is_built_where_it_is_asked_for_or_nothing_else_fits():
    asked = solved(two_storeys(room("stairs", stair="spiral")))
    tower = solved({"storeys": [{"outline": rectangle(4, 4), "rooms": [room(kind)]} for kind in ("living", "study")]})
    for plan in asked, tower:
        assert check(plan) == [] and fit_flight(plan, 0, "stairs").shape == "spiral"


def test_solving_again_from_the_plan_changes_nothing():
    plan = reopened(house())
    assert updated(plan).storeys == plan.storeys


def test_the_void_follows_when_its_room_is_renamed_or_resized():
    plan = house()
    renamed = solver_core.edit(plan, {"action": "set_room", "storey": 1, "room": "Living room", "name": "Great hall"})
    assert check(renamed) == [] and shape(renamed, "Great hall void", 2).equals(shape(plan, "Living room", 1))
    assert not changed(plan, renamed, "doors", 2)
    data = plan.brief.stated()
    data["storeys"][1]["rooms"][0]["area"] = 26
    smaller = updated(plan, Brief.model_validate(data))
    assert check(smaller) == [] and shape(smaller, "Living room", 1).area < shape(plan, "Living room", 1).area - 3
    assert shape(smaller, "Living room void", 2).equals(shape(smaller, "Living room", 1))


def test_the_void_follows_a_wall_that_is_moved_under_it():
    plan = house()
    living = shape(plan, "Living room", 1)
    inner = living.exterior - plan.storeys[1].polygon.exterior.buffer(0.01) - shape(plan, "stairs", 1).buffer(0.3)
    start = np.array(max(shapely.get_parts(inner), key=lambda line: line.length).interpolate(0.6).coords[0])
    step = min(
        ([0.2, 0], [-0.2, 0], [0, 0.2], [0, -0.2]),
        key=lambda way: -living.buffer(-0.1).contains(shapely.Point(start + way)),
    )
    move = {"action": "move_wall", "storey": 1, "start": start.tolist(), "end": (start + step).tolist()}
    after = solver_core.edit(plan, move)
    assert check(after) == [] and list(missing_from(after)) == []
    assert shape(after, "Living room", 1).area < living.area
    assert shape(after, "Living room void", 2).equals(shape(after, "Living room", 1))


def test_a_basement_is_added_under_a_plan_and_leaves_its_entrance():
    plan = solved(two_storeys())
    after = solver_core.edit(plan, {"action": "add_storey", "basement": True}, effort="draft")
    assert check(after) == [] and after.brief.ground == 1 and not after.storeys[0].windows
    assert [one.polygon for one in after.storeys[2].rooms] == [one.polygon for one in plan.storeys[1].rooms]
    assert [any(door.kind == "entrance" for door in storey.doors) for storey in after.storeys] == [False, True, False]

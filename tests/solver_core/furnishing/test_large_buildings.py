from collections import Counter

import pytest
import shapely

import solver_core
from solver_core.model.elements import Piece
from solver_core.model.plan import Marker
from solver_core.parts.walls import Walls
from solver_core.validation.furniture import furniture_faults
from tests.large_plans import hotel, row_of, supermarket


def furnished(plan):
    plan = solver_core.furnish(plan)
    assert (plan.notes, list(furniture_faults(plan, 0))) == ((), [])
    return plan


def models_in(plan, room):
    return Counter(piece.model for piece in plan.storeys[0].furniture if piece.room == room)


def layout_of(plan, room):
    """What is the same for a room however it is moved, turned or mirrored."""
    door = shapely.LineString(plan.storeys[0].doors_of(room)[0].segment)
    pieces = [piece for piece in plan.storeys[0].furniture if piece.room == room]
    return [piece.model for piece in pieces], [shapely.Polygon(piece.polygon).distance(door) for piece in pieces]


def test_rooms_of_one_shape_are_furnished_alike_on_both_sides_of_a_corridor():
    plan = furnished(row_of(["office"] * 8))
    models, distances = layout_of(plan, "office 2")
    assert "desk" in models
    for other in "office 3", "office 6", "office 7":
        assert layout_of(plan, other) == (models, pytest.approx(distances, abs=0.001))


@pytest.mark.parametrize("degrees", [13, 148])
def test_furniture_that_is_carried_over_in_a_turned_building_keeps_the_rules(degrees):
    plan = furnished(hotel(bays=5, degrees=degrees))
    assert all(models_in(plan, f"room {number} bed")["double_bed"] for number in (2, 3, 4, 5, 7, 8, 9, 10))


def test_a_room_whose_door_swings_another_way_is_no_twin():
    plan = row_of(["storage"] * 8, pitch=3.2, depth=2)
    doors = [door.model_copy(update={"opens_into": int("storage 2" in door.rooms)}) for door in plan.storeys[0].doors]
    furnished(plan.model_copy(update={"storeys": (plan.storeys[0].model_copy(update={"doors": tuple(doors)}),)}))


def test_a_hotel_room_has_no_kitchen_or_washer():
    plan = furnished(hotel())
    kinds = {piece.kind for piece in plan.storeys[0].furniture}
    assert {"bed", "desk", "toilet", "basin"} <= kinds
    assert not kinds & {"sink", "stove", "washer"}


def test_a_large_shared_toilet_has_rows_of_cubicles_and_basins():
    models = models_in(furnished(row_of(["toilet"] * 4, pitch=5)), "toilet 2")
    assert models["toilet_cubicle"] >= 3
    assert models["basin"] >= 2


def test_nothing_tall_stands_in_a_shop_front():
    plan = furnished(row_of(["shop"] * 4, "mall", 6, 6))
    glass = shapely.MultiLineString([front.segment for front in Walls(plan, 0).shop_fronts])
    tall = [shapely.Polygon(piece.polygon) for piece in plan.storeys[0].furniture if piece.height > 1.2]
    assert len(tall) > 12
    assert not shapely.dwithin(tall, glass, 0.24).any()


def test_a_checkout_has_tills_with_wide_ways_between_and_shelf_rooms_are_left_to_the_builder():
    plan = furnished(supermarket())
    tills = [shapely.Polygon(piece.polygon) for piece in plan.storeys[0].furniture if piece.kind == "checkout"]
    assert len(tills) >= 2
    trolley = (plan.storeys[0].room("checkout").shape - shapely.union_all(tills)).buffer(-0.5)
    assert any(all(part.distance(shapely.Point(5, y)) < 0.6 for y in (0, 7)) for part in shapely.get_parts(trolley))
    assert {piece.room for piece in plan.storeys[0].furniture} == {"checkout", "store"}


def test_furniture_that_stops_the_player_but_not_a_person_is_a_fault():
    def faults(**dimensions):
        plan = row_of(["office"] * 4, **dimensions)
        crate = Piece(room="west", kind="crate", polygon=((2.5, 5.1), (3, 5.1), (3, 6.25), (2.5, 6.25)))
        storey = plan.storeys[0].model_copy(update={"furniture": (crate,)})
        return [text for _, text in furniture_faults(plan.model_copy(update={"storeys": (storey,)}), 0)]

    assert faults() == []
    assert faults(player={"radius": 0.35}) == [
        'In "west", furniture leaves the player no way 0.9 m wide to every door.'
    ]


def test_a_marker_stays_clear_and_a_room_with_a_dressing_stays_empty():
    plan = row_of(["meeting"] * 8)
    (storey,) = plan.storeys
    rooms = [
        room.model_copy(update={"dressing": "Crypt"}) if room.name == "meeting 1" else room for room in storey.rooms
    ]
    key = Marker(kind="key", room="meeting 3", point=(10, 2.5), name="red")
    storey = storey.model_copy(update={"rooms": tuple(rooms), "markers": (key,)})
    pieces = solver_core.furnish(plan.model_copy(update={"storeys": (storey,)})).storeys[0].furniture
    solid = shapely.union_all([shapely.Polygon(piece.polygon) for piece in pieces if piece.blocks])
    assert {piece.room for piece in pieces} == {f"meeting {number}" for number in range(2, 9)}
    assert solid.distance(shapely.Point(6, 2.5)) < 0.4 < solid.distance(shapely.Point(key.point))

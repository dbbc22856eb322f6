import pytest
import shapely

from solver_core.model.elements import Piece
from solver_core.parts.walls import Walls
from solver_core.solids.assembly import assemble
from solver_core.solids.finishes import Finish
from solver_core.solids.shelving import shelving_of
from tests.large_plans import hotel, row_of, supermarket
from tests.solver_core.solids.inspection import faults_of, is_inside, solids_of, triangles_of
from tests.solver_core.solids.sample_plans import house


def mall(degrees=0.0):
    return row_of(["shop"] * 4, "mall", 6, 6, degrees)


def is_wall(plan):
    walls = triangles_of(next(mesh for part, mesh in solids_of(plan) if part.kind == "wall"))
    return lambda *point: is_inside(walls, point)


@pytest.mark.parametrize("degrees", [0, 23])
@pytest.mark.parametrize("make", [supermarket, mall, hotel])
def test_large_buildings_are_closed_solids_without_coincident_faces(make, degrees):
    assert faults_of(solids_of(make(degrees=degrees), roof="auto")) == []


@pytest.mark.parametrize("degrees", [0, 23, 61])
def test_a_supermarket_has_walls_only_round_its_outline_and_its_store(degrees):
    walls = Walls(supermarket(degrees), 0)
    assert len(walls.solid.interiors) == 2


def test_no_lintel_crosses_the_sales_floor_or_a_corridor_of_two_pieces():
    in_shop, in_office = is_wall(supermarket()), is_wall(row_of(["office"] * 4))
    assert not any(in_shop(x, y, 2.4) for x, y in ((5, 7), (2.5, 9), (4, 12), (4.5, 9), (5, 9)))
    assert in_shop(12.5, 7, 2.4)
    assert (in_office(4, 6, 2.4), in_office(4, 5.07, 1), in_office(4, 3, 1)) == (False, False, True)


def test_a_house_has_no_lintel_between_the_parts_of_its_corridor():
    assert not is_wall(row_of(["bedroom"] * 4, "dwelling"))(4, 6, 2.4)


def test_two_rooms_of_a_sales_floor_that_have_a_door_keep_their_wall():
    plan = supermarket()
    (storey,) = plan.storeys
    door = storey.doors[1].model_copy(update={"kind": "door", "segment": ((4, 7), (5, 7))})
    storey = storey.model_copy(update={"doors": (storey.doors[0], door, *storey.doors[2:])})
    inside = is_wall(plan.model_copy(update={"storeys": (storey,)}))
    assert (inside(2, 7, 1), inside(4.5, 7, 1), inside(2.5, 9, 1)) == (True, False, False)


def test_shelving_fills_each_shelf_room_and_faces_its_aisles():
    walls = Walls(supermarket(), 0)
    pieces = list(shelving_of(walls))
    for name, kind, facings in ("shelf 0", "shop_shelf", {90}), ("shelf 2", "gondola", {90, 270}):
        own = [piece for piece in pieces if piece.room == name]
        assert {piece.kind for piece in own} == {kind}
        assert {piece.facing for piece in own} <= facings
        covered = shapely.union_all([shapely.Polygon(piece.polygon) for piece in own])
        assert walls.net[name].covers(covered)
        assert covered.area > 0.9 * walls.net[name].area


def test_a_shelf_room_that_the_plan_furnishes_gets_no_shelving():
    plan = supermarket()
    chiller = Piece(room="shelf 2", kind="chiller", polygon=((4.1, 10), (4.8, 10), (4.8, 11.2), (4.1, 11.2)))
    plan = plan.model_copy(update={"storeys": (plan.storeys[0].model_copy(update={"furniture": (chiller,)}),)})
    assert {piece.room for piece in shelving_of(Walls(plan, 0))} == {"shelf 0", "shelf 4", "shelf 6"}


def test_a_shop_shows_glass_to_the_walkway_and_a_wall_to_its_neighbour():
    solids = solids_of(mall())
    fronts = [(part, mesh) for part, mesh in solids if part.name.startswith("Shop front")]
    assert sorted(part.facts["room"] for part, _ in fronts) == [f"shop {number}" for number in range(1, 5)]
    assert all({Finish.GLASS, Finish.SHOP_SIGN} <= set(mesh.finishes) for _, mesh in fronts)
    inside = is_wall(mall())
    assert (inside(4, 6, 1), inside(4, 6, 2.4), inside(6, 3, 1)) == (False, True, True)


@pytest.mark.parametrize("outline_at", ["outer", "centre", "inner"])
def test_walls_between_hotel_rooms_are_party_walls_and_the_corridor_keeps_its_width(outline_at):
    net = Walls(hotel(party_wall=0.3, outline_at=outline_at), 0).net
    assert net["room 2 bed"].distance(net["room 3 bed"]) == pytest.approx(0.3)
    assert net["room 2 bed"].distance(net["room 2 bath"]) == pytest.approx(0.1)
    assert net["east"].bounds[3] - net["east"].bounds[1] == pytest.approx(1.9)
    assert net["room 2 bed"].bounds[1] == pytest.approx({"outer": 0.3, "centre": 0.15, "inner": 0}[outline_at])


def test_a_lift_has_one_car_at_the_foot_of_its_shaft():
    (car,) = (mesh for part, mesh in solids_of(hotel(3)) if part.kind == "lift_car")
    assert shapely.box(0, 9, 4, 16).contains(shapely.MultiPoint(car.vertices[:, :2]))
    assert (car.vertices[:, 2].min(), is_inside(triangles_of(car), (0.8, 9.145, 1))) == (0, False)


@pytest.mark.parametrize(("plan", "finish"), [(hotel(), Finish.FLAT_ROOF), (house(storeys=1), Finish.PITCHED_ROOF)])
def test_the_usual_roof_is_pitched_on_a_house_only(plan, finish):
    (roof,) = (mesh for part, mesh in solids_of(plan, roof="auto") if part.kind == "roof")
    assert set(roof.finishes) & {Finish.FLAT_ROOF, Finish.PITCHED_ROOF} == {finish}


def test_equal_storeys_share_their_rooms_and_keep_their_own_stairs_and_roof():
    storeys = assemble(hotel(8), roof="flat", open_doors=True, lights=True, warn=pytest.fail)
    assert [storey.like for storey in storeys] == [0] + [1] * 7
    assert len({id(storey.rooms) for storey in storeys}) == 2
    kinds = [{part.kind for part in storey.parts} for storey in storeys]
    assert [("stairs" in own, "roof" in own) for own in kinds] == [(True, False)] * 7 + [(False, True)]


def test_a_doorway_that_is_too_narrow_for_the_player_is_reported():
    warnings = []
    solids_of(hotel(player={"radius": 0.35}), warn=warnings.append)
    assert len(warnings) == 4
    assert 'of "room 2 bath" and "room 2 hall" is 0.80 m wide' in warnings[0]

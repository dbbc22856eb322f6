"""Everything here is read from the plan alone."""

import json
from collections import Counter

import networkx as nx
import pytest
import shapely
from shapely import LineString, Point, affinity

from solver_core import InfeasibleError, InputError, LevelSpec, Plan, check, furnish, solve_level, to_svg
from solver_core.model.reading import parse
from tests.specs import box, example, fan, level

L_SHAPE = {"name": "gallery", "shape": ["##..", "##..", "####", "####"], "count": 2}
SQUARE, DOMINO = {"name": "room", "size": [2, 2]}, {"name": "cell", "size": [1, 2]}


def solved(data, seed=0):
    plan = solve_level(parse(LevelSpec, data, "level"), seed, effort="draft")
    return parse(Plan, json.loads(plan.to_json()), "plan")


def ways_of(plan):
    ways = nx.MultiGraph()
    for at, storey in enumerate(plan.storeys):
        ways.add_nodes_from(((at, room.name), {"room": room}) for room in storey.rooms)
        for door in (door for door in storey.doors if None not in door.rooms):
            ways.add_edge(*((at, name) for name in door.rooms), lock=door.lock)
        stairs = [room.name for room in storey.rooms if room.type == "stairs" and (at - 1, room.name) in ways]
        ways.add_edges_from((((at - 1, name), (at, name)) for name in stairs), lock=None)
    return ways


def markers_of(plan, kind):
    found = {}
    for at, storey in enumerate(plan.storeys):
        for marker in (marker for marker in storey.markers if marker.kind == kind):
            assert marker.name not in found and storey.room(marker.room).shape.contains(Point(marker.point))
            found[marker.name] = at, marker.room
    return found


def assert_topology(plan, topology):
    ways, start, goal = ways_of(plan), markers_of(plan, "spawn")[None], markers_of(plan, "goal")[None]
    degrees = dict(ways.degree)
    assert nx.is_connected(ways) and start != goal
    assert (start[0], goal[0]) == (0, len(plan.storeys) - 1)
    if topology == "branching":
        assert nx.is_tree(ways)
    else:
        assert degrees == dict.fromkeys(ways, 2) | dict.fromkeys((start, goal) * (topology == "linear"), 1)


def assert_keys_come_first(plan, locks):
    """Played through: with the keys so far, exactly the next one is in reach, and the goal only with all."""
    ways, keys, held = ways_of(plan), markers_of(plan, "key"), []
    assert set(keys) == set(locks) == {lock for *_, lock in ways.edges(data="lock") if lock}
    (entered,) = [door.rooms[0] for door in plan.storeys[0].doors if door.kind == "entrance"]
    for due in [*locks, None]:
        passable = nx.Graph((first, second) for first, second, lock in ways.edges(data="lock") if lock in (None, *held))
        passable.add_nodes_from(ways)
        reached = nx.node_connected_component(passable, markers_of(plan, "spawn")[None])
        assert [name for name in locks if keys[name] in reached and name not in held] == [due] * bool(due)
        assert (markers_of(plan, "goal")[None] in reached) == (due is None) and (0, entered) in reached
        held.append(due)
    assert reached == set(ways)


@pytest.mark.parametrize("topology", ["linear", "branching", "circular"])
def test_topology_counts_and_the_order_of_keys_hold_for_every_seed(topology):
    data, layouts = level(topology=topology, locks=["red", "green", "blue"]), set()
    for seed in range(12):
        plan = solved(data, seed)
        (storey,) = plan.storeys
        assert check(plan) == []
        assert_topology(plan, topology)
        assert_keys_come_first(plan, data["locks"])
        counts = Counter(room.type for room in storey.rooms)
        assert counts["boss"] == 1 and 1 <= counts["supplies"] <= 3
        sizes = {template["name"]: sorted(4 * side for side in template["size"]) for template in data["templates"]}
        for room in storey.rooms:
            left, bottom, right, top = room.shape.bounds
            assert sorted((right - left, top - bottom)) == sizes[room.type] and len(room.polygon) == 4
        start, goal = markers_of(plan, "spawn")[None], markers_of(plan, "goal")[None]
        assert storey.room(start[1]).shape.covers(Point(2, 2)) and storey.room(goal[1]).shape.covers(Point(38, 38))
        assert (0, "boss 1") in (goal, *ways_of(plan)[goal])
        assert topology == "circular" or (0, "boss 1") in nx.shortest_path(ways_of(plan), start, goal)
        layouts.add(frozenset(room.polygon for room in storey.rooms))
    assert len(layouts) == 12


@pytest.mark.parametrize(("topology", "storeys"), [("linear", 3), ("branching", 2), ("circular", 2), ("circular", 3)])
def test_stairs_carry_the_way_over_several_storeys(topology, storeys):
    templates = [SQUARE, DOMINO, {"name": "boss", "size": [3, 2], "count": 1}]
    data = level(
        outline=box(32, 24), end=[30, 22], templates=templates, topology=topology, storeys=storeys, locks=["a", "b"]
    )
    for seed in range(2):
        plan = solved(data, seed)
        assert check(plan) == []
        assert_topology(plan, topology)
        assert_keys_come_first(plan, data["locks"])
        assert sum(room.type == "boss" for storey in plan.storeys for room in storey.rooms) == 1


def test_a_loop_takes_in_hundreds_of_rooms():
    plan = solved({"outline": box(56, 56), "topology": "circular", "templates": [{"name": "cell", "size": [1, 1]}]})
    assert len(plan.storeys[0].rooms) == 14 * 14
    assert_topology(plan, "circular")


def test_a_seed_gives_the_same_bytes():
    assert solved(example("level.json"), 3).to_json() == solved(example("level.json"), 3).to_json()


def test_roles_place_the_start_and_end_rooms():
    templates = [SQUARE, DOMINO, {"name": "start", "size": [1, 2]}, {"name": "vault", "size": [2, 3], "role": "end"}]
    plan = solved(level(templates=[*templates, {"name": "boss", "size": [4, 4], "count": [1, 1]}]))
    assert (markers_of(plan, "spawn")[None], markers_of(plan, "goal")[None]) == ((0, "start 1"), (0, "vault 1"))
    assert list(ways_of(plan)[0, "vault 1"]) == [(0, "boss 1")]
    assert Counter(room.type for room in plan.storeys[0].rooms if room.type in ("start", "vault")).total() == 2


def test_a_dressed_l_is_turned_with_its_room_and_never_mirrored():
    drawn = shapely.Polygon([(0, 0), (12, 0), (12, 4), (4, 4), (4, 8), (0, 8)])
    templates = [DOMINO, {"name": "nook", "shape": ["#..", "###"], "count": 8, "dressing": "Nook props"}]
    for turned in 0, 30:
        outline = list(affinity.rotate(shapely.box(0, 0, 32, 32), turned).exterior.coords)[:-1]
        rooms = solved({"outline": [list(corner) for corner in outline], "templates": templates}).storeys[0].rooms
        nooks = [room for room in rooms if room.dressing == "Nook props"]
        assert len(nooks) == 8 and len({room.turn for room in nooks}) > 1
        for room in nooks:
            shape, (x, y) = affinity.rotate(drawn, room.turn), room.shape.centroid.coords[0]
            assert (affinity.translate(shape, x - shape.centroid.x, y - shape.centroid.y) ^ room.shape).area < 0.05


def test_a_slanted_outline_with_an_obstacle_is_tiled_to_its_walls():
    outline, well = [[0, 0], [50, 5], [62, 38], [30, 57], [-6, 40]], box(9, 9, 20, 20)
    data = level(outline=outline, obstacles=[well], end=[30, 50], templates=[*level()["templates"], L_SHAPE])
    plan = solved(data)
    covered = shapely.union_all([room.shape for room in plan.storeys[0].rooms])
    assert check(plan) == [] and (covered ^ shapely.Polygon(outline, [well])).area < 0.1
    assert_topology(plan, "branching")


def test_templates_bend_with_the_users_own_mesh():
    plan = solved({"mesh": fan(12, 4, 4), "topology": "circular", "templates": [SQUARE, DOMINO], "locks": ["a"]})
    assert check(plan) == []
    assert_topology(plan, "circular")
    assert_keys_come_first(plan, ["a"])


@pytest.mark.parametrize("topology", ["branching", "linear"])
def test_a_route_meets_a_door_in_every_wall_that_it_crosses(topology):
    route = LineString([(2, 2), (2, 18), (22, 18)])
    (storey,) = solved(level(topology=topology, routes=[[list(point) for point in route.coords]])).storeys
    walls = shapely.union_all([room.shape.boundary for room in storey.rooms])
    doors = shapely.MultiLineString([door.segment for door in storey.doors])
    assert len(crossings := shapely.get_parts(route & walls)) > 1 and all(doors.dwithin(at, 0.01) for at in crossings)


def test_doors_suit_the_player_and_known_types_are_lit_furnished_and_drawn():
    templates = [{"name": "bedroom", "size": [1, 1], "count": 2}, DOMINO]
    plan = solved(
        {"outline": box(16, 16), "templates": templates, "locks": ["gold"], "dimensions": {"player": {"radius": 0.6}}}
    )
    assert min(LineString(door.segment).length for door in plan.storeys[0].doors) > 1.2
    furnished = furnish(plan, 0, density=0)
    beds = [piece.room for piece in furnished.storeys[0].furniture if piece.kind == "bed"]
    assert check(furnished) == [] and sorted(beds) == sorted(room.name for room in plan.storeys[0].rooms)
    assert all(f'class="{name}"' in to_svg(plan) for name in ("spawn", "key", "goal", "lock", "way"))


T_SHAPE = [[0, 0], [40, 0], [40, 8], [24, 8], [24, 32], [16, 32], [16, 8], [0, 8]]
CORNERS_OFF = [[4, 0], [32, 0], [32, 28], [28, 28], [28, 32], [0, 32], [0, 4], [4, 4]]


@pytest.mark.parametrize(
    ("outline", "templates", "more", "words"),
    [
        (box(20, 20), [SQUARE], {}, "adds up to the 25 cells"),
        (box(16, 16), [SQUARE | {"count": 5}], {}, 'at least 20 cells, but there are 16. Lower the count of "room"'),
        (box(16, 16), [SQUARE | {"count": [1, 3]}], {}, "at most 12 of the 16 cells"),
        (box(16, 16), [SQUARE, {"name": "hall", "size": [5, 1], "count": 1}], {}, '"hall" .* fits nowhere'),
        ([[0, 0], [24, 0], [24, 4], [16, 4], [16, 16], [0, 16]], [SQUARE], {}, r"over the cell at \(18, 2\)"),
        (CORNERS_OFF, [DOMINO], {}, "32 cells of one colour and 30 of the other"),
        (box(16, 20), [SQUARE], {}, "cannot tile the outline"),
        (box(40, 40), [{"name": "bar", "size": [1, 4]}], {}, "cannot tile the outline"),
        (box(16, 8), [SQUARE], {"topology": "circular"}, "A loop needs 3 rooms"),
        (box(16, 16), [SQUARE], {"locks": list("abcd")}, "4 locks need 5 rooms"),
        (box(16, 16), [SQUARE], {"start": [1, 1], "end": [2, 2]}, "in the same cell"),
        (box(48, 48), [SQUARE], {"topology": "linear"}, "alternate like the squares of a chessboard"),
        (box(40, 40), [SQUARE], {"topology": "circular"}, "alternate like the squares of a chessboard"),
        (T_SHAPE, level()["templates"][:2], {"topology": "circular"}, "only one room wide"),
        (T_SHAPE, level()["templates"][:2], {"topology": "linear"}, "only one room wide"),
        (box(3, 3), [DOMINO], {"cell": 0.5, "storeys": 2}, "Stairs need"),
    ],
)
def test_what_cannot_be_made_is_refused_with_its_reason(outline, templates, more, words):
    with pytest.raises(InfeasibleError, match=words):
        solved({"outline": outline, "templates": templates} | more)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"topology": "linaer"}, 'Did you mean "linear"'),
        ({"start": [90, 2]}, r"start: \(90, 2\) lies outside"),
        ({"cell": 0.01}, "Use a larger cell"),
        ({"outline": None}, 'an "outline" or a "mesh"'),
        ({"version": 2}, "Upgrade Floorplan"),
        ({"locks": ["a", "a"]}, 'two are named "a"'),
        ({"obstacles": [box(4, 50, 18, -5)]}, "2 separate parts"),
        ({"templates": [{"name": "a"}]}, r'templates\[0\]: "a" needs a "size" or a "shape"'),
        ({"templates": [{"name": "a", "shape": ["#.", ".#"]}]}, "one piece"),
        ({"templates": [{"name": "a", "shape": ["x"]}]}, '"x" is neither'),
        ({"templates": [SQUARE | {"count": [3, 1]}]}, r"write \[least, most\]"),
        ({"templates": [{"name": "stairs", "size": [1, 1]}]}, "take no template"),
        ({"outline": None, "mesh": {"points": box(40, 40), "faces": [[0, 1, 2], [0, 2, 3]]}}, "need quads"),
        ({"outline": None, "mesh": {"points": box(40, 40), "faces": [[0, 1, 2, 4]]}}, "there is no point 4"),
        (
            {"outline": None, "mesh": {"points": box(20, 40) + box(20, 40, 20), "faces": [[0, 1, 2, 3], [4, 5, 6, 7]]}},
            "Merge",
        ),
    ],
)
def test_a_bad_spec_is_explained(changes, words):
    with pytest.raises(InputError, match=words):
        solved(level(**changes))

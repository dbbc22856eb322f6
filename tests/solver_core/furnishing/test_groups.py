"""What each type of room gets, and how the pieces stand to each other."""

import math
from collections import Counter

import numpy as np
import pytest
import shapely
from floorplan_assets.catalogue import MODELS

from solver_core.furnishing import furnish
from solver_core.parts.walls import Walls
from solver_core.validation.furniture import furniture_faults

SHAPES = pytest.mark.parametrize("shape", [{}, {"turn": 33}, {"slant": 0.9, "turn": -110}], ids=str)


def pieces(plan, kind, room=None):
    return [piece for piece in plan.storeys[0].furniture if piece.kind == kind and room in (None, piece.room)]


def footprint(piece):
    return shapely.Polygon(piece.polygon)


def middle(piece):
    return np.mean(piece.polygon, axis=0)


def ahead(piece):
    return np.array([math.sin(math.radians(piece.facing)), math.cos(math.radians(piece.facing))])


def has_its_back_to_a_wall(plan, piece):
    back = shapely.points(sorted(piece.polygon, key=lambda corner: ahead(piece) @ corner)[:2])
    return shapely.distance(Walls(plan, 0).net[piece.room].boundary, back).max() < 0.01


@SHAPES
def test_the_bed_has_its_head_to_a_wall_and_a_nightstand_on_each_side(one_room, shape):
    plan = furnish(one_room("bedroom", 4.4, 4.2, **shape))
    (bed,), nightstands = pieces(plan, "bed"), pieces(plan, "nightstand")
    assert has_its_back_to_a_wall(plan, bed)
    assert all(footprint(bed).distance(footprint(one)) < 0.05 for one in nightstands)
    sideways = ahead(bed)[::-1] * (1, -1)
    assert sorted(np.sign((middle(one) - middle(bed)) @ sideways) for one in nightstands) == [-1, 1]
    assert pieces(plan, "wardrobe")


def test_a_small_bedroom_gets_a_single_bed(one_room):
    (bed,) = pieces(furnish(one_room("bedroom", 2.2, 3.4)), "bed")
    assert bed.model == "single_bed"


@SHAPES
def test_the_sofa_faces_the_tv_across_a_table(one_room, shape):
    plan = furnish(one_room("living", 6, 5, **shape))
    (sofa,), (tv,), (table,), (stand,) = (pieces(plan, kind) for kind in ("sofa", "tv", "coffee_table", "tv_stand"))
    view = middle(tv) - middle(sofa)
    assert view / np.linalg.norm(view) == pytest.approx(ahead(sofa), abs=0.01)
    assert ahead(tv) == pytest.approx(-ahead(sofa))
    assert footprint(table).intersects(shapely.LineString([middle(sofa), middle(tv)]))
    assert tv.elevation == stand.height
    assert footprint(stand).contains(footprint(tv))


@SHAPES
def test_chairs_stand_at_the_dining_table_and_face_it(one_room, shape):
    plan = furnish(one_room("dining", 4.6, 4.2, **shape))
    (table,), chairs = pieces(plan, "table"), pieces(plan, "chair")
    assert len(chairs) == 6
    assert all(footprint(table).contains(shapely.Point(middle(chair) + 0.4 * ahead(chair))) for chair in chairs)


@SHAPES
@pytest.mark.parametrize("size", [(2.2, 4.2), (3, 3), (5, 4.5)])
def test_the_kitchen_is_one_unbroken_run_with_the_fridge_at_its_end(one_room, size, shape):
    plan = furnish(one_room("kitchen", *size, **shape))
    (sink,), (stove,), (fridge,) = (pieces(plan, kind) for kind in ("sink", "stove", "fridge"))
    worktop = [sink, stove, *pieces(plan, "counter"), *pieces(plan, "dishwasher")]
    assert len(worktop) >= 4
    for units in worktop, [*worktop, fridge]:
        assert shapely.union_all([footprint(unit).buffer(0.005) for unit in units]).geom_type == "Polygon"
    assert all(has_its_back_to_a_wall(plan, unit) for unit in (*worktop, fridge))
    (hood,) = pieces(plan, "hood")
    assert footprint(stove).contains(footprint(hood).centroid)


def test_a_kitchen_too_short_for_one_wall_turns_the_corner(one_room):
    plan = furnish(one_room("kitchen", 3, 3))
    facings = {round(unit.facing) % 180 for kind in ("sink", "stove", "fridge") for unit in pieces(plan, kind)}
    assert facings == {0, 90}


@pytest.mark.parametrize(
    ("room", "size", "building", "least"),
    [
        ("bathroom", (2.6, 3), "dwelling", {"toilet": 1, "basin": 1, "bathtub": 1, "mirror": 1}),
        ("toilet", (1.5, 2.4), "dwelling", {"toilet": 1, "basin": 1}),
        ("study", (3, 3), "dwelling", {"desk": 1, "office_chair": 1, "bookcase": 1}),
        ("laundry", (2.5, 3), "dwelling", {"washer": 1, "dryer": 1}),
        ("wardrobe", (2.5, 3), "dwelling", {"wardrobe": 2}),
        ("storage", (2.5, 3), "dwelling", {"rack": 2}),
        ("garage", (4, 7), "dwelling", {"car": 1}),
        ("hall", (3, 3), "dwelling", {"shoe_cabinet": 1, "coat_stand": 1}),
        ("office", (4, 4), "office", {"desk": 1, "computer": 1}),
        ("open_office", (12, 9), "office", {"desk": 12, "office_chair": 12, "printer": 1}),
        ("meeting", (6.5, 4.5), "office", {"table": 1, "office_chair": 12, "whiteboard": 1}),
        ("lobby", (7, 5), "office", {"reception_desk": 1, "sofa": 1}),
        ("lobby", (14, 8), "supermarket", {"checkout": 3}),
        ("shop", (7, 10), "mall", {"checkout": 1, "shop_shelf": 6, "gondola": 3}),
    ],
)
def test_each_type_of_room_gets_what_it_is_for(one_room, room, size, building, least):
    plan = furnish(one_room(room, *size, building=building))
    assert Counter(piece.kind for piece in plan.storeys[0].furniture) >= Counter(least)
    assert not list(furniture_faults(plan, 0))


@pytest.mark.parametrize("room", ["stairs", "lift", "arena"])
def test_shafts_and_unknown_rooms_stay_empty(one_room, room):
    plan = furnish(one_room(room, 4, 4))
    assert not plan.storeys[0].furniture
    assert not plan.notes


def test_the_living_room_takes_the_dining_table_only_when_there_is_no_dining_room(flat, rooms_plan):
    assert pieces(furnish(flat), "table", "living")
    doors = [(["living", None], [[0.4, 0], [1.4, 0]]), (["dining", "living"], [[6, 3], [6, 3.8]])]
    plan = furnish(rooms_plan({"living": (0, 0, 6, 5), "dining": (6, 0, 10, 5)}, doors))
    assert [table.room for table in pieces(plan, "table")] == ["dining"]


def test_a_studio_sleeps_and_cooks_in_its_living_room(rooms_plan):
    doors = [(["living", None], [[5, 0], [6, 0]]), (["bathroom", "living"], [[7, 0.5], [7, 1.3]])]
    plan = furnish(rooms_plan({"living": (0, 0, 7, 5.5), "bathroom": (7, 0, 9, 5.5)}, doors))
    assert all(pieces(plan, kind, "living") for kind in ("bed", "sofa", "sink", "stove", "fridge"))


def test_groups_close_up_round_pieces_of_other_sizes(one_room):
    sizes = {"double_bed": (2.0, 2.3, 0.7), "nightstand": (0.6, 0.45, 0.65)}
    plan = furnish(one_room("bedroom", 5, 5), sizes=sizes)
    (bed,) = pieces(plan, "bed")
    assert footprint(bed).area == pytest.approx(2.0 * 2.3)
    assert [round(footprint(bed).distance(footprint(one)), 2) for one in pieces(plan, "nightstand")] == [0.03, 0.03]
    assert {lamp.elevation for lamp in pieces(plan, "table_lamp")} == {0.65}


def test_an_essential_too_large_for_the_room_takes_its_catalogue_size(one_room):
    huge = {"toilet": (3, 3, 1), "compact_toilet": (3, 3, 1)}
    (toilet,) = pieces(furnish(one_room("toilet", 1.5, 2.4), sizes=huge), "toilet")
    assert toilet.height == MODELS["toilet"].size[2]

"""Random outlines and programmes give a valid plan or a named failure, wherever and however they are drawn."""

import shapely
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from shapely import affinity

from solver_core import InfeasibleError, NoPlanError, check
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from tests.briefs import cottage, room, solved

SEEDED = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
EXTRA_TYPES = ["bedroom", "study", "toilet", "storage", "dining", "hall", "laundry"]


def metres(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda centimetres: centimetres / 100)


@st.composite
def outlines(draw):
    width, depth = draw(metres(6, 13)), draw(metres(6, 11))
    outline = shapely.box(0, 0, width, depth)
    for x, y in draw(
        st.lists(
            st.sampled_from([(0, 0), (width, 0), (width, depth), (0, depth), (width / 2, depth)]),
            unique=True,
            max_size=3,
        )
    ):
        a, b = draw(metres(0.05, width / 5)), draw(metres(0.05, depth / 3))
        square, chamfer = (
            shapely.box(x - a, y - b, x + a, y + b),
            shapely.Polygon([(x - a, y), (x, y - b), (x + a, y), (x, y + b)]),
        )
        outline -= draw(st.sampled_from([square, chamfer]))
    assume(isinstance(outline, shapely.Polygon))
    return affinity.skew(outline, draw(st.sampled_from([0, 0, 0.2, 12])))


@st.composite
def placements(draw):
    """A function that turns, mirrors and moves points, and whether to wind the outline the other way."""
    angle, mirror = draw(metres(0, 360)), draw(st.sampled_from([1, -1]))
    x, y = draw(st.sampled_from([(0, 0), (-35.5, 12.25), (385_000.5, 6_672_000.25)]))

    def place(points):
        line = affinity.rotate(affinity.scale(shapely.LineString(points), mirror, origin=(0, 0)), angle, origin=(0, 0))
        return [list(point) for point in affinity.translate(line, x, y).coords]

    return place, draw(st.booleans())


@st.composite
def briefs(draw):
    outline, (place, reverse) = draw(outlines()), draw(placements())
    kinds = [
        "living",
        "kitchen",
        "bathroom",
        *draw(st.lists(st.sampled_from(EXTRA_TYPES), max_size=int(outline.area / 18))),
    ]
    scale = draw(metres(0.7, 1.2)) * outline.area / sum(ROOM_TYPES[kind].usual_area for kind in kinds)
    rooms = []
    for number, kind in enumerate(kinds):
        area = scale * ROOM_TYPES[kind].usual_area
        wish = draw(st.sampled_from([{}, {}, {}, {"facing": ["S", "W"]}, {"aspect": [1, 2]}, {"edges": [0, 1]}]))
        rooms.append(
            room(f"{kind} {number}", kind, draw(st.sampled_from([area, None, [0.8 * area, 1.4 * area]])), **wish)
        )
    pairs = st.lists(
        st.lists(st.sampled_from([entry["name"] for entry in rooms]), min_size=2, max_size=2, unique=True), max_size=1
    )
    corners = place(outline.exterior.coords[:-1])[:: -1 if reverse else 1]
    return {"storeys": [{"outline": corners, "rooms": rooms, "connect": draw(pairs), "apart": draw(pairs)}]}


def assert_tiled(plan):
    outline, shapes = plan.storeys[0].polygon, [entry.shape for entry in plan.storeys[0].rooms]
    assert check(plan) == []
    assert (shapely.union_all(shapes) ^ outline).area < 0.05
    assert abs(sum(one.area for one in shapes) - outline.area) < 0.05


def test_a_random_brief_gives_a_valid_plan_or_a_named_failure():
    found = []

    @settings(SEEDED, max_examples=40)
    @given(briefs(), st.integers(0, 1000))
    def solve_one(data, seed):
        try:
            assert_tiled(solved(data, seed))
            found.append(True)
        except InfeasibleError as error:
            assert error.requirements
            assert str(error).startswith("storey 1: ")
        except NoPlanError as error:
            assert "Try another seed" in str(error)
            found.append(False)

    solve_one()
    assert sum(found) >= 0.85 * len(found) > 20


@settings(SEEDED, max_examples=25)
@given(placements(), st.integers(0, 1000))
def test_a_solvable_brief_stays_solvable_when_moved_turned_mirrored_or_rewound(placement, seed):
    place, reverse = placement
    outline = place([(0, 0), (8, 0), (10, 2), (10, 7), (3, 7), (3, 6), (0, 6)])[:: -1 if reverse else 1]
    data = cottage(
        {"bath": {"covers": place([(0.5, 0.5), (1, 0.5)])}},
        outline=outline,
        entrance=place([(4, 0), (5, 0)]),
        party_walls=[place([(0, 0), (0, 6)])],
    )
    plan = solved(data, seed)
    assert_tiled(plan)
    assert not [note for note in plan.notes if note.kind == "relaxed"]

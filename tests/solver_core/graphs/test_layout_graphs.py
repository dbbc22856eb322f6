"""Extraction, libraries, retrieval and transfer."""

import json

import numpy as np
import pytest
from shapely import Point, Polygon, affinity

from solver_core import Brief, InputError, Plan, solve
from solver_core.graphs.graph import graphs_of
from solver_core.graphs.library import add_to_library, graphs_in, read_library
from solver_core.graphs.retrieval import Index, turning_function
from solver_core.graphs.suggesting import index_of, suggested
from solver_core.layout.problem.likeness import plan_distance
from solver_core.model.site import Site
from tests.briefs import cottage, rectangle, room, rplan_pixels, shape, solved, sound_plan, two_storeys

ELL = [[0, 0], [11, 0], [11, 5], [6, 5], [6, 9], [0, 9]]
(COTTAGE,) = graphs_of(Plan.model_validate(sound_plan()), "cottage")


def bare(outline, **more):
    return Brief.model_validate({"storeys": [{"outline": outline, **more}]})


def test_a_graph_has_types_cells_sizes_and_typed_relations():
    assert [(node.type, node.cell) for node in COTTAGE.nodes[:3]] == [
        ("hall", (2, 1)),
        ("living", (1, 2)),
        ("kitchen", (2, 3)),
    ]
    assert COTTAGE.nodes[1].size == pytest.approx(0.4)
    edges = {edge.nodes: (edge.relation, edge.way) for edge in COTTAGE.edges}
    assert edges[0, 2] == ("below", "wall")
    assert edges[0, 3] == ("left", "door")
    assert edges[1, 2] == ("left below", "opening")
    assert (1, 3) not in edges


def test_each_storey_gives_a_graph_with_its_role():
    assert [graph.role for graph in graphs_of(solved(two_storeys()), "house")] == ["ground", "upper"]


def test_the_turning_function_ignores_place_size_and_angle_but_not_the_door():
    outline, door = Polygon(ELL), Point(2.03, 0)
    moved = [affinity.rotate(affinity.scale(one, 2, 2, origin=(1, 1)), 70, origin=(5, 5)) for one in (outline, door)]
    usual = turning_function(outline, np.array(door.coords[0]))
    assert turning_function(moved[0], np.array(moved[1].coords[0])) == pytest.approx(usual, abs=1e-6)
    assert np.abs(turning_function(outline, np.array([6, 7])) - usual).mean() > 0.2


def test_a_graph_is_found_for_its_own_outline_turned_and_is_turned_to_match():
    turned = bare([[0, 0], [0, 9], [-7, 9], [-7, 0]], entrance=[[0, 4], [0, 5]])
    brief, (match,) = suggested(turned, Index.of([*index_of().graphs, COTTAGE]))
    assert (match.graph.name, match.quarters) == ("cottage", 1)
    assert brief.storeys[0].rooms[1].near == (-3.5, 1.8)
    assert ("living", "kitchen") in brief.storeys[0].open


def test_counts_positions_and_adjacencies_filter_the_matches():
    rooms = [room("living"), room("kitchen", near=[1, 8]), room("bedroom", count=2), room("bathroom")]
    site = Site(bare(ELL, entrance=[[5, 0], [6, 0]], rooms=rooms, open=[["kitchen", "living"]]), 0)
    match = index_of().matches(site)[0]
    assert match.exact
    assert sum(node.type == "bedroom" for node in match.graph.nodes) == 2
    kitchen = next(entry for entry in match.graph.picture(match.quarters).storeys[0].rooms if entry.type == "kitchen")
    middle = match.graph.picture(match.quarters).storeys[0].polygon.envelope.centroid
    assert kitchen.shape.centroid.x < middle.x
    assert kitchen.shape.centroid.y > middle.y


def test_nodes_that_fall_outside_move_onto_the_floor():
    brief, _ = suggested(
        bare([[0, 0], [12, 0], [12, 3.4], [6.5, 3.4], [6.5, 8], [0, 8]], entrance=[[5, 0], [6, 0]]), Index.of([COTTAGE])
    )
    assert all(brief.storeys[0].polygon.contains(Point(entry.near)) for entry in brief.storeys[0].rooms)


def test_listed_rooms_only_gain_places():
    brief, _ = suggested(Brief.model_validate(cottage({"bath": {"near": [1, 1]}})), Index.of([COTTAGE]))
    assert [(entry.name, entry.area, entry.near) for entry in brief.storeys[0].rooms[1::3]] == [
        ("living", 25, (1.8, 3.5)),
        ("bath", 6, (1, 1)),
    ]


@pytest.mark.parametrize("guidance", ["near", "network"])
def test_the_plan_follows_the_graph_and_a_small_edit_changes_little(guidance):
    brief, _ = suggested(bare(rectangle(9.6, 7.3), entrance=[[4.2, 0], [5.2, 0]]), Index.of([COTTAGE]))
    plan = solve(brief := brief.model_copy(update={"guidance": guidance}))
    assert all(shape(plan, entry.name).distance(Point(entry.near)) < 0.5 for entry in brief.storeys[0].rooms)
    data = brief.stated()
    data["storeys"][0]["rooms"][2]["near"][0] += 0.4
    assert plan_distance(plan, solve(Brief.model_validate(data), start=plan)) < 0.15


def test_the_shipped_library_lays_out_two_storeys():
    brief, matches = suggested(Brief.model_validate({"storeys": [{"outline": rectangle(9.5, 8)}] * 2}), index_of())
    assert [match.graph.role for match in matches] == ["ground", "upper"]
    assert len(solve(brief, effort="draft").storeys) == 2


def test_a_library_grows_without_repeats_and_skips_bad_files(tmp_path):
    (tmp_path / "one.plan.json").write_text(json.dumps(sound_plan()))
    (tmp_path / "broken.json").write_text("{")
    warnings, library = [], tmp_path / "own" / "library.json"
    graphs = list(graphs_in(tmp_path, warnings.append))
    assert (add_to_library(library, graphs), add_to_library(library, graphs * 2)) == (1, 0)
    assert read_library(library) == (COTTAGE.model_copy(update={"name": "one"}),)
    assert len(warnings) == 1
    assert "broken.json" in warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [('{"graphs": []}', "is empty"), ('{"graphs": [{"name": "x"', "not valid JSON"), ('{"graphs": [{}]}', "required")],
)
def test_an_empty_or_damaged_library_is_named(tmp_path, text, words):
    (path := tmp_path / "library.json").write_text(text)
    with pytest.raises(InputError, match=f"library.json.*{words}"):
        index_of([path])


def test_a_damaged_library_is_not_overwritten(tmp_path):
    (path := tmp_path / "library.json").write_text("{")
    with pytest.raises(InputError):
        add_to_library(path, [COTTAGE])
    assert path.read_text() == "{"


def test_an_outline_too_small_for_a_home_is_named():
    with pytest.raises(InputError, match="too few for any home"):
        suggested(bare(rectangle(3, 3)), index_of())


def test_an_rplan_image_becomes_a_graph(tmp_path):
    image = pytest.importorskip("PIL.Image")
    image.fromarray(rplan_pixels()).save(path := tmp_path / "7.png")
    (graph,) = graphs_in(path, print)
    assert [node.type for node in graph.nodes] == ["living", "bedroom", "kitchen"]
    assert {edge.nodes: (edge.relation, edge.way) for edge in graph.edges} == {
        (0, 1): ("left", "door"),
        (0, 2): ("left above", "wall"),
        (1, 2): ("above", "wall"),
    }
    assert Polygon(graph.outline).area == pytest.approx(123 * 100 * (18 / 256) ** 2, rel=0.06)
    assert graph.entrance[0][1] < 0.1
    image.fromarray(rplan_pixels()[:, :, :3]).save(path)
    with pytest.raises(InputError, match="not an RPLAN image"):
        list(graphs_in(path, print))

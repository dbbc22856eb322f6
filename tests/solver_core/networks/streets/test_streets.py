import json
import subprocess
import time
from functools import cache
from importlib.util import find_spec
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
import shapely
from shapely import LineString, Point, Polygon

from solver_core import InfeasibleError, InputError, StreetsSpec, check, solve, solve_streets, write_streets
from solver_core.batch.sources import jobs_in
from solver_core.model.reading import parse
from solver_core.networks.streets.surfaces import surfaces_of
from tests.specs import box, fan, streets

POND = [[150, 130], [190, 120], [215, 150], [190, 185], [155, 175]]
CURVED = [[0, 0], [180, -20], [360, 10], [375, 160], [350, 320], [170, 300], [10, 320], [-15, 160]]
ONE_LEVEL = {"levels": [{"name": "street", "coverage": 1, "smoothing": 0}], "plots": None}


def solved(data, seed=0):
    return solve_streets(parse(StreetsSpec, data, "streets"), seed, effort="draft")


@cache
def village():
    return solved(streets(outline=CURVED, obstacles=[POND]))


def inner_roads(street_map):
    return [road for road in street_map.roads if road.level != "major"]


def graph_of(roads):
    return nx.Graph((*road.ends, {"weight": LineString(road.line).length}) for road in roads)


def sharpest_turn(roads):
    steps = (np.diff(road.line, axis=0) @ (1, 1j) for road in roads)
    return max(np.abs(np.angle(step[1:] / step[:-1], deg=True)).max(initial=0) for step in steps)


@pytest.mark.parametrize(
    "ground",
    [
        {},
        {"outline": [[0, 0], [400, 0], [480, 200], [260, 380], [200, 250], [-30, 280]]},
        {"outline": None, "mesh": fan(8, 4, 60)},
    ],
)
def test_roads_form_one_flat_network_that_serves_all_the_land(ground):
    street_map = solved(streets(**ground, plots=None)) if ground else village()
    lines = [LineString(road.line) for road in street_map.roads]
    assert nx.is_connected(graph_of(street_map.roads))
    assert not any(first.crosses(second) for first, second in combinations(lines, 2))
    assert all(
        road.line[:: len(road.line) - 1] == tuple(street_map.junctions[end] for end in road.ends)
        for road in street_map.roads
    )
    land, network = street_map.spec.polygon, shapely.union_all(lines)
    assert land.buffer(0.05).covers(network)
    assert (land - street_map.spec.barred.buffer(30) - network.buffer(65)).area == 0


def test_the_levels_end_in_smooth_cul_de_sacs_that_keep_off_the_obstacle():
    roads = inner_roads(village())
    assert {"local", "cul-de-sac"} <= {road.level for road in roads} and len(village().dead_ends) > 3
    assert all(Polygon(POND).distance(LineString(road.line)) >= road.type.width / 2 - 0.05 for road in roads)
    assert sharpest_turn(roads) < 45


def test_without_smoothing_streets_stay_on_the_mesh():
    roads = inner_roads(solved(streets(routes=[[[0, 120], [180, 120], [180, 300]]], **ONE_LEVEL)))
    assert all(value % 60 == 0 for road in roads for point in road.line for value in point)
    assert sharpest_turn(roads) == 90


def test_a_sink_on_the_outline_is_the_only_way_out():
    street_map = solved(streets(sinks=[[0, 120]], plots=None))
    ends = {street_map.junctions[end] for road in inner_roads(street_map) for end in road.ends}
    assert [end for end in ends if street_map.spec.polygon.exterior.dwithin(Point(end), 1)] == [(0, 120)]


def test_an_inner_sink_is_reached_from_the_ring():
    street_map = solved(streets(sinks=[[180, 120]], **ONE_LEVEL))
    assert nx.is_connected(graph_of(street_map.roads))
    assert any(LineString(road.line).dwithin(Point(180, 120), 0.01) for road in street_map.roads)


def test_through_traffic_gets_a_road_without_junctions():
    for routes, line in ([], ((0, 120), (360, 120))), ([[[120, 0], [120, 240]]], ((120, 0), (120, 240))):
        street_map = solved(streets(outline=box(360, 240), traffic="boundary-to-boundary", routes=routes, **ONE_LEVEL))
        assert line in [tuple(sorted(road.line)) for road in street_map.roads]


def test_inner_traffic_shortens_the_trips_within_the_district():
    def mean_trip(traffic):
        levels = [{"name": "street", "coverage": 2, "smoothing": 0}]
        roads = solved(streets(outline=box(720, 600), traffic=traffic, levels=levels, plots=None)).roads
        points = [shapely.segmentize(LineString(road.line), 60.001).coords for road in roads]
        graph = nx.Graph(
            pair for line in points for line in [[(round(x), round(y)) for x, y in line]] for pair in pairwise(line)
        )
        homes = [(x, y) for x in range(180, 541, 60) for y in range(120, 481, 60)]
        kerbs = {home: min((np.abs(np.subtract(home, at)).sum(), at) for at in graph) for home in homes}
        steps = dict(nx.all_pairs_shortest_path_length(graph))
        return np.mean([a + 60 * steps[start][end] + b for (a, start), (b, end) in combinations(kerbs.values(), 2)])

    assert mean_trip("interior-to-interior") < 0.9 * mean_trip("interior-to-boundary")


def test_plots_share_out_the_blocks_and_their_footprints_become_houses():
    plots, blocks = village().plots, shapely.union_all(village().blocks)
    covered = shapely.union_all([plot.shape for plot in plots])
    assert sum(plot.shape.area for plot in plots) == pytest.approx(covered.area, rel=1e-4)
    assert (covered - blocks).area < 5 and covered.area > 0.6 * blocks.area
    for plot in plots:
        assert plot.shape.covers(Polygon(plot.footprint)) and plot.shape.dwithin(village().paved, 0.2)
        assert LineString(plot.entrance).dwithin(village().paved, 6)
    for plot in (
        min(plots, key=lambda plot: Polygon(plot.footprint).area),
        max(plots, key=lambda plot: len(plot.footprint)),
    ):
        assert check(solve(plot.brief, effort="draft")) == []


def test_the_surfaces_face_up_and_cover_the_ground_once():
    area = 0
    for surface in surfaces_of(village()):
        a, b, c = np.moveaxis(surface.vertices[[face for face in surface.faces if len(face) == 3]], 1, 0)
        ups = np.cross(b - a, c - a)[:, 2] / 2
        assert ups.min() >= 0
        area += ups.sum()
    assert area == pytest.approx(((village().spec.polygon - Polygon(POND)) | village().paved).area, rel=1e-4)


def test_the_files_repeat_for_a_seed_and_the_footprints_are_a_batch(tmp_path):
    paths = write_streets(village(), tmp_path / "a")
    again = write_streets(solved(streets(outline=CURVED, obstacles=[POND])), tmp_path / "b")
    assert [path.read_bytes() for path in paths] == [path.read_bytes() for path in again]
    assert solved(streets(outline=CURVED, obstacles=[POND], plots=None), 1).roads != village().roads
    features = json.loads((tmp_path / "a.geojson").read_text())["features"]
    assert {one["properties"]["kind"] for one in features} == {"road", "block", "obstacle", "plot", "footprint"}
    assert all(shapely.geometry.shape(one["geometry"]).is_valid for one in features)
    jobs = jobs_in(tmp_path / "a.footprints.geojson", 1.0, print)
    assert jobs.count == len(village().plots) and jobs.job(0).brief.building == "dwelling"


def test_with_an_origin_the_geojson_is_on_the_globe(tmp_path):
    pyproj = pytest.importorskip("pyproj")
    write_streets(solved(streets(origin=[24.94, 60.17], **ONE_LEVEL)), tmp_path / "a")
    features = json.loads((tmp_path / "a.geojson").read_text())["features"]
    ring = [shapely.geometry.shape(one["geometry"]) for one in features if one["properties"].get("level") == "major"]
    assert sum(map(pyproj.Geod(ellps="WGS84").geometry_length, ring)) == pytest.approx(2 * (360 + 300), abs=0.1)
    assert shapely.total_bounds(ring)[:2] == pytest.approx((24.94, 60.17))


def test_netconvert_makes_a_network_in_which_every_road_leads_to_every_other(tmp_path):
    if (sumo := find_spec("sumo")) is None:
        pytest.skip("It needs netconvert, from the package eclipse-sumo.")
    write_streets(village(), tmp_path / "a")
    files = "--node-files", "a.nod.xml", "--edge-files", "a.edg.xml", "--output-file", "a.net.xml"
    command = [Path(sumo.origin).parent / "bin" / "netconvert", "--xml-validation", "never", *files]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0 and "Error" not in done.stderr, done.stderr
    net = ElementTree.parse(tmp_path / "a.net.xml")
    names = {edge.get("id") for edge in net.iter("edge") if edge.get("function") != "internal"}
    turns = nx.DiGraph((way.get("from"), way.get("to")) for way in net.iter("connection") if way.get("from") in names)
    assert len(names) == len(turns) == 2 * len(village().roads) and nx.is_strongly_connected(turns)


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"cell": 20}, InputError, r"levels\[1\]: roads 11 m wide"),
        ({"outline": box(50, 40)}, InputError, "too small or narrow for cells of 60 m"),
        ({"levels": [{"name": "a", "coverage": 1}, {"name": "b", "coverage": 2}]}, InputError, "range must be below"),
        ({"sinks": [[900, 0]]}, InputError, r"sinks\[0\]: \(900, 0\) lies outside"),
        (
            {"routes": [[[60, 60], [300, 60]]], "obstacles": [box(10, 400, 175, -50)]},
            InfeasibleError,
            r"routes\[0\]: obstacles",
        ),
        (
            {
                "sinks": [[0, 120]],
                "levels": [{"name": "a", "coverage": 1, "dead_ends": "forbidden", "branches": "forbidden"}],
            },
            InfeasibleError,
            'level "a": .* penalise "dead_ends", or allow or penalise "branches"',
        ),
    ],
)
def test_a_refusal_names_its_cause(changes, error, words):
    with pytest.raises(error, match=words):
        solved(streets(**changes))


def test_a_time_limit_after_the_first_level_still_gives_every_level_and_says_so():
    def dawdle(share, words):
        if words == "local streets" and not waited:
            waited.append(time.sleep(limit))

    limit, waited = 2, []
    street_map = solve_streets(
        parse(StreetsSpec, streets(plots=None), ""), effort="draft", time_limit=limit, progress=dawdle
    )
    assert [note.kind for note in street_map.notes] == ["time_limit"]
    assert "cul-de-sac" in {road.level for road in street_map.roads}

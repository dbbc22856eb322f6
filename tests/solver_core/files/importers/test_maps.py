import json

import pytest
import shapely
from pyproj import Transformer

from solver_core import InputError
from solver_core.files.importers.building_types import classified
from tests.briefs import rectangle
from tests.maps import collection, feature, ring


def test_longitude_and_latitude_become_metres_with_holes_and_storeys(imported, saved):
    rings = rectangle(20, 12), rectangle(4, 4, 5, 5)
    brief = imported(saved("map.geojson", collection(feature("way/1", *rings, building="house", building_levels="2"))))
    assert (brief.name, brief.building, len(brief.storeys)) == ("way/1", "dwelling", 2)
    assert brief.storeys[1].polygon.equals_exact(shapely.Polygon(rings[0], rings[1:]), 0.001)


def test_footprints_and_the_parts_of_a_multipolygon_are_candidates(imported, saved):
    parts = {"type": "MultiPolygon", "coordinates": [[ring(rectangle(9, 8))], [ring(rectangle(5, 6, 20))]]}
    path = saved("map.json", collection(feature("a", rectangle(10, 10)), feature("b") | {"geometry": parts}))
    with pytest.raises(InputError, match="--pick 1  a, 100 m²\n  --pick 2  b part 1, 72 m²\n  --pick 3  b part 2"):
        imported(path)
    assert [round(imported(path, pick=pick).storeys[0].polygon.area) for pick in ("3", "a")] == [30, 100]


@pytest.mark.parametrize("code", [3857, 3067])
def test_a_named_projection_is_undone(imported, saved, code):
    to_map = Transformer.from_crs(4326, code, always_xy=True)
    geometry = {"type": "Polygon", "coordinates": [[to_map.transform(*point) for point in ring(rectangle(10, 8))]]}
    system = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    brief = imported(saved("map.geojson", collection(feature("a") | {"geometry": geometry}, crs=system)))
    assert brief.storeys[0].polygon.area == pytest.approx(80, abs=0.01)


def test_a_linked_projection_is_not_followed(imported, saved):
    link = {"type": "link", "properties": {"href": saved("map.prj", "+proj=longlat").as_uri()}}
    with pytest.raises(InputError, match="never followed"):
        imported(saved("map.geojson", collection(feature("a", rectangle(10, 8)), crs=link)))


def test_flat_coordinates_are_told_or_asked_about(imported, saved, told):
    def flat(*size):
        return saved("map.geojson", json.dumps({"type": "Polygon", "coordinates": [rectangle(*size)]}))

    assert imported(flat(10, 8, 385_000, 6_672_000)).storeys[0].polygon.bounds == (0, 0, 10, 8)
    assert "read as metres" in told[0]
    with pytest.raises(InputError, match="--units mm"):
        imported(flat(10_000, 8000))
    with pytest.raises(InputError, match=r"--units m\."):
        imported(flat(10, 8))
    assert imported(flat(10, 8), units="m").storeys[0].polygon.area == 80


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        (None, "no Polygon"),
        ({"type": "Point", "coordinates": [25, 60]}, "no Polygon"),
        ({"type": "Polygon", "coordinates": [[[25, 60], [25, "x"], [26, 60]]]}, "not a pair of numbers"),
        ({"type": "Polygon", "coordinates": [ring([(0, 0), (9, 9), (9, 0), (0, 9)])]}, "crosses itself"),
        ({"type": "Polygon", "coordinates": [[[25, 60]] * 4]}, "fewer than 3 different corners"),
    ],
)
def test_a_bad_footprint_is_explained(imported, saved, geometry, cause):
    with pytest.raises(InputError, match=cause):
        imported(saved("map.geojson", collection(feature("a") | {"geometry": geometry})))


@pytest.mark.parametrize(
    ("tags", "area", "building", "storeys"),
    [
        ({"building": "yes"}, 120, "dwelling", 1),
        ({"building": "yes"}, 900, "apartments", 1),
        ({"building": "residential", "building:levels": 6}, 120, "apartments", 6),
        ({"building": "Detached", "building:levels": "2,5"}, 400, "dwelling", 2),
        ({"building": "office", "height": "15 m"}, 120, "office", 5),
        ({"building": "retail", "shop": "supermarket", "building:levels": "many"}, 900, "supermarket", 1),
        ({"building": "church"}, 200, None, 1),
        ({}, 8, None, 1),
    ],
)
def test_the_building_type_comes_from_tags_and_size(told, tags, area, building, storeys):
    kind = classified(tags, area, told.append)
    assert (kind.building, kind.storeys) == (building, storeys)

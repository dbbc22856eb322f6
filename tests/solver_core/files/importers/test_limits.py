import json
import tracemalloc
import zipfile

import ezdxf
import openpyxl
import pytest

from solver_core import InputError, read_brief
from solver_core.files.importers import limits
from solver_core.files.importers.importing import SOURCES
from tests.briefs import cottage, rectangle
from tests.maps import collection, feature


def refused_lightly(reading, cause, megabytes=4):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            reading()
        return tracemalloc.get_traced_memory()[1] < megabytes * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("suffix", SOURCES)
def test_too_large_a_file_is_refused_unread(imported, tmp_path, suffix):
    with (path := tmp_path / f"large.{suffix}").open("wb") as file:
        file.truncate(SOURCES[suffix].max_bytes + 1)
    assert refused_lightly(lambda: imported(path), "over the limit of")
    if suffix == "json":
        assert refused_lightly(lambda: read_brief(path), "over the limit of")


@pytest.mark.parametrize(
    ("before", "item", "after"),
    [('[{"outline": [', "[1,2]", "]}]"), ('[{"rooms": [', '{"a":1}', "]}]"), ("[", '{"outline":[]}', "]")],
)
def test_a_vast_list_is_refused_unparsed(saved, before, item, after):
    path = saved("brief.json", '{"storeys": ' + before + ",".join([item] * 200_000) + after + "}")
    assert refused_lightly(lambda: read_brief(path), "2000 corners", megabytes=8)


def test_zones_nest_deeply_but_not_without_end(saved):
    def nested(depth):
        rooms = cottage()["storeys"][0]["rooms"]
        for number in range(depth):
            rooms = [{"name": f"zone {number}", "rooms": rooms}]
        return saved("brief.json", json.dumps(cottage(rooms=rooms)))

    assert len(read_brief(nested(40)).storeys[0].leaves()) == 5
    with pytest.raises(InputError, match="The limit is 100 levels"):
        read_brief(nested(50))


def test_a_workbook_that_unpacks_to_too_much_is_not_unpacked(imported, tmp_path):
    with zipfile.ZipFile(tmp_path / "rooms.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.MAX_UNPACKED_BYTES + 1))
    assert refused_lightly(lambda: imported(tmp_path / "rooms.xlsx"), "MB unpacked")


def test_a_room_far_down_a_sheet_is_refused_and_not_lost(imported, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"], book.active["A90000"], book.active["B90000"] = "Room", "Den", "WC", 2
    book.save(tmp_path / "rooms.xlsx")
    with pytest.raises(InputError, match="more rows"):
        imported(tmp_path / "rooms.xlsx")


@pytest.mark.parametrize(("loop", "cause"), [(False, "more entities"), (True, "levels of blocks")])
def test_blocks_that_multiply_or_hold_themselves_are_not_expanded(imported, tmp_path, loop, cause):
    document = ezdxf.new()
    first = document.blocks.new("0")
    first.add_blockref("9", (0, 0)) if loop else first.add_line((0, 0), (1, 1))
    for level in range(1, 10):
        block = document.blocks.new(str(level))
        for _ in range(10):
            block.add_blockref(str(level - 1), (0, 0))
    document.modelspace().add_blockref("9", (0, 0))
    document.saveas(tmp_path / "plan.dxf")
    with pytest.raises(InputError, match=cause):
        imported(tmp_path / "plan.dxf")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("plan.svg", "<svg>" + "<g>" * 200 + "</g>" * 200 + "</svg>", "levels of nesting"),
        ("plan.svg", '<svg><g id="a"><use href="#a"/></g></svg>', "levels of nesting"),
        (
            "plan.svg",
            "<svg>" + "".join(f'<g id="{n + 1}">' + f'<use href="#{n}"/>' * 10 + "</g>" for n in range(9)) + "</svg>",
            "counting each use",
        ),
        ("plan.svg", '<svg><polygon points="' + "1,2 " * 100_001 + '"/></svg>', "points in one path"),
        ("rooms.csv", "Room\n" + "WC\n" * limits.MAX_ROWS, "more rows"),
        ("rooms.csv", "Room,Qty\nWC,999999999\n", "count: .*5000"),
        ("rooms.csv", "Room,Qty\nWC,3000\nDen,3000\n", "more rooms a storey"),
        ("map.geojson", collection(feature("a", rectangle(9, 9), building_levels="999999999")), "more storeys"),
        ("plan.dxf", "0\nLINE\n" * (limits.MAX_SHAPES + 1), "more entities"),
        ("plan.dxf", "100\nAcDbPolyline\n 90\n250000\n", "100000 points or more"),
        ("model.ifc", "#1=IFCBUILDINGSTOREY();\n" * 201, "more storeys"),
        ("plan.dxf", "", "cut short"),
        ("plan.dwg", "", "Save it as DXF"),
    ],
    ids=lambda value: value[:24],
)
def test_a_file_past_a_limit_is_refused_by_name(imported, saved, name, content, cause):
    with pytest.raises(InputError, match=cause):
        imported(saved(name, content))

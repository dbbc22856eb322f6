import datetime
import json
import zipfile

import openpyxl
import pytest

from solver_core import InputError, check, read_brief, solve
from solver_core.model.vocabulary.words import kind_named
from tests.briefs import cottage, two_storeys

CLEAN = "Room,Area\nLiving room,24.5\nKüche,10-12\nMaster bedroom,14\nWC,2.25\n"
ROOMS = [("living", 24.5), ("kitchen", (10, 12)), ("bedroom", 14), ("toilet", 2.25)]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def rooms_of(brief, level=0):
    return [(room.type, room.area) for room in brief.storeys[level].rooms]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


MESSY = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{name: CLEAN.encode(name) for name in ("cp1252", "mac_roman", "cp850")},
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "separator hint": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": CLEAN.replace("24.5", '"24,5"').replace("2.25", '"2,25"'),
    "title": "Room schedule, Smith house\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,\n\n"),
    "empty columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "total": CLEAN + "Total,51.75\n",
    "remark": CLEAN + "\nNote: the bedroom faces the garden\n",
    "repeated header": CLEAN.replace("WC", "Room,Area\nWC"),
    "units in cells": CLEAN.replace("24.5", "24.5 m²").replace("10-12", "10 – 12 sqm").replace("14", "14m2"),
    "unit in the header": CLEAN.replace("Area", "Area [m²]"),
    "words": CLEAN.replace("10-12", "10 to 12").replace("14", "ca. 14\xa0qm"),
    "other headings": CLEAN.replace("Room,Area", "Raum,Fläche"),
    "columns swapped": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.splitlines()),
}


@pytest.mark.parametrize("content", MESSY.values(), ids=MESSY)
def test_a_messy_schedule_gives_the_clean_one_s_brief(imported, saved, content):
    brief = imported(saved("rooms.csv", content))
    assert rooms_of(brief) == ROOMS
    assert [room.name for room in brief.storeys[0].rooms] == ["Living room", "Küche", "Master bedroom", "WC"]


@pytest.mark.parametrize("change", [str.upper, str.lower])
def test_letter_case_does_not_matter(imported, saved, change):
    assert rooms_of(imported(saved("ROOMS.CSV", change(CLEAN)))) == ROOMS


def test_a_code_page_is_told_and_can_be_given(imported, saved, told):
    path = saved("rooms.csv", "\n".join(["Комната;Площадь", "Кухня;9", "Спальня;12"]).encode("cp1251"))
    assert rooms_of(imported(path)) == [("kitchen", 9), ("bedroom", 12)]
    assert "read as cp1251" in told[0]
    path = saved("rooms.csv", "Room,Type\n寝室,bedroom\n".encode("shift_jis"))
    assert imported(path, encoding="shift_jis").storeys[0].rooms[0].name == "寝室"


@pytest.mark.parametrize(
    ("heading", "cell", "options", "wish"),
    [
        ("Area", "130 sq ft", {}, {"area": 12.08}),
        ("Area", "100-130 ft²", {}, {"area": (9.29, 12.08)}),
        ("Area (sq. ft.)", "130", {}, {"area": 12.08}),
        ("area_sqft", "12 m2", {}, {"area": 12}),
        ("SF", "130", {}, {"area": 12.08}),
        ("Area", "130", {"units": "ft"}, {"area": 12.08}),
        ("Area", "1,300 sf", {"decimal": "."}, {"area": 120.77}),
        ("Area", "12,500", {"decimal": ","}, {"area": 12.5}),
        ("Area", "1.200,5 sf", {}, {"area": 111.53}),
        ("Area", "max 12", {}, {"area": (0, 12)}),
        ("Area", "≥ 12", {}, {"area": (12, 1e6)}),
        ("Size", "3,5 x 4 m", {}, {"size": (3.5, 4)}),
        ("Size", "10' x 12' 6", {}, {"size": (3.05, 3.81)}),
        ("Width (mm);Length (mm)", "3000;4000", {}, {"size": (3, 4)}),
        ("Min area;Max area", "9;11", {}, {"area": (9, 11)}),
        ("Area;Unit", "130;sq ft", {}, {"area": 12.08}),
        ("Net area;Area;Qty", "9;10;2", {}, {"area": 10, "count": 2}),
        ("Area", "tbd", {}, {}),
    ],
)
def test_sizes_are_read_as_people_write_them(imported, saved, heading, cell, options, wish):
    room = imported(saved("rooms.csv", f"Room;{heading}\nLounge;{cell}\n"), **options).storeys[0].rooms[0]
    assert room.model_dump(exclude_defaults=True) == {"name": "Lounge", "type": "living", **wish}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "none of its first 30 rows is a header"),
        ("Lounge,20\nKitchen,9\n", "is a header"),
        ("Room,Area\n", "no rooms are listed"),
        ("Room,Area\nLounge,24,5\n", "row 2: it has more cells than the header"),
        ("Room,Area,Notes\nLounge,24,5\n", 'row 2: .*"24,5"'),
        ("Room,Area\nLounge,12.500\n", 'row 2: "12.500" under "Area" may mean 12.5 or 12500. Give --decimal'),
        ("Room,Area\nLounge,12-Oct\n", 'row 2: "12-Oct" under "Area" is not an area'),
        ("Room,Area\nLounge,10.12.2024\n", "turned it into a date"),
        ("Room,Area\nLounge,12 tatami\n", "is not an area"),
        ("Room,Area (tsubo)\nLounge,12\n", r'"Area \(tsubo\)"'),
        ("Room,Area\nLounge,-12\n", "is not an area"),
        ("Room,Area\nLounge,0\n", "row 2: area"),
        ("Room,Area\nLounge,12-10\n", "row 2: area: the minimum 12 is above"),
        ("Room,Area\nKitchn,9\n", 'row 2: the type of "Kitchn" is not known.*Did you mean "kitchen"'),
        ("Room,Area\n,9\nLounge,20\n", "row 2: the room has no name"),
        ('Room,Area\n"Lounge,20\nKitchen,9\nWC,2\n', "row 2: a quotation mark is never closed"),
        ("Room,Area,Area\nLounge,9,10\n", 'two columns are headed "Area"'),
        ("Room,Qty\nBedroom,1.5\n", "not a whole number"),
        ("Room,Floor\nBedroom,oak\n", 'the storey "oak" is not known'),
        ("Room\nKüche\nBüro\nGäste-WC\n".encode() + b"Bad \xff\n", "row 5: the text is UTF-8 but for"),
        (b"\xd0\xcf\x11\xe0", "old .xls workbook"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused_with_its_cause(imported, saved, content, cause):
    with pytest.raises(InputError, match=rf"rooms\.csv: .*{cause}"):
        imported(saved("rooms.csv", content))


def test_every_row_that_is_changed_or_left_out_is_told(imported, saved, told):
    content = "Room,Area,Qty,Colour\nBedroom,120\nBedroom,12\nBalcony,5\nStudy,9,0\nUpstairs maybe\n"
    assert [room.name for room in imported(saved("rooms.csv", content)).storeys[0].rooms] == ["Bedroom 1", "Bedroom 2"]
    for words in "not used: Colour", "--units ft", "used twice", "is a balcony", "count of 0", "row 6 names no room":
        assert any(words in text for text in told), words


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Guest WC", "toilet"),
        ("Guest room", "bedroom"),
        ("Master bath", "bathroom"),
        ("Bedroom with en-suite", "bedroom"),
        ("Bedroom 2 closet", "wardrobe"),
        ("Kitchen / Dining", "kitchen"),
        ("Bath/WC", "bathroom"),
        ("Home office", "study"),
        ("Elternschlafzimmer", "bedroom"),
        ("Salle de bains", "bathroom"),
        ("Lift shaft", "lift"),
        ("Room 12", None),
    ],
)
def test_everyday_names_have_types(name, kind):
    assert kind_named(name) == kind


@pytest.mark.parametrize(
    "content",
    [
        "Floor,Room,Area\nFirst floor,Bedroom,12\n,Bath,5\nGround floor,Lounge,20\n",
        "Room,Area,Level\nBedroom,12,0\nLounge,20,-1\nBath,5,0\n",
        "Room,Area\nGround floor\nLounge,20\nSubtotal,20\n1st floor\nBedroom,12\nBath,5\n",
    ],
)
def test_rooms_go_to_their_storeys(imported, saved, content):
    brief = imported(saved("rooms.csv", content))
    assert [rooms_of(brief, level) for level in (0, 1)] == [[("living", 20)], [("bedroom", 12), ("bathroom", 5)]]


def test_a_schedule_alone_gets_an_outline_that_it_can_be_solved_in(imported, saved, told):
    plan = solve(imported(saved("rooms.csv", CLEAN)), effort="draft")
    assert check(plan) == []
    assert "it got a rectangle" in told[0]


def test_a_schedule_replaces_the_rooms_of_another_file(imported, saved):
    rooms = saved("rooms.csv", CLEAN)
    brief = imported(rooms, saved("one.json", json.dumps(cottage(open=[["kitchen", "living"]]))))
    assert (rooms_of(brief), brief.storeys[0].entrance, brief.storeys[0].open) == (ROOMS, ((4, 0), (5, 0)), ())
    two = saved("two.json", json.dumps(two_storeys()))
    assert [(room.type, room.area) for room in imported(two, rooms).rooms] == ROOMS
    with pytest.raises(InputError, match="rooms on 3 storeys, but the building has 2"):
        imported(two, saved("three.csv", "Room,Floor\nWC,1\nWC,2\nWC,3\n"))


def test_a_workbook_is_read_like_the_csv(imported, tmp_path):
    rows = [["Smith house"], [], [None, "ROOM", "Area"], [None, "Living room", 24.5], [None, "Küche", "10-12"]]
    rows += [[None, "Master bedroom", "14 m²"], [], [None, "WC", 2.25], [None, "Total", "=SUM(C4:C8)"]]
    assert rooms_of(imported(workbook(tmp_path / "rooms.xlsx", Cover=[["Client", "Smith"]], Rooms=rows))) == ROOMS


def test_a_unit_in_a_cell_s_number_format_counts(imported, tmp_path):
    book = openpyxl.load_workbook(
        workbook(tmp_path / "rooms.xlsx", Rooms=[["Room", "Area"], ["Den", 130], ["WC", 2.125]])
    )
    book.active["B2"].number_format = '0 "sq ft"'
    book.save(tmp_path / "rooms.xlsx")
    assert rooms_of(imported(tmp_path / "rooms.xlsx")) == [("study", 12.08), ("toilet", 2.12)]


@pytest.mark.parametrize(("cell", "cause"), [(datetime.date(2024, 10, 12), "into a date"), ("=3*4", "no saved result")])
def test_a_date_or_an_unsaved_formula_is_no_area(imported, tmp_path, cell, cause):
    with pytest.raises(InputError, match=f'row 2: the cell under "Area" .*{cause}'):
        imported(workbook(tmp_path / "rooms.xlsx", Rooms=[["Room", "Area"], ["Den", cell]]))


def test_several_schedules_are_listed_and_one_can_be_chosen(imported, tmp_path):
    path = workbook(tmp_path / "rooms.xlsx", Old=[["Room", "Area"], ["Den", 9]], New=[["Room", "Area"], ["Den", 11]])
    with pytest.raises(InputError, match='--sheet "Old"\n  --sheet "New"'):
        imported(path)
    assert rooms_of(imported(path, sheet="new")) == [("study", 11)]


def test_an_entity_in_a_workbook_is_refused(imported, saved, tmp_path):
    secret = saved("secret.txt", "Kitchen")
    plain = workbook(tmp_path / "plain.xlsx", Rooms=[["Room"], ["Den"]])
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(tmp_path / "rooms.xlsx", "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            if ">Den<" in text:
                text = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{secret.as_uri()}">]>' + text.replace(">Den<", ">&e;<")
            target.writestr(name, text)
    with pytest.raises(InputError, match="entities are never followed"):
        imported(tmp_path / "rooms.xlsx")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_brief_reads_the_same_in_any_unicode_encoding(saved, encoding):
    text = json.dumps(cottage() | {"name": "Mökki"}, ensure_ascii=False, indent=1)
    messy = saved("messy.json", text.replace("\n", "\r\n").encode(encoding))
    assert read_brief(messy) == read_brief(saved("clean.json", text))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"area": 25', '"area": "25 m²"', r"rooms\[1\].area: .*valid number"),
        ('"area": 25', '"area": 25,5', "line 1, column .*not valid JSON"),
        ('"area": 25', '"Area": 25', 'unknown key "Area". Did you mean "area"'),
        ('"type": "living"', '"type": "Livng"', 'Did you mean "living"'),
    ],
)
def test_a_brief_typed_like_a_spreadsheet_is_refused_with_the_place(saved, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_brief(saved("brief.json", json.dumps(cottage()).replace(old, new)))


def test_a_basement_and_an_attic_of_a_schedule_are_those_of_the_brief(saved, imported):
    brief = imported(
        saved("rooms.csv", "Room,Area,Floor\nBoiler room,30,Basement\nLounge,30,Ground\nBedroom,30,Attic\n")
    )
    assert brief.ground == 1 and [storey.attic for storey in brief.storeys] == [False, False, True]
    assert [storey.rooms[0].type for storey in brief.storeys] == ["plant_room", "living", "bedroom"]

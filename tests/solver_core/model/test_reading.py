import json
from pathlib import Path

import jsonschema
import pytest

from solver_core import Brief, InputError, check, furnish, read_brief, read_plan
from solver_core.files.schema import RECORDS, schema_text
from solver_core.runtime.writing import replacing, write_text
from tests.briefs import EXAMPLES, cottage, rectangle, room, solved

STORED = Path(__file__).parent / "stored"


def saved(tmp_path, content):
    path = tmp_path / "house.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"storeys": [\n{]}', "line 2, column 2: not valid JSON"),
        (b"", "not valid JSON"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"name": "caf\xe9"}', "line 1: the text is not UTF-8"),
        (b'{"name": "a", "name": "b"}', 'the key "name" stands twice'),
        ([], "expected an object"),
        ({}, "storeys: this key is required"),
        (cottage() | {"version": 2}, "Upgrade Floorplan"),
        (cottage() | {"building": "ofice"}, 'building: unknown value "ofice". Did you mean "office"?'),
        (cottage() | {"dimensions": {"storey_height": 2.2, "door_height": 2.1}}, "does not fit under the ceiling"),
        (cottage(conect=[]), 'storeys[0]: unknown key "conect". Did you mean "connect"?'),
        (
            cottage({"bath": {"type": "bathrom"}}),
            'storeys[0].rooms[4].type: unknown room type "bathrom". Did you mean "bathroom"?',
        ),
        (cottage({"bath": {"area": float("nan")}}), "rooms[4].area: NaN is not a finite number"),
        (cottage({"bath": {"area": "6"}}), "rooms[4].area: it should be a valid number"),
        (cottage({"bath": {"area": -6}}), "rooms[4].area: it should be greater than 0"),
        (cottage({"bath": {"area": [8, 6]}}), "the minimum 8 is above the maximum 6"),
        (cottage({"bath": {"edges": [4]}}), '"bath" names edge 4'),
        (cottage({"bath": {"name": "hall"}}), 'two rooms are named "hall"'),
        (cottage({"bath": {"name": "a\x00b"}}), "printable text"),
        (cottage(rooms=[room("storage", count=10**9)]), "less than or equal to 5000"),
        (cottage(connect=[["hall", "bedrom"]]), 'connect[0]: no room is named "bedrom". Did you mean "bedroom"?'),
        (cottage(apart=[["hall", "hall"]]), "paired with itself"),
        (
            cottage(outline=[[0, 0], [9, 7], [9, 0], [0, 7]]),
            "storeys[0].outline: the polygon crosses or touches itself at (4.5, 3.5)",
        ),
        (cottage(outline=[[0, 0], [9, 0]]), "at least 3 corners"),
        (cottage(outline=[[0, 0], [4, 0], [9, 0]]), "has no area"),
        (cottage(outline=[[0, 0], [9, 0], [9]]), "outline[2][1]: too few values"),
        (cottage(outline=[[0, 0], [9, 0], [9, float("inf")]]), "outline[2][1]: Infinity is not a finite number"),
        (cottage(outline=rectangle(9000, 7000)), "It looks like millimetres. Use metres"),
        (cottage(holes=[rectangle(2, 2, 8, 1)]), "holes: each must lie inside"),
        (cottage(entrance=[[4, 1], [5, 1]]), "entrance: the segment does not lie along the outline"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_brief_names_the_file_the_place_and_the_cause(tmp_path, content, words):
    with pytest.raises(InputError) as caught:
        read_brief(path := saved(tmp_path, content))
    assert str(caught.value).startswith(f"{path}: ")
    assert words in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_common_encodings_read_alike(tmp_path, encoding):
    data = cottage() | {"name": "Mökki"}
    assert read_brief(saved(tmp_path, json.dumps(data, ensure_ascii=False).encode(encoding))) == Brief.model_validate(
        data
    )


def test_a_closing_point_and_repeated_corners_do_no_harm():
    assert check(solved(cottage(outline=[[0, 0], [3, 0], [9, 0], [9, 0], [9, 7], [0, 7], [0, 0]]))) == []


def test_a_plan_reads_back_whole_and_is_not_taken_for_a_brief(tmp_path):
    plan = furnish(solved(cottage()))
    path = saved(tmp_path, plan.to_json().encode())
    assert read_plan(path).to_json() == plan.to_json()
    with pytest.raises(InputError, match="a plan, not a brief"):
        read_brief(path)
    with pytest.raises(InputError, match="a brief, not a plan"):
        read_plan(EXAMPLES / "apartment.json")


def test_a_plan_stored_in_format_1_opens_whole():
    def within(stored, read):
        if isinstance(stored, dict):
            return all(within(value, read[key]) for key, value in stored.items())
        if isinstance(stored, list):
            return len(stored) == len(read) and all(map(within, stored, read))
        return stored == read

    path = STORED / "format-1.plan.json"
    assert within(json.loads(path.read_text(encoding="utf-8")), json.loads(read_plan(path).to_json()))
    assert check(read_plan(path)) == []


def test_the_schemas_are_current_and_agree_with_the_readers():
    schemas = {name: json.loads(schema_text(name)) for name in RECORDS}
    for name, schema in schemas.items():
        assert json.loads((EXAMPLES.parent / "schemas" / f"{name}.schema.json").read_text()) == schema
    for path in set(EXAMPLES.glob("*.json")) - {EXAMPLES / "level.json"}:
        jsonschema.validate(json.loads(path.read_text()), schemas["brief"])
    for path in EXAMPLES / "level.json", *(EXAMPLES / "networks").glob("*.json"):
        jsonschema.validate(json.loads(path.read_text()), schemas[path.stem.replace("hamlet", "streets")])
    jsonschema.validate(json.loads(solved(cottage()).to_json()), schemas["plan"])
    for wrong in cottage({"bath": {"type": 3}}), cottage(doors=[]), cottage({"bath": {"area": -1}}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(wrong, schemas["brief"])


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    write_text(path := tmp_path / "plan.json", "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(entry.name, entry.read_text()) for entry in tmp_path.iterdir()] == [("plan.json", "old")]

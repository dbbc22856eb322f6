import json

import pytest

from blender_floorplan.cli import main
from solver_core import by_id, check, read_plan
from tests.briefs import cottage
from tests.revisions import changed, furnished_cottage

RENAME = {"action": "set_room", "room": "bedroom", "name": "guest"}


@pytest.fixture
def approved(tmp_path):
    (path := tmp_path / "house.plan.json").write_text(furnished_cottage().to_json())
    return path


@pytest.mark.parametrize("verb", [["solve"], ["build", "--format", "svg"]])
def test_a_start_keeps_the_rooms_and_the_furniture_whatever_the_seed(verb, approved, tmp_path):
    (brief := tmp_path / "next.json").write_text(json.dumps(cottage({"bedroom": {"name": "guest"}})))
    assert main([*verb, str(brief), "--start", str(approved), "--seed", "4", "-o", str(tmp_path)]) == 0
    plan = read_plan(tmp_path / "next.plan.json")
    assert changed(furnished_cottage(), plan, "rooms") == changed(furnished_cottage(), plan, "furniture") == set()


def test_a_start_goes_with_neither_variants_nor_a_plan(approved, tmp_path, capsys):
    for command in ["solve", "--variants", "2"], ["build"]:
        assert main([*command, str(approved), "--start", str(approved), "-o", str(tmp_path / "out")]) == 2
        assert "--start" in capsys.readouterr().err


def test_edits_come_from_files_and_arguments_in_their_order(approved, tmp_path):
    (edits := tmp_path / "edits.json").write_text(json.dumps([RENAME]))
    lock = json.dumps({"action": "lock", "sort": "room", "id": "guest"})
    assert main(["edit", str(approved), str(edits), lock, "--mark-kept", "-o", str(tmp_path)]) == 0
    plan = read_plan(approved)
    assert [room.name for room in plan.brief.storeys[0].keep.rooms] == ["guest"] and check(plan) == []
    assert 'class="kept"' in (tmp_path / "house.svg").read_text()


@pytest.mark.parametrize("bad", ['{"action": "delete_wall", "at": [40, 40]}', "{not JSON", "[3]", "missing.json"])
def test_one_bad_edit_leaves_the_plan_as_it_was(bad, approved, tmp_path, capsys):
    before = approved.read_bytes()
    assert main(["edit", str(approved), json.dumps(RENAME), bad, "-o", str(tmp_path)]) == 2
    assert approved.read_bytes() == before and capsys.readouterr().err


def test_check_lists_the_ids(approved, capsys):
    assert main(["check", str(approved), "--ids"]) == 0
    text = capsys.readouterr().out
    assert all(f'door "{one}" at' in text for one in by_id(furnished_cottage().storeys[0].doors))

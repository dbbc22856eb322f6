import json
import pickle
import re

import pytest

from solver_core import Brief, InputError, Plan, check, furnish, read_brief
from solver_core.model.reading import parse, read_room_types
from solver_core.model.vocabulary.own_types import TypesFile
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from solver_core.model.vocabulary.words import names_of, type_named
from tests.briefs import EXAMPLES, cottage, door_between, rectangle, room, solved

ARMOURY = {
    "like": "storage",
    "words": ["arsenal"],
    "min_width": 2.5,
    "furniture": [{"model": "anvil", "size": [0.7, 0.3, 0.8], "essential": True}, {"model": "barrel", "count": 2}],
}


def keep(**top):
    rooms = [room("hall"), room("living"), {"name": "Arsenal", "area": 12}]
    return {"room_types": {"armoury": ARMOURY}, "storeys": [{"outline": rectangle(8, 6), "rooms": rooms}]} | top


def kind_of(entry, **top):
    brief = Brief.model_validate({"storeys": [{"outline": rectangle(9, 7), "rooms": [entry]}]} | top)
    return brief.storeys[0].rooms[0].kind.like


@pytest.mark.parametrize(
    ("name", "kind"),
    [("Living room", "living"), ("WC", "toilet"), ("Küche", "kitchen"), ("Classroom 3B", "classroom")],
)
def test_a_name_alone_tells_the_type(name, kind):
    assert kind_of({"name": name}) == kind


def test_a_name_means_what_it_does_in_its_kind_of_building():
    assert kind_of({"name": "Reception"}) == "living"
    assert kind_of({"name": "Reception"}, building="clinic") == "reception"


def test_every_everyday_name_leads_to_its_own_type():
    assert len(ROOM_TYPES) >= 50
    names = [(name, kind) for kind in ROOM_TYPES for name in (kind, *names_of(kind))]
    assert [(name, type_named(name, in_home=False)) for name, _ in names] == names


def test_the_manual_lists_every_type():
    table = (EXAMPLES.parent / "docs" / "room-types.md").read_text().split("A room needs no")[0]
    assert " ".join(re.findall(r"\| `([a-z_ ]+)` \|", table)).split() == list(ROOM_TYPES)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (cottage({"bath": {"type": "oubliette"}}), r'rooms\[4\].type: unknown .*"room_types": {"oubliette": {"like"'),
        (cottage({"bath": {"type": "bathrom"}}), 'Did you mean "bathroom"'),
        (cottage(rooms=[{"name": "Zog"}]), '"Zog" needs a "type"'),
        (cottage({"bath": {"type": "void"}}), '"span"'),
        (keep(room_types={"zog": {}}), '"zog" needs "like"'),
        (keep(room_types={"zog": {"like": "storag"}}), 'Did you mean "storage"'),
        (keep(room_types={"hall": {"like": "bedroom"}}), "cannot be like another"),
        (keep(room_types={"zog": {"like": "study", "beside": ["moat"]}}), 'beside: no built-in type is named "moat"'),
        (keep(room_types={"study": {"furniture": [{"model": "anvil"}]}}), 'give its "size"'),
    ],
)
def test_a_bad_type_is_refused_with_the_way_out(data, words):
    with pytest.raises(InputError, match=words):
        parse(Brief, data, "brief.json")


def test_an_own_type_has_its_needs_and_its_furniture_in_a_plan_that_is_read_again():
    plan = furnish(solved(keep()))
    assert sorted(piece.kind for piece in plan.storeys[0].furniture if piece.room == "Arsenal") == [
        *("anvil", "barrel", "barrel")
    ]
    for again in Plan.model_validate_json(plan.to_json()), pickle.loads(pickle.dumps(plan)):
        armoury = again.storeys[0].room("Arsenal")
        assert (armoury.type, armoury.kind.like, armoury.kind.min_width) == ("armoury", "storage", 2.5)
        assert check(again) == []


def test_one_brief_s_types_do_not_reach_another():
    wide = Brief.model_validate(cottage() | {"room_types": {"bedroom": {"min_width": 3.5}}})
    assert wide.storeys[0].rooms[3].kind.min_width == 3.5
    assert Brief.model_validate(cottage()).storeys[0].rooms[3].kind.min_width == 2.3


def test_a_room_that_may_be_walked_through_leads_to_another():
    rooms = [room("hall"), room("study"), room("archive")]
    data = cottage(outline=rectangle(9, 3), rooms=rooms, entrance=[[0, 1], [0, 2]], apart=[["hall", "archive"]])
    assert door_between(solved(data | {"room_types": {"study": {"through": True}}}), "study", "archive")


def test_types_are_shared_as_a_file_beside_which_their_assets_lie(tmp_path):
    rule = ARMOURY["furniture"][0] | {"asset": "props.blend#Anvil"}
    (tmp_path / "types").mkdir()
    (tmp_path / "types" / "props.blend").touch()
    path = tmp_path / "types" / "castle.json"
    path.write_text(TypesFile(room_types={"armoury": ARMOURY | {"furniture": [rule]}}).to_json())
    (tmp_path / "keep.json").write_text(json.dumps(keep(room_types="types/castle.json")))
    types = read_brief(tmp_path / "keep.json").room_types
    assert types == read_room_types(path)
    assert types["armoury"].furniture[0].asset == f"{tmp_path / 'types' / 'props.blend'}#Anvil"
    path.write_text('{"version": 2, "room_types": {}}')
    with pytest.raises(InputError, match=r"castle.json.*Upgrade Floorplan"):
        read_brief(tmp_path / "keep.json")

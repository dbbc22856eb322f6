import pytest
import shapely

from tests.briefs import cottage, rectangle, room, two_storeys

pytest.importorskip("bpy")


@pytest.fixture
def two_rooms(ops, load):
    building = load({"storeys": [{"outline": rectangle(9, 7)}]})
    ops.sketch(gesture="room", start=(2, 2), room_type="living")
    ops.sketch(gesture="room", start=(7, 5), room_type="bedroom")
    return building


@pytest.fixture
def storey(exported):
    return lambda level=0: exported()["storeys"][level]


def test_a_click_adds_a_room_and_a_drag_moves_it(ops, two_rooms, storey):
    ops.sketch(gesture="room", start=(2.5, 2), end=(3.5, 4))
    assert storey()["rooms"] == [room("living", near=[3, 4]), room("bedroom", near=[7, 5])]


def test_pinning_turns_near_into_covers_and_back(ops, two_rooms, storey):
    ops.sketch(gesture="pin", start=(2, 2))
    ops.sketch(gesture="room", start=(2, 2), end=(2, 3))
    assert storey()["rooms"][0] == room("living", covers=[[2, 3]])
    ops.sketch(gesture="pin", start=(2, 3))
    assert storey()["rooms"][0] == room("living", near=[2, 3])


def test_a_rectangle_gives_its_size_to_the_room_inside(ops, two_rooms, storey):
    ops.sketch(gesture="size", start=(5, 4), end=(0, 0))
    assert storey()["rooms"][0] == room("living", size=[5, 4], near=[2.5, 2])


@pytest.mark.parametrize("kind", ["connect", "open", "apart"])
def test_a_link_replaces_another_and_is_undone_by_repeating_it(ops, two_rooms, storey, kind):
    ops.sketch(gesture="open" if kind == "connect" else "connect", start=(7, 5), end=(2, 2))
    ops.sketch(gesture=kind, start=(2, 2), end=(7, 5))
    assert storey().keys() == {"outline", "rooms", kind} and storey()[kind] == [["living", "bedroom"]]
    ops.sketch(gesture=kind, start=(7, 5), end=(2, 2))
    assert kind not in storey()


def test_edges_are_picked_for_the_clicked_room(ops, two_rooms, storey):
    for point in (2, 2), (5, 0.1), (0, 6), (9, 1), (9, 1):
        ops.sketch(gesture="edges", start=point)
    assert storey()["rooms"][0]["edges"] == [0, 3]


def test_links_follow_a_renamed_room_and_go_with_an_erased_one(ops, two_rooms, storey):
    ops.sketch(gesture="connect", start=(2, 2), end=(7, 5))
    two_rooms.storeys[0].rooms["bedroom"].name = "guests"
    assert storey()["connect"] == [["living", "guests"]]
    ops.sketch(gesture="erase", start=(7, 5))
    assert storey() == {"outline": rectangle(9, 7), "rooms": [room("living", near=[2, 2])]}


def test_dragging_one_of_several_alike_splits_the_entry_and_keeps_its_links(ops, load, storey):
    from blender_floorplan.addon.scene.sketch import sketch_of

    building = load(cottage({"bedroom": {"count": 2, "area": 8}}, connect=[["bath", ["bedroom 1", "bedroom 2"]]]))
    start = next(bubble.centre for bubble in sketch_of(building, 0).bubbles if bubble.name == "bedroom 2")
    ops.sketch(gesture="room", start=start, end=(1, 6))
    assert storey()["rooms"][3:5] == [room("bedroom 1", "bedroom", 8), room("bedroom 2", "bedroom", 8, near=[1, 6])]
    assert storey()["connect"] == [["bath", ["bedroom 1", "bedroom 2"]]]


def test_marks_land_on_the_outline_and_the_floor(ops, two_rooms, storey):
    ops.sketch(gesture="entrance", start=(7, 0.2))
    ops.sketch(gesture="entrance", start=(4, -0.2))
    ops.sketch(gesture="window", start=(9.1, 1), end=(8.8, 3))
    ops.sketch(gesture="party_wall", start=(0, 5))
    ops.sketch(gesture="hole", start=(4, 3), end=(5, 5))
    ops.sketch(gesture="duct", start=(1, 6))
    ops.sketch(gesture="pillar", start=(6, 2))
    ops.sketch(gesture="outdoor", start=(5, 6), end=(8, 9))
    ops.sketch(gesture="erase", start=(6, 2))
    found = storey()
    assert found["entrance"] == [[3.5, 0], [4.5, 0]]
    assert (found["windows"], found["party_walls"]) == ([[[9, 1], [9, 3]]], [[[0, 7], [0, 0]]])
    assert found["holes"] == [rectangle(1, 2, 4, 3)]
    assert found["fixed"] == [{"type": "duct", "polygon": [[0.7, 5.7], [1.3, 5.7], [1.3, 6.3], [0.7, 6.3]]}]
    assert shapely.Polygon(found["outdoor"][0]["polygon"]).equals(shapely.box(5, 7, 8, 9))


@pytest.mark.parametrize(
    ("gesture", "start", "end", "words"),
    [
        ("room", (12, 2), (12, 2), "outside the outline"),
        ("connect", (2, 2), (5, 6.5), "from one room's bubble to another"),
        ("entrance", (4.5, 3.5), (4.5, 3.5), "Click on the outline"),
        ("hole", (8, 2), (10, 4), "inside the outline"),
        ("size", (1, 1), (1, 5), "opposite"),
        ("stairs", (4, 4), (4, 4), "second storey"),
        ("partition", (4, 4), (5, 4), "Generate a plan first"),
    ],
)
def test_a_miss_says_what_to_do_and_changes_nothing(ops, two_rooms, storey, gesture, start, end, words):
    before = storey()
    with pytest.raises(RuntimeError, match=words):
        ops.sketch(gesture=gesture, start=start, end=end)
    assert storey() == before


def test_the_stairs_are_built_where_they_are_placed(ops, load):
    from blender_floorplan.addon.scene.showing import shown_plan

    building = load(two_storeys())
    ops.sketch(gesture="stairs", start=(0.6, 5))
    ops.generate()
    assert all(one.room("stairs").shape.dwithin(shapely.Point(0.6, 5), 0.05) for one in shown_plan(building).storeys)


def test_stairs_on_storeys_without_rooms_still_give_a_whole_house(ops, load, storey):
    load({"storeys": [{"outline": rectangle(9, 8)}] * 2})
    ops.sketch(gesture="stairs", start=(0.6, 5))
    assert {"living", "stairs"} <= {entry["type"] for entry in storey(0)["rooms"]}
    assert {"bedroom", "stairs"} <= {entry["type"] for entry in storey(1)["rooms"]}

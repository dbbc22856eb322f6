import pytest

from solver_core.graphs.library import read_library
from tests.briefs import rectangle, rplan_pixels


@pytest.fixture
def library(registered, tmp_path, monkeypatch):
    """The user's library, in a folder of the test's own."""
    from blender_floorplan.addon import layouts

    monkeypatch.setattr(layouts, "own_library", lambda: tmp_path / "own" / "library.json")
    return layouts.own_library()


def test_a_layout_becomes_bubbles_that_generate_and_join_the_library(ops, load, library, exported):
    building = load({"storeys": [{"outline": rectangle(10, 8), "entrance": [[4, 0], [5, 0]]}]})
    ops.use_layout(index=1)
    rooms = building.storeys[0].rooms
    assert {"living", "kitchen", "bedroom"} <= {room.type for room in rooms}
    assert all(room.use_near for room in rooms)
    assert exported()["storeys"][0]["connect"]
    ops.generate()
    ops.add_plan_to_library()
    assert len(read_library(library)[0].nodes) >= len(rooms)


def test_listed_rooms_can_be_kept_and_placed(ops, house, library):
    names = [room.name for room in house.storeys[0].rooms]
    ops.use_layout(index=0, keep_rooms=True)
    assert [room.name for room in house.storeys[0].rooms] == names
    assert house.storeys[0].rooms[1].use_near


def test_blender_reads_rplan_images_as_pillow_does(ops, library, tmp_path):
    from solver_core.graphs.rplan import graph_of_image

    (folder := tmp_path / "images").mkdir()
    pytest.importorskip("PIL.Image").fromarray(rplan_pixels()).save(folder / "7.png")
    ops.add_folder_to_library(directory=str(folder))
    assert read_library(library) == (graph_of_image(folder / "7.png"),)


def test_a_damaged_library_is_reported(ops, house, library):
    library.parent.mkdir()
    library.write_text("{")
    with pytest.raises(RuntimeError, match=r"library\.json: line 1"):
        ops.use_layout()

import pytest

from solver_core import read_brief
from tests.plans import three_rooms

bpy = pytest.importorskip("bpy")


def test_an_outline_and_a_schedule_become_a_building(ops, scene, exported, tmp_path):
    (tmp_path / "site.svg").write_text('<svg><rect width="900" height="700"/></svg>')
    (tmp_path / "rooms.csv").write_text("Room,Area\nLounge,40\nMaster bedroom,130 sq ft\n")
    both = {"filepath": str(tmp_path / "site.svg"), "files": [{"name": "site.svg"}, {"name": "rooms.csv"}]}
    with pytest.raises(RuntimeError, match="--units cm"):
        ops.import_other(**both)
    assert not scene.floorplan.buildings
    assert ops.import_other(**both, units="cm") == {"FINISHED"}
    (storey,) = exported()["storeys"]
    assert [(room["type"], room["area"]) for room in storey["rooms"]] == [("living", 40), ("bedroom", 12.08)]
    assert read_brief(tmp_path / "exported.json").storeys[0].polygon.area == pytest.approx(63)


def test_the_plan_on_show_is_exported_and_comes_back(ops, load, exported, tmp_path):
    load(three_rooms().model_dump(mode="json"))
    for suffix in "ifc", "obj":
        assert ops.export_other(filepath=str(tmp_path / "out"), format=suffix) == {"FINISHED"}
    assert "o S1_Walls" in (tmp_path / "out.obj").read_text()
    ops.import_other(filepath=str(tmp_path / "out.ifc"))
    assert [room["name"] for room in exported()["storeys"][0]["rooms"]] == ["living", "bedroom", "study"]


def test_the_file_menus_have_the_entries(ops):
    from blender_floorplan.addon.operators import exchange

    assert exchange.import_menu in bpy.types.TOPBAR_MT_file_import.draw._draw_funcs
    assert exchange.export_menu in bpy.types.TOPBAR_MT_file_export.draw._draw_funcs


@pytest.mark.parametrize(("operator", "options"), [("export_other", {"format": "glb"}), ("export_engine", {})])
def test_only_a_name_that_was_typed_in_full_replaces_a_users_file(ops, house, tmp_path, operator, options):
    ops.generate()
    (path := tmp_path / "mine.glb").write_text("mine")
    with pytest.raises(RuntimeError, match="did not write it"):
        getattr(ops, operator)(filepath=str(tmp_path / "mine"), **options)
    assert path.read_text() == "mine"
    getattr(ops, operator)(filepath=str(path), **options)
    assert path.read_bytes().startswith(b"glTF")

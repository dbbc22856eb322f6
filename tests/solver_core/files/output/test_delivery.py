import re

import pytest

from solver_core import InputError, to_svg
from solver_core.files.exporters.plan_formats import PLAN_FORMATS, content_of, export_plan
from solver_core.files.output.authorship import written_by_floorplan
from solver_core.files.output.delivery import delivering, write_beside
from tests.folders import contents
from tests.plans import three_rooms


def as_released(suffix):
    """Return the export as version 0.1.0 wrote it, which had no seal and two other values in its headers."""
    content = re.sub(rb"<!-- Written by .*\n", b"", content_of(three_rooms(), suffix))
    return content.replace(b"BY\n  1\nFloorplan", b"BY\n  1\nezdxf").replace(b"FILE_NAME('Floor plan'", b"FILE_NAME(''")


@pytest.mark.parametrize("suffix", PLAN_FORMATS)
def test_an_export_is_ours_until_it_is_edited(tmp_path, suffix):
    path = export_plan(three_rooms(), tmp_path / f"house.{suffix}")
    assert written_by_floorplan(path)
    content = path.read_bytes()
    path.write_bytes(content + b"1,shed,,,12,,\r\n")
    assert not written_by_floorplan(path)


@pytest.mark.parametrize("suffix", PLAN_FORMATS)
def test_an_export_of_the_first_release_is_ours(tmp_path, suffix):
    for one in "svg", suffix:
        (tmp_path / f"house.{one}").write_bytes(as_released(one))
    assert written_by_floorplan(tmp_path / f"house.{suffix}")


@pytest.mark.parametrize("suffix", ["svg", "dxf", "ifc"])
def test_the_line_ends_of_windows_are_no_edit(tmp_path, suffix):
    path = export_plan(three_rooms(), tmp_path / f"house.{suffix}")
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert written_by_floorplan(path)


def test_an_export_that_another_program_saved_again_is_the_users(tmp_path):
    dxf, ifc = (export_plan(three_rooms(), tmp_path / f"house.{suffix}") for suffix in ("dxf", "ifc"))
    pytest.importorskip("ezdxf").readfile(dxf).save()
    pytest.importorskip("ifcopenshell").open(ifc).write(ifc)
    assert not written_by_floorplan(dxf) and not written_by_floorplan(ifc)


def test_pictures_from_the_same_converter_are_the_users(tmp_path):
    convert = pytest.importorskip("vl_convert")
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60"><rect width="9" height="6"/></svg>'
    (tmp_path / "house.svg").write_text(to_svg(three_rooms()))
    (tmp_path / "house.pdf").write_bytes(convert.svg_to_pdf(drawing))
    (tmp_path / "house.png").write_bytes(convert.svg_to_png(drawing, ppi=200))
    assert not written_by_floorplan(tmp_path / "house.pdf") and not written_by_floorplan(tmp_path / "house.png")


def test_one_foreign_file_keeps_all_the_others_from_being_written(tmp_path):
    (tmp_path / "town.svg").write_text("mine")
    with pytest.raises(InputError, match=r"town\.svg: Floorplan did not write it"):
        write_beside({".geojson": "new", ".svg": "new"}, str(tmp_path / "town"))
    assert contents(tmp_path) == {"town.svg": b"mine"}


def test_a_users_file_with_the_same_bytes_is_left_alone(tmp_path):
    (tmp_path / "wood.png").write_bytes(picture := content_of(three_rooms(), "png"))
    with delivering(tmp_path) as delivery:
        delivery.add("wood.png", picture)
    assert contents(tmp_path) == {"wood.png": picture}


def test_the_old_files_come_back_if_the_last_cannot_take_its_place(tmp_path):
    (tmp_path / "old.txt").write_text("old")
    (tmp_path / "folder.txt").mkdir()
    named = [tmp_path / name for name in ("old.txt", "new.txt", "folder.txt")]
    with pytest.raises(InputError, match="cannot be written"), delivering(tmp_path, named=named) as delivery:
        for path in named:
            delivery.add(path.name, "new")
    assert contents(tmp_path) == {"old.txt": b"old"}

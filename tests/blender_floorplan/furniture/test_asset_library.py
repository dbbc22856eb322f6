import os
import subprocess
import sys

import numpy as np
import pytest
from floorplan_assets.catalogue import MODELS

from solver_core import InputError

bpy = pytest.importorskip("bpy")

from blender_floorplan.furniture.asset_library import register_library, write_library  # noqa: E402
from blender_floorplan.furniture.libraries import list_matches  # noqa: E402

OTHER_CATALOG = "7c3c6f0a-52f0-4c5e-9d0b-0a4b0f0e1a11:Mine:Mine"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The library's file, written beside another catalog from a scene that has its own "Sofa", and what was left."""
    folder = tmp_path_factory.mktemp("library")
    (folder / "blender_assets.cats.txt").write_text(f"VERSION 1\n{OTHER_CATALOG}\n")
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.data.objects.new("Sofa", None)
    path = write_library(folder)
    return path, [block.name for blocks in (bpy.data.objects, bpy.data.meshes, bpy.data.materials) for block in blocks]


def test_every_model_is_a_marked_asset_with_a_catalog_tags_and_a_preview(written, scene):
    path, _ = written
    lines = path.with_name("blender_assets.cats.txt").read_text().splitlines()
    catalogs = dict(line.split(":")[:2] for line in lines[1:])
    with bpy.data.libraries.load(str(path), link=True, assets_only=True) as (offered, taken):
        taken.objects = offered.objects
    assets = {obj.name: obj for obj in taken.objects}
    assert set(assets) == {model.title for model in MODELS.values()}
    for model in MODELS.values():
        obj = assets[model.title]
        assert catalogs[obj.asset_data.catalog_id] == f"Floorplan/{model.kind.catalog}"
        assert model.kind.name.replace("_", " ") in obj.asset_data.tags
        assert 0.02 < np.mean(obj.preview.image_pixels_float[:][3::4]) < 0.9


def test_writing_leaves_the_open_file_and_other_catalogs_alone(written):
    path, left = written
    assert left == ["Sofa"]
    assert OTHER_CATALOG in path.with_name("blender_assets.cats.txt").read_text()


def test_the_library_is_registered_once_and_matches_itself(written, scene):
    folder, listed = written[0].parent, bpy.context.preferences.filepaths.asset_libraries
    count = len(listed)
    name = register_library(folder)
    assert register_library(folder, "Again") == name
    assert len(listed) == count + 1
    found = {match.model: (match.source.name, match.size) for match in list_matches(name, pytest.fail)}
    assert found == {model.name: (model.title, pytest.approx(model.size)) for model in MODELS.values()}


def test_saving_keeps_the_users_preferences_and_a_new_process_finds_the_library_by_name(tmp_path):
    def run(script):
        command = [sys.executable, "-c", f"import bpy, sys; {script}", tmp_path]
        profile = os.environ | {"BLENDER_USER_RESOURCES": str(tmp_path)}
        return subprocess.check_output(command, text=True, env=profile, timeout=120)

    run("bpy.context.preferences.edit.undo_steps = 77; bpy.ops.wm.save_userpref()")
    run("from blender_floorplan.furniture.preferences import *; register_library(sys.argv[1], 'Mine', save=True)")
    printed = run(
        "from blender_floorplan.furniture.libraries import Library; print('at', Library.find('Mine', print).folder);"
        "bpy.ops.wm.read_userpref(); print('steps', bpy.context.preferences.edit.undo_steps)"
    )
    assert f"at {tmp_path}\n" in printed
    assert "steps 77" in printed


def test_a_missing_folder_is_not_registered(tmp_path):
    with pytest.raises(InputError, match="no such folder"):
        register_library(tmp_path / "gone")

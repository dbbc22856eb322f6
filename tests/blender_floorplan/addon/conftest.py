import json

import pytest

import blender_floorplan
from tests.briefs import cottage


@pytest.fixture(scope="package")
def registered():
    """Registered once, so that the tests share a warm worker."""
    pytest.importorskip("bpy")
    blender_floorplan.register()
    yield
    blender_floorplan.unregister()


@pytest.fixture
def ops(registered, scene):
    import bpy

    return bpy.ops.floorplan


@pytest.fixture
def load(ops, scene, tmp_path):
    """Imports a brief, and returns its building, set to solve quickly."""

    def imported(data):
        path = tmp_path / "house.json"
        path.write_text(json.dumps(data))
        ops.import_file(filepath=str(path))
        building = scene.floorplan.buildings[-1]
        building.effort, building.density = "draft", 0
        return building

    return imported


@pytest.fixture
def house(load):
    return load(cottage())


@pytest.fixture
def exported(ops, tmp_path):
    """Exports the active building's brief, and returns its data."""

    def data():
        ops.export_brief(filepath=str(tmp_path / "exported.json"))
        return json.loads((tmp_path / "exported.json").read_text())

    return data

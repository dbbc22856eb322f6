import numpy as np
import pytest
from floorplan_assets.catalogue import MODELS

from blender_floorplan.datablocks.clean_exit import release_bpy_at_exit
from solver_core.furnishing.items import Frame, Item


@pytest.fixture(autouse=True)
def _clean_exit():
    """These tests call the glTF exporter themselves."""
    release_bpy_at_exit()


@pytest.fixture
def piece():
    """Makes a piece of a catalogue model at its true size."""

    def make(name, x=0.0, y=0.0, angle=0.0, elevation=0.0):
        return Item(MODELS[name], Frame(x, y, angle), MODELS[name].size, elevation).to_piece("room")

    return make


@pytest.fixture
def placed_points():
    """Gives the vertices of an unlinked object where it has been placed."""

    def points(obj):
        return np.array([obj.matrix_basis @ vertex.co for vertex in obj.data.vertices])

    return points

import pytest


@pytest.fixture
def scene():
    """An empty scene in a fresh file, on real Blender."""
    bpy = pytest.importorskip("bpy")
    bpy.ops.wm.read_factory_settings(use_empty=True)
    return bpy.context.scene

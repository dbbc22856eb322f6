import re
from pathlib import Path

import pytest

import blender_floorplan

bpy = pytest.importorskip("bpy")


def test_every_icon_and_operator_that_the_panels_name_exists_in_this_blender(ops):
    """Panels are only drawn in the window test, which has one version of Blender."""
    from blender_floorplan.addon.drawing.gestures import GESTURES

    source = "".join(path.read_text("utf-8") for path in Path(blender_floorplan.__path__[0], "addon").rglob("*.py"))
    icons = {*re.findall(r'icon ?= ?"(\w+)"', source), *(gesture.icon for gesture in GESTURES.values())}
    assert len(icons) > 30
    assert icons <= set(bpy.types.UILayout.bl_rna.functions["label"].parameters["icon"].enum_items.keys())
    assert set(re.findall(r'operator\w*\(\s*"floorplan\.(\w+)"', source)) <= set(dir(ops))

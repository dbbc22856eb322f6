"""Part of `python bootstrap.py test-window`: the panel of levels, facilities and streets."""

import shutil

import pytest

from tests.extension import real_blender
from tests.extension.test_window import SCREENSHOTS, folder  # noqa: F401

pytestmark = pytest.mark.window


def test_marks_are_clicked_in_and_each_use_is_generated(folder):  # noqa: F811
    script = f"{real_blender.SHARED}/in_window/networks.py"
    window = "--enable-event-simulate --window-geometry 0 0 1400 1200 --python".split()  # noqa: SIM905
    done = real_blender.run(folder, "xvfb-run", "-a", "-s", "-screen 0 1400x1200x24", "blender", *window, script)
    shutil.copytree(
        folder, SCREENSHOTS, ignore=lambda _, names: [n for n in names if not n.endswith(".png")], dirs_exist_ok=True
    )
    assert done.returncode == 0 and "The session is complete." in done.stdout, done.stdout
    assert "Traceback" not in done.stdout, done.stdout

"""`python bootstrap.py test-window`: the installed zip in a real Blender. Screenshots go to out/window/."""

import json
import re
import shutil
from pathlib import Path

import pytest

import bootstrap
from tests.briefs import EXAMPLES, cottage
from tests.extension import real_blender
from tests.extension.real_blender import SHARED

pytestmark = pytest.mark.window

SCREENSHOTS = bootstrap.ROOT / "out" / "window"


@pytest.fixture(scope="module")
def folder(build_zip, tmp_path_factory):
    if reason := real_blender.obstacle():
        pytest.skip(f"The window test cannot run here: {reason}.")
    folder = tmp_path_factory.mktemp("window")
    shutil.copy(build_zip("--python", "3.13", "--blender-min", "4.3.0"), folder / "floorplan.zip")
    shutil.copytree(EXAMPLES, folder / "examples")
    shutil.copytree(Path(__file__).parent / "in_window", folder / "in_window")
    for action in ["validate"], ["install-file", "-r", "user_default", "-e"]:
        done = real_blender.run(folder, "blender", "-c", "extension", *action, f"{SHARED}/floorplan.zip")
        assert done.returncode == 0, done.stdout
    return folder


def played(folder, script):
    """What a script prints that drives the window."""
    screen = "xvfb-run", "-a", "-s", "-screen 0 1400x1000x24"
    blender = "blender", "--enable-event-simulate", "--window-geometry", "0", "0", "1400", "1000"
    blender += "--python-exit-code", "1"
    done = real_blender.run(folder, *screen, *blender, "--python", f"{SHARED}/in_window/{script}.py", timeout=900)
    SCREENSHOTS.mkdir(parents=True, exist_ok=True)
    for picture in folder.glob("*.png"):
        shutil.copy(picture, SCREENSHOTS)
    print(done.stdout)
    assert "Traceback" not in done.stdout and done.returncode == 0
    return done.stdout


def test_a_whole_session_with_the_mouse_and_keyboard(folder):
    assert "The session is complete." in played(folder, "session")


def test_every_step_of_the_guide_in_its_order(folder):
    headings = re.findall(r"^## \d+\. (.*)", (bootstrap.ROOT / "docs" / "getting-started.md").read_text(), re.MULTILINE)
    steps = [re.sub(r"[^a-z_]", "", heading.lower().replace(" ", "_")) for heading in headings]
    assert re.findall(r"^Done: (\w+)", played(folder, "guide"), re.MULTILINE) == steps


def test_the_command_line_has_its_verbs_and_exit_statuses(folder):
    (folder / "full.json").write_text(json.dumps(cottage({"living": {"area": [70, 80]}})))

    def status(*arguments):
        done = real_blender.run(folder, "blender", "-c", "floorplan", *arguments)
        assert "Traceback" not in done.stdout, done.stdout
        return done.returncode

    assert status("build", f"{SHARED}/examples/two-storey.json", "-o", f"{SHARED}/out") == 0
    assert {"two-storey.blend", "two-storey.glb", "two-storey.svg"} <= {one.name for one in (folder / "out").iterdir()}
    assert status("check", f"{SHARED}/out/two-storey.plan.json") == 0
    assert status("solve", f"{SHARED}/missing.json", "-o", f"{SHARED}/out") == 2
    assert status("solve", f"{SHARED}/full.json", "-o", f"{SHARED}/out") == 3


def test_a_script_builds_without_a_window(folder):
    script = f"{SHARED}/examples/scripts/terrace.py"
    done = real_blender.run(
        folder, "blender", "-b", "--python-exit-code", "1", "--python", script, "--", f"{SHARED}/row.glb"
    )
    assert done.returncode == 0, done.stdout
    assert (folder / "row.glb").stat().st_size > 100_000

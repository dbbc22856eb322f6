"""A write that runs out of room is an error, and leaves every old file as it was."""

import os
import subprocess
import sys

import pytest

from blender_floorplan import build
from blender_floorplan.export import FORMATS, export
from solver_core.files.output.completeness import is_whole
from tests.folders import contents
from tests.plans import three_rooms

pytest.importorskip("bpy")

# Each writer runs once with room, and then with less than its files need. `squeeze` sets how much there is.
WRITE_TWICE = """
import os, resource, signal, sys
from contextlib import contextmanager
from pathlib import Path

import solver_core
from blender_floorplan import build
from blender_floorplan.cli import main
from blender_floorplan.export import FORMATS, export
from blender_floorplan.furniture.asset_library import write_library
from blender_floorplan.render import render_views
from solver_core.files.exporters.plan_formats import export_plan
from solver_core.runtime.writing import write_text
from tests.folders import contents
from tests.plans import three_rooms

out, how = Path(sys.argv[1]), sys.argv[2]
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)

@contextmanager
def squeeze(room):
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    if how == "limit":
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, usual[1]))
    else:
        disk = os.statvfs(out)
        (out / "filler").write_bytes(bytes(disk.f_bavail * disk.f_frsize - room))
    yield
    resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    (out / "filler").unlink(missing_ok=True)

def command(folder):
    if status := main(["build", str(out / "h.plan.json"), "-o", str(folder), "--format", "csv,obj", "--no-furniture"]):
        raise solver_core.InputError(f"cannot be written, with status {status}")

plan = three_rooms()
write_text(out / "h.plan.json", plan.to_json())
house = build(plan, style="brick")
writers = {suffix: lambda folder, suffix=suffix: export(house, folder / f"h.{suffix}") for suffix in FORMATS} | {
    "godot": lambda folder: export(house, folder / "h.glb", target="godot"),
    "unity": lambda folder: export(house, folder / "h.fbx", target="unity"),
    "render": lambda folder: render_views(house, folder, "h", size=(96, 72), samples=1),
    "svg": lambda folder: export_plan(plan, folder / "h.svg"),
    "text": lambda folder: write_text(folder / "h.json", "x" * 50_000),
    "assets": write_library,
    "command": command,
}
for name, write in writers.items():
    write(out / name)
    before = contents(out / name)
    for share in 0.1, 0.9:
        with squeeze(int(share * max(map(len, before.values())))):
            try:
                write(out / name)
            except solver_core.InputError as error:
                assert "cannot be written" in str(error) and "Location" not in str(error), error
            else:
                raise AssertionError(f"{name} reported success with {share} of its room")
        assert contents(out / name) == before, name
"""


def write_twice(folder, how):
    done = subprocess.run([sys.executable, "-c", WRITE_TWICE, folder, how], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr[-2000:]


def test_every_writer_fails_cleanly_at_a_limit_on_the_size_of_files(tmp_path):
    pytest.importorskip("resource", reason="this system has no limit on the size of a process's files")
    write_twice(tmp_path, "limit")


def test_every_writer_fails_cleanly_on_a_full_disk(tmp_path):
    if sys.platform != "linux" or os.geteuid():
        pytest.skip("mounting a small disk needs root on Linux")
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", tmp_path], capture_output=True).returncode:
        pytest.skip("this container may not mount a tmpfs")
    try:
        write_twice(tmp_path, "disk")
    finally:
        subprocess.run(["umount", tmp_path], check=True)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_model_or_companion_that_lacks_its_end_is_not_whole(scene, tmp_path, suffix):
    export(build(three_rooms(), style="brick"), tmp_path / f"house.{suffix}")
    for name, content in contents(tmp_path).items():
        assert is_whole(tmp_path / name)
        for length in 0, len(content) - 3:
            (tmp_path / name).write_bytes(content[:length])
            assert not is_whole(tmp_path / name), (name, length)
        (tmp_path / name).write_bytes(content)

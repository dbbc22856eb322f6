"""`python bootstrap.py test-zip`: the zip in a clean profile, on a Python that has bpy and nothing else."""

import email
import json
import os
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import bootstrap
from tests.briefs import EXAMPLES

pytestmark = pytest.mark.zip


@pytest.fixture(scope="module")
def archive(build_zip):
    return build_zip()


@pytest.fixture(scope="module")
def bare_python():
    name = ".venv-bpy-{}.{}".format(*sys.version_info)
    return bootstrap.prepared(bootstrap.ROOT / name, f"bpy=={version('bpy')}")


@pytest.fixture(scope="module")
def report(archive, bare_python, tmp_path_factory):
    folder = tmp_path_factory.mktemp("profile")
    command = [bare_python, "-I", Path(__file__).with_name("in_clean_profile.py"), archive, EXAMPLES, folder]
    subprocess.run(
        command, cwd=folder, env=os.environ | {"BLENDER_USER_RESOURCES": str(folder)}, check=True, timeout=600
    )
    return json.loads((folder / "report.json").read_text())


def test_blender_validates_it_and_enables_it_without_a_policy_warning(report):
    assert report["importable_before"] == []
    assert (report["validate_status"], report["enabled"], report["warnings"]) == (0, True, {})


def test_it_builds_a_furnished_two_storey_house_without_ortools_in_blender(report):
    assert report["parts"]["storey"] == 2 and report["parts"]["stairs"] == 1 and report["parts"]["furniture"] > 30
    assert report["faults"] == []
    assert report["solver_modules"] == []


def test_it_solves_with_the_miqp_and_nothing_else_installed(report):
    assert (report["default_solver"], report["solver_packages"]) == ("cpsat", [])
    assert report["miqp_options"]["solver"] == "miqp"
    assert (report["with_miqp"], report["miqp_faults"]) == (["FINISHED"], [])


def test_a_script_that_installs_builds_and_exports_ends_by_itself(archive, bare_python, tmp_path):
    script = f"""
import bpy
bpy.ops.extensions.package_install_files(filepath={str(archive)!r}, repo="user_default", enable_on_install=True)
bpy.ops.floorplan.build_from_file(filepath={str(EXAMPLES / "apartment.json")!r})
bpy.ops.export_scene.gltf(filepath="house.glb")
"""
    environment = os.environ | {"BLENDER_USER_RESOURCES": str(tmp_path)}
    subprocess.run([bare_python, "-I", "-c", script], cwd=tmp_path, env=environment, check=True, timeout=180)
    assert (tmp_path / "house.glb").stat().st_size > 100_000


def test_the_example_scripts_run(report):
    assert report["written"] == ["from_file.blend", "terrace.glb"]


def test_the_asset_library_and_the_preferences_work(report):
    assert report["assets"] > 30
    assert "pyscipopt" in report["missing_solver"]


def test_disabling_reloading_and_uninstalling_leave_nothing_behind(report):
    assert report["left_while_enabled"] == ["handlers", "operators", "panels", "properties", "worker"]
    assert report["left_after_disabling"] == report["left_after_uninstalling"] == []
    assert report["after_reload"] == ["FINISHED"]


@pytest.mark.parametrize("system", ["Linux", "Windows", "Darwin"])
def test_the_pinned_wheels_meet_every_requirement(archive, system):
    found, needs = {}, []
    with zipfile.ZipFile(archive) as outer:
        for name in (name for name in outer.namelist() if name.endswith(".whl")):
            with zipfile.ZipFile(outer.open(name)) as wheel:
                path = next(one for one in wheel.namelist() if one.endswith(".dist-info/METADATA"))
                about = email.message_from_bytes(wheel.read(path))
            found[canonicalize_name(about["Name"])] = about["Version"]
            needs += about.get_all("Requires-Dist", [])
    assert "numpy" not in found
    found["numpy"] = version("numpy")
    needs += tomllib.loads((bootstrap.ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    place = {"extra": "", "platform_system": system, "sys_platform": {"Windows": "win32"}.get(system, system.lower())}
    wanted = [need for need in map(Requirement, needs) if not need.marker or need.marker.evaluate(place)]
    assert [str(need) for need in wanted if found.get(canonicalize_name(need.name), "0") not in need.specifier] == []
    assert {canonicalize_name(need.name) for need in wanted} <= found.keys()

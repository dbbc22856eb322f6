import json
import subprocess
import sys

import pytest

from blender_floorplan.cli import main
from solver_core import check, read_brief, read_plan, score
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from tests.briefs import cottage, rectangle, sound_plan, two_storeys


@pytest.fixture
def brief(tmp_path):
    def write(data, name="house"):
        (tmp_path / f"{name}.json").write_text(json.dumps(data))
        return str(tmp_path / f"{name}.json")

    return write


def python(script, *arguments):
    return subprocess.run([sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True)


def modules_loaded_by(*arguments):
    script = "import sys; from blender_floorplan.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    return set(python(script, *arguments).stdout.split())


def test_solve_writes_a_plan_and_a_drawing_without_loading_blender(brief, tmp_path):
    loaded = modules_loaded_by("solve", brief(cottage()), "-o", tmp_path / "out", "--seed", 3, "--furnish")
    assert "ortools" in loaded
    assert "bpy" not in loaded
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["house.plan.json", "house.svg"]
    plan = read_plan(tmp_path / "out" / "house.plan.json")
    assert (plan.seed, check(plan)) == (3, [])
    assert plan.storeys[0].furniture


def test_help_loads_no_solver():
    assert modules_loaded_by("--help") & {"argparse", "ortools", "shapely", "bpy"} == {"argparse"}


@pytest.mark.parametrize(
    ("data", "options", "status", "words"),
    [
        (cottage({"bath": {"type": "spa"}}), [], 2, "unknown room type"),
        (cottage({"living": {"area": [80, 90]}}), [], 3, "the rooms need at least"),
        (cottage(), ["--time-limit", "0.000001"], 4, "time limit"),
    ],
)
def test_a_failure_has_its_status_and_writes_nothing(brief, tmp_path, capsys, data, options, status, words):
    assert main(["solve", path := brief(data), "-o", str(tmp_path / "out"), *options]) == status
    error = capsys.readouterr().err
    assert error.startswith(f"{path}: ")
    assert words in error
    assert not (tmp_path / "out").exists()


def test_one_bad_brief_does_not_stop_the_others(brief, tmp_path):
    assert main(["solve", brief({}, "bad"), brief(cottage()), "-o", str(tmp_path), "--effort", "draft"]) == 2
    assert (tmp_path / "house.plan.json").exists()


def test_an_output_folder_that_is_a_file_is_bad_input(brief, capsys):
    assert main(["solve", path := brief(cottage()), "-o", path]) == 2
    assert "not a folder" in capsys.readouterr().err


def test_check_prints_the_schedule_and_fails_a_damaged_plan(brief, tmp_path, capsys):
    main(["solve", brief(cottage()), "-o", str(tmp_path), "--effort", "draft"])
    path = tmp_path / "house.plan.json"
    assert main(["check", str(path)]) == 0
    assert "net m²" in capsys.readouterr().out
    data = json.loads(path.read_text(encoding="utf-8"))
    data["storeys"][0]["windows"] = []
    path.write_text(json.dumps(data))
    assert main(["check", str(path)]) == 1
    assert '"bedroom" has no window' in capsys.readouterr().out


def test_build_writes_every_file_and_a_plan_builds_again_without_the_solver(brief, tmp_path):
    bpy = pytest.importorskip("bpy")
    out = tmp_path / "out"
    command = [sys.executable, "-m", "blender_floorplan", "build", brief(two_storeys()), "-o", out, "--effort", "draft"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    assert sorted(path.name for path in out.iterdir()) == ["house.blend", "house.glb", "house.plan.json", "house.svg"]
    bpy.ops.wm.open_mainfile(filepath=str(out / "house.blend"))
    assert {"wall", "floor", "stairs", "roof", "furniture"} <= {
        obj.get("floorplan_part") for obj in bpy.context.scene.objects
    }

    before = (out / "house.plan.json").read_bytes()
    loaded = modules_loaded_by("build", out / "house.plan.json", "-o", out, "--format", "fbx", "--no-furniture")
    assert "ortools" not in loaded
    assert (out / "house.fbx").stat().st_size > 1000
    assert (out / "house.plan.json").read_bytes() == before


@pytest.mark.parametrize(
    "option", [["--format", "blend,gbl"], ["--roof", "domed"], ["--style", "gothic"], ["--density", "2"]]
)
def test_build_refuses_a_bad_option_before_solving(brief, tmp_path, option):
    assert main(["build", brief(cottage()), "-o", str(tmp_path / "out"), *option]) == 2
    assert not (tmp_path / "out").exists()


def test_variants_are_numbered_by_score_and_compared_on_a_page(brief, tmp_path, capsys):
    out = tmp_path / "out"
    assert (
        main(
            ["solve", brief(cottage() | {"name": "<b>"}), "-o", str(out), "--variants", "3", "--weights", "daylight=0"]
        )
        == 0
    )
    totals = [score(read_plan(out / f"house.{number}.plan.json"), {"daylight": 0}).total for number in (1, 2, 3)]
    assert totals == sorted(totals, reverse=True)
    page = (out / "house.variants.html").read_text(encoding="utf-8")
    assert page.count('class="variant"') == 3
    assert f"Variant 1: {totals[0]:.1f}" in page
    assert "<b>" not in page
    assert main(["check", str(out / "house.1.plan.json"), "--weights", "daylight=0"]) == 0
    assert f"Score: {totals[0]:.1f} of 100" in capsys.readouterr().out
    assert main(["check", str(out / "house.1.plan.json"), "--weights", "dayligt=0"]) == 2


def test_a_plan_added_to_a_library_guides_a_bare_outline(brief, tmp_path):
    library, filled = str(tmp_path / "library.json"), tmp_path / "filled.json"
    assert main(["library", brief(sound_plan(), "cottage.plan"), "-o", library]) == 0
    outline = brief({"storeys": [{"outline": rectangle(10, 7)}]})
    assert main(["suggest", outline, "-o", str(filled), "--library", library]) == 0
    assert [entry.type for entry in read_brief(filled).storeys[0].rooms if entry.near] == [
        "hall",
        "living",
        "kitchen",
        "bathroom",
        "bedroom",
    ]
    assert main(["suggest", outline, "-o", outline]) == 2


def test_types_lists_every_type_with_its_everyday_names(capsys):
    assert main(["types"]) == 0
    lines = {line.split()[0]: line for line in capsys.readouterr().out.splitlines() if line.strip()}
    assert lines.keys() >= ROOM_TYPES.keys() and "larder" in lines["pantry"]

import json

import pytest

import solver_core
from blender_floorplan.cli import main
from tests.briefs import EXAMPLES
from tests.specs import box, facility, level, streets


@pytest.fixture
def run(tmp_path, capsys):
    """Runs a verb on a spec, and returns the exit status, the names of the files written and the messages."""

    def ran(verb, data, *options):
        (tmp_path / "spec.json").write_text(json.dumps(data))
        status = main([verb, str(tmp_path / "spec.json"), "-o", str(tmp_path / "out"), "--effort", "draft", *options])
        return status, sorted(path.name for path in tmp_path.glob("out/*")), capsys.readouterr().err

    return ran


@pytest.mark.parametrize(("verb", "data"), [("level", level()), ("facility", facility())])
def test_levels_and_facilities_are_written_as_plans_that_check(run, tmp_path, verb, data):
    assert run(verb, data, "--seed", "2", "--format", "csv") == (0, ["spec.csv", "spec.plan.json", "spec.svg"], "")
    assert solver_core.read_plan(tmp_path / "out" / "spec.plan.json").seed == 2
    assert main(["check", str(tmp_path / "out" / "spec.plan.json")]) == 0


def test_streets_are_written_as_maps_and_meshes(run):
    pytest.importorskip("bpy")
    suffixes = ["edg.xml", "footprints.geojson", "geojson", "glb", "nod.xml", "svg"]
    assert run("streets", streets(outline=box(240, 180)), "--format", "glb") == (
        0,
        [f"spec.{one}" for one in suffixes],
        "",
    )


@pytest.mark.parametrize(
    ("verb", "data", "options", "status", "words"),
    [
        ("level", level(topology="ring"), (), 2, 'topology: unknown value "ring"'),
        ("level", level(templates=[{"name": "a", "size": [3, 3]}]), (), 3, "spec.json: Within their counts"),
        ("level", level(), ("--time-limit", "1e-9"), 4, "raise the time limit"),
        ("facility", json.loads((EXAMPLES / "bungalow.json").read_text()), (), 2, "as in a brief or a plan"),
        ("build", level(), (), 2, "Solve it with `floorplan level`"),
        ("streets", streets(), ("--format", "gbl"), 2, 'Did you mean "glb"'),
    ],
)
def test_a_failure_has_its_exit_status_and_writes_nothing(run, verb, data, options, status, words):
    found, files, message = run(verb, data, *options)
    assert (found, files) == (status, []) and words in message

import json

import pytest

from blender_floorplan.cli import main
from blender_floorplan.cli.arguments import parser
from solver_core import Brief, read_plan, solve
from solver_core.prices.table import RULES
from tests.briefs import cottage

OWN = {"weights": {"corners": 3}, "prices": {"tail": 1, "jog": 1}}


@pytest.fixture
def run(tmp_path):
    """Runs a verb on a brief that has weights and prices of its own, and returns the exit status."""
    (tmp_path / "house.json").write_text(json.dumps(cottage() | OWN))

    def status(verb, *options, source="house.json"):
        formats = ["--format", "svg"] if verb == "build" else []
        return main([verb, str(tmp_path / source), "-o", str(tmp_path), "--effort", "draft", *formats, *options])

    return status


@pytest.mark.parametrize("verb", ["solve", "build", "batch"])
def test_the_default_solver_is_grid_and_its_former_name_is_accepted_but_not_listed(verb, capsys):
    for options, solver in ([], "grid"), (["--solver", "cpsat"], "grid"), (["--solver", "miqp"], "miqp"):
        assert parser().parse_args([verb, "in", "-o", "out", *options]).solver == solver
    assert main([verb, "--help"]) == 0
    text = capsys.readouterr().out
    assert "{grid,miqp,gurobi,scip}" in text and "cpsat" not in text


@pytest.mark.parametrize("verb", ["solve", "build"])
def test_weights_and_prices_go_over_the_briefs_own(run, tmp_path, verb):
    assert run(verb, "--weights", "areas=2", "--prices", "notch=4", "jog=0,island=2", "--prices", "notch=5") == 0
    plan = read_plan(tmp_path / "house.plan.json")
    changed = {"weights": {"corners": 3, "areas": 2}, "prices": {"tail": 1, "jog": 0, "notch": 5, "island": 2}}
    expected = solve(Brief.model_validate(cottage() | changed), effort="draft")
    assert (plan.brief.stated(), plan.storeys[0].rooms) == (expected.brief.stated(), expected.storeys[0].rooms)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--prices", "noch=1"], '--prices: unknown rule "noch". Did you mean "notch"?'),
        (["--prices", "notch=101"], "100"),
        (["--prices", "notch=-1"], "notch"),
        (["--prices", "notch=nan"], "notch"),
        (["--prices", "notch"], "not of the form notch=0.5"),
        (["--weights", "dayligt=1"], "daylight"),
    ],
)
def test_a_bad_weight_or_price_is_named_and_writes_nothing(run, tmp_path, capsys, options, words):
    assert run("solve", *options) == 2
    assert words in capsys.readouterr().err
    assert not (tmp_path / "house.plan.json").exists()


def test_a_plan_cannot_be_given_other_prices(run, capsys):
    assert run("solve") == 0
    assert run("build", "--prices", "jog=1", source="house.plan.json") == 0
    assert run("build", "--prices", "jog=2", source="house.plan.json") == 2
    assert "--prices: this is a plan" in capsys.readouterr().err


def test_prices_lists_every_rule_with_its_default_and_meaning(capsys):
    assert main(["prices"]) == 0
    rows = [line.split(maxsplit=2) for line in capsys.readouterr().out.splitlines() if line.startswith("  ")]
    assert sorted(rows) == sorted([name, f"{rule.weight:g}", rule.summary] for name, rule in RULES.items())

from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

pytest.importorskip("bpy")

RELEASED_NUMBERS = {"cpsat": 964195, "gurobi": 7608773, "scip": 16147716}


@pytest.fixture
def preferences(registered):
    from blender_floorplan.addon.preferences import FloorplanPreferences

    return FloorplanPreferences


def test_released_solvers_keep_their_identifiers_and_numbers(preferences):
    solver = preferences.bl_rna.properties["solver"]
    assert solver.enum_items.keys() == ["cpsat", "miqp", "gurobi", "scip"]
    assert {name: solver.enum_items[name].value for name in RELEASED_NUMBERS} == RELEASED_NUMBERS
    assert (solver.default, solver.enum_items["cpsat"].name) == ("cpsat", "Grid Search")


@pytest.mark.parametrize(("solver", "asked"), [("cpsat", False), ("miqp", False), ("gurobi", True), ("scip", True)])
def test_only_a_solver_that_is_not_included_asks_for_packages(preferences, solver, asked):
    layout = MagicMock()
    preferences.draw(SimpleNamespace(layout=layout, solver=solver), None)
    assert ("extra_packages" in [call.args[1] for call in layout.prop.call_args_list]) == asked

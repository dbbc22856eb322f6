"""The one MIQP on all three solvers, with cases small enough for Gurobi's trial licence."""

import subprocess
import sys

import pytest
import shapely

from solver_core import BackendError, Brief, check
from solver_core.geometry.frame import Frame
from solver_core.layout.problem.posing import Stage, pose
from solver_core.layout.problem.programme import programmes_for
from solver_core.layout.topology.miqp_model import WuModel
from solver_core.layout.topology.miqp_rectangles import obstacles_of
from solver_core.model.site import Site
from solver_core.runtime.miqp_engines import ENGINES, Limits
from tests.briefs import EXAMPLES, cottage, door_between, rectangle, room, solved

TO_OPTIMUM = Limits(solutions=1000)
ELL = [[0, 0], [8, 0], [8, 4], [4, 4], [4, 7], [0, 7]]


@pytest.fixture(params=["miqp", "gurobi", "scip"])
def solver(request):
    pytest.importorskip({"miqp": "ortools", "gurobi": "gurobipy", "scip": "pyscipopt"}[request.param])
    return request.param


def rectangles(solver, outline, rooms, split=(), relaxation=0.1, **relations):
    site = Site(Brief.model_validate({"storeys": [{"outline": outline, "rooms": rooms, **relations}]}), 0)
    problem = pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])
    return WuModel(ENGINES[solver](), problem, relaxation, split).solve(TO_OPTIMUM)


def test_the_known_optimum_round_an_obstacle(solver):
    rooms = [
        room("living", size=[4, 4], covers=[[1, 1]]),
        room("bedroom", size=[4, 3], edges=[4]),
        room("kitchen", size=[4, 4], facing=["E"]),
    ]
    found = rectangles(solver, ELL, rooms)
    assert found["living"].bounds == pytest.approx((0, 0, 4, 4), abs=0.05)
    assert found["bedroom"].bounds == pytest.approx((0, 4, 4, 7), abs=0.05)
    assert found["kitchen"].bounds == pytest.approx((4, 0, 8, 4), abs=0.05)


def test_either_or_takes_the_door_that_is_possible(solver):
    rooms = [
        room("living", size=[4, 4], covers=[[1, 1]]),
        room("kitchen", size=[3, 4]),
        room("bathroom", size=[2, 4], covers=[[8.5, 1]]),
    ]
    found = rectangles(solver, rectangle(9, 4), rooms, connect=[["bathroom", ["living", "kitchen"]]])
    assert (found["bathroom"].buffer(0.01) & found["kitchen"].boundary).length > 3.9
    assert found["bathroom"].distance(found["living"]) > 2


def test_aspect_bounds_a_room_against_the_cover_term(solver):
    found = rectangles(solver, rectangle(8, 4), [room("living", area=32, aspect=[1, 1.5])], relaxation=0.3)
    assert found["living"].area == pytest.approx(24, abs=0.5)


def test_two_rectangles_of_one_label_merge(solver):
    found = rectangles(solver, ELL, [room("living", area=44)], split=["living"], relaxation=0.3)
    assert isinstance(found["living"], shapely.Polygon)
    assert found["living"].area > 36


def test_sizes_too_tight_give_nothing_until_relaxed(solver):
    rooms = [room("living", size=[5, 5]), room("kitchen", size=[3, 5])]
    assert rectangles(solver, rectangle(9, 4), rooms) is None
    assert rectangles(solver, rectangle(9, 4), rooms, relaxation=0.3) is not None


@pytest.mark.parametrize(
    "outline", [rectangle(9, 7), [[0, 0], [9.5, 0], [9.5, 5], [7.5, 7], [0, 7]]], ids=["square", "slanted"]
)
def test_refinement_turns_the_rectangles_into_a_valid_plan(solver, outline):
    rooms = [room("living", area=30), room("kitchen", area=11), room("bedroom", area=16), room("bath", "bathroom", 6)]
    data = cottage(outline=outline, rooms=rooms, connect=[["bath", "bedroom"]])
    plan = solved(data, solver=solver)
    assert check(plan) == []
    assert door_between(plan, "bath", "bedroom")
    assert plan.to_json() == solved(data, solver=solver).to_json()


def test_obstacles_fill_the_rest_of_the_bounding_box():
    assert obstacles_of(shapely.Polygon(ELL)) == [(4, 4, 8, 7)]


def test_the_trial_licence_limit_is_explained():
    gurobi = pytest.importorskip("gurobipy")
    with gurobi.Env(params={"OutputFlag": 0}) as environment, gurobi.Model(env=environment) as model:
        model.addVars(3000)
        try:
            model.optimize()
            pytest.skip("this Gurobi licence has no size limit")
        except gurobi.GurobiError:
            pass
    with pytest.raises(BackendError, match=r"more than this Gurobi licence allows.*miqp"):
        solved(
            cottage(outline=rectangle(14, 10), rooms=[room("hall"), room("living"), room("bedroom", count=8)]),
            solver="gurobi",
        )


@pytest.mark.parametrize(("name", "package"), [("gurobi", "gurobipy"), ("scip", "pyscipopt")])
def test_a_missing_package_is_named(name, package):
    script = f"import sys; sys.modules['{package}'] = None\n"
    script += f"from solver_core.runtime.miqp_engines import ENGINES; ENGINES['{name}']()"
    assert (
        f"pip install {package}"
        in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    )


def test_the_bundled_solver_needs_neither_package():
    script = "import sys; sys.modules['gurobipy'] = sys.modules['pyscipopt'] = None\n"
    script += "from solver_core import check; from tests.briefs import cottage, solved\n"
    script += "print(check(solved(cottage(), solver='miqp')))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=EXAMPLES.parent)
    assert done.stdout.strip() == "[]", done.stderr


def test_the_default_solver_still_answers_to_its_former_name():
    assert solved(cottage(), solver="cpsat") == solved(cottage(), solver="grid") == solved(cottage())

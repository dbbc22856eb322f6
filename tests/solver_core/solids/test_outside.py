import math
from functools import cache
from typing import get_args

import numpy as np
import pytest
import shapely

from blender_floorplan.materials.style import STYLES, read_style
from solver_core import furnish
from solver_core.model.opening_types import DoorType, WindowType
from solver_core.parts.headroom import Headroom
from solver_core.parts.walls import Walls
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M, Form
from solver_core.solids.meshes.mesh import joined
from tests.briefs import cottage, rectangle, room, solved, two_storeys
from tests.solver_core.solids.inspection import faults_of, is_inside, shell_faults, solids_of, triangles_of

L_SHAPE = [[0, 0], [12, 0], [12, 7], [7, 7], [7, 12], [0, 12]]
BRIEFS = {
    "house": two_storeys(),
    "bungalow": cottage(outline=rectangle(12, 7), rooms=[*cottage()["storeys"][0]["rooms"], room("garage", area=20)]),
    "terraced": cottage(party_walls=[[[9, 0], [9, 7]]]),
    "stepped": {"storeys": [{"outline": L_SHAPE}, {"outline": rectangle(12, 7)}]},
}


@cache
def plan_of(name):
    return solved(BRIEFS[name])


def meshes(solids, kind):
    return [mesh for part, mesh in solids if part.kind == kind]


def covering(roof, **form):
    """The upward normals of the slopes of the cottage's roof, which is 9 by 7 m with its door to the south."""
    (mesh,) = meshes(solids_of(solved(cottage()), roof, form=Form(**form)), "roof")
    assert list(shell_faults(mesh)) == []
    return mesh, {tuple(normal.round(2) + 0) for normal in mesh.normals[mesh.finishes == Finish.PITCHED_ROOF]}


@pytest.mark.parametrize(("style", "name"), list(zip(STYLES, [*BRIEFS] * 3)))
def test_each_style_builds_closed_solids_with_no_faces_that_flicker(style, name):
    assert faults_of(solids_of(plan_of(name), "auto", form=read_style(style).form, site=0)) == []


def test_pitch_overhang_and_ridge_are_the_user_s():
    mesh, normals = covering("gabled", pitch=45, overhang=0.8, ridge="across")
    assert normals == {(0.71, 0, 0.71), (-0.71, 0, 0.71)}
    assert mesh.vertices[:, 0].min() == pytest.approx(-0.15 - 0.8, abs=0.002)
    assert covering("gabled", pitch=30, ridge="along")[1] == {(0, 0.5, 0.87), (0, -0.5, 0.87)}


def test_shed_mansard_and_gables_on_chosen_ends():
    assert covering("shed")[1] == {(0, 0.17, 0.98)}
    assert sorted({round(math.degrees(math.acos(z)) / 5) * 5 for *_, z in covering("mansard")[1]}) == [15, 70]
    assert {np.sign(x) for x, *_ in covering("hipped", gables=["E"])[1]} == {-1, 0}


def test_eaves_gutters_and_trim_stop_at_a_party_wall():
    solids = solids_of(plan_of("terraced"), "gabled", form=read_style("cottage").form)
    assert max(mesh.vertices[:, 0].max() for kind in ("roof", "gutter", "trim") for mesh in meshes(solids, kind)) < 9.16


def test_gutters_follow_the_eaves_alone_and_drain_to_the_ground():
    (mesh,) = meshes(solids_of(plan_of("house"), "shed", form=Form(gutters=True)), "gutter")
    assert mesh.vertices[:, 1].min() > 8 and mesh.vertices[:, 2].min() == pytest.approx(-GROUND_M)


@pytest.mark.parametrize(("window", "door"), list(zip(get_args(WindowType) * 2, get_args(DoorType))))
def test_each_type_of_opening_builds_closed_solids_of_its_own(window, door):
    plan = plan_of("house")
    storey = plan.storeys[0]
    doors = [one.model_copy(update={"type": door}) if {*one.rooms} == {"living", None} else one for one in storey.doors]
    windows = [one.model_copy(update={"type": window}) for one in storey.windows]
    storey = storey.model_copy(update={"doors": tuple(doors), "windows": tuple(windows)})
    solids = solids_of(plan.model_copy(update={"storeys": (storey, plan.storeys[1])}), form=Form(bars=0.4))
    assert [fault for _, mesh in solids for fault in shell_faults(mesh)] == []
    leaves = [
        part
        for part, _ in solids
        if part.kind.endswith("door") and part.name.endswith(("living - outdoors", "door living"))
    ]
    assert {part.socket.names[0] for part in leaves} == {f"{door}_door"}
    assert ("travel" in leaves[0].facts) == (door in ("sliding", "patio"))


def test_the_site_fills_the_plot_and_leaves_the_path_and_drive_open():
    plan = solved(BRIEFS["bungalow"] | {"plot": rectangle(22, 24, -5, -6)})
    parts = {part.name: mesh for part, mesh in solids_of(plan, site=0) if part.kind == "site"}
    assert parts.keys() == {"Ground", "Hedge", "Planting"}
    assert [*parts["Ground"].vertices.min(axis=0)[:2], *parts["Ground"].vertices.max(axis=0)[:2]] == [-5, -6, 17, 18]
    hedge = parts["Hedge"]
    tops = shapely.union_all(
        [shapely.Polygon(hedge.vertices[face, :2]) for face, up in zip(hedge.faces, hedge.normals) if up[2] > 0.9]
    )
    assert not tops.intersects(shapely.Point(4.5, -5.8)) and tops.intersects(shapely.Point(4.5, 17.8))
    assert len(shapely.get_parts(tops)) == 2


def test_a_terrace_on_the_ground_has_steps_and_furniture_and_no_fence():
    plan = furnish(solved(cottage(outdoor=[{"type": "terrace", "polygon": rectangle(9, 4, 0, 7)}])))
    names = {part.name for part, _ in solids_of(plan, form=Form(curtains=True))}
    assert {"Steps", "Terrace furniture", "Curtains bedroom"} <= names and "Outdoor railing" not in names


def test_stairs_that_are_open_to_a_room_have_a_railing_in_place_of_their_wall():
    rooms = {
        "hall": rectangle(4, 8, 2.2),
        "stairs": rectangle(2.2, 4, 0, 4),
        "storage": rectangle(2.2, 2),
        "corridor": rectangle(2.2, 2, 0, 2),
    }
    storey = {
        "outline": rectangle(6.2, 8),
        "keep": {"rooms": [{"name": name, "polygon": ring} for name, ring in rooms.items()]},
    }

    def built(**more):
        solids = solids_of(solved({"storeys": [storey | more] * 2}))
        assert faults_of(solids) == []
        walls, rails = (triangles_of(joined(meshes(solids, kind))) for kind in ("wall", "railing"))
        return [is_inside(walls, np.array([2.2, 7.3, z])) for z in (1.5, 4.3)], len(rails)

    (walled, few), (opened, more) = built(), built(open=[["stairs", "hall"]])
    assert (walled, opened) == ([True, True], [False, False]) and more > few


def test_a_roof_window_lies_in_the_slope_in_place_of_a_dormer():
    data = two_storeys()
    data["storeys"][1] |= {
        "attic": True,
        "keep": {"windows": [{"room": "bedroom 1", "segment": [[1, 0], [2, 0]], "type": "roof"}]},
    }
    plan = solved(data)
    solids = solids_of(plan)
    (glass,) = [mesh for part, mesh in solids if part.facts.get("shape") == "roof" and part.location[:2] == (1.5, 0)]
    assert faults_of(solids) == [] and not Headroom(Walls(plan, 1)).dormers.intersects(shapely.Point(1.5, 0.5))
    assert (0, -0.71, 0.71) in {tuple(normal.round(2) + 0) for normal in glass.normals[glass.finishes == Finish.GLASS]}
    assert not is_inside(triangles_of(meshes(solids, "roof")[-1]), glass.vertices.mean(axis=0))

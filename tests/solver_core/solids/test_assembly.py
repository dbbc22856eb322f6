import json
import math
import subprocess
import sys

import numpy as np
import pytest
import shapely

from solver_core import Plan
from solver_core.solids.assembly import assemble
from solver_core.solids.finishes import Finish
from solver_core.solids.origin import measured_from, origin_of
from solver_core.solids.roofs.roofs import ROOFS
from tests.solver_core.solids.inspection import faults_of, is_inside, solids_of, triangles_of
from tests.solver_core.solids.sample_plans import OUTLINES, STAIR_ROOMS, bare, generated, house, rectangle


def changed(plan, change):
    data = json.loads(plan.to_json())
    change(data)
    return Plan.model_validate(data)


def named(solids, name):
    return [mesh for part, mesh in solids if part.name == name]


def fills(mesh, *point):
    return is_inside(triangles_of(mesh), np.array(point))


@pytest.mark.parametrize("seed", range(40))
def test_generated_plans_give_closed_solids_without_coincident_faces(seed):
    assert faults_of(solids_of(generated(seed), ROOFS[seed % 3], open_doors=seed % 5 > 0)) == []


@pytest.mark.parametrize("stair", STAIR_ROOMS)
@pytest.mark.parametrize(("roof", "storeys", "degrees"), [("hipped", 2, 0), ("gabled", 3, 23), ("flat", 3, 141)])
def test_houses_give_closed_solids_without_coincident_faces(stair, roof, storeys, degrees):
    assert faults_of(solids_of(house(stair, storeys, degrees), roof)) == []


@pytest.mark.parametrize(
    "dimensions",
    [
        {"outer_wall": 0.05, "inner_wall": 0.02, "slab": 0.05},
        {"outer_wall": 1.0, "outline_at": "inner", "slab": 0.6},
        {"storey_height": 2.3, "slab": 0.1, "door_height": 2.19},
    ],
)
def test_extreme_dimensions_give_closed_solids(dimensions):
    assert faults_of(solids_of(house("L", **dimensions))) == []


@pytest.mark.parametrize(("outline_at", "outside"), [("outer", 0), ("centre", 0.2), ("inner", 0.4)])
def test_the_outline_is_the_outer_face_centre_or_inner_face(outline_at, outside):
    solids = solids_of(bare(OUTLINES["oblong"], outline_at=outline_at, outer_wall=0.4))
    assert named(solids, "Walls")[0].vertices[:, 0].min() == pytest.approx(-outside)
    assert named(solids, "Floor room")[0].vertices[:, 0].min() == pytest.approx(0.4 - outside)


def test_each_wall_face_takes_the_finish_of_the_room_that_it_looks_into():
    plan = house()
    walls = named(solids_of(plan), "Walls")[1]
    wanted = {"bedroom": Finish.BEDROOM_WALL, "bath": Finish.WET_WALL, "hall": Finish.WALL, None: Finish.FACADE}
    seen = set()
    for face, normal, finish, area in zip(walls.faces, walls.normals, walls.finishes, walls.area_vectors):
        if abs(normal[2]) < 0.1 and np.linalg.norm(area) > 0.5:
            before = shapely.Point(walls.vertices[face, :2].mean(axis=0) + 0.2 * normal[:2])
            name = next((room.name for room in plan.storeys[1].rooms if room.shape.contains(before)), None)
            assert finish == wanted.get(name, Finish.WALL)
            seen.add(name)
    assert seen >= set(wanted)


def test_slabs_are_open_over_stairs_lifts_and_voids_but_the_ground_is_whole():
    solids = solids_of(house())
    ground, upper = named(solids, "Slab")
    for x, y in (0.6, 4.5), (5.2, 8), (4.7, 3.4):
        assert fills(ground, x, y, -0.1)
        assert not any(fills(mesh, x, y, z) for _, mesh in solids for z in (2.56, 2.7, 2.79))
    assert fills(upper, 3, 1.5, 2.7)


def test_no_floor_is_left_between_the_runs_of_a_u():
    assert not any(fills(mesh, 1.5, 4.2, 2.79) for _, mesh in solids_of(house("wide U")))


def test_a_duct_is_solid_and_a_void_is_guarded():
    solids = solids_of(house())
    assert fills(named(solids, "Walls")[0], 6.3, 8.6, 1)
    (guard,) = named(solids, "Guard hall")
    assert shapely.MultiPoint(guard.vertices[:, :2]).convex_hull.covers(shapely.box(4.2, 2.6, 5.2, 4.2))
    assert guard.vertices[:, 2].max() >= 2.8 + 0.9


def test_outdoor_spaces_are_railed_on_their_open_sides_only():
    (rails,) = named(solids_of(house()), "Outdoor railing")
    points = shapely.MultiPoint(rails.vertices[:, :2])
    for open_side in (3, -1.6), (1, -0.8), (5, -0.8), (14, 2), (12, 0), (12, 4):
        assert points.distance(shapely.Point(open_side)) < 0.1
    for doorway in (2.45, -0.15), (10.15, 1.8):
        assert points.distance(shapely.Point(doorway)) > 1


def test_neither_a_garden_nor_the_way_to_the_front_door_is_fenced():
    outdoor = [
        {"type": "terrace", "polygon": rectangle(0, -3, 6, 0)},
        {"type": "garden", "polygon": rectangle(0, 9, 14, 15)},
    ]
    solids = solids_of(changed(house(storeys=1), lambda data: data["brief"]["storeys"][0].update(outdoor=outdoor)))
    assert {part.name for part, _ in solids if part.kind in ("outdoor", "railing")} == {"Terrace", "Garden"}


def test_a_shut_leaf_fits_its_frame_and_an_open_one_turns_on_its_hinge():
    def leaf(open_doors):
        return next(pair for pair in solids_of(house(), open_doors=open_doors) if pair[0].name == "Door living - hall")

    (shut, mesh), (opened, swung) = leaf(False), leaf(True)
    assert mesh.vertices[:, 1].min() == pytest.approx(1.0, abs=0.004)
    assert mesh.vertices[:, 1].max() == pytest.approx(1.8, abs=0.004)
    assert mesh.vertices[:, 2].max() == pytest.approx(2.04, abs=0.004)
    assert shut.location == opened.location == pytest.approx((6.05, 1.0, 0))
    assert abs(opened.turn - shut.turn) == pytest.approx(math.pi / 2)
    assert swung.vertices[:, 0].max() == pytest.approx(6.85, abs=0.004)


def test_doors_to_a_lift_shaft_stay_shut():
    lifts = [part for part, _ in solids_of(house()) if part.name == "Door hall - lift"]
    assert [math.degrees(part.turn) for part in lifts] == pytest.approx([part.facts["shut_angle"] for part in lifts])
    assert len(lifts) == 2


def test_leaves_at_one_corner_do_not_open_through_each_other():
    doors = [
        {"rooms": ["living", "hall"], "segment": [[6, 5.75], [6, 4.95]]},
        {"rooms": ["living", "bath"], "segment": [[6.25, 6], [7.05, 6]]},
    ]
    solids = solids_of(changed(house(storeys=1), lambda data: data["storeys"][0].update(doors=doors)))
    first, second = (
        shapely.MultiPoint(mesh.vertices[:, :2]).convex_hull for part, mesh in solids if part.kind == "door"
    )
    assert first.disjoint(second)


def test_an_opening_as_long_as_its_wall_spares_the_walls_that_meet_it():
    doors = [{"rooms": ["living", "hall"], "segment": [[6, 0], [6, 6]], "kind": "opening"}]
    (walls,) = named(solids_of(changed(house(storeys=1), lambda data: data["storeys"][0].update(doors=doors))), "Walls")
    assert [fills(walls, 6.04, y, 1) for y in (0.1, 0.2, 5.9, 5.98)] == [True, False, False, True]


def test_a_window_on_top_of_another_is_reported():
    twin = {"room": "living", "segment": [[7, 0], [8, 0]]}
    warnings = []
    plan = changed(house(storeys=1), lambda data: data["storeys"][0]["windows"].append(twin))
    assert faults_of(solids_of(plan, warn=warnings.append)) == []
    assert [text.partition(" is ")[0] for text in warnings] == ["storey 1: windows[3]"]


def test_stairs_that_do_not_fit_are_built_and_reported():
    warnings = []
    solids = solids_of(house("straight", storey_height=4.0), warn=warnings.append)
    assert len(warnings) == 1
    assert 'no regular flight fits between the doors of "stairs"' in warnings[0]
    assert named(solids, "Stairs stairs")[0].vertices[:, 2].max() == pytest.approx(4.0)


def test_every_room_has_a_lamp_inside_it():
    plan = generated(2)
    (storey,) = assemble(plan, roof="none", open_doors=True, lights=True, warn=print)
    assert {lamp.room for lamp in storey.lamps} == {part.facts["room"] for part in storey.parts if part.kind == "floor"}
    assert all(plan.storeys[0].room(lamp.room).shape.contains(shapely.Point(lamp.location)) for lamp in storey.lamps)


def test_a_plan_in_map_coordinates_is_built_like_one_at_the_origin():
    far = house(shift=(385_000, 6_672_000))
    assert (origin_of(house()), origin_of(far)) == ((0, 0), (385_007, 6_672_004))
    brought_back = solids_of(measured_from(far, (385_000, 6_672_000)))
    for (_, mesh), (_, wanted) in zip(brought_back, solids_of(house()), strict=True):
        assert mesh.vertices.min(axis=0) == pytest.approx(wanted.vertices.min(axis=0), abs=0.001)
        assert mesh.volume == pytest.approx(wanted.volume, rel=0.01)


def test_solids_options_and_formats_need_neither_bpy_nor_ortools():
    modules = "solver_core.solids.assembly, blender_floorplan.building.options, blender_floorplan.export"
    code = f"import sys, {modules}; print(sorted({{'bpy', 'ortools'}} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"

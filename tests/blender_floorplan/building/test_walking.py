"""Rays through the real scene: what a player would walk through or bump into."""

import math
from pathlib import Path

import numpy as np
import pytest
import shapely

import solver_core
from blender_floorplan import build
from solver_core.geometry.shapes import edges_of, left_of
from solver_core.parts.flights import fit_flight
from solver_core.solids.roofs.roofs import ROOFS
from tests.solver_core.solids.sample_plans import STAIR_ROOMS, generated, house

bpy = pytest.importorskip("bpy")
bmesh = pytest.importorskip("bmesh")

pytestmark = pytest.mark.usefixtures("scene")

UP, DOWN = (0, 0, 1), (0, 0, -1)


def cast(origin, way, reach=100.0):
    """The kind of part that a ray hits and how far away, or (None, inf)."""
    hit, at, _, _, obj, _ = bpy.context.scene.ray_cast(
        bpy.context.evaluated_depsgraph_get(), origin, way, distance=reach
    )
    return (obj["floorplan_part"], math.dist(origin, at)) if hit else (None, math.inf)


def across(segment, z, share=0.5, reach=0.45):
    start, end = np.array(segment)
    normal = left_of(start, end)
    return cast((*(start + share * (end - start) - reach * normal), z), (*normal, 0), 2 * reach)[0]


def assert_walkable_stairs(plan):
    floor = 0
    for level in range(len(plan.storeys) - 1):
        flight = fit_flight(plan, level, "stairs")
        assert 0.15 <= flight.riser <= 0.196
        for step in flight.steps[:-1]:
            centre = step.corners.mean(axis=0)
            for point in centre, *(centre + 0.7 * (step.corners - centre)):
                over = (*point, floor + step.number * flight.riser + 0.05)
                assert cast(over, DOWN) == ("stairs", pytest.approx(0.05, abs=0.001))
                assert cast(over, UP)[1] + 0.05 >= plan.brief.dimensions.headroom
        floor += plan.brief.height_of(level)
        last = flight.steps[-2].corners
        onward = (last[3] - last[0]) / flight.going
        beyond = last[2:].mean(axis=0) + 0.04 * onward
        assert cast((*beyond, floor + 0.5), DOWN) == ("floor", pytest.approx(0.5, abs=0.001))
        for z in 0.09, 0.88:
            assert cast((*beyond, floor + z), (*-onward, 0), 0.3)[0] is None


@pytest.mark.parametrize("seed", range(100, 124))
def test_solids_are_manifold_with_positive_volume(seed):
    plan = generated(seed) if seed % 4 else house(list(STAIR_ROOMS)[seed // 4 % 4], degrees=seed)
    meshes = [obj.data for obj in build(plan, roof=ROOFS[seed % 3]).all_objects if obj.type == "MESH"]
    assert len(meshes) > 10
    for mesh in meshes:
        assert not mesh.validate(), mesh.name
        solid = bmesh.new()
        solid.from_mesh(mesh)
        assert all(edge.is_contiguous for edge in solid.edges), mesh.name
        assert all(vertex.is_manifold for vertex in solid.verts), mesh.name
        assert solid.calc_volume(signed=True) > 0, mesh.name
        solid.free()


@pytest.mark.parametrize("seed", range(8))
def test_a_ray_passes_through_every_open_doorway_over_a_floor(seed):
    plan = generated(seed)
    build(plan)
    for door in plan.storeys[0].doors:
        assert [across(door.segment, z) for z in (0.02, 1.0, 2.03)] == [None] * 3
        middle = np.mean(door.segment, axis=0) + 0.01 * left_of(*door.segment) * (-1) ** seed
        if None not in door.rooms:
            assert cast((*middle, 1), DOWN) == ("floor", pytest.approx(1, abs=0.001))
        assert across(door.segment, 2.4) == "wall"


@pytest.mark.parametrize("seed", range(8))
def test_a_ray_hits_every_wall_window_and_shut_door(seed):
    plan = generated(seed)
    build(plan, open_doors=False, roof="flat")
    storey = plan.storeys[0]
    openings = shapely.MultiLineString([opening.segment for opening in (*storey.doors, *storey.windows)])
    shots = 0
    for start, end in (edge for room in storey.rooms for edge in edges_of(room.shape)):
        for share in 0.2, 0.5, 0.8:
            point = shapely.Point(start + share * (end - start))
            if math.dist(start, end) > 2.5 and point.distance(openings) > 0.2:
                assert across((start, end), 1.5, share, reach=0.7) == "wall"
                shots += 1
    assert shots > 20
    assert {across(window.segment, 1.7, 0.3) for window in storey.windows} == {"window"}
    assert {across(door.segment, 1.5, 0.3) for door in storey.doors if door.kind != "opening"} == {"door"}


@pytest.mark.parametrize("stair", STAIR_ROOMS)
@pytest.mark.parametrize(("degrees", "height"), [(0, 2.8), (61, 2.5)])
def test_every_tread_has_headroom_and_the_flight_arrives_at_floor_level(stair, degrees, height):
    plan = house(stair, storeys=3, degrees=degrees, storey_height=height)
    flights = [obj for obj in build(plan).all_objects if obj["floorplan_part"] == "stairs"]
    assert [flight["floorplan_shape"] for flight in flights] == [stair.split()[-1]] * 2
    assert_walkable_stairs(plan)


def test_the_stairs_of_a_solved_house_can_be_climbed():
    plan = solver_core.solve(solver_core.read_brief(Path(__file__).parents[3] / "examples" / "two-storey.json"))
    build(plan)
    assert_walkable_stairs(plan)


def test_open_sides_of_a_flight_and_its_well_are_railed():
    build(house("L"))
    for z, start, way in (1.1, (2.5, 3.9), (-1, 0)), (3.3, (2.5, 3.9), (-1, 0)), (3.3, (1.7, 3.5), (0, 1)):
        aside = np.outer(np.linspace(0, 0.12, 13), way[::-1])
        assert "railing" in {cast((*(start + offset), z), (*way, 0))[0] for offset in aside}


@pytest.mark.parametrize("roof", ROOFS[:3])
def test_rain_reaches_no_room(roof):
    build(house(storeys=3), roof=roof)
    landed = {cast((x, y, 50), DOWN)[0] for x in np.arange(0.05, 14, 0.7) for y in np.arange(0.05, 9, 0.7)}
    assert landed - {"railing"} == {"roof", "outdoor"}

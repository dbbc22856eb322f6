"""Times furnishing and building a 15-room house, and a building with ten times the rooms, in one run.

    python benchmarks/building.py [BRIEF...] [--repeats N]

Every run starts from an empty file, so it includes making the materials and furniture meshes. The larger building
is one storey of ten such houses side by side, joined into a terrace. Solving is not timed.

It also times the export of both for each engine, and the building of a furnished block of 20 storeys against that
of its distinct floors alone.
"""

import argparse
import io
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path
from statistics import median

import bpy
import shapely
from measuring import peak_megabytes

import blender_floorplan
import solver_core
from blender_floorplan.engines.targets import ENGINES
from blender_floorplan.export import export
from solver_core import Brief, Plan
from solver_core.geometry.shapes import ring_of
from solver_core.model.plan import Storey
from solver_core.solids.origin import measured_from

TIMES_THE_ROOMS = 10
LIMIT_S = 1.0
LIMIT_RATIO = 12
BLOCK_STOREYS = 20
LIMIT_BLOCK_RATIO = 2
BLOCK = {"building": "apartments", "storeys": [{"outline": [[0, 0], [40, 0], [40, 16], [0, 16]]}] * BLOCK_STOREYS}

WIDTH_M, DEPTH_M = 16, 12
AREAS = {"living": 34, "dining": 15, "kitchen": 13, "study": 10, "toilet": 3, "laundry": 5, "storage": 4, "hall": 9}
HOUSE = {
    "name": "villa",
    "storeys": [
        {
            "outline": [[0, 0], [WIDTH_M, 0], [WIDTH_M, DEPTH_M], [0, DEPTH_M]],
            "rooms": [
                *({"name": kind, "type": kind, "area": area} for kind, area in AREAS.items()),
                {"name": "corridor", "type": "corridor", "area": 20},
                {"name": "bedroom", "type": "bedroom", "area": 16, "count": 4},
                {"name": "bathroom", "type": "bathroom", "area": 7, "count": 2},
            ],
        }
    ],
}


def terrace(plan: Plan, houses: int) -> Plan:
    """Copies of a rectangular plan in a row. What would open into a neighbour is left out."""
    (storey,) = plan.storeys
    copies = [
        _renamed(measured_from(storey, (-WIDTH_M * index, 0)), f" of house {index + 1}") for index in range(houses)
    ]
    outline = shapely.box(0, 0, WIDTH_M * houses, DEPTH_M)

    def is_outside(segment: tuple) -> bool:
        return outline.exterior.distance(shapely.LineString(segment).centroid) < 0.01

    row = Storey(
        outline=ring_of(outline.exterior),
        rooms=tuple(room for copy in copies for room in copy.rooms),
        doors=tuple(
            door for copy in copies for door in copy.doors if None not in door.rooms or is_outside(door.segment)
        ),
        windows=tuple(window for copy in copies for window in copy.windows if is_outside(window.segment)),
    )
    return Plan.model_validate({"storeys": [row]})


def _renamed(storey: Storey, suffix: str) -> Storey:
    return Storey(
        outline=storey.outline,
        rooms=tuple(room.model_copy(update={"name": room.name + suffix}) for room in storey.rooms),
        doors=tuple(
            door.model_copy(update={"rooms": tuple(name and name + suffix for name in door.rooms)})
            for door in storey.doors
        ),
        windows=tuple(window.model_copy(update={"room": window.room + suffix}) for window in storey.windows),
    )


def report(label: str, plan: Plan, repeats: int) -> float:
    """Print the median times, and return that of furnishing and building together."""
    runs = []
    for _ in range(repeats):
        bpy.ops.wm.read_factory_settings(use_empty=True)
        marks = [time.perf_counter()]
        furnished = solver_core.furnish(plan, seed=0)
        marks.append(time.perf_counter())
        for _ in "build", "rebuild":
            blender_floorplan.build(furnished, lights=True)
            bpy.context.view_layer.update()
            marks.append(time.perf_counter())
        runs.append((marks[1] - marks[0], marks[2] - marks[1], marks[2] - marks[0], marks[3] - marks[2]))
    furnish, build, total, rebuild = map(median, zip(*runs))
    rooms = sum(len(storey.rooms) for storey in plan.storeys)
    print(
        f"{label}: {rooms} rooms, {len(bpy.data.objects)} objects; furnish {furnish:.2f} s, build {build:.2f} s, "
        f"together {total:.2f} s (first run {runs[0][2]:.2f} s); rebuild {rebuild:.2f} s"
    )
    return total


def report_export(label: str) -> None:
    """Of the building that is in the scene, once for each engine."""
    (building,) = bpy.context.scene.collection.children
    times = []
    for target, engine in ENGINES.items():
        with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
            start = time.perf_counter()
            export(building, Path(folder) / f"building.{engine.suffix}", target=target)
            times.append(f"{engine.name} {time.perf_counter() - start:.1f} s")
    print(f"{label}: export for {', '.join(times)}")


def distinct_floors(plan: Plan) -> Plan:
    """The plan without the storeys that repeat a lower one."""
    kept = [level for level, storey in enumerate(plan.storeys) if storey not in plan.storeys[:level]]
    brief = plan.brief.model_copy(update={"storeys": tuple(plan.brief.storeys[level] for level in kept)})
    return plan.model_copy(update={"brief": brief, "storeys": tuple(plan.storeys[level] for level in kept)})


def report_block(repeats: int) -> None:
    """The two are timed in turn, so that a busy machine slows both."""
    furnished = solver_core.furnish(solver_core.solve(Brief.model_validate(BLOCK), seed=0), seed=0)
    # As it comes from a file, where equal storeys are not one object.
    block = Plan.model_validate_json(furnished.to_json())
    floors = distinct_floors(block)

    def seconds(plan: Plan) -> float:
        bpy.ops.wm.read_factory_settings(use_empty=True)
        start = time.perf_counter()
        blender_floorplan.build(plan, roof="flat", lights=True)
        bpy.context.view_layer.update()
        return time.perf_counter() - start

    alone, whole = map(median, zip(*((seconds(floors), seconds(block)) for _ in range(repeats))))
    pieces = sum(len(storey.furniture) for storey in block.storeys)
    print(
        f"block: {BLOCK_STOREYS} storeys with {pieces} pieces as {len(bpy.data.objects)} objects in {whole:.2f} s; its "
        f"{len(floors.storeys)} distinct floors in {alone:.2f} s: {whole / alone:.2f} times (limit {LIMIT_BLOCK_RATIO})"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("briefs", type=Path, nargs="*", help="more briefs to time")
    parser.add_argument("--repeats", type=int, default=5)
    args = parser.parse_args()

    plan = solver_core.solve(Brief.model_validate(HOUSE), seed=0)
    house = report("house", plan, args.repeats)
    report_export("house")
    row = report("terrace", terrace(plan, TIMES_THE_ROOMS), args.repeats)
    report_export("terrace")
    for path in args.briefs:
        report(path.stem, solver_core.solve(solver_core.read_brief(path), seed=0), args.repeats)
    print(
        f"house: {house:.2f} s (limit {LIMIT_S:g}); ten times the rooms: {row / house:.1f} times (limit {LIMIT_RATIO})"
    )
    report_block(args.repeats)
    print(f"peak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()

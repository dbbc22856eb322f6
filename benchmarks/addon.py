"""Times Generate against solving and building directly, and the longest wait of Blender's main thread, in one run.

    python benchmarks/addon.py [BRIEF...] [--seeds N]

The direct solve loads ortools into this process, which the add-on never does, so the waits are taken first. They are
those of the calls that the modal operator and the overlay make; drawing by Blender itself is not counted. Then each
seed is run both ways, after one untimed run of each.
"""

import argparse
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any

import bpy
import numpy as np

import blender_floorplan
import solver_core
from blender_floorplan.addon.operators.waiting import POLL_EVERY_S
from blender_floorplan.addon.scene.gathering import brief_of
from blender_floorplan.addon.scene.rooms import area_available
from blender_floorplan.addon.scene.showing import furnishing_of, shown_plan
from blender_floorplan.addon.scene.sketch import sketch_of
from blender_floorplan.worker.client import WORKER
from solver_core.worker.tasks import Job, Solve

EXAMPLES = Path(__file__).parent.parent / "examples"
LIMIT_RATIO = 1.2
LIMIT_WAIT_MS = 50
LIMIT_DOOR_RATIO = 0.2
DOOR_SHIFT = 0.25
"""A door is moved by this share of its width."""


def seconds(call: Callable[..., object], *arguments: Any) -> float:
    start = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - start


def imported(path: Path, seed: int) -> Any:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.floorplan.import_file(filepath=str(path))
    building = bpy.context.scene.floorplan.buildings[0]
    building.seed = seed
    return building


def directly(brief: solver_core.Brief, seed: int) -> None:
    furnish_and_build(solver_core.solve(brief, seed))


def furnish_and_build(plan: solver_core.Plan) -> None:
    blender_floorplan.build(solver_core.furnish(plan, plan.seed))
    bpy.context.view_layer.update()


def move_door(one: str, segment: Any) -> None:
    bpy.ops.floorplan.set_door(id=one, segment=segment.tolist())


def submit(building: Any) -> None:
    WORKER.submit(Job(Solve(brief_of(building), building.seed), furnishing_of(building, building.seed)))


def tick(building: Any) -> None:
    WORKER.poll()
    sketch_of(building, 0)
    area_available(building, 0)


def cancel() -> None:
    WORKER.cancel()
    WORKER.warm()


def longest_wait_ms(path: Path) -> float:
    building = imported(path, 0)
    waits = {"start": seconds(submit, building), "poll": 0.0}
    while WORKER.job:
        waits["poll"] = max(waits["poll"], seconds(tick, building))
        time.sleep(POLL_EVERY_S)
    submit(building)
    time.sleep(5 * POLL_EVERY_S)
    waits["cancel"] = seconds(cancel)
    print(f"{path.stem}: longest waits:", ", ".join(f"{step} {1000 * wait:.0f} ms" for step, wait in waits.items()))
    return 1000 * max(waits.values())


def cost_ratio(path: Path, seeds: int) -> float:
    direct, generate = [], []
    for seed in range(-1, seeds):
        brief = brief_of(imported(path, seed))
        generate.append(seconds(bpy.ops.floorplan.generate))
        bpy.ops.wm.read_homefile(use_empty=True)
        direct.append(seconds(directly, brief, seed))
    ratio = sum(generate[1:]) / sum(direct[1:])
    means = f"Generate {sum(generate[1:]) / seeds:.2f} s, directly {sum(direct[1:]) / seeds:.2f} s"
    print(f"{path.stem}: {means}, ratio {ratio:.2f}")
    return ratio


def door_ratio(path: Path, seeds: int) -> float:
    """Moving a door, from the operator's call to updated objects, over furnishing and building the same plan."""
    full, moves = [], []
    for seed in range(-1, seeds):
        building = imported(path, seed)
        bpy.ops.floorplan.generate()
        plan = shown_plan(building)
        for one, door in solver_core.by_id(plan.storeys[0].doors).items():
            if door.kind == "door":
                ends = np.array(door.segment)
                with suppress(RuntimeError):  # A door that fills its wall cannot move.
                    moves += [seconds(move_door, one, ends + (ends[1] - ends[0]) * DOOR_SHIFT)] * (seed >= 0)
        bpy.ops.wm.read_homefile(use_empty=True)
        full += [seconds(furnish_and_build, plan)] * (seed >= 0)
    ratio = median(moves) / median(full)
    print(f"{path.stem}: a door {1000 * median(moves):.0f} ms, in full {1000 * median(full):.0f} ms, ratio {ratio:.2f}")
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    names = "apartment", "bungalow", "two-storey"
    parser.add_argument("briefs", type=Path, nargs="*", default=[EXAMPLES / f"{name}.json" for name in names])
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()

    blender_floorplan.register()
    wait = max(longest_wait_ms(path) for path in args.briefs)
    ratio = max(cost_ratio(path, args.seeds) for path in args.briefs)
    print(f"worst ratio: {ratio:.2f} (limit {LIMIT_RATIO}); longest wait: {wait:.0f} ms (limit {LIMIT_WAIT_MS})")
    print(
        f"worst door move: {max(door_ratio(path, args.seeds) for path in args.briefs):.2f} (limit {LIMIT_DOOR_RATIO})"
    )
    blender_floorplan.unregister()


if __name__ == "__main__":
    main()

"""The car of each lift, which waits at the foot of its shaft."""

from collections.abc import Iterator

from solver_core.geometry.shapes import grown
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.meshes.extrusion import Coat, Prism, carved
from solver_core.solids.parts import Part

RUNNING_GAP_M = 0.08
"""Between the car and its shaft, which leaves room for door handles."""
PANEL_M = 0.03
CAR_FLOOR_M = 0.01
OVER_DOOR_M = 0.15
MIN_CAR_M2 = 0.6


def lift_parts(level: Level, below: Level | None) -> Iterator[Part]:
    for name, room in level.rooms.items():
        if not room.kind.lift_car or (below and name in below.rooms):
            continue
        car = grown(level.net[name], -RUNNING_GAP_M)
        if car.area < MIN_CAR_M2:
            continue
        head = level.dimensions.door_height
        top = min(head + OVER_DOOR_M, (head + level.ceiling) / 2)
        holes = [Prism(grown(car, -PANEL_M), CAR_FLOOR_M, (head + top) / 2)]
        for door in level.doors:
            if name in door.rooms:
                holes.append(Prism(door.passage.footprint(RUNNING_GAP_M + 2 * PANEL_M), CAR_FLOOR_M, head))
        mesh = carved([Prism(car, 0, top)], holes, Coat(*[Finish.LIFT_CAR] * 3))
        yield Part("lift_car", f"Lift car {name}", mesh, facts={"room": name} | level.identity(room))

"""Presets are ordinary briefs, one file each in this folder. Their order is that of the numbers in the file names."""

from functools import cache
from pathlib import Path

import solver_core
from solver_core import Brief
from solver_core.for_blender.records import StoreyBrief, room_type

LEAST_SCALE = 0.6
"""On a smaller floor the rooms stay too large, which the panel shows, and do not shrink to cupboards."""
SMALL_ROOM_M2 = 8
"""A room below this grows only with the root of the floor's growth: nobody wants a toilet of 9 m²."""


@cache
def presets() -> dict[str, Brief]:
    """Those of homes."""
    return briefs_in(Path(__file__).parent)


def briefs_in(folder: Path) -> dict[str, Brief]:
    paths = sorted(folder.glob("*.json"), key=lambda path: int(path.stem.partition("-")[0]))
    return {path.stem.partition("-")[2].replace("-", "_"): solver_core.read_brief(path) for path in paths}


def fitted(storey: StoreyBrief, floor_area: float) -> StoreyBrief:
    """The storey with its target areas scaled to fill another floor."""
    scale = max(floor_area / storey.polygon.area, LEAST_SCALE)
    areas = {room.name: room.area for room in storey.rooms if isinstance(room.area, float)}
    counts = {room.name: room.total for room in storey.rooms}
    left = floor_area - sum(room_type(room.type or "").usual_area for room in storey.rooms if room.name not in areas)
    small = {name: area * scale**0.5 for name, area in areas.items() if area < SMALL_ROOM_M2}
    left -= sum(counts[name] * area for name, area in small.items())
    rest = max(left / sum(counts[name] * area for name, area in areas.items() if name not in small), LEAST_SCALE)
    scaled = {name: round(small.get(name, area * rest), 1) for name, area in areas.items()}
    rooms = (
        room.model_copy(update={"area": scaled[room.name]}) if room.name in scaled else room for room in storey.rooms
    )
    return storey.model_copy(update={"rooms": tuple(rooms)})

"""Asks Recast where a player gets to in an exported .glb. The places come from the plan, and not from the export."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import shapely

from solver_core.geometry.shapes import normal_into
from solver_core.parts.flights import fit_flight

ROOT = Path(__file__).parents[3]
SPACING_M = 0.2
INSIDE_M = 0.45
"""A room counts as reached only this far in from its outline, which is past the doorway."""


def require_node(package):
    if not shutil.which("node") or not (ROOT / "node_modules" / package).is_dir():
        pytest.skip(f"needs Node and {package}: run `npm install --no-package-lock`")


def unreached(plan, model, radius, height=1.8, step=0.3):
    """The rooms, as "storey/name", that no path leads to from the entrance. Shafts, voids and shelves lack a floor."""
    ground = plan.storeys[plan.brief.ground]
    entrance = next(door for door in ground.doors if door.kind == "entrance")
    inward = normal_into(entrance.segment, ground.room(entrance.rooms[0] or entrance.rooms[1]).shape)
    x, y = np.mean(entrance.segment, axis=0) + (0.2 + radius) * inward
    targets, floor = {}, plan.brief.elevation_of(0)
    for level, storey in enumerate(plan.storeys):
        for room in storey.rooms:
            if room.type not in ("shelf", "void") and (room.type != "lift" or not level):
                spots = _on_stairs(plan, level, room.name) if room.type == "stairs" else _on_the_floor(room.shape)
                targets[f"{level + 1}/{room.name}"] = [[east, floor + up, -north] for east, north, up in spots]
        floor += plan.brief.height_of(level)
    question = {"radius": radius, "height": height, "step": step, "start": [x, 0, -y], "targets": targets}
    script = Path(__file__).with_name("recast.mjs")
    answer = subprocess.run(["node", script, model], input=json.dumps(question), capture_output=True, text=True)
    assert answer.returncode == 0, answer.stderr
    return sorted(set(targets) - set(json.loads(answer.stdout)))


def _on_the_floor(shape):
    """From the middle outwards."""
    left, bottom, right, top = shape.bounds
    spacing = max(SPACING_M, shape.area**0.5 / 40)
    points = np.stack(np.meshgrid(np.arange(left, right, spacing), np.arange(bottom, top, spacing)), -1).reshape(-1, 2)
    points = points[shapely.contains_xy(shape.buffer(-INSIDE_M), points)]
    return [(x, y, 0) for x, y in points[np.hypot(*(points - shape.centroid.coords[0]).T).argsort()].tolist()]


def _on_stairs(plan, level, name):
    """The first steps of the flight that leaves the storey, or else the last of that which arrives."""
    if flight := fit_flight(plan, level, name):
        return [(*step.corners.mean(axis=0), step.number * flight.riser) for step in flight.steps[1:3]]
    flight = fit_flight(plan, level - 1, name)
    return [(*step.corners.mean(axis=0), (step.number - flight.risers) * flight.riser) for step in flight.steps[-4:-2]]

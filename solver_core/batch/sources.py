"""The jobs of a batch: the footprints of a map, or the briefs of a folder. Each is made only when it is needed."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from shapely import Polygon

from solver_core.batch.jobs import Job, Place
from solver_core.errors import InputError
from solver_core.files.importers.building_types import classified, storeys_of, with_facade
from solver_core.files.importers.cleaning import cleaned, envelope_of
from solver_core.files.importers.draft import stacked
from solver_core.files.importers.geojson import Footprint, footprints_in
from solver_core.files.importers.importing import about
from solver_core.files.importers.options import Tell
from solver_core.geometry.segments import boundary_segments, directions_of, shared_spans
from solver_core.geometry.shapes import rounded
from solver_core.model.brief import Brief
from solver_core.model.reading import load_json, parse, read_brief
from solver_core.model.values import XY, Segment

TOUCHING_M = 0.3
LEAST_PARTY_WALL_M = 0.5
DEGREES_PER_METRE = 1 / 111_000
"""Of latitude, roughly."""
NO_WALLS = ("roof", "carport", "no")
"""A neighbour with one of these `building` tags takes no light."""
STEM_LENGTH = 60
RESERVED_STEMS = {"report", "con", "prn", "aux", "nul"} | {f"{port}{n}" for port in ("com", "lpt") for n in range(10)}
"""The report's, and those that Windows keeps for devices."""


@dataclass(frozen=True)
class Jobs:
    count: int
    job: Callable[[int], Job]

    def __iter__(self) -> Iterator[Job]:
        return map(self.job, range(self.count))


def jobs_in(source: Path, unit: float | None, tell: Tell) -> Jobs:
    if source.is_dir():
        return _briefs(source)
    with about(source, tell) as remark:
        footprints = footprints_in(load_json(source), unit, remark)
    return Jobs(len(footprints), _District(footprints).job)


def _briefs(folder: Path) -> Jobs:
    paths = [path for path in sorted(folder.iterdir()) if path.suffix.lower() == ".json" and path.is_file()]
    paths = [path for path in paths if not path.name.lower().endswith(".plan.json") and not path.name.startswith(".")]
    if not paths:
        raise InputError(f"{folder}: it holds no briefs, which are files ending in .json.")
    names = _stems([path.stem for path in paths])

    def job(index: int) -> Job:
        try:
            return Job(names[index], read_brief(paths[index]))
        except InputError as error:
            return Job(names[index], None, reason=" ".join(str(error).replace(f"{paths[index]}: ", "").split()))

    return Jobs(len(paths), job)


def _stems(names: Sequence[str]) -> list[str]:
    """File names that are safe on any system, and differ in more than letter case."""
    stems, taken, next_number = [], set(RESERVED_STEMS), dict[str, int]()
    for name in names:
        stem = plain = (
            re.sub(r"[^\w-]+", "-", unicodedata.normalize("NFC", name))[:STEM_LENGTH].strip("-") or "building"
        )
        while stem.casefold() in taken:
            next_number[plain] = next_number.get(plain, 1) + 1
            stem = f"{plain}-{next_number[plain]}"
        taken.add(stem.casefold())
        stems.append(stem)
    return stems


class _District:
    def __init__(self, footprints: Sequence[Footprint]) -> None:
        self.footprints = footprints
        self.names = _stems([footprint.name for footprint in footprints])
        self.extents = [self._extent(footprint) for footprint in footprints]
        self.tree = shapely.STRtree(self.extents)
        origins = np.array([footprint.origin for footprint in footprints if footprint.rings] or [(0, 0)])
        x, y = origins[np.hypot(*(origins - np.median(origins, axis=0)).T).argmin()].tolist()
        self.centre: XY = x, y

    @staticmethod
    def _extent(footprint: Footprint) -> Polygon:
        """Its bounds in the map's coordinates, with room for a neighbour that only nearly touches."""
        if not footprint.rings:
            return Polygon()
        squeeze = max(math.cos(math.radians(footprint.origin[1])), 0.01)
        margin = TOUCHING_M * (1 / footprint.unit if footprint.unit else DEGREES_PER_METRE / squeeze)
        return shapely.box(*footprint.rings[0].min(axis=0) - margin, *footprint.rings[0].max(axis=0) + margin)

    def job(self, index: int) -> Job:
        footprint, name = self.footprints[index], self.names[index]
        notes: list[str] = []
        try:
            polygon = footprint.polygon(notes.append)
            kind, place = classified(footprint.tags, polygon.area, notes.append), self._place(footprint)
            if kind.building is None:
                return Job(name, None, "skipped", f"{kind.why}.", tuple(notes), place)
            outline = cleaned(polygon, notes.append)
            storeys = stacked([envelope_of(outline)], kind.storeys)
            shared = list(self._party_walls(index, outline))
            for level, storey in enumerate(storeys):
                storey["party_walls"] = list(dict.fromkeys(wall for wall, height in shared if level < height))
            blind = sum(math.dist(*wall) for wall, height in shared if height >= kind.storeys)
            kind = with_facade(kind, outline.area, max(outline.length - blind, 0))
            brief = parse(Brief, {"name": name, "building": kind.building, "storeys": storeys}, "its brief")
        except InputError as error:
            return Job(name, None, reason=" ".join(str(error).split()), notes=tuple(notes))
        return Job(name, brief, reason=f'taken as "{kind.building}", since {kind.why}', notes=tuple(notes), place=place)

    def _place(self, footprint: Footprint) -> Place:
        step = np.array([0, math.copysign(1e-4, -footprint.origin[1])])
        here, beside = footprint.metres_from(self.centre, footprint.origin + np.array([0 * step, step]))
        east, north = (beside - here) * np.sign(step[1])
        turn = 0.0 if footprint.unit else round(-math.degrees(math.atan2(east, north)), 5) + 0.0
        return Place(rounded(here), turn, footprint.origin)

    def _party_walls(self, index: int, outline: Polygon) -> Iterator[tuple[Segment, float]]:
        """Each stretch that a neighbour stands along, and how many storeys high that is: all, unless it says."""
        edges, origin = boundary_segments([outline])[0], self.footprints[index].origin
        ways = directions_of(edges)
        for other in sorted(set(self.tree.query(self.extents[index]).tolist()) - {index}):
            neighbour = self.footprints[other]
            if str(neighbour.tags.get("building")).lower() in NO_WALLS:
                continue
            with suppress(InputError):  # It fails in its own turn.
                shape = neighbour.polygon(lambda text: None, origin)
                if (shape & outline).area > min(shape.area, outline.area) / 2:
                    continue  # It is the same building drawn twice, or a part of it.
                theirs = boundary_segments([shape.simplify(0.01)])[0]
                low, high = shared_spans(edges, theirs, TOUCHING_M)
                height = storeys_of(neighbour.tags, lambda text: None) or math.inf
                for edge in np.flatnonzero((high > low).any(axis=1)).tolist():
                    for start, end in _merged(low[edge], high[edge]):
                        wall = rounded(edges[edge, 0] + start * ways[edge]), rounded(edges[edge, 0] + end * ways[edge])
                        yield wall, height


def _merged(low: np.ndarray, high: np.ndarray) -> list[tuple[float, float]]:
    """Spans that meet, as one, less those too short to count."""
    spans: list[tuple[float, float]] = []
    for start, end in sorted(zip(low[high > low].tolist(), high[high > low].tolist())):
        if spans and start <= spans[-1][1] + TOUCHING_M:
            spans[-1] = spans[-1][0], max(spans[-1][1], end)
        else:
            spans.append((start, end))
    return [(start, end) for start, end in spans if end - start >= LEAST_PARTY_WALL_M]

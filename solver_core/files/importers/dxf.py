"""Outlines from DXF. A drawing that Floorplan wrote also gives back its storeys and rooms."""

import io
import json
import logging
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import filemanagement, recover
from ezdxf import path as paths
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.validator import is_binary_dxf_file

from solver_core.errors import InputError
from solver_core.files.exporters.dxf_marks import APPLICATION, Mark
from solver_core.files.importers.draft import Draft, outline_draft
from solver_core.files.importers.dxf_marked import marked_draft
from solver_core.files.importers.limits import (
    MAX_NESTING,
    MAX_POINTS,
    MAX_SHAPES,
    TAIL_BYTES,
    matches_in,
    require_at_most,
)
from solver_core.files.importers.linework import outline_in
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.files.importers.units import settled_unit
from solver_core.geometry.shapes import Floats
from solver_core.model.reading import parse

LINES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
FEWER_ENTITIES = "Save only the layers with the outline."
ENTITY_START = rb"\n(?:LINE|LWPOLYLINE|VERTEX|ARC|CIRCLE|ELLIPSE|SPLINE|INSERT|M?TEXT|HATCH|POINT|3DFACE)\r?\n"
VAST_POLYLINE = rb"AcDbPolyline\s+90\s+\d{%d}" % len(str(MAX_POINTS))
PADDED_KEYWORD = re.compile(rb"(\n[A-Z$]+) +(?=\r?\n)")
"""Some programs pad their lines, and ezdxf would pass over such entities without a word."""
METRES_PER_UNIT_CODE = {
    1: 0.0254,
    2: 0.3048,
    4: 0.001,
    5: 0.01,
    6: 1.0,
    7: 1000.0,
    10: 0.9144,
    14: 0.1,
    21: 1200 / 3937,
}
"""A unit has this many metres, by the code in the header's $INSUNITS."""
SAG_SHARE = 0.0005
"""A curve's chords may stray from it by this share of its size."""
INHERITING_LAYER = "0"

# Without a handler, its remarks on objects that do not matter here would go to standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read(path: Path, options: ImportOptions, tell: Tell) -> Draft:
    require_at_most(matches_in(path, ENTITY_START, MAX_SHAPES), MAX_SHAPES, "entities", FEWER_ENTITIES)
    if matches_in(path, VAST_POLYLINE, 0):
        raise InputError(f"a polyline has {MAX_POINTS} points or more, which is past the limit. Simplify it.")
    document = _opened(path, tell)
    declared, space = METRES_PER_UNIT_CODE.get(document.header.get("$INSUNITS", 0)), document.modelspace()
    require_at_most(_expanded(space, {}, 0), MAX_SHAPES, "entities", FEWER_ENTITIES)
    marked = [(_mark(entity), _points(entity)) for entity in space.query("LWPOLYLINE") if entity.has_xdata(APPLICATION)]
    if any(mark.role == "outline" for mark, _ in marked) and options.layer is None and options.pick is None:
        return marked_draft([(mark, points * (options.unit or declared or 1)) for mark, points in marked], tell)
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    hidden -= {(options.layer or "").casefold()}
    layers: dict[str, list[Floats]] = defaultdict(list)
    references: set[str] = set()
    for layer, entity in _drawn(space, INHERITING_LAYER, hidden, references):
        if len(points := _points(entity)) > 1:
            layers[layer].append(points)
    for name in sorted(references):
        tell(f'the outside reference "{name}" was not followed. Bind it in the CAD program if it holds the outline.')
    return outline_draft(outline_in(layers, lambda extent: settled_unit(extent, declared, tell), options, tell), tell)


def _opened(path: Path, tell: Tell) -> Any:
    try:
        if is_binary_dxf_file(str(path)):
            return filemanagement.readfile(path)
        if b"EOF" not in (content := path.read_bytes())[-TAIL_BYTES:]:
            raise InputError("it is cut short, or is no DXF file. Save it again as DXF.")
        document, auditor = recover.read(io.BytesIO(PADDED_KEYWORD.sub(rb"\1", content)))
    except InputError:
        raise
    except (DXFError, OSError, ValueError, LookupError, StopIteration, AssertionError, TypeError) as error:
        raise InputError(f"not a readable DXF file ({str(error).strip()}). Save it again as DXF.") from None
    if auditor.has_errors:
        tell(f"the file is damaged, and was read as far as it could be: {auditor.errors[0].message}")
    return document


def _expanded(entities: Iterable[Any], known: dict[str, int], depth: int) -> int:
    """Count the entities that there would be once blocks are expanded, without expanding them."""
    require_at_most(depth, MAX_NESTING, "levels of blocks in blocks", "Explode them; a block may hold itself.")
    total = 0
    for entity in entities:
        total += 1
        if entity.dxftype() == "INSERT":
            if (name := entity.dxf.name) not in known:
                known[name] = _expanded(entity.block() or (), known, depth + 1)
            total += (known[name] + 1) * entity.mcount - 1
    return total


def _drawn(entities: Iterable[Any], parent: str, hidden: set[str], references: set[str]) -> Iterator[tuple[str, Any]]:
    for entity in entities:
        if (kind := entity.dxftype()) not in LINES and kind != "INSERT":
            continue
        layer = parent if entity.dxf.layer == INHERITING_LAYER else entity.dxf.layer
        if layer.casefold() in hidden or entity.dxf.invisible:
            continue
        if kind != "INSERT":
            if kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline:
                yield layer, entity
        elif (block := entity.block()) is not None and block.block_record.is_xref:
            references.add(entity.dxf.name)
        elif block is not None:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _drawn(copy.virtual_entities(), layer, hidden, references)


def _points(entity: Any) -> Floats:
    try:
        line = paths.make_path(entity)
    except (DXFError, ValueError, ArithmeticError, IndexError):
        raise InputError(f'a {entity.dxftype()} on layer "{entity.dxf.layer}" is malformed. Delete it.') from None
    corners = np.array([(point.x, point.y) for point in line.control_vertices()]).reshape(-1, 2)
    if not line.has_curves or not 0 < (size := float(np.ptp(corners, axis=0).max())) < math.inf:
        return corners
    return np.array([(point.x, point.y) for point in line.flattening(SAG_SHARE * size)])


def _mark(entity: Any) -> Mark:
    place = f"entity {entity.dxf.handle}"
    try:
        data = json.loads("".join(str(tag.value) for tag in entity.get_xdata(APPLICATION)))
    except (ValueError, RecursionError):
        raise InputError(f"{place}: its Floorplan data is damaged. Give --layer to read only an outline.") from None
    return parse(Mark, data, place)

"""Outlines from SVG."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import svgelements

from solver_core.errors import InputError
from solver_core.files.importers.draft import Draft, outline_draft
from solver_core.files.importers.limits import MAX_NESTING, MAX_POINTS, MAX_SHAPES, MAX_SVG_BYTES, require_at_most
from solver_core.files.importers.linework import outline_in
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.files.importers.units import SMALLEST_BUILDING_M, settled_unit
from solver_core.files.importers.xml_guard import scan_xml
from solver_core.geometry.shapes import Floats
from solver_core.model.reading import read_bytes

PIXELS_PER_INCH = 96
METRES_PER_PIXEL = 0.0254 / PIXELS_PER_INCH
CURVE_POINTS = 32
LAYER_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
PAGE_SHARE = 0.995
"""A rectangle that spans this much of the page is its background."""
PRINTED_LENGTH = re.compile(r"\s*([\d.]+(?:e[+-]?\d+)?)\s*(mm|cm|in|pt|pc)\s*")
METRES_PER_PRINTED = {"mm": 0.001, "cm": 0.01, "in": 0.0254, "pt": 0.0254 / 72, "pc": 0.0254 / 6}
SCALE_NOTE = re.compile(r"(?<![\d:.])1\s*:\s*(\d{2,4})(?![\d:]|[.,]\d)")
QUOTED_ADDRESS_CHARACTERS = 80


@dataclass
class _Node:
    """This is an element with all that it holds, for counting what `use` makes of it."""

    target: str | None = None
    children: list["_Node"] = field(default_factory=list)
    size: int | None = None


@np.errstate(all="ignore")  # A line that is not finite is left out later.
def read(path: Path, options: ImportOptions, tell: Tell) -> Draft:
    content = read_bytes(path, MAX_SVG_BYTES)
    require_at_most(content.count(b"<") - content.count(b"</"), MAX_SHAPES, "elements", "Save only the outline.")
    _check(content, tell)
    try:
        page = svgelements.SVG.parse(
            io.BytesIO(_with_templates_defined(content)), reify=False, ppi=PIXELS_PER_INCH, on_error="raise"
        )
        if not isinstance(page, svgelements.SVG):
            raise ValueError("it has no svg element")
        # The file's own units are what --units means, so the fit of the view box to the page is undone.
        fit = svgelements.Matrix(page.viewbox_transform or "")
        layers: dict[str, list[Floats]] = defaultdict(list)
        for layer, shape in _shapes(page, ""):
            lines = list(_lines(shape))
            if not _is_background(lines, page, shape):
                layers[layer or shape.id or "unnamed"] += [line / (fit.a, -fit.d) for line in lines]
    except (ValueError, ArithmeticError, LookupError, AttributeError, TypeError, ElementTree.ParseError) as error:
        raise InputError(
            f"not a readable SVG drawing ({error or 'a shape is malformed'}). Save it as Plain SVG."
        ) from None
    printed = PRINTED_LENGTH.fullmatch(str(page.values.get("width", "")))
    pixel = float(printed[1]) * METRES_PER_PRINTED[printed[2]] / page.width if printed else METRES_PER_PIXEL
    on_paper = fit.a * (pixel if page.viewbox else METRES_PER_PIXEL)
    texts = (element.text or "" for element in page.elements() if isinstance(element, svgelements.Text))
    noted = {int(scale) for text in texts for scale in SCALE_NOTE.findall(text)}

    def unit_for(extent: float) -> float:
        if options.scale:
            return float(on_paper * options.scale)
        if not printed:
            return settled_unit(extent, None, tell)
        if extent * on_paper >= SMALLEST_BUILDING_M:
            return settled_unit(extent, on_paper, tell)
        if len(noted) == 1:
            tell(f"it was read at the scale written on it, 1:{min(noted)}. If that is wrong, give --scale.")
            return float(on_paper * min(noted))
        raise InputError(
            f"its largest outline is {1000 * extent * on_paper:.0f} mm across on the page, at an unknown scale. "
            f"Give --scale: with --scale 100, for 1:100, it is {100 * extent * on_paper:.1f} m across."
        )

    return outline_draft(outline_in(layers, unit_for, options, tell), tell)


def _check(content: bytes, tell: Tell) -> None:
    trail, named, outside = [_Node()], {}, []

    def visit(name: str, attributes: dict[str, str], depth: int) -> None:
        if len(data := attributes.get("d") or attributes.get("points") or "") > MAX_POINTS:
            marks = max(data.count(","), data.count(" ") // 2)
            require_at_most(marks, MAX_POINTS, "points in one path", "Simplify it.")
        link = next((value for key, value in attributes.items() if key.rpartition(":")[2] == "href"), None)
        node = _Node(link[1:] if link and name.rpartition(":")[2] == "use" else None)
        if link and node.target is not None and not link.startswith("#"):
            outside.append(link)
        del trail[depth:]
        trail[-1].children.append(node)
        trail.append(node)
        if "id" in attributes:
            named[attributes["id"]] = node

    def size(node: _Node, depth: int) -> int:
        require_at_most(depth, MAX_NESTING, "levels of nesting", "Unlink its clones; one may use itself.")
        if node.size is None:
            used = [named[node.target]] if node.target in named else []
            node.size = 1 + sum(size(child, depth + 1) for child in node.children + used)
        return node.size

    scan_xml(content, visit)
    require_at_most(size(trail[0], 0) - 1, MAX_SHAPES, "elements, counting each use,", "Save only the outline.")
    if outside:
        tell(f'references to other files, such as "{outside[0][:QUOTED_ADDRESS_CHARACTERS]}", were not followed.')


def _with_templates_defined(content: bytes) -> bytes:
    """The parser would draw symbols, masks and markers where they stand, so they are moved into `defs`."""
    root = ElementTree.fromstring(content)
    for parent in list(root.iter()):
        for index, child in enumerate(parent):
            space, brace, name = child.tag.rpartition("}")
            if name in ("symbol", "mask", "marker"):
                child.tag, parent[index] = f"{space}{brace}g", ElementTree.Element(f"{space}{brace}defs")
                parent[index].append(child)
    return bytes(ElementTree.tostring(root))


def _shapes(group: Any, layer: str) -> Iterator[tuple[str, Any]]:
    """A shape's layer is the nearest group round it that has a name."""
    for element in group:
        own = element.values.get("attributes", {})
        if element.values.get("visibility") in ("hidden", "collapse"):
            continue
        if isinstance(element, svgelements.Shape):
            yield layer, element
        elif isinstance(element, svgelements.Group | svgelements.Use):
            yield from _shapes(element, own.get(LAYER_LABEL) or own.get("id") or own.get("class") or layer)


def _lines(shape: Any) -> Iterator[Floats]:
    """Return the shape's lines in pixels of the page.

    Points are transformed, not curves, since a skewed arc is no longer an arc.
    """
    matrix = shape.transform
    axes, shift = np.array([[matrix.a, matrix.b], [matrix.c, matrix.d]], float), np.array([matrix.e, matrix.f], float)
    lines: list[list[Any]] = [[]]
    for segment in shape.segments(transformed=False):
        if isinstance(segment, svgelements.Move):
            lines.append([tuple(segment.end)])
        elif isinstance(segment, svgelements.Line | svgelements.Close):
            lines[-1].append(tuple(segment.end))
        else:
            lines[-1] += [*segment.npoint(np.linspace(0, 1, CURVE_POINTS + 1)[1:-1]), tuple(segment.end)]
    filled = shape.values.get("fill", "none") not in ("none", "black") or shape.values.get("stroke", "none") == "none"
    for line in lines:
        # A fill closes a path that its data leaves open.
        if len(line) > 1:
            yield np.array(line + line[:1] * (filled and len(line) > 2), dtype=float) @ axes + shift


def _is_background(lines: list[Floats], page: Any, shape: Any) -> bool:
    """Return whether the shape is a filled rectangle that is the page, when the page holds anything else."""
    if len(lines) != 1 or len(np.unique(lines[0], axis=0)) != 4 or shape.values.get("stroke", "none") != "none":
        return False
    if not (np.ptp(lines[0], axis=0) >= PAGE_SHARE * np.array([page.width, page.height], dtype=float)).all():
        return False
    return any(isinstance(other, svgelements.Shape) and other is not shape for other in page.elements())

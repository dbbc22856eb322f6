"""The checked values that briefs and plans are made of."""

import difflib
import json
import math
import unicodedata
from collections.abc import Container, Iterable
from itertools import count
from typing import Annotated, Any

import shapely
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

MAX_COORDINATE_M = 1e8
MAX_CORNERS = 2000


def did_you_mean(word: object, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or lists them all when none is near."""
    known = {choice.casefold(): choice for choice in choices}
    if nearest := difflib.get_close_matches(str(word).strip().casefold(), known, n=1):
        return f'Did you mean "{known[nearest[0]]}"?'
    return f"Choose from: {', '.join(known.values())}." if known else "There are none."


class Record(BaseModel):
    """A frozen record that refuses keys it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                raise ValueError(f'unknown key "{key}". {did_you_mean(key, known)}')
        return data


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-MAX_COORDINATE_M, le=MAX_COORDINATE_M)]
Limited = Annotated[float, Field(strict=True, allow_inf_nan=False)]
"""For a field that sets its own limits, since those of the other kinds of number would take their place."""
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1e6)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1e6)]
Flag = Annotated[bool, Field(strict=True)]
XY = tuple[Number, Number]


def _printable(text: str) -> str:
    if not text.strip() or any(unicodedata.category(char) in ("Cc", "Cs") or char in "\ufffe\uffff" for char in text):
        raise ValueError("a name must be printable text on one line")
    return text


def _ordered(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] > span[1]:
        raise ValueError(f"the minimum {span[0]:g} is above the maximum {span[1]:g}; write [min, max]")
    return span


def _has_length(segment: tuple[XY, XY]) -> tuple[XY, XY]:
    if math.dist(*segment) < 1e-6:
        raise ValueError("the two ends of the segment are the same point")
    return segment


def _simple(ring: tuple[XY, ...]) -> tuple[XY, ...]:
    if len(ring) < 3:
        raise ValueError(f"a polygon needs at least 3 corners, and this has {len(ring)}")
    polygon = shapely.Polygon(ring)
    if polygon.convex_hull.area < 1e-9:
        raise ValueError("the polygon has no area: its corners lie on one line")
    if not polygon.is_valid:
        where = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").split()
        place = ", ".join(f"{float(value):g}" for value in where)
        raise ValueError(f"the polygon crosses or touches itself at ({place}). List its corners in order round it")
    return ring


Name = Annotated[str, Field(strict=True, max_length=200), AfterValidator(_printable)]
Span = Annotated[tuple[NonNegative, Positive], AfterValidator(_ordered)]
Segment = Annotated[tuple[XY, XY], AfterValidator(_has_length)]
Ring = Annotated[tuple[XY, ...], Field(max_length=MAX_CORNERS), AfterValidator(_simple)]


def indented(value: Any, margin: str = "") -> str:
    """JSON with one record a line, which reads and diffs better than one number a line."""
    inner = margin + "  "
    if _is_records(value):
        return "[\n" + ",\n".join(inner + indented(item, inner) for item in value) + f"\n{margin}]"
    if isinstance(value, dict) and any(_is_records(item) for item in value.values()):
        lines = [f"{inner}{json.dumps(key)}: {indented(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{margin}}}"
    return json.dumps(value, ensure_ascii=False)


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def unused_name(stem: str, taken: Container[str]) -> str:
    """The stem itself, or else the stem with the lowest number that makes it a new name."""
    return next(name for number in count(1) if (name := stem if number == 1 else f"{stem} {number}") not in taken)

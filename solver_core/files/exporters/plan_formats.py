"""The formats that a plan is written in without Blender."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from solver_core.errors import InputError
from solver_core.files.output.delivery import delivering
from solver_core.files.outside import Outside
from solver_core.model.plan import Plan
from solver_core.model.reading import FilePath
from solver_core.model.values import did_you_mean
from solver_core.runtime.extras import require


@dataclass(frozen=True)
class PlanFormat:
    label: str
    module: str
    """This module holds `to_<suffix>`, up to any dot in the suffix, and is loaded on first use."""
    library: str | None = None
    is_built: bool = False
    """If this is true, the format also shows the roof and the trim."""


PLAN_FORMATS = {
    "ifc": PlanFormat("IFC4 model", "exporters.ifc.building", "ifcopenshell", is_built=True),
    "dxf": PlanFormat("DXF drawing", "exporters.dxf", "ezdxf"),
    "pdf": PlanFormat("PDF plan", "exporters.pictures", "vl_convert"),
    "png": PlanFormat("PNG plan", "exporters.pictures", "vl_convert"),
    "svg": PlanFormat("SVG plan", "drawing"),
    "elevations.svg": PlanFormat("Elevations and section", "drawing.elevations", is_built=True),
    "csv": PlanFormat("Room schedule", "exporters.tables"),
}


def require_formats(suffixes: Iterable[str]) -> None:
    """Fail before the work if a format is unknown or its library is missing."""
    for suffix in suffixes:
        if suffix not in PLAN_FORMATS:
            raise InputError(f'unknown format "{suffix}". {did_you_mean(suffix, PLAN_FORMATS)}')
        require(PLAN_FORMATS[suffix].library, f"Writing {suffix.upper()}")


def content_of(plan: Plan, suffix: str, outside: Outside | None = None) -> bytes:
    require_formats([suffix])
    known = PLAN_FORMATS[suffix]
    write = getattr(import_module(f"solver_core.files.{known.module}"), f"to_{suffix.partition('.')[0]}")
    content = write(plan, outside or Outside()) if known.is_built else write(plan)
    return content.encode() if isinstance(content, str) else bytes(content)


def export_plan(plan: Plan, path: FilePath, outside: Outside | None = None) -> Path:
    """Write the plan in the format that the suffix names. The file is replaced whole or not at all."""
    target = Path(path)
    longer = "".join(target.suffixes[-2:]).lower().removeprefix(".")
    content = content_of(plan, longer if longer in PLAN_FORMATS else target.suffix.lower().removeprefix("."), outside)
    with delivering(target.parent, named=[target]) as delivery:
        delivery.add(target.name, content)
    return target

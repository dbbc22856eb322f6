"""The formats that a plan is written in without Blender."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from solver_core.errors import InputError
from solver_core.files.output.delivery import delivering
from solver_core.model.plan import Plan
from solver_core.model.reading import FilePath
from solver_core.model.values import did_you_mean
from solver_core.runtime.extras import require


@dataclass(frozen=True)
class PlanFormat:
    label: str
    module: str
    """This module holds `to_<suffix>`, and is loaded on first use."""
    library: str | None = None


PLAN_FORMATS = {
    "ifc": PlanFormat("IFC4 model", "exporters.ifc.building", "ifcopenshell"),
    "dxf": PlanFormat("DXF drawing", "exporters.dxf", "ezdxf"),
    "pdf": PlanFormat("PDF plan", "exporters.pictures", "vl_convert"),
    "png": PlanFormat("PNG plan", "exporters.pictures", "vl_convert"),
    "svg": PlanFormat("SVG plan", "drawing"),
    "csv": PlanFormat("Room schedule", "exporters.tables"),
}


def require_formats(suffixes: Iterable[str]) -> None:
    """Fail before the work if a format is unknown or its library is missing."""
    for suffix in suffixes:
        if suffix not in PLAN_FORMATS:
            raise InputError(f'unknown format "{suffix}". {did_you_mean(suffix, PLAN_FORMATS)}')
        require(PLAN_FORMATS[suffix].library, f"Writing {suffix.upper()}")


def content_of(plan: Plan, suffix: str) -> bytes:
    require_formats([suffix])
    content = getattr(import_module(f"solver_core.files.{PLAN_FORMATS[suffix].module}"), f"to_{suffix}")(plan)
    return content.encode() if isinstance(content, str) else bytes(content)


def export_plan(plan: Plan, path: FilePath) -> Path:
    """Write the plan in the format that the suffix names. The file is replaced whole or not at all."""
    target = Path(path)
    content = content_of(plan, target.suffix.lower().removeprefix("."))
    with delivering(target.parent, named=[target]) as delivery:
        delivery.add(target.name, content)
    return target

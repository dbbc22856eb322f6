"""The `--format` option of the verbs."""

import io
from collections.abc import Collection, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from solver_core import InputError, Plan
from solver_core.files.exporters.plan_formats import PLAN_FORMATS, export_plan, require_formats
from solver_core.model.values import did_you_mean

from ..engines.targets import ENGINES
from ..export import FORMATS, export


def chosen_formats(option: str, listed: str | None, known: Collection[str] = tuple(PLAN_FORMATS)) -> list[str]:
    """The suffixes in a list with commas. An unknown one, or a missing library, fails before any work."""
    names = [] if listed is None else list(dict.fromkeys(name.strip(" .").lower() for name in listed.split(",")))
    for name in names:
        if name not in known:
            way_out = "`floorplan build` writes it." if name in FORMATS else did_you_mean(name, known)
            raise InputError(f'{option}: unknown value "{name}". {way_out}')
    require_formats(name for name in names if name in PLAN_FORMATS)
    return names


def write_exports(plan: Plan, stem: Path, formats: Sequence[str]) -> None:
    """Those that need no Blender, but for the SVG, which goes with every plan."""
    for suffix in formats:
        if suffix in PLAN_FORMATS and suffix != "svg":
            print(export_plan(plan, f"{stem}.{suffix}"))


def write_models(collection: Any, stem: Path, formats: Sequence[str], target: str | None = None) -> None:
    """The format that the target engine reads is written for it, and the others as ever."""
    for suffix in formats:
        if suffix in FORMATS:
            is_for_engine = target is not None and ENGINES[target].suffix == suffix
            with redirect_stdout(io.StringIO()):  # The glTF exporter lists every mesh.
                path = export(collection, f"{stem}.{suffix}", target=target if is_for_engine else None)
            print(path, *[path.with_suffix(".rooms.json")] * is_for_engine, sep="\n")

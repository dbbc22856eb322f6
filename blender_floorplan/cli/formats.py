"""The `--format` option of the verbs."""

import io
from collections.abc import Collection, Mapping, Sequence
from contextlib import redirect_stdout
from typing import Any

import solver_core
from solver_core import InputError, Plan
from solver_core.for_blender.files import PLAN_FORMATS, PLAN_SUFFIX, Delivery, Outside, content_of, require_formats
from solver_core.for_blender.records import did_you_mean

from ..engines.targets import Engine
from ..export import FORMATS, add_model, companions_of

SCENE_STEM = "district"
"""The files that hold every building of a batch have this name."""


def chosen_formats(option: str, listed: str | None, known: Collection[str] = tuple(PLAN_FORMATS)) -> list[str]:
    """The suffixes in a list with commas. An unknown one, or a missing library, fails before any work."""
    names = [] if listed is None else list(dict.fromkeys(name.strip(" .").lower() for name in listed.split(",")))
    names = [f"{name}.svg" if f"{name}.svg" in known else name for name in names]
    for name in names:
        if name not in known:
            way_out = "`floorplan build` writes it." if name in FORMATS else did_you_mean(name, known)
            raise InputError(f'{option}: unknown value "{name}". {way_out}')
    require_formats(name for name in names if name in PLAN_FORMATS)
    return names


def plan_names(stem: str, formats: Sequence[str]) -> dict[str, str]:
    """Return the name of each file of a plan that needs no Blender, by suffix. Every plan has its JSON and its SVG."""
    suffixes = PLAN_SUFFIX, "svg", *(suffix for suffix in formats if suffix in PLAN_FORMATS)
    return {suffix: f"{stem}.{suffix}" for suffix in suffixes}


def add_plan(
    delivery: Delivery, plan: Plan, names: Mapping[str, str], *, mark_kept: bool = False, outside: Outside | None = None
) -> None:
    """Add the files that `plan_names` lists to the delivery."""
    for suffix, name in names.items():
        if suffix == "svg" and mark_kept:
            delivery.add(name, solver_core.to_svg(plan, mark_kept=True))
        else:
            delivery.add(name, plan.to_json() if suffix == PLAN_SUFFIX else content_of(plan, suffix, outside))


def model_names(stem: str, formats: Sequence[str], engine: Engine | None = None) -> list[str]:
    """Return the names of the 3D files among these formats, and of the companions that are known beforehand."""
    models = _models(stem, formats, engine)
    return [*models, *(other for name, reader in models.items() for other in companions_of(name, reader))]


def add_models(
    delivery: Delivery, collection: Any, stem: str, formats: Sequence[str], engine: Engine | None = None
) -> None:
    """Add the collection to the delivery in each 3D format among these."""
    for name, reader in _models(stem, formats, engine).items():
        with redirect_stdout(io.StringIO()):  # The glTF exporter lists every mesh.
            add_model(delivery, collection, name, reader)


def _models(stem: str, formats: Sequence[str], engine: Engine | None) -> dict[str, Engine | None]:
    """Return each 3D file's name with the engine that it is written for. An engine reads only one format."""
    suffixes = [suffix for suffix in formats if suffix in FORMATS]
    return {f"{stem}.{suffix}": engine if engine and engine.suffix == suffix else None for suffix in suffixes}

"""What the verbs share: solving with a progress bar, writing files, and loading Blender."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar, cast

from tqdm import tqdm

import solver_core
from solver_core import BackendError, Brief, FloorplanError, InputError, Plan
from solver_core.for_blender.edits import Edit
from solver_core.for_blender.files import Delivery, delivering, require_replaceable
from solver_core.for_blender.furniture import DEFAULT_DENSITY
from solver_core.for_blender.jobs import Design, Spec, usable_cores
from solver_core.for_blender.prices import RULES
from solver_core.for_blender.records import Note, Player, did_you_mean, parse

D = TypeVar("D", bound=Brief | Plan)


def stem_of(path: Path) -> str:
    return path.stem.removesuffix(".plan")


def require_folder(folder: Path) -> None:
    """Fail before the work, not after it."""
    blocker = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    if not blocker.is_dir():
        raise InputError(f"{folder}: cannot be written: {blocker.name} is a file, not a folder.")


def require_names(folder: Path, names: Iterable[str]) -> None:
    """Fail before the work if one of these names belongs to a file that Floorplan did not write."""
    require_replaceable(folder / name for name in names)


@contextmanager
def writing_into(folder: Path) -> Iterator[Delivery]:
    """Yield a delivery, and print the paths of its files once they are all in place."""
    with delivering(folder) as delivery:
        yield delivery
    print(*delivery.paths, sep="\n")


def require_blender() -> None:
    if "bpy" not in sys.modules and find_spec("bpy") is None:
        raise BackendError(
            'This needs Blender, which is not installed for this Python. Install Floorplan with its extra "blender" '
            '(`pip install ".[blender]"`) on Python 3.11 or 3.13.'
        )


def start_of(args: Namespace) -> Plan | None:
    return solver_core.read_plan(args.start) if args.start else None


def solved(brief: Brief, source: Path, args: Namespace, start: Plan | None) -> Plan:
    with _solving(source, args) as options:
        return _engine().solve(brief, args.seed, solver=args.solver, workers=_workers(args), start=start, **options)


def edited(plan: Plan, edits: Sequence[Edit], args: Namespace) -> Plan:
    with _solving(args.plan, args) as options:
        return _engine().edit(plan, edits, solver=args.solver, density=density_of(args), **options)


def variants(brief: Brief, source: Path, args: Namespace) -> list[Plan]:
    with _solving(source, args) as options:
        return _engine().alternatives(
            brief, args.variants, args.seed, solver=args.solver, workers=_workers(args), **options
        )


def designed(spec: Spec, args: Namespace) -> Any:
    """The plan of a level or a facility, or the map of streets."""
    with _solving(args.spec, args) as options:
        if "bpy" in sys.modules:
            return _engine().design(spec, args.seed, **options)
        progress = options.pop("progress")
        return Design(spec, args.seed, options).run(progress)[0]


def _workers(args: Namespace) -> int:
    """Blender's worker is a process apart already, and starts no others unless asked."""
    return int(args.jobs) if args.jobs is not None else 1 if "bpy" in sys.modules else usable_cores()


def _engine() -> Any:
    """Inside Blender the worker solves, since ortools must not be loaded there."""
    if "bpy" not in sys.modules:
        return solver_core
    from ..worker import blocking

    return blocking


@contextmanager
def _solving(source: Path, args: Namespace) -> Iterator[dict[str, Any]]:
    """Yield the solver's options, with a bar that shows only on a terminal. An error names the file."""
    with tqdm(
        total=100, desc=source.name, leave=False, disable=None, bar_format="{l_bar}{bar}| {elapsed}{postfix}"
    ) as bar:

        def show(share: float, words: str) -> None:
            bar.set_postfix_str(words, refresh=False)
            bar.update(int(100 * share) - bar.n)

        try:
            yield {"effort": args.effort, "time_limit": args.time_limit, "progress": show}
        except FloorplanError as error:
            error.args = (f"{source}: {error}",)
            raise


def with_player(document: D, args: Namespace) -> D:
    """The brief with the player that the options give. A plan has its doors already, so its player cannot change."""
    given = {name: value for name in Player.model_fields if (value := getattr(args, f"player_{name}")) is not None}
    if not given:
        return document
    brief = document.brief if isinstance(document, Plan) else document
    data, old = brief.stated(), brief.dimensions.player
    data.setdefault("dimensions", {})["player"] = dict(old or ()) | given
    suited = parse(Brief, data, f"--player-{next(iter(given))}")
    if isinstance(document, Brief):
        return cast(D, suited)
    if suited.dimensions.player != old:
        raise InputError(
            f"--player-{next(iter(given))}: this is a plan, whose doors and stairs are placed already. "
            'Give the option with its brief, or put "player" in the dimensions and solve again.'
        )
    return document


def with_prices(document: D, args: Namespace) -> D:
    """The brief with the weights and prices of the options over its own. A plan is laid out, so its own must stay."""
    prices = {name: price for given in args.prices for name, price in given.items()}
    for name in prices:
        if name not in RULES:
            raise InputError(
                f'--prices: unknown rule "{name}". {did_you_mean(name, RULES)}\n'
                "`floorplan prices` says what each rule means."
            )
    brief = old = document.brief if isinstance(document, Plan) else document
    for key, changes in ("weights", args.weights), ("prices", prices):
        if not changes:
            continue
        data = brief.stated()
        brief = parse(Brief, data | {key: data.get(key, {}) | changes}, f"--{key}")
        if isinstance(document, Plan) and getattr(brief, key) != getattr(old, key):
            raise InputError(
                f"--{key}: this is a plan, whose rooms are placed already. Give the option with its brief."
            )
    return document if isinstance(document, Plan) else cast(D, brief)


def density_of(args: Namespace) -> float:
    return DEFAULT_DENSITY if args.density is None else float(args.density)


def tell_notes(notes: Iterable[Note], source: Path | str) -> None:
    for note in notes:
        teller(source)(note_text(note))


def note_text(note: Note) -> str:
    return note.text if note.storey is None else f"storey {note.storey + 1}: {note.text}"


def teller(source: Path | str) -> Callable[[str], None]:
    """A function that prints a remark about this file to standard error."""
    return lambda text: print(f"{source}: {text}", file=sys.stderr)

"""The verbs and their options."""

import argparse
from functools import partial
from pathlib import Path

from solver_core.for_blender.options import DEFAULT_SOLVER, EFFORTS, FORMER_NAMES, SOLVERS

from .build_arguments import add_building, add_player, add_style
from .file_arguments import PLAN_FORMAT_WORDS, add_batching, add_importing

EXIT_STATUS = (
    "Exit status: 0 done; 1 a check or some of a batch failed; 2 bad input; 3 the brief cannot be met; "
    "4 no plan within the budget."
)
WEIGHTS_EXAMPLE = "areas=2,daylight=0"
PRICES_EXAMPLE = "notch=0.5"
EDIT_EXAMPLE = '{"action": "delete_wall", "at": [3, 2]}'


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="floorplan", description="Lay out rooms and build houses.", epilog=EXIT_STATUS, allow_abbrev=False
    )
    verbs = main.add_subparsers(dest="verb", required=True, metavar="VERB")

    def verb(name: str, summary: str) -> argparse.ArgumentParser:
        return verbs.add_parser(name, help=summary, description=summary, epilog=EXIT_STATUS, allow_abbrev=False)

    solve = verb("solve", "solve briefs, and write <stem>.plan.json and <stem>.svg for each")
    solve.add_argument("briefs", nargs="+", type=Path, metavar="BRIEF")
    _add_solving(solve)
    _add_jobs(solve)
    _add_start(solve)
    _add_marking(solve)
    add_player(solve)
    solve.add_argument("--furnish", action="store_true", help="also furnish the plan")
    solve.add_argument(
        "--variants",
        type=int,
        metavar="N",
        help="write up to N different plans, <stem>.1 the best, and a page that compares them",
    )
    _add_steering(solve)
    solve.add_argument("--format", metavar="LIST", help=f"also write any of {PLAN_FORMAT_WORDS}")

    build = verb("build", "solve a brief or take a plan, furnish it, and write the plan, its drawing and 3D files")
    build.add_argument("source", type=Path, metavar="BRIEF_OR_PLAN")
    _add_solving(build)
    _add_jobs(build)
    _add_start(build)
    _add_steering(build)
    add_building(build)

    edit = verb("edit", "change a plan's doors, windows, furniture, walls or rooms, and write it and its drawing")
    edit.add_argument("plan", type=Path, metavar="PLAN")
    edit.add_argument(
        "edits", nargs="+", metavar="EDITS", help=f"a JSON file of edits, or the JSON itself, such as '{EDIT_EXAMPLE}'"
    )
    _add_solving(edit, seeded=False)
    _add_marking(edit)
    edit.add_argument("--format", metavar="LIST", help=f"also write any of {PLAN_FORMAT_WORDS}")

    _add_designing(verb("level", "lay out a game level from room templates, and write <stem>.plan.json and <stem>.svg"))
    _add_designing(verb("facility", "lay out the corridors and rooms of a large building from templates, likewise"))

    streets = verb("streets", "lay out a district's streets and plots, and write GeoJSON, SVG and SUMO's plain files")
    _add_designing(streets, "blend, glb, fbx or the like: the roads as meshes. Needs Blender")

    check = verb("check", "print a plan's room schedule, scores and broken rules")
    check.add_argument("plan", type=Path, metavar="PLAN")
    _add_weights(check, "the score")
    check.add_argument("--ids", action="store_true", help="also list the ids by which edits name things")

    verb("prices", "list the rules that make a plan good, each with its default price and what one unit of it is")

    types = verb("types", "list the room types with their everyday names, or save a brief's own to share them")
    types.add_argument("file", nargs="?", type=Path, help="a brief, a plan or a file of room types")
    types.add_argument("-o", "--output", type=Path, metavar="FILE", help="write its own types to this file")

    add_importing(verb("import", "make a brief from a drawing, a BIM model, a map or a room schedule"))

    batch = verb("batch", "plan every footprint of a map, or every brief of a folder, and write a report")
    _add_solving(batch)
    add_batching(batch)
    add_style(batch)

    assets = verb("assets", "write the built-in furniture as an asset library, or see how your own is matched")
    assets.add_argument("action", choices=("write", "match"))
    assets.add_argument("folder", metavar="FOLDER", help="where to write, or the library to match")
    assets.add_argument("--register", action="store_true", help="with write: list the library in Blender's preferences")
    assets.add_argument(
        "--save", action="store_true", help="with match: save the matches in the library as a mapping to edit"
    )

    suggest = verb("suggest", "write a brief whose rooms follow the likest layout in a library")
    suggest.add_argument("brief", type=Path, metavar="BRIEF")
    suggest.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="the new brief")
    suggest.add_argument(
        "--library", action="append", type=Path, default=[], help="instead of the shipped one; may be repeated"
    )
    suggest.add_argument("--match", type=int, default=1, metavar="N", help="take the n-th best (default: 1)")

    library = verb("library", "add plan files, RPLAN images or folders of them to a library of layouts")
    library.add_argument("sources", nargs="+", type=Path, metavar="SOURCE")
    library.add_argument(
        "-o", "--output", type=Path, required=True, metavar="LIBRARY", help="made if it does not exist"
    )

    schema = verb("schema", "print the JSON Schema of a file format")
    schema.add_argument("format", choices=("brief", "plan", "room_types", "level", "facility", "streets"))
    return main


def _add_searching(verb: argparse.ArgumentParser, *, seeded: bool = True) -> None:
    verb.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write into")
    if seeded:
        verb.add_argument(
            "--seed", type=int, default=0, metavar="N", help="another seed gives another plan (default: 0)"
        )
    verb.add_argument("--effort", choices=EFFORTS, default="normal", help="trades time for quality (default: normal)")
    verb.add_argument("--time-limit", type=float, metavar="SECONDS", help="a safety net for each file")


def _add_designing(verb: argparse.ArgumentParser, formats: str = PLAN_FORMAT_WORDS) -> None:
    verb.add_argument("spec", type=Path, metavar="SPEC")
    _add_searching(verb)
    verb.add_argument("--format", metavar="LIST", help=f"also write any of {formats}")


def _add_solving(verb: argparse.ArgumentParser, *, seeded: bool = True) -> None:
    _add_searching(verb, seeded=seeded)
    verb.add_argument(
        "--solver",
        type=lambda name: FORMER_NAMES.get(name, name),
        choices=SOLVERS,
        default=DEFAULT_SOLVER,
        help=f"the grid search, or Wu's MIQP: miqp is included, gurobi and scip are extras (default: {DEFAULT_SOLVER})",
    )
    verb.add_argument("--density", type=_share, metavar="0..1", help="of furniture, from essentials only to full")


def _add_start(verb: argparse.ArgumentParser) -> None:
    verb.add_argument(
        "--start", type=Path, metavar="PLAN", help="change this plan and its furniture as little as the brief allows"
    )


def _add_marking(verb: argparse.ArgumentParser) -> None:
    verb.add_argument("--mark-kept", action="store_true", help="outline in the SVG what the brief keeps")


def _add_jobs(verb: argparse.ArgumentParser) -> None:
    verb.add_argument(
        "--jobs", type=int, metavar="N", help="processes that solve a block's flats (default: one a core)"
    )


def _add_steering(verb: argparse.ArgumentParser) -> None:
    _add_weights(verb, "the search and the score")
    verb.add_argument(
        "--prices",
        type=partial(_named_numbers, example=PRICES_EXAMPLE),
        nargs="+",
        action="extend",
        default=[],
        metavar="RULE=N",
        help=f"the prices of single rules, as in {PRICES_EXAMPLE}. `floorplan prices` lists the rules",
    )


def _add_weights(verb: argparse.ArgumentParser, counted_in: str) -> None:
    verb.add_argument(
        "--weights",
        type=partial(_named_numbers, example=WEIGHTS_EXAMPLE),
        metavar="PART=N,...",
        help=f"how much each part counts in {counted_in}, as in {WEIGHTS_EXAMPLE}",
    )


def _named_numbers(text: str, example: str) -> dict[str, float]:
    try:
        return {name.strip(): float(number) for name, number in (item.split("=") for item in text.split(","))}
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form {example}") from None


def _share(text: str) -> float:
    try:
        if 0 <= float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 1")

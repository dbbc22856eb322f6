"""The options that say how a plan is built and exported."""

import argparse

from solver_core import Brief, InputError, Plan
from solver_core.formats.reading import parse
from solver_core.model.player import Player

from .file_arguments import PLAN_FORMAT_WORDS


def add_building(build: argparse.ArgumentParser) -> None:
    build.add_argument(
        "--format",
        default="blend,glb",
        metavar="LIST",
        help=f"of blend, glb, fbx, usd, usdz, obj, {PLAN_FORMAT_WORDS} (default: %(default)s)",
    )
    build.add_argument(
        "--style", default="modern", help="modern, brick, blockout or a style file (default: %(default)s)"
    )
    build.add_argument(
        "--roof", default="auto", help="hipped, gabled, flat or none (default: hipped on a house, and otherwise flat)"
    )
    build.add_argument(
        "--target",
        metavar="ENGINE",
        help="godot (.glb), unreal or unity (.fbx): write that file with colliders, lightmap UVs, hinges and rooms",
    )
    add_player(build)
    build.add_argument("--lights", action="store_true", help="put a light in each room")
    build.add_argument("--shut-doors", action="store_true", help="build the doors shut")
    build.add_argument("--no-furniture", action="store_true", help="leave the rooms empty")
    build.add_argument(
        "--library",
        action="append",
        default=[],
        help="a folder or file of furniture and dressings, or the name of an asset library; may be repeated",
    )
    build.add_argument(
        "--render", action="store_true", help="also render an outside view and a cut-away of each storey"
    )


def add_player(verb: argparse.ArgumentParser) -> None:
    for name, field in Player.model_fields.items():
        text = f"in metres (default: the brief's, or {field.default:g} once any of the three is given)"
        verb.add_argument(f"--player-{name}", type=float, metavar="M", help=text)


def with_player(document: Brief | Plan, args: argparse.Namespace) -> Brief | Plan:
    """The brief with the player that the options give. A plan has its doors already, so its player cannot change."""
    given = {name: value for name in Player.model_fields if (value := getattr(args, f"player_{name}")) is not None}
    if not given:
        return document
    brief = document.brief if isinstance(document, Plan) else document
    data, old = brief.stated(), brief.dimensions.player
    data.setdefault("dimensions", {})["player"] = dict(old or ()) | given
    suited = parse(Brief, data, f"--player-{next(iter(given))}")
    if isinstance(document, Brief):
        return suited
    if suited.dimensions.player != old:
        raise InputError(
            f"--player-{next(iter(given))}: this is a plan, whose doors and stairs are placed already. "
            'Give the option with its brief, or put "player" in the dimensions and solve again.'
        )
    return document

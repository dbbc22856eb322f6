"""The options that say how a plan is built and exported."""

import argparse

from .file_arguments import PLAN_FORMAT_WORDS


def add_building(build: argparse.ArgumentParser) -> None:
    build.add_argument(
        "--format",
        default="blend,glb",
        metavar="LIST",
        help=f"of blend, glb, fbx, usd, usdz, obj, {PLAN_FORMAT_WORDS} (default: %(default)s)",
    )
    add_style(build)
    build.add_argument("--variation", type=int, default=0, metavar="N", help="other forms and colours of the style")
    build.add_argument(
        "--roof", default="auto", help="hipped, gabled, shed, mansard, flat or none (default: the style's)"
    )
    build.add_argument("--pitch", type=float, metavar="DEGREES", help="of the roof")
    build.add_argument("--overhang", type=float, metavar="M", help="of the eaves")
    build.add_argument("--ridge", metavar="WAY", help="along or across the street, for a gabled or shed roof")
    build.add_argument("--gables", metavar="LIST", help="the ends of a hipped roof that get gables, such as N,E")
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


def add_style(verb: argparse.ArgumentParser) -> None:
    verb.add_argument(
        "--style",
        default="modern",
        help="modern (the default), brick, cottage, townhouse, farmhouse, mediterranean, medieval, industrial, "
        "blockout or a style file",
    )
    verb.add_argument("--site", action="store_true", help="also build the land: lawn, paths, boundary and planting")


def add_player(verb: argparse.ArgumentParser) -> None:
    for name in "radius", "height", "step":
        text = f"the {name} of a game's player in metres, to which doors, corridors and stairs are suited"
        verb.add_argument(f"--player-{name}", type=float, metavar="M", help=text)

"""`floorplan assets`."""

from argparse import Namespace

from .steps import require_blender, teller


def run(args: Namespace) -> int:
    require_blender()
    from ..furniture.asset_library import register_library, write_library
    from ..furniture.libraries import list_matches, write_mapping

    if args.action == "write":
        print(write_library(args.folder))
        if args.register:
            print(f'Listed in the preferences as "{register_library(args.folder, save=True)}".')
    else:
        print(*list_matches(args.folder, teller(args.folder)), sep="\n")
        if args.save:
            print(write_mapping(args.folder, warn=lambda warning: None))
    return 0

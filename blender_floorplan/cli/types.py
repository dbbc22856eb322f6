"""`floorplan types`."""

from argparse import Namespace

from solver_core import InputError
from solver_core.for_blender.files import write_text
from solver_core.for_blender.records import GROUPS, TypesFile, Vocabulary, names_of, read_room_types, room_type

NAMES_SHOWN = 5
"""Each type is listed with up to this many of its everyday names."""


def run(args: Namespace) -> int:
    own = read_room_types(args.file) if args.file else {}
    if args.output:
        if not own:
            raise InputError("There are no room types to write. Name a brief that defines some.")
        write_text(args.output, TypesFile(room_types=own).to_json())
        print(f"Wrote {args.output}")
        return 0
    words = Vocabulary(own)
    groups = {heading: [name for name in group if name not in own] for heading, group in GROUPS.items()}
    width = max(map(len, words.names))
    for heading, names in (groups | ({"Your own": list(own)} if own else {})).items():
        print(f"{heading}:")
        for name in names:
            kind = room_type(words.find(name) or name)
            needs = f"{kind.usual_area:g} m²" + ", window" * kind.daylight + ", walked through" * kind.walk_through
            others = [f"like {kind.like}", *own[name].words] if name in own else names_of(name)
            print(f"  {name:<{width}}  {needs:<32} {', '.join(others[:NAMES_SHOWN])}".rstrip())
    print('\nA room that is named like one of these needs no "type". Define your own under "room_types" in the brief.')
    return 0

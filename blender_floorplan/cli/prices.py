"""`floorplan prices`."""

from argparse import Namespace

from solver_core.for_blender.prices import MAX_PRICE, PARTS, RULES


def run(args: Namespace) -> int:
    width = max(map(len, RULES))
    for part in PARTS:
        print(f"{part}:")
        for rule in RULES.values():
            if rule.part == part:
                print(f"  {rule.name:<{width}}  {rule.weight:<6g} {rule.summary}")
    print(f'\nChange a price, from 0 to {MAX_PRICE}, with --prices RULE=N or under "prices" in the brief.')
    print("--weights PART=N scales all the rules of a part.")
    return 0

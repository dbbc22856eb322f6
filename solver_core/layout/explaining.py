"""Says why a search ended without a plan, as far as it knows."""

from solver_core.layout.building import BuildingSearch

OBSTACLES = {
    "area": "its area",
    "size": "its size",
    "width": "its least width",
    "extent": "its width or depth",
    "aspect": "its aspect",
    "covers": "the points it must cover",
    "boundary": "its place on the outline",
    "door": "its doors",
    "apart": "keeping it apart",
    "stairs": "room for a flight",
}


def no_plan_message(search: BuildingSearch) -> str:
    if not search.budget.seconds_left:
        return "No plan was found within the time limit. Allow more time."
    message = f"storey {search.stuck_at + 1}: no plan was found within the budget, though one may exist."
    hardest = [
        f'"{room}" ({OBSTACLES.get(word, "the way through it")})'
        for (level, room, word), _ in search.obstacles.most_common()
        if room and level == search.stuck_at
    ]
    if hardest:
        message += f" Hardest to satisfy: {', '.join(hardest[:3])}."
    return message + "\nTry another seed or a higher effort, drop a door or an edge, widen a range, or remove a room."

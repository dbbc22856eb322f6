"""A plan made without the solver, for tests that must know where each wall is."""

from functools import partial

import shapely

from solver_core import Plan
from tests.briefs import rectangle, room


def turned(points, degrees):
    return shapely.affinity.rotate(shapely.LineString(points), degrees, origin=(0, 0)).coords[:]


def three_rooms(turn=0, **bedroom):
    """A living room on the left; on the right a bedroom under a study."""
    at = partial(turned, degrees=turn)
    rings = {"living": rectangle(5, 7), "bedroom": rectangle(4, 4, 5), "study": rectangle(4, 3, 5, 4)}
    outline, entrance = at(rectangle(9, 7)), at([[2, 0], [3, 0]])
    asked = [room("living", area=35), room("bedroom", **bedroom), room("study")]
    doors = [{"rooms": ["living", None], "segment": entrance, "kind": "entrance"}]
    doors += [
        {"rooms": [name, "living"], "segment": at([[5, y], [5, y + 0.8]])}
        for name, y in (("bedroom", 3), ("study", 4.2))
    ]
    glass = {"living": [[0, 2], [0, 6]], "bedroom": [[9, 1], [9, 3]], "study": [[9, 4.5], [9, 6.5]]}
    storey = {
        "outline": outline,
        "rooms": [{"name": name, "type": name, "polygon": at(ring)} for name, ring in rings.items()],
        "doors": doors,
        "windows": [{"room": name, "segment": at(ends)} for name, ends in glass.items()],
    }
    brief = {"storeys": [{"outline": outline, "entrance": entrance, "rooms": asked}]}
    return Plan.model_validate({"brief": brief, "storeys": [storey]})

"""What the kinds of traffic ask of the first level of streets."""

import numpy as np
import shapely

from solver_core.networks.mesh import Mesh
from solver_core.networks.problem import Edges
from solver_core.networks.routes import route_path
from solver_core.networks.streets.spec import StreetsSpec

FACES_PER_PART = 16
"""For inner traffic, the district is split into parts of about this many cells."""
LEAST_PARTS = 3
"""For inner traffic, the district is split into at least this many parts."""
CLUSTERING_ROUNDS = 8
"""The middles of the parts are found by this many rounds of k-means."""


def route_paths(spec: StreetsSpec, mesh: Mesh, usable: Edges) -> list[list[int]]:
    """Return the user's routes. Through traffic that has none crosses the district the long way."""
    routes = {f"routes[{index}]": np.array(route) for index, route in enumerate(spec.routes)}
    gates = mesh.ends_of(usable) & mesh.rim
    if spec.traffic == "boundary-to-boundary" and not routes and gates:
        corners = shapely.get_coordinates(spec.polygon.oriented_envelope)
        middles = (corners[:-1] + corners[1:]) / 2
        ends = max(middles[0::2], middles[1::2], key=lambda pair: round(float(np.hypot(*(pair[1] - pair[0]))), 3))
        routes["traffic"] = mesh.points[[mesh.nearest(end, gates) for end in ends]]
    return [route_path(mesh, usable, points, place) for place, points in routes.items()]


def side_roads(spec: StreetsSpec, mesh: Mesh, paths: list[list[int]]) -> Edges:
    """Return the edges at the routes' inner vertices, which through traffic would rather not meet."""
    inner = {vertex for path in paths for vertex in path[1:-1] if spec.traffic == "boundary-to-boundary"}
    return frozenset(edge for vertex in inner for edge in mesh.edges_at[vertex])


def links_of(spec: StreetsSpec, mesh: Mesh, hubs: frozenset[int], rng: np.random.Generator) -> list[tuple[int, int]]:
    """Return the user's links, between the nearest of the possible hubs.

    Inner traffic that has none links the hubs of adjacent parts of the district.
    """
    if not hubs:
        return []
    pairs = [(mesh.nearest(start, hubs), mesh.nearest(end, hubs)) for start, end in spec.links]
    if spec.traffic == "interior-to-interior" and not pairs:
        centres = np.array([mesh.points[list(face)].mean(axis=0) for face in mesh.faces])
        count = min(max(round(len(centres) / FACES_PER_PART), LEAST_PARTS), len(centres))
        middles = centres[rng.choice(len(centres), count, replace=False)]
        for _ in range(CLUSTERING_ROUNDS):
            part = np.linalg.norm(centres[:, None] - middles, axis=2).round(6).argmin(axis=1)
            for number in np.unique(part):
                middles[number] = centres[part == number].mean(axis=0)
        hub = [mesh.nearest(middle, hubs) for middle in middles]
        pairs = [(hub[part[faces[0]]], hub[part[faces[-1]]]) for faces in mesh.faces_beside]
    return sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})

from itertools import combinations, pairwise

import pytest
from shapely import LineString, affinity, box

from solver_core.model.dimensions import Dimensions
from solver_core.parts.flights import SHAPES, clear_size, flights_in


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("height", [2.4, 2.8, 3.7])
@pytest.mark.parametrize("spare", [0, 0.5, 1.5])
def test_a_flight_climbs_step_by_step_inside_its_floor(shape, height, spare):
    across, along = clear_size(shape, height, Dimensions())
    floor = affinity.rotate(box(0, 0, across + spare, along + spare), 25)
    flight = next(
        flight for flight in flights_in(floor, height, Dimensions()) if flight.connected and flight.shape == shape
    )
    assert [step.number for step in flight.steps] == list(range(1, flight.risers + 1))
    assert 0.15 <= flight.riser <= 0.196
    assert 0.55 <= 2 * flight.riser + flight.going <= 0.7001
    assert floor.buffer(0.003).covers(flight.well)
    assert all(
        (lower.polygon.buffer(0.001) & LineString(upper.corners[:2])).length >= (0.795 if shape == "spiral" else 0.895)
        for lower, upper in pairwise(flight.steps)
    )
    assert all((a.polygon.buffer(-0.001) & b.polygon.buffer(-0.001)).is_empty for a, b in combinations(flight.steps, 2))


def test_no_flight_fits_a_cupboard():
    assert not any(flight.connected for flight in flights_in(box(0, 0, 1.5, 2.5), 2.8, Dimensions()))

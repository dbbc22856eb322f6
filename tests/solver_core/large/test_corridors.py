"""The floor that is left beside the corridors."""

import pytest
from shapely import box

from solver_core.large.circulation.corridors import _without_hairlines

ROW, BAY = box(0, 0, 12, 5), box(16, 0, 18, 1.5)
HAIRLINE = box(12, 0, 16, 0.0005)
"""Too thin to be kept as floor."""


def test_a_bay_that_hangs_on_a_row_by_a_hairline_is_handed_to_the_corridor():
    rows, bays = _without_hairlines({"row": ROW | HAIRLINE | BAY})
    assert (rows["row"] ^ ROW).area < 0.001
    assert [(bay ^ BAY).area for bay in bays] == pytest.approx([0], abs=0.001)


def test_a_bay_that_touches_another_row_joins_it():
    rows, bays = _without_hairlines({"row": ROW | HAIRLINE | BAY, "next": box(18, 0, 26, 5)})
    assert bays == []
    assert rows["next"].area == pytest.approx(40 + BAY.area, abs=0.02)

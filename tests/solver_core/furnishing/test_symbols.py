import pytest
import shapely
from floorplan_assets.catalogue import KINDS, MODELS

from solver_core.furnishing.items import Frame, Item, item_of
from solver_core.furnishing.symbols import SYMBOLS, symbol_of
from solver_core.model.elements import Piece


def test_every_symbol_belongs_to_the_catalogue_and_lies_in_its_turned_footprint():
    assert set(SYMBOLS) <= {*KINDS, *MODELS}
    for model in MODELS.values():
        piece = Item(model, Frame(3, -2, 0.7), model.size).to_piece("room")
        footprint = shapely.Polygon(piece.polygon).buffer(0.001)
        assert all(footprint.covers(shapely.LineString(line)) for line in symbol_of(piece)), model.name


@pytest.mark.parametrize(("facing", "head"), [(180, 2.1), (0, 0.0)])
def test_pillows_lie_at_the_head_of_the_bed(facing, head):
    bed = Piece(room="room", kind="bed", polygon=((0, 0), (1.7, 0), (1.7, 2.1), (0, 2.1)), facing=facing)
    pillows = [line for line in symbol_of(bed) if line[0] == line[-1]]
    assert len(pillows) == 2
    assert all(abs(y - head) < 0.6 for pillow in pillows for _, y in pillow)


def test_an_unknown_kind_has_no_symbol():
    assert symbol_of(Piece(room="room", kind="throne", polygon=((0, 0), (1, 0), (0, 1)))) == []


@pytest.mark.parametrize("winding", [1, -1])
def test_a_bare_footprint_takes_the_nearest_model_with_its_back_to_the_first_edge(winding):
    ring = ((0, 0), (1, 0), (1, 2), (0, 2)) if winding == 1 else ((1, 0), (0, 0), (0, 2), (1, 2))
    piece = item_of(Piece(room="room", kind="bed", polygon=ring)).to_piece("room")
    assert (piece.model, piece.facing, piece.elevation) == ("single_bed", 0, 0)


def test_a_bare_footprint_that_starts_with_a_side_is_turned_to_suit_the_model():
    item = item_of(Piece(room="room", kind="sofa", polygon=((0, 0), (0.9, 0), (0.9, 2.1), (0, 2.1))))
    assert item.size[:2] == pytest.approx((2.1, 0.9))

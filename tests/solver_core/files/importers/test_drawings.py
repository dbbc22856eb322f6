import math

import ezdxf
import numpy as np
import pytest
import shapely
from shapely import Polygon, affinity

from solver_core import InputError, to_svg
from solver_core.files.importers.cleaning import cleaned
from tests.briefs import rectangle
from tests.plans import three_rooms

ELL = np.array([[0, 0], [12, 0], [12, 5], [7, 5], [7, 9], [0, 9]], dtype=float)


def assert_same(brief, expected, within=0.001):
    polygon = brief.storeys[0].polygon
    assert polygon.boundary.hausdorff_distance(expected.boundary) <= within
    assert len(polygon.interiors) == len(expected.interiors)


@pytest.fixture
def dxf(tmp_path):
    def draw(*rings, units=6, layers=("0",) * 9, more=lambda document, space: None, **saving):
        document = ezdxf.new(units=units)
        for ring, layer in zip(rings, layers):
            document.modelspace().add_lwpolyline(np.array(ring).tolist(), close=True, dxfattribs={"layer": layer})
        more(document, document.modelspace())
        document.saveas(tmp_path / "plan.dxf", **saving)
        return tmp_path / "plan.dxf"

    return draw


@pytest.fixture
def svg(saved):
    def draw(body, page='viewBox="0 0 40 30"', before=""):
        spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
        return saved("plan.svg", f"{before}<svg {spaces} {page}>{body}</svg>")

    return draw


@pytest.mark.parametrize(("code", "metres"), [(6, 1), (5, 0.01), (4, 0.001), (2, 0.3048), (1, 0.0254)])
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_dxf_is_read_in_its_own_units(imported, dxf, told, code, metres, form):
    assert_same(imported(dxf(ELL / metres, units=code, fmt=form)), Polygon(ELL))
    assert told == []


@pytest.mark.parametrize("code", [0, 6])
def test_an_outline_plainly_in_millimetres_is_named_as_such(imported, dxf, told, code):
    assert_same(imported(dxf(ELL * 1000, units=code)), Polygon(ELL))
    assert "plainly in millimetres" in told[0]


@pytest.mark.parametrize("code", [0, 4])
def test_doubtful_units_are_asked_for(imported, dxf, code):
    path = dxf(ELL / 0.0254, units=code)
    with pytest.raises(InputError, match=r"--units in  makes it 12\.0 m across"):
        imported(path)
    assert_same(imported(path, units="in"), Polygon(ELL))


def test_blocks_are_placed_and_inherit_their_layer(imported, dxf):
    def blocks(document, space):
        document.blocks.new("shape").add_lwpolyline((ELL / 2).tolist(), close=True)
        document.blocks.new("house").add_blockref("shape", (1, 0), {"xscale": -2, "yscale": 2})
        space.add_blockref("house", (30, 5), {"rotation": 90, "layer": "Shell"})

    expected = Polygon([(30 - y, 6 - x) for x, y in ELL])
    assert_same(imported(dxf(rectangle(50, 50), more=blocks), layer="shell"), expected)


@pytest.mark.parametrize("bulged", [True, False])
def test_arcs_become_chords(imported, dxf, bulged):
    def bay(document, space):
        points = [(10, 6, 0), (0, 6, 0), (0, 0, 0), (10, 0, int(bulged))]
        space.add_lwpolyline(points, format="xyb", close=bulged)
        if not bulged:
            space.add_arc((10, 3), 3, -90, 90)

    assert_same(imported(dxf(more=bay)), shapely.box(0, 0, 10, 6) | shapely.Point(10, 3).buffer(3), within=0.08)


def test_loose_lines_that_nearly_close_are_joined(imported, dxf, told):
    def lines(document, space):
        for index in 3, 0, 5, 1, 4, 2:
            start, end = ELL[index], ELL[(index + 1) % 6]
            way = (end - start) / math.dist(start, end)
            space.add_line(*[start + 0.02 * way, end + (0.3 if index == 1 else -0.01) * way][:: (-1) ** index])

    brief = imported(dxf(more=lines))
    assert_same(brief, Polygon(ELL))
    assert len(brief.storeys[0].outline) == 6
    assert "gaps of up to 2.2 cm" in told[0]


def test_lines_that_do_not_close_are_explained(imported, dxf):
    with pytest.raises(InputError, match="no lines close round"):
        imported(dxf(more=lambda document, space: space.add_lwpolyline(ELL.tolist())))


def test_several_outlines_are_listed_with_the_option_that_picks_one(imported, dxf, told):
    path = dxf(ELL, rectangle(40, 30, -10, -10), layers=["House", "Site"])
    with pytest.raises(InputError, match=r'--pick 1  1200.0 m².*"Site"\n  --pick 2  88.0 m², 12.0 × 9.0 m.*"House"'):
        imported(path)
    for choice in {"pick": "2"}, {"pick": "house"}, {"layer": "House"}:
        assert_same(imported(path, **choice), Polygon(ELL))
    assert_same(imported(dxf(ELL, rectangle(40, 30), layers=["A-OUTLINE", "Site"])), Polygon(ELL))
    assert '"A-OUTLINE" was taken' in told[0]


def test_a_frame_on_the_same_layer_does_not_pass_for_the_building(imported, dxf):
    path = dxf(ELL, rectangle(100, 80, -30, -30))
    with pytest.raises(InputError, match="2 closed outlines"):
        imported(path)
    assert_same(imported(path, pick="2"), Polygon(ELL))


def test_a_hidden_layer_is_left_out(imported, dxf):
    path = dxf(
        ELL, rectangle(40, 30), layers=["House", "Old"], more=lambda document, _: document.layers.add("Old").off()
    )
    assert_same(imported(path), Polygon(ELL))


def test_inner_shapes_are_courtyards_only_when_asked(imported, dxf, told):
    yard = rectangle(3, 3, 2, 2)
    with pytest.raises(InputError, match="give --holes"):
        imported(dxf(ELL, yard))
    assert_same(imported(dxf(ELL, yard), pick="1"), Polygon(ELL))
    assert "--holes" in told[0]
    assert_same(imported(dxf(ELL, yard), holes=True), Polygon(ELL, [yard]))


def test_a_wall_drawn_with_both_faces_gives_its_outer_one(imported, dxf):
    assert_same(imported(dxf(rectangle(9.4, 7.4, 0.3, 0.3), rectangle(10, 8))), shapely.box(0, 0, 10, 8))


def test_far_away_coordinates_are_brought_home(imported, dxf, told):
    assert_same(imported(dxf(ELL + np.array([385_000, 6_672_000]))), Polygon(ELL))
    assert "(385000, 6672000) is now (0, 0)" in told[0]


def test_a_dxf_s_outside_reference_is_not_followed(imported, dxf, told, tmp_path):
    other = dxf(rectangle(30, 30)).rename(tmp_path / "other.dxf")

    def reference(document, space):
        document.add_xref_def(str(other), "other")
        space.add_blockref("other", (0, 0))

    assert_same(imported(dxf(ELL, more=reference)), Polygon(ELL))
    assert '"other" was not followed' in told[0]


def test_a_dxf_with_padded_lines_is_read(imported, saved):
    sides = np.hstack([ELL, np.roll(ELL, -1, axis=0)])
    entity = "".join("0\nLINE\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n".format(*side) for side in sides)
    text = f"0\nSECTION\n2\nENTITIES\n{entity}0\nENDSEC\n0\nEOF\n"
    assert_same(imported(saved("plan.dxf", text.replace("\n", "  \r\n"))), Polygon(ELL))


def test_a_dxf_that_is_cut_short_is_refused(imported, dxf):
    path = dxf(ELL)
    path.write_bytes(path.read_bytes()[:-2000])
    with pytest.raises(InputError, match="cut short"):
        imported(path)


@pytest.mark.parametrize("degrees", [0, 27])
@pytest.mark.parametrize("seed", range(4))
def test_survey_noise_and_needless_points_are_cleaned_and_told(told, seed, degrees):
    true = affinity.rotate(Polygon(ELL), degrees)
    points = shapely.get_coordinates(true.segmentize(0.7))[:-1]
    noisy = np.roll(points, 3, axis=0) + np.random.default_rng(seed).uniform(-0.012, 0.012, points.shape)
    result = cleaned(Polygon(np.repeat(noisy, 2, axis=0)), told.append)
    sides = np.diff(shapely.get_coordinates(result), axis=0)
    assert len(sides) == 6
    assert np.abs((sides * np.roll(sides, 1, axis=0)).sum(axis=1)).max() < 0.01
    assert result.hausdorff_distance(true) < 0.04
    assert "corners to 6" in told[0]


def test_cleaning_keeps_true_corners_and_is_silent_when_nothing_moves(told):
    slanted = Polygon([(0, 0), (10, 0), (10, 3), (10.2, 3), (10.2, 6), (0, 6.4)])
    assert cleaned(slanted.segmentize(1), told.append).equals(slanted)
    assert told == []
    assert cleaned(Polygon([(0, 0), (9.94, 0), (10, 0.06), (10, 6), (0, 6)]), told.append).equals(
        shapely.box(0, 0, 10, 6)
    )


@pytest.mark.parametrize(
    "body",
    [
        '<rect x="2" y="1" width="10" height="6"/>',
        '<path d="m2 1h10v6h-10z"/>',
        '<g transform="translate(2 1)"><g transform="scale(2)"><polygon points="0,0 5,0 5,3 0,3"/></g></g>',
        '<rect width="6" height="10" transform="translate(12 1) rotate(90)"/>',
        '<defs><rect id="a" width="10" height="6"/></defs><use xlink:href="#a" x="2" y="1"/>',
        '<symbol id="a"><rect width="10" height="6"/></symbol><use xlink:href="#a" x="2" y="1"/>',
        '<rect width="40" height="30" fill="white"/><rect x="2" y="1" width="10" height="6"/>',
        '<rect x="20" width="9" height="9" style="display:none"/><rect x="2" y="1" width="10" height="6"/>',
        '<g stroke="black" fill="none"><path d="M2 1H12V7"/><line x1="12" y1="7" x2="2" y2="7"/>'
        '<path d="M2 6.98V1"/></g>',
    ],
)
def test_an_svg_s_transforms_are_applied_and_y_points_up(imported, svg, body):
    assert_same(imported(svg(body)), shapely.box(2, -7, 12, -1))


def test_an_svg_s_curves_are_followed(imported, svg):
    assert_same(
        imported(svg('<circle r="5" transform="skewX(45)"/>')), affinity.skew(shapely.Point(0, 0).buffer(5), -45), 0.1
    )


@pytest.mark.parametrize(
    ("page", "side"),
    [('width="200mm" height="100mm" viewBox="0 0 400 200"', "200"), ('width="20cm" height="10cm"', "100mm")],
)
def test_a_printed_page_needs_its_scale(imported, svg, page, side):
    path = svg(f'<rect width="{side}" height="{side}" stroke="black"/>', page)
    with pytest.raises(InputError, match=r"100 mm across on the page.*--scale 100"):
        imported(path)
    assert_same(imported(path, scale=50), shapely.box(0, -5, 5, 0))


def test_our_own_drawing_is_read_at_the_scale_written_on_it(imported, saved, told):
    brief = imported(saved("plan.svg", to_svg(three_rooms())), layer="floors")
    assert brief.storeys[0].polygon.area == pytest.approx(63, abs=0.01)
    assert "1:100" in told[0]


def test_xml_entities_and_outside_references_are_never_followed(imported, svg, saved, told):
    shape, other = '<rect width="10" height="6"/>', saved("other.svg", '<rect id="a" x="20" width="9" height="9"/>')
    for declaration in f'SYSTEM "{other.as_uri()}"', '"text"':
        with pytest.raises(InputError, match='entity "e", and entities are never followed'):
            imported(svg(shape + "&e;", before=f"<!DOCTYPE svg [<!ENTITY e {declaration}>]>"))
    rules = saved("rules.dtd", '<!ATTLIST rect transform CDATA "scale(2)">')
    path = svg(f'{shape}<use xlink:href="{other.as_uri()}#a"/>', before=f'<!DOCTYPE svg SYSTEM "{rules.as_uri()}">')
    assert_same(imported(path), shapely.box(0, -6, 10, 0))
    assert "were not followed" in told[0]


@pytest.mark.parametrize(("content", "cause"), [("<svg><g></svg>", "line 1: not valid XML"), ("<html/>", "SVG")])
def test_a_broken_svg_is_explained(imported, saved, content, cause):
    with pytest.raises(InputError, match=cause):
        imported(saved("plan.svg", content))

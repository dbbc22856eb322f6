from xml.etree import ElementTree

from solver_core import furnish, to_svg
from solver_core.parts.flights import fit_flight
from tests.briefs import cottage, shape, solved, two_storeys


def groups(plan, name):
    return ElementTree.fromstring(to_svg(plan)).findall(f".//*[@class='{name}']")


def texts(element):
    return [text.text for text in element.findall(".//{*}text")]


def test_the_sheet_has_names_areas_dimensions_north_and_scale():
    plan = solved(cottage())
    (labels,) = groups(plan, "labels")
    assert {"living", "bath", f"{shape(plan, 'bath').area:.1f} m²"} <= set(texts(labels))
    assert texts(groups(plan, "dimensions")[0]) == ["9.30", "7.30"]
    assert texts(groups(plan, "north-arrow")[0]) == ["N"]
    assert "5 m" in texts(groups(plan, "scale-bar")[0])
    assert len(groups(plan, "windows")[0]) == 2 * len(plan.storeys[0].windows)
    assert len(groups(plan, "doors")[0]) >= 2 * sum(door.kind != "opening" for door in plan.storeys[0].doors)


def test_the_north_arrow_follows_the_brief():
    north, east = (groups(solved(cottage() | {"north": angle}), "north-arrow")[0].find("{*}text") for angle in (0, 90))
    assert float(east.get("x")) > float(north.get("x")) + 5
    assert float(east.get("y")) > float(north.get("y")) + 5


def test_both_storeys_show_their_treads_and_furniture():
    plan = furnish(solved(two_storeys()))
    assert [len(stairs) > len(fit_flight(plan, 0, "stairs").steps) for stairs in groups(plan, "stairs")] == [True, True]
    assert all(
        len(drawn) >= len(storey.furniture) > 0 for drawn, storey in zip(groups(plan, "furniture"), plan.storeys)
    )


def test_names_stay_text():
    name = '<script>alert("&")</script>'
    plan = solved(cottage({"living": {"name": name}}) | {"name": name})
    assert name in texts(groups(plan, "labels")[0])
    assert "<script" not in to_svg(plan)

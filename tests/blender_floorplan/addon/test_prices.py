import json
import subprocess
import sys
from unittest.mock import MagicMock

import pytest

from solver_core.prices.table import RULES
from tests.briefs import cottage

bpy = pytest.importorskip("bpy")


def test_the_panel_has_a_field_for_every_rule_with_its_default_and_meaning(house):
    from blender_floorplan.addon.panels.brief import FLOORPLAN_PT_prices

    layout = MagicMock()
    FLOORPLAN_PT_prices.draw_building(None, layout, bpy.context, house)
    assert sorted(call.args[1] for call in layout.column().prop.call_args_list) == sorted(RULES)
    for name, rule in RULES.items():
        assert getattr(house.prices, name) == pytest.approx(rule.weight)
        assert house.prices.bl_rna.properties[name].description.startswith(rule.summary)
    assert "search" in house.weights.bl_rna.properties["areas"].description


def test_a_new_rule_gets_a_field_with_no_other_edit():
    script = """
import bpy, blender_floorplan
from solver_core.prices.table import Subject, rule

@rule(Subject.STOREY, "position", 0.25)
def far_from_garden(floor, room):
    "Each metre to the garden."

blender_floorplan.register()
prices = bpy.context.scene.floorplan.buildings.add().prices
assert prices.far_from_garden == 0.25
assert prices.bl_rna.properties["far_from_garden"].description.startswith("Each metre to the garden.")
blender_floorplan.unregister()
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)


def test_only_changed_and_imported_prices_are_exported(load, exported):
    given = {"notch": 0.5, "jog": 0, "tail": RULES["tail"].weight}
    building = load(cottage() | {"prices": given})
    assert (building.prices.notch, exported()["prices"]) == (0.5, given)
    building.prices.notch, building.prices.island = RULES["notch"].weight, 7.3
    assert exported()["prices"] == {"jog": 0, "tail": RULES["tail"].weight, "island": 7.3}


def test_prices_outlast_a_preset_and_a_blend_file_and_reach_the_plan(ops, house, exported, tmp_path):
    house.prices.notch = 2
    ops.apply_preset(preset="one_bedroom")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "house.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "house.blend"))
    assert exported()["prices"] == {"notch": 2}
    ops.generate()
    assert json.loads(bpy.context.scene.floorplan.buildings[0].variants[0].plan)["brief"]["prices"] == {"notch": 2}


def test_an_unknown_rule_is_kept_and_named_until_the_prices_are_reset(ops, load, exported):
    load(cottage() | {"prices": {"noch": 1, "jog": 1}})
    assert exported()["prices"] == {"noch": 1, "jog": 1}
    with pytest.raises(RuntimeError, match='Did you mean "notch"'):
        ops.generate()
    ops.reset_prices()
    assert "prices" not in exported()


def test_live_mode_takes_a_new_weight_or_price_for_an_edit(house):
    from blender_floorplan.addon.live import _state_of

    states = [_state_of(house)]
    for table, name in (house.weights, "areas"), (house.prices, "notch"):
        setattr(table, name, 3)
        states.append(_state_of(house))
    assert len(set(states)) == 3

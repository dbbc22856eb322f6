import subprocess
import sys

import pytest
from floorplan_assets.catalogue import KINDS

from blender_floorplan.furniture.mapping import read_mapping
from blender_floorplan.furniture.matching import kind_of
from solver_core import InputError


@pytest.mark.parametrize(
    ("name", "tags", "kind"),
    [
        ("SM_Couch_02", (), "sofa"),
        ("lampRoundTable", (), "table_lamp"),
        ("desk-chair.001", (), "office_chair"),
        ("Bathroom Sink", (), "basin"),
        ("TVStand", (), "tv_stand"),
        ("sofa table", (), "table"),
        ("chest of drawers", (), "dresser"),
        ("Ektorp", ("living room", "Sofas"), "sofa"),
        ("Tolomeo", ("lamp", "table"), "table_lamp"),
        ("Chair", ("table",), "chair"),
        ("bedroom door", (), None),
        ("sofa_corner", (), None),
        ("", (), None),
    ],
)
def test_an_asset_is_known_by_its_name_or_tags(name, tags, kind):
    assert kind_of(name, tags) == kind


def test_every_name_and_synonym_leads_to_its_own_kind():
    for kind in KINDS.values():
        for phrase in filter(None, (kind.name, *kind.synonyms.split(","))):
            assert kind_of(phrase) == kind.name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_mapping_is_read_as_editors_save_it(tmp_path, encoding):
    path = tmp_path / "mapping.json"
    path.write_text('{"scale": 2,\r\n "pieces": {"sofa": "canapé.glb", "rug": null}}', encoding=encoding)
    mapping = read_mapping(path)
    assert (mapping.scale, mapping.pieces["sofa"].asset, mapping.pieces["rug"]) == (2, "canapé.glb", None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"pieces": {"sofaa": "a.glb"}}', 'Did you mean "sofa"'),
        ('{"pieces": {"sofa": {"asset": "a.glb", "scael": 2}}}', 'Did you mean "scale"'),
        ('{"pieces": {"sofa": {"turn": 90}}}', "pieces.sofa.asset"),
        ('{"scale": 0}', "scale"),
        ('{"up": "x"}', "up"),
        ('{"scale": 2,}', "line 1"),
        ("[]", "expected an object"),
    ],
)
def test_a_bad_mapping_is_explained(tmp_path, text, message):
    (tmp_path / "mapping.json").write_text(text)
    with pytest.raises(InputError, match=f"mapping.json: .*{message}"):
        read_mapping(tmp_path / "mapping.json")


def test_matching_and_mapping_load_without_blender():
    script = "import sys; from blender_floorplan.furniture import mapping, matching; print('bpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"

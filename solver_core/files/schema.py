"""JSON Schemas of the file formats, for editors."""

import json

from solver_core.model.brief import Brief
from solver_core.model.plan import Plan
from solver_core.model.values import Record
from solver_core.model.vocabulary.own_types import TypesFile
from solver_core.networks.facilities.spec import FacilitySpec
from solver_core.networks.levels.spec import LevelSpec
from solver_core.networks.streets.spec import StreetsSpec

RECORDS: dict[str, type[Record]] = {
    "brief": Brief,
    "plan": Plan,
    "room_types": TypesFile,
    "level": LevelSpec,
    "facility": FacilitySpec,
    "streets": StreetsSpec,
}


def schema_text(name: str) -> str:
    """Return the schema of one of the RECORDS."""
    schema = RECORDS[name].model_json_schema()
    if name == "brief":
        own = schema["properties"]["room_types"]
        schema["properties"]["room_types"] = {"description": own.pop("description"), "anyOf": [own, {"type": "string"}]}
    if name == "plan":
        schema["required"].remove("brief")
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema, indent=1) + "\n"

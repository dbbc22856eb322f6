"""JSON Schemas of the file formats, for editors."""

import json

from solver_core.model.brief import Brief
from solver_core.model.plan import Plan


def schema_text(name: str) -> str:
    """The schema of "brief" or "plan"."""
    schema = (Brief if name == "brief" else Plan).model_json_schema()
    if name == "plan":
        schema["required"].remove("brief")
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema, indent=1) + "\n"

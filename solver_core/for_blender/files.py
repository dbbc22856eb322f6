"""Reads other programs' files, writes those that need no Blender, and delivers every export to its folder."""

from solver_core.batch.jobs import PLAN_SUFFIX
from solver_core.files.comparison_page import comparison_page
from solver_core.files.exporters.plan_formats import PLAN_FORMATS, content_of, export_plan, require_formats
from solver_core.files.exporters.streets import STREET_SUFFIXES, street_texts
from solver_core.files.importers.importing import SOURCES, import_brief
from solver_core.files.output.delivery import Delivery, delivering, require_replaceable, write_beside
from solver_core.files.outside import Outside
from solver_core.files.room_schedule import schedule_of, schedule_text
from solver_core.files.schema import schema_text
from solver_core.runtime.extras import installed
from solver_core.runtime.writing import write_text

__all__ = [
    "PLAN_FORMATS",
    "PLAN_SUFFIX",
    "SOURCES",
    "STREET_SUFFIXES",
    "Delivery",
    "Outside",
    "comparison_page",
    "content_of",
    "delivering",
    "export_plan",
    "import_brief",
    "installed",
    "require_formats",
    "require_replaceable",
    "schedule_of",
    "schedule_text",
    "schema_text",
    "street_texts",
    "write_beside",
    "write_text",
]

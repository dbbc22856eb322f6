"""The options of `import` and `batch`."""

import argparse
from pathlib import Path

from solver_core.for_blender.options import METRES_PER_UNIT

PLAN_FORMAT_WORDS = "ifc, dxf, pdf, png, csv and elevations"
_UNITS = f"{', '.join(METRES_PER_UNIT)}, or the metres in one unit"


def add_importing(verb: argparse.ArgumentParser) -> None:
    verb.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="an outline (IFC, DXF, SVG, GeoJSON or a brief), a room schedule (CSV or xlsx), or one of each",
    )
    verb.add_argument("-o", "--output", type=Path, required=True, metavar="BRIEF", help="the .json file to write")
    verb.add_argument("--storeys", type=int, metavar="N", help="repeat the outline, or keep only the lowest N storeys")
    verb.add_argument("--pick", metavar="N", help="the number or name of an outline, where the file has several")
    verb.add_argument("--units", help=f"of the drawing, or of a schedule given alone: {_UNITS}")
    verb.add_argument("--scale", type=_scale, metavar="N", help="of an SVG page drawn at 1:N")
    verb.add_argument("--layer", metavar="NAME", help="read only this DXF layer or SVG group; part of its name will do")
    verb.add_argument("--holes", action="store_true", help="closed shapes inside a drawn outline are courtyards")
    verb.add_argument("--sheet", metavar="NAME", help="of a workbook with several schedules")
    verb.add_argument("--encoding", help="of a CSV file, such as cp1251 (default: detected)")
    verb.add_argument("--decimal", metavar="MARK", help='"." or ",", where a number such as 1.250 is ambiguous')


def add_batching(verb: argparse.ArgumentParser) -> None:
    verb.add_argument("source", type=Path, metavar="FOOTPRINTS", help="a GeoJSON file, or a folder of briefs")
    verb.add_argument("--jobs", type=int, metavar="N", help="worker processes (default: one a core)")
    verb.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers instead")
    verb.add_argument("--furnish", action="store_true", help="also furnish each plan")
    verb.add_argument("--format", metavar="LIST", help=f"also write each plan as any of {PLAN_FORMAT_WORDS}")
    verb.add_argument(
        "--scene",
        nargs="?",
        const="blend",
        metavar="LIST",
        help="also write every building in its place as district.blend, or in these 3D formats",
    )
    verb.add_argument("--units", help=f"of a map that is not in longitude and latitude: {_UNITS}")


def _scale(text: str) -> float:
    try:
        return float(text.removeprefix("1:"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a scale such as 100 or 1:100") from None

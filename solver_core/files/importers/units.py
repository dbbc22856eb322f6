"""Settles what a drawing's unit is, from what the file says and how large a building can be."""

from solver_core.errors import InputError
from solver_core.files.importers.options import METRES_PER_UNIT, Tell
from solver_core.model.brief import MAX_EXTENT_M

SMALLEST_BUILDING_M = 2.5
SURELY_METRES_BELOW = 100
SURELY_MILLIMETRES_FROM = 3000
LARGEST_LIKELY_M = 300
UNIT_WORDS = {1.0: "metres", 0.01: "centimetres", 0.001: "millimetres", 0.3048: "feet", 0.0254: "inches"}


def settled_unit(extent: float, declared: float | None, tell: Tell) -> float:
    """Return the metres in a unit of a drawing whose largest closed shape is `extent` units across."""
    if declared and SMALLEST_BUILDING_M <= extent * declared <= MAX_EXTENT_M:
        return declared
    said = f"gives its unit as {UNIT_WORDS.get(declared, f'{declared:g} m')}" if declared else "gives no unit"
    if declared in (None, 1.0) and SURELY_MILLIMETRES_FROM <= extent <= 1000 * LARGEST_LIKELY_M:
        tell(
            f"it {said}, but at {extent:.0f} across it is plainly in millimetres, and was read as "
            f"{extent / 1000:.1f} m. If that is wrong, give --units."
        )
        return 0.001
    if declared is None and SMALLEST_BUILDING_M <= extent < SURELY_METRES_BELOW:
        tell(f"it {said}, and was read in metres, as {extent:.1f} m across. If that is wrong, give --units.")
        return 1.0
    choices = [
        f"  --units {name}  makes it {extent * unit:.1f} m across"
        for name, unit in METRES_PER_UNIT.items()
        if SMALLEST_BUILDING_M <= extent * unit <= MAX_EXTENT_M
    ]
    result = f", which makes its largest outline {extent * declared:.3g} m across" if declared else ""
    lines = [*choices, f"  --units NUMBER  the metres in one unit; it is {extent:.6g} units across"]
    raise InputError(f"it {said}{result}. Say what it is drawn in:\n" + "\n".join(lines))

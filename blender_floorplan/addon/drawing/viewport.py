"""Between the mouse, a storey's floor and the scene's units."""

import math
from dataclasses import dataclass
from typing import Any

import bpy
from bpy_extras import view3d_utils
from mathutils import Matrix, Quaternion, Vector

from solver_core.for_blender.geometry import XY

FOOT_M = 0.3048
UNITS = {
    "KILOMETERS": ("km", 1000.0),
    "METERS": ("m", 1.0),
    "CENTIMETERS": ("cm", 0.01),
    "MILLIMETERS": ("mm", 0.001),
    "FEET": ("ft", FOOT_M),
    "INCHES": ("in", FOOT_M / 12),
}
"""For each of the scene's length units, its symbol and its length in metres."""
FURTHEST_M = 1e4


@dataclass(frozen=True)
class FloorView:
    """A floor as one 3D viewport shows it. It is valid for one event or one redraw."""

    region: Any
    matrix: Matrix
    """From metres on the floor to the world."""

    def pixel(self, point: XY) -> XY | None:
        """None behind the camera."""
        found = view3d_utils.location_3d_to_region_2d(self.region, self.region.data, self.matrix @ Vector((*point, 0)))
        return None if found is None else (found.x, found.y)

    def point(self, pixel: XY) -> XY | None:
        """None where the pixel does not show the floor's plane."""
        inverse, view = self.matrix.inverted_safe(), self.region.data
        origin = inverse @ view3d_utils.region_2d_to_origin_3d(self.region, view, pixel)
        ray = (inverse.to_3x3() @ view3d_utils.region_2d_to_vector_3d(self.region, view, pixel)).normalized()
        if abs(ray.z) < 1e-3 or (view.is_perspective and origin.z / ray.z > 0):
            return None
        x, y = origin.x - ray.x * origin.z / ray.z, origin.y - ray.y * origin.z / ray.z
        return (x, y) if math.hypot(x, y) < FURTHEST_M else None

    def mouse(self, event: Any) -> XY:
        return event.mouse_x - self.region.x, event.mouse_y - self.region.y

    def metres_per_pixel(self, pixel: XY) -> float:
        here, beside = self.point(pixel), self.point((pixel[0] + 10, pixel[1]))
        return math.dist(here, beside) / 10 if here and beside else 1.0


def main_region(area: Any) -> Any:
    return next(region for region in reversed(area.regions) if region.type == "WINDOW")


def look_down(context: Any) -> None:
    view = main_region(context.area).data
    view.view_perspective, view.view_rotation = "ORTHO", Quaternion()


def is_over_drawing(area: Any, event: Any) -> bool:
    """Whether the mouse is in the viewport, and not over its sidebar, toolbar or headers."""
    over = {
        region.type
        for region in area.regions
        if 0 <= event.mouse_x - region.x < region.width and 0 <= event.mouse_y - region.y < region.height
    }
    return over == {"WINDOW"}


def is_imperial(scene: Any) -> bool:
    return scene.unit_settings.system == "IMPERIAL"


def length_text(scene: Any, metres: float) -> str:
    symbol, unit = _length_unit(scene)
    if symbol == "ft":
        feet, inches = divmod(round(metres / FOOT_M * 12, 1), 12)
        return f"{feet:g}' {inches:.3g}\""
    return f"{round(metres / unit, 2 if unit >= 1 else 1):g} {symbol}"


def area_text(scene: Any, square_metres: float) -> str:
    return f"{square_metres / FOOT_M**2:.0f} ft²" if is_imperial(scene) else f"{round(square_metres, 1):g} m²"


def typed_length(scene: Any, text: str) -> float | None:
    """In metres; a bare number is in the scene's length unit. None unless it is a length above zero."""
    text = text.replace(",", ".")
    try:
        metres = float(text) * _length_unit(scene)[1]
    except ValueError:
        try:
            metres = bpy.utils.units.to_value("IMPERIAL" if is_imperial(scene) else "METRIC", "LENGTH", text)
        except (ValueError, SyntaxError):
            return None
    return round(metres, 5) if 0 < metres < FURTHEST_M else None


def _length_unit(scene: Any) -> tuple[str, float]:
    return UNITS.get(scene.unit_settings.length_unit, UNITS["FEET" if is_imperial(scene) else "METERS"])

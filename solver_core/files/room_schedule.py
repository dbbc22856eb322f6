"""The room schedule: each room's areas beside what the brief asked for."""

from dataclasses import dataclass

from solver_core.geometry.shapes import width_of
from solver_core.model.areas import target_of
from solver_core.model.plan import Plan
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.parts.headroom import Headroom
from solver_core.parts.roofs.attic import COUNTED_HEADROOM_M
from solver_core.parts.walls import Walls


@dataclass(frozen=True)
class ScheduleRow:
    storey: int
    name: str
    type: str
    area: float
    """The area is measured to the wall centre-lines, less fixed elements."""
    net_area: float
    """The net area is measured between the wall faces. In an attic it counts from 1.5 m of headroom."""
    width: float
    """The width is that of the largest circle between the wall faces."""
    asked: RoomBrief | None

    @property
    def error(self) -> float | None:
        """Return how far the area is from its target, as a share of the target."""
        target = self.asked and target_of(self.asked)
        return self.area / target - 1 if target else None


def schedule_of(plan: Plan) -> list[ScheduleRow]:
    rows = []
    for level, storey in enumerate(plan.storeys):
        site, walls = Site(plan.brief, level), Walls(plan, level)
        low = Headroom(walls).lower_than(COUNTED_HEADROOM_M)
        for room in (room for room in storey.rooms if not room.kind.void):
            area, floor = (room.shape - site.fixed).area, walls.net[room.name] - low if low else walls.net[room.name]
            rows.append(
                ScheduleRow(level, room.name, room.type, area, floor.area, width_of(floor), site.rooms.get(room.name))
            )
    return rows


def schedule_text(rows: list[ScheduleRow]) -> str:
    """Return a table for the terminal."""
    table = [("storey", "room", "type", "asked m²", "area m²", "error", "net m²", "width m")]
    for row in rows:
        error = "" if row.error is None else f"{round(row.error, 3) + 0:+.1%}"
        table.append(
            (
                str(row.storey + 1),
                row.name,
                row.type,
                _asked(row.asked),
                f"{row.area:.1f}",
                error,
                f"{row.net_area:.1f}",
                f"{row.width:.2f}",
            )
        )
    table.append(
        (
            "",
            "total",
            "",
            "",
            f"{sum(row.area for row in rows):.1f}",
            "",
            f"{sum(row.net_area for row in rows):.1f}",
            "",
        )
    )
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < 3 else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths))
        ).rstrip()
        for line in table
    )


def _asked(room: RoomBrief | None) -> str:
    if room and isinstance(room.area, tuple):
        return "{:g}-{:g}".format(*room.area)
    return f"{target:.1f}" if room and (target := target_of(room)) else ""

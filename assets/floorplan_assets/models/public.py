"""What schools, clinics, halls and places of sport and play hold."""

from floorplan_assets.finishes import ASSORTED
from floorplan_assets.mesh import Mesh, across, corners, divided
from floorplan_assets.models.storage import fronts


def _frame(mesh: Mesh, w: float, d: float, h: float, finish: str = "grey", post: float = 0.035) -> None:
    for x, y in corners(w - post, d - post):
        mesh.box(finish, across(post, x), across(post, y), (0, h))


def school_desk(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.vessel(finish, across(w), across(d), [(h - 0.025, 0.004), (h, 0)], 0.03)
    mesh.box("grey", across(w - 0.12), across(d - 0.14), (h - 0.14, h - 0.13))
    _frame(mesh, w - 0.06, d - 0.06, h - 0.02, "blue", 0.03)


def blackboard(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("oak", across(w), (d / 2 - 0.025, d / 2), (0.01, h))
    mesh.box(finish, across(w - 0.08), (d / 2 - 0.03, d / 2 - 0.01), (0.05, h - 0.04))
    mesh.box("oak", across(w - 0.2), (-d / 2, d / 2 - 0.005), (0, 0.02))


def lab_bench(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h - 0.25
    mesh.box(finish, across(w - 0.06), (0.05 - d / 2, d / 2 - 0.02), (0, top - 0.03))
    fronts(mesh, finish, across(w - 0.08), 0.05 - d / 2, (0.08, top - 0.05), columns=3)
    mesh.box("stone", across(w), across(d), (top - 0.03, top))
    mesh.rod("steel", (w / 3, d / 4, top - 0.01), (w / 3, d / 4, h), 0.012)
    for x in divided((-w / 3, 0), 3):
        mesh.lathe("glass", x[0], d / 5, [(top - 0.005, 0.045), (top + 0.09, 0.015), (top + 0.15, 0.015)], 8)


def lockers(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("grey", across(w), (0.04 - d / 2, d / 2), (0, h))
    fronts(mesh, finish, across(w - 0.01), 0.04 - d / 2, (0.08, h - 0.01), columns=3, rows=2)


def easel(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for x, y in (-w / 2 + 0.02, 0.05 - d / 2), (w / 2 - 0.02, 0.05 - d / 2), (0, d / 2 - 0.02):
        mesh.rod(finish, (x, y, 0), (0, 0, h), 0.018)
    with mesh.turned("x", -9, (0, -d / 3, h * 0.45)):
        mesh.box("linen", across(w * 0.85), across(0.025, -d / 3), (h * 0.45, h * 0.85))


def piano(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (-0.02, d / 2), (0, h))
    mesh.box(finish, across(w - 0.01), (-d / 2, 0), (0.62, 0.72))
    mesh.box("ceramic", across(w - 0.14), (0.02 - d / 2, -0.1), (0.71, 0.735))
    for x in across(w - 0.1):
        mesh.box(finish, across(0.06, x), (0.02 - d / 2, 0.08 - d / 2), (0, 0.63))


def seat_row(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("grey", across(w - 0.04), across(0.08), (0.32, 0.38))
    for x in across(w - 0.4):
        mesh.box("grey", across(0.05, x), across(d - 0.12), (0, 0.33))
    for seat in divided(across(w), round(w / 0.55), 0.04):
        mesh.cushion(finish, seat, (-d / 2, d / 2 - 0.08), (0.38, 0.46), 0.02)
        mesh.cushion(finish, seat, (d / 2 - 0.09, d / 2), (0.44, h), 0.02)


def pew(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w - 0.06), (0.02 - d / 2, d / 2 - 0.06), (0.41, 0.45))
    mesh.box(finish, across(w - 0.07), (d / 2 - 0.07, d / 2 - 0.03), (0.43, h - 0.04))
    for x in across(w - 0.05):
        mesh.box(finish, across(0.05, x), across(d), (0, h))


def podium(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    """A low platform with a lectern."""
    mesh.box(finish, across(w), across(d), (0, 0.2))
    mesh.box("walnut", across(0.4), across(0.3, -d / 5), (0.19, h - 0.1))
    with mesh.turned("x", -15, (0, -d / 5, h - 0.1)):
        mesh.box("walnut", across(0.6), across(0.42, -d / 5), (h - 0.11, h - 0.07))


def screen(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("black", across(w), (0, d / 2), (0, h))
    mesh.box(finish, across(w - 0.12), (-d / 2, 0.01), (0.06, h - 0.06))


def couch(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    """An examination couch, with its raised head at the left."""
    _frame(mesh, w - 0.2, d - 0.08, 0.6, "steel")
    mesh.box("white", across(w - 0.16), across(d - 0.04), (0.55, 0.62))
    mesh.cushion(finish, (0.6 - w / 2, w / 2), across(d), (0.61, 0.7))
    with mesh.turned("y", 20, (0.6 - w / 2, 0, 0.62)):
        mesh.cushion(finish, (-w / 2, 0.59 - w / 2), across(d), (0.61, 0.7))


def hospital_bed(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _frame(mesh, w - 0.2, d - 0.4, 0.45, "steel", 0.05)
    mesh.box("white", across(w - 0.06), across(d - 0.06), (0.42, 0.5))
    mesh.cushion("linen", across(w - 0.1), across(d - 0.14), (0.49, 0.64))
    mesh.cushion(finish, across(w - 0.08), (0.08 - d / 2, d / 6), (0.55, 0.66))
    mesh.cushion("linen", across(0.55), (d / 2 - 0.5, d / 2 - 0.12), (0.63, 0.73))
    for y, top in (d / 2 - 0.025, h), (0.025 - d / 2, h - 0.2):
        mesh.box("white", across(w), across(0.05, y), (0.4, top))


def bunk_bed(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _frame(mesh, w, d, h, "oak", 0.06)
    for z in 0.25, h - 0.5:
        mesh.box("oak", across(w - 0.02), across(d - 0.02), (z, z + 0.08))
        mesh.cushion("linen", across(w - 0.13), across(d - 0.13), (z + 0.07, z + 0.2))
        mesh.cushion(finish, across(w - 0.11), (0.06 - d / 2, d / 5), (z + 0.1, z + 0.22))
    for x in across(w - 0.04):
        mesh.box("oak", across(0.025, x), across(d - 0.08), (h - 0.12, h - 0.04))


def cot(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _frame(mesh, w, d, h, finish, 0.045)
    mesh.cushion("linen", across(w - 0.06), across(d - 0.06), (0.3, 0.42))
    for y in across(d - 0.04):
        mesh.box(finish, across(w - 0.05), across(0.03, y), (h - 0.06, h - 0.02))
        for x, _ in divided(across(w - 0.05), 11)[1:]:
            mesh.rod(finish, (x, y, 0.3), (x, y, h - 0.04), 0.008, 4)
    for x in across(w - 0.04):
        mesh.box(finish, across(0.02, x), across(d - 0.05), (0.28, h - 0.03))


def toy_box(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    low = h - 0.15
    mesh.vessel(finish, across(w), across(d), [(0, 0), (low, 0), (low, 0.03), (0.2, 0.03)], 0.04)
    for number, x in enumerate(divided(across(w - 0.12), 3, 0.04)):
        mesh.box(ASSORTED[number + 1], x, across(d / 2), (0.19, h - 0.06 * number))


def pool_table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h - 0.03
    mesh.vessel("walnut", across(w), across(d), [(top - 0.2, 0.05), (top, 0), (top, 0.1), (top - 0.04, 0.1)], 0.14)
    mesh.box(finish, across(w - 0.24), across(d - 0.24), (top - 0.05, top - 0.03))
    mesh.legs("walnut", w - 0.4, d - 0.35, top - 0.18, 0.08)
    for number, colour in enumerate(("ceramic", "lacquer", "mustard")):
        mesh.ball(colour, (0.35 * number - 0.4, 0.12 * (number % 2), top), 0.03)


def treadmill(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.cushion(finish, across(w), across(d), (0, 0.16))
    mesh.box("black", across(w - 0.2), (0.06 - d / 2, d / 2 - 0.3), (0.15, 0.17))
    for x in across(w - 0.08):
        mesh.rod(finish, (x, d / 2 - 0.12, 0.1), (x, d / 2 - 0.25, h - 0.2), 0.03)
        mesh.rod("black", (x, d / 2 - 0.24, h - 0.35), (x, d / 2 - 0.75, h - 0.38), 0.02)
    mesh.box("screen", across(w - 0.04), across(0.08, d / 2 - 0.25), (h - 0.25, h))


def weight_bench(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    rack = d / 2 - 0.2
    mesh.cushion(finish, across(0.3), (-d / 2, rack), (0.38, 0.46), 0.02)
    for y in 0.15 - d / 2, rack - 0.15:
        mesh.box("grey", across(0.26), across(0.05, y), (0, 0.39))
    mesh.rod("steel", (-w / 2, rack, h - 0.19), (w / 2, rack, h - 0.19), 0.015)
    for side in -1, 1:
        mesh.box("grey", across(0.05, side * w / 4), across(0.05, rack), (0, h - 0.2))
        mesh.rod("black", (side * w * 0.38, rack, h - 0.19), (side * w * 0.44, rack, h - 0.19), 0.19, 14)


def wall_bars(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for x in across(w - 0.04):
        mesh.box(finish, across(0.04, x), across(d), (0, h))
    for z, _ in divided((0.15, h), 13):
        mesh.rod(finish, (0.02 - w / 2, -d / 5, z), (w / 2 - 0.02, -d / 5, z), 0.018)


def goal(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    front, back, top = 0.04 - d / 2, d / 2 - 0.02, h - 0.04
    mesh.box(finish, across(w), across(0.08, front), (top - 0.04, h))
    mesh.rod("grey", (0.04 - w / 2, back, 0.02), (w / 2 - 0.04, back, 0.02), 0.02)
    for x in across(w - 0.1):
        mesh.box(finish, across(0.08, x), across(0.07, front), (0, top))
    for x, _ in [*divided(across(w - 0.1), 10), (w / 2 - 0.05, 0)]:
        mesh.rod("linen", (x, back, 0.02), (x, front, top), 0.006, 4)


def sauna_bench(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for y, top in zip(divided(across(d), 2), (h / 2, h)):
        for slat in divided(y, 4, 0.015):
            mesh.box(finish, across(w), slat, (top - 0.03, top))
        for x in across(w - 0.2):
            mesh.box(finish, across(0.05, x), (y[0] + 0.02, y[1] - 0.02), (0, top - 0.02))


def display_case(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h * 0.6
    mesh.box(finish, across(w), across(d), (0, top))
    mesh.box("glass", across(w - 0.02), across(d - 0.02), (top - 0.005, h))
    mesh.lathe("rust", 0, 0, [(top - 0.002, 0.06), (top + 0.15, 0.13), (top + 0.3, 0.05), (top + 0.36, 0.08)])

"""Tables, desks and counters to stand behind."""

from floorplan_assets.finishes import ASSORTED
from floorplan_assets.mesh import Mesh, across, corners, divided
from floorplan_assets.models.storage import fronts


def table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.vessel(finish, across(w), across(d), [(h - 0.035, 0.01), (h - 0.02, 0), (h, 0)], 0.05)
    mesh.box(finish, across(w - 0.16), across(d - 0.16), (h - 0.1, h - 0.03))
    mesh.legs(finish, w - 0.17, d - 0.17, h - 0.025, 0.035)


def coffee_table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.vessel(finish, across(w), across(d), [(h - 0.03, 0.012), (h, 0)], 0.12)
    mesh.box(finish, across(w - 0.2), across(d - 0.16), (0.14, 0.16))
    mesh.legs("black", w - 0.2, d - 0.16, h - 0.02, 0.018)


def round_table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(h - 0.03, w / 2 - 0.012), (h, w / 2)], 20, d / w)
    mesh.lathe("black", 0, 0, [(0, w * 0.3), (0.015, w * 0.3), (0.06, 0.025), (h - 0.025, 0.025)])


def desk(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), across(d), (h - 0.03, h))
    for x, y in corners(w - 0.08, d - 0.08):
        mesh.box("black", across(0.035, x), across(0.035, y), (0, h - 0.02))
    drawers = w / 2 - 0.42, w / 2 - 0.07
    low = 0.3 if w > 1.2 else h - 0.16
    mesh.box("white", drawers, (0.06 - d / 2, d / 2 - 0.07), (low, h - 0.025))
    fronts(mesh, "white", drawers, 0.06 - d / 2, (low, h - 0.035), rows=3 if w > 1.2 else 1)


def meeting_table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.vessel(finish, across(w), across(d), [(h - 0.04, 0.015), (h, 0)], 0.2)
    for x in across(w * 0.6):
        mesh.box("black", across(0.08, x), across(d * 0.4), (0.02, h - 0.03))
        mesh.box("steel", across(0.14, x), across(d * 0.7), (0, 0.03))


def reception_desk(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w - 0.02), (0.04 - d / 2, 0.14 - d / 2), (0, h - 0.04))
    mesh.box("white", across(w), (-d / 2, 0.28 - d / 2), (h - 0.04, h))
    mesh.box("white", across(w - 0.12), (0.14 - d / 2, d / 2 - 0.01), (0.72, 0.75))
    for x in across(w - 0.07):
        mesh.box(finish, across(0.05, x), (0.14 - d / 2, d / 2), (0, 0.8))
    mesh.box("black", across(0.45, 0.3), (0.3 - d / 2, 0.33 - d / 2), (0.75, 1.05))


def checkout(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("black", across(w - 0.1), across(d - 0.1), (0, 0.1))
    mesh.box(finish, across(w - 0.02), across(d - 0.02), (0.1, 0.85))
    mesh.box("steel", across(w), across(d), (0.85, 0.89))
    mesh.box("black", (0.06 - w / 2, 0.1), (0.06 - d / 2, d / 2 - 0.18), (0.88, 0.9))
    mesh.box("grey", (0.25, 0.65), (-0.1, d / 2 - 0.04), (0.88, 0.98))
    mesh.rod("black", (0.45, 0, 0.97), (0.45, 0, 1.1), 0.02)
    with mesh.turned("x", 20, (0, 0, 1.05)):
        mesh.box("screen", across(0.32, 0.45), across(0.03), (1.03, h))


def display_table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    table(mesh, w, d, h - 0.15, finish)
    places = [(x, y) for x in divided(across(w - 0.1), 3, 0.1) for y in divided(across(d - 0.1), 2, 0.08)]
    for index, (x, y) in enumerate(places):
        mesh.cushion(ASSORTED[index], x, y, (h - 0.155, h - 0.035 * (index % 3)), 0.015)


def workbench(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), across(d), (h - 0.05, h))
    mesh.box(finish, across(w - 0.1), across(d - 0.1), (0.2, 0.23))
    for x, y in corners(w - 0.12, d - 0.12):
        mesh.box("grey", across(0.06, x), across(0.06, y), (0, h - 0.04))
    mesh.cushion("lacquer", (-0.5, 0), across(0.25), (0.225, 0.45), 0.02)
    mesh.box("sand", (0.15, 0.55), across(0.35), (0.225, 0.52))

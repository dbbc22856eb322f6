"""Screens, office machines and the car."""

from floorplan_assets.mesh import Mesh, across, corners, rounded_ring
from floorplan_assets.models.storage import fronts


def _screen(mesh: Mesh, w: float, y: float, low: float, high: float, finish: str) -> None:
    mesh.box(finish, across(w), (y, y + 0.025), (low, high))
    mesh.box("screen", across(w - 0.024), (y - 0.002, y + 0.01), (low + 0.015, high - 0.012))


def television(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w * 0.4), across(d), (0, 0.015))
    mesh.box(finish, across(0.1), (0.01, 0.04), (0.01, h / 2))
    _screen(mesh, w, -0.01, 0.07, h, finish)


def computer(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("steel", across(0.2), (d / 2 - 0.16, d / 2), (0, 0.01))
    mesh.box("steel", across(0.05), (d / 2 - 0.06, d / 2 - 0.04), (0.005, h * 0.6))
    _screen(mesh, w, d / 2 - 0.08, 0.1, h, finish)
    mesh.box("grey", (0.02 - w / 2, w / 2 - 0.13), (-d / 2, 0.13 - d / 2), (0, 0.015))
    mesh.cushion(finish, (w / 2 - 0.08, w / 2 - 0.02), (0.01 - d / 2, 0.11 - d / 2), (0, 0.03), 0.012)


def laptop(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    hinge = d / 2 - 0.08
    mesh.box(finish, across(w - 0.004), (-d / 2, hinge + 0.02), (0, 0.014))
    mesh.box("black", across(w - 0.04), (hinge - 0.12, hinge - 0.015), (0.01, 0.016))
    with mesh.turned("x", -14, (0, hinge, 0.01)):
        _screen(mesh, w, hinge, 0.018, h + 0.005, finish)


def printer(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (0.04 - d / 2, d / 2), (0, h * 0.68))
    fronts(mesh, finish, across(w), 0.04 - d / 2, (0.04, h * 0.5), rows=3)
    mesh.box("black", across(w - 0.08), (0.14 - d / 2, d / 2 - 0.02), (h * 0.68, h * 0.84))
    mesh.box(finish, across(w), (0.1 - d / 2, d / 2), (h * 0.84, h * 0.95))
    mesh.box("grey", across(w - 0.1), (0.16 - d / 2, d / 2 - 0.04), (h * 0.95, h))
    mesh.box("screen", (0.05, w / 2 - 0.03), (-d / 2, 0.11 - d / 2), (h * 0.87, h * 0.9))


def water_cooler(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    body = h - 0.4
    mesh.cushion(finish, across(w), (0.02 - d / 2, d / 2), (0, body), 0.015)
    mesh.box("black", across(w * 0.6), (0.015 - d / 2, 0), (body - 0.32, body - 0.08))
    for x, colour in zip(across(0.08), ("blue", "lacquer")):
        mesh.box(colour, across(0.03, x), (-d / 2, 0.01), (body - 0.16, body - 0.11))
    mesh.lathe("glass", 0, 0.01, [(body - 0.01, 0.04), (body + 0.08, w * 0.42), (h - 0.02, w * 0.42), (h, w * 0.35)])


def whiteboard(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("steel", across(w), (d / 2 - 0.02, d / 2), (0.01, h))
    mesh.box(finish, across(w - 0.04), (d / 2 - 0.023, d / 2 - 0.01), (0.03, h - 0.02))
    mesh.box("steel", across(w * 0.5), (-d / 2, d / 2 - 0.005), (0, 0.015))
    for number, colour in enumerate(("blue", "mustard", "rust", "sage")):
        x = across(0.1, 0.16 * number - w * 0.33)
        mesh.box(colour, x, (d / 2 - 0.025, d / 2 - 0.015), (h * 0.3, h * (0.45 + 0.1 * number)))


def car(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    waist = h * 0.6
    mesh.vessel(finish, across(w - 0.03), across(d), [(0.2, 0.06), (0.35, 0), (waist - 0.14, 0.01), (waist, 0.1)], 0.3)
    roof = across(w - 0.52), (-d * 0.08, d * 0.36)
    cabin = (
        rounded_ring(across(w - 0.26), (-d * 0.25, d * 0.46), waist - 0.01, 0.2),
        rounded_ring(*roof, h - 0.04, 0.15),
    )
    mesh.loft("screen", cabin)
    mesh.vessel(finish, *roof, [(h - 0.05, -0.02), (h, 0.05)], 0.15)
    for x, y in corners(w, d * 0.6):
        mesh.rod("black", (x * 0.76, y, 0.32), (x * 0.995, y, 0.32), 0.32, 16)
        mesh.rod("steel", (x * 0.9, y, 0.32), (x, y, 0.32), 0.19, 10)
    for x, y in corners(w - 0.8, d - 0.05):
        mesh.box("shade" if y < 0 else "rust", across(0.3, x), across(0.05, y), (0.58, 0.7))

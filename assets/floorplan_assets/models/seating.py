"""Beds, sofas and chairs."""

from floorplan_assets.mesh import Mesh, across, corners, divided

SEAT_M = 0.45


def bed(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    head = d / 2 - 0.06
    mesh.legs("walnut", w - 0.2, d - 0.2, 0.16, 0.035)
    mesh.box("oak", across(w - 0.02), (-d / 2, head), (0.15, 0.3))
    mesh.cushion("oak", across(w), (head, d / 2), (0.1, h), 0.012)
    mesh.cushion("linen", across(w - 0.09), (0.05 - d / 2, head), (0.28, 0.5), 0.04)
    mesh.cushion(finish, across(w - 0.01), (0.015 - d / 2, head - 0.62), (0.29, 0.55), 0.05)
    mesh.cushion("linen", across(w), (head - 0.8, head - 0.55), (0.32, 0.57), 0.045)
    mesh.cushion("sand", across(w), (0.2 - d / 2, 0.62 - d / 2), (0.31, 0.565), 0.045)
    for x in divided(across(w - 0.14), 2 if w > 1.2 else 1, 0.08):
        with mesh.turned("x", 14, (0, head - 0.46, 0.49)):
            mesh.cushion("linen", x, (head - 0.46, head - 0.02), (0.48, 0.61), 0.05)


def sofa(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    arm = 0.16 if w > 1 else 0.12
    inside, back = across(w - 2 * arm), d / 2 - 0.16
    mesh.legs("walnut", w - 0.16, d - 0.16, 0.14, 0.028)
    mesh.box(finish, across(w - arm - 0.02), (0.03 - d / 2, d / 2 - 0.03), (0.13, 0.3))
    mesh.cushion(finish, across(w - arm), (back, d / 2), (0.125, h - 0.08))
    for x in (-w / 2, inside[0]), (inside[1], w / 2):
        mesh.cushion(finish, x, (0.01 - d / 2, d / 2 - 0.01), (0.12, 0.6), 0.035)
    for x in divided(inside, max(1, round(w / 0.75)), 0.008):
        mesh.cushion(finish, x, (-d / 2, back), (0.29, SEAT_M), 0.035)
        with mesh.turned("x", -10, (0, back, SEAT_M)):
            mesh.cushion(finish, x, (back - 0.16, back), (SEAT_M - 0.03, h - 0.02), 0.045)
    for side, colour in ((-1, "mustard"), (1, "linen")) if w > 1 else ():
        centre = side * (inside[1] - 0.2), back - 0.24, SEAT_M
        with mesh.turned("z", -20 * side, centre), mesh.turned("x", -20, centre):
            mesh.cushion(colour, across(0.34, centre[0]), across(0.11, centre[1]), (SEAT_M - 0.01, 0.77), 0.045)


def chair(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.legs("oak", w - 0.07, d - 0.09, SEAT_M - 0.03, 0.02)
    mesh.cushion(finish, across(w), (-d / 2, d / 2 - 0.02), (SEAT_M - 0.04, SEAT_M + 0.01), 0.015)
    for x in across(w - 0.07):
        mesh.rod("oak", (x, d / 2 - 0.045, SEAT_M - 0.02), (x, d / 2 - 0.015, h - 0.02), 0.016)
    mesh.cushion("oak", across(w - 0.02), (d / 2 - 0.045, d / 2 - 0.015), (h - 0.17, h), 0.008)


def office_chair(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for spoke in range(5):
        with mesh.turned("z", 72 * spoke):
            mesh.rod("steel", (0, 0, 0.11), (0, 0.025 - d / 2, 0.07), 0.018)
            mesh.rod("black", (-0.02, 0.03 - d / 2, 0.03), (0.02, 0.03 - d / 2, 0.03), 0.03, 8)
    mesh.rod("steel", (0, 0, 0.08), (0, 0, SEAT_M - 0.02), 0.028, 8)
    mesh.cushion(finish, across(w - 0.1), (0.03 - d / 2, d / 2 - 0.09), (SEAT_M - 0.03, SEAT_M + 0.04))
    with mesh.turned("x", -6, (0, d / 2 - 0.1, SEAT_M)):
        mesh.box("black", across(0.07), (d / 2 - 0.1, d / 2 - 0.04), (SEAT_M - 0.02, 0.8))
        mesh.cushion(finish, across(w - 0.14), (d / 2 - 0.125, d / 2 - 0.055), (0.58, h))
    for x in across(w - 0.05):
        mesh.rod("black", (0.85 * x, 0.05, SEAT_M), (x, 0.05, 0.65), 0.014)
        mesh.box("black", across(0.05, x), (-0.14, 0.12), (0.64, 0.67))


def stool(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(h - 0.05, w / 2 - 0.02), (h - 0.03, w / 2), (h, w / 2 - 0.01)])
    for x, y in corners(w - 0.04, d - 0.04):
        mesh.rod("black", (x, y, 0.003), (x * 0.55, y * 0.55, h - 0.04), 0.012)
        mesh.rod("black", (x * 0.84, y * 0.84, 0.24), (-y * 0.84, x * 0.84, 0.24), 0.009, 4)


def bench(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.legs("oak", w - 0.12, d - 0.1, h - 0.1)
    mesh.box("oak", across(w), across(d), (h - 0.11, h - 0.07))
    mesh.cushion(finish, across(w - 0.02), across(d - 0.02), (h - 0.08, h), 0.025)

"""Kitchen units and household machines."""

from floorplan_assets.mesh import Mesh, across, corners, divided
from floorplan_assets.models.storage import FRONT_M, fronts

WORKTOP_M = 0.9
UNDER_WORKTOP_M = 0.86
PLINTH_M = 0.1
DOORS_M = PLINTH_M, UNDER_WORKTOP_M - 0.005


def tap(mesh: Mesh, y: float, base: float, top: float, reach: float) -> None:
    mesh.rod("steel", (0, y, base - 0.01), (0, y, top - 0.004), 0.015, 8)
    mesh.rod("steel", (0, y, top - 0.015), (0, y - reach, top - 0.015), 0.012, 8)
    mesh.rod("steel", (0, y - reach + 0.012, top - 0.05), (0, y - reach + 0.012, top - 0.015), 0.01)
    mesh.rod("steel", (0, y, base + 0.04), (0.06, y, base + 0.06), 0.007)


def _carcass(mesh: Mesh, w: float, d: float, finish: str, top: float = UNDER_WORKTOP_M) -> None:
    mesh.box("black", across(w), (0.09 - d / 2, d / 2), (0, PLINTH_M))
    mesh.box(finish, across(w), (FRONT_M - d / 2, d / 2), (PLINTH_M, top))


def plain_counter(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _carcass(mesh, w, d, finish)
    mesh.box("stone", across(w), across(d), (UNDER_WORKTOP_M, h))


def counter(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    plain_counter(mesh, w, d, h, finish)
    fronts(mesh, finish, across(w), FRONT_M - d / 2, DOORS_M, columns=max(1, round(w / 0.6)))


def drawer_counter(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    plain_counter(mesh, w, d, h, finish)
    fronts(mesh, finish, across(w), FRONT_M - d / 2, DOORS_M, rows=3)


def dishwasher(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    plain_counter(mesh, w, d, h, finish)
    mesh.box("steel", across(w - 0.008), (0.02 - d / 2, FRONT_M - d / 2), (PLINTH_M, 0.74))
    mesh.box("black", across(w - 0.008), (0.02 - d / 2, FRONT_M - d / 2), (0.745, DOORS_M[1]))
    mesh.box("steel", across(w - 0.14), (-d / 2, 0.025 - d / 2), (0.68, 0.7))


def sink(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    below = 0.7
    x, y = across(w - 0.14), (0.09 - d / 2, d / 2 - 0.13)
    _carcass(mesh, w, d, finish, below)
    for colour, front, z in (finish, FRONT_M, (below, UNDER_WORKTOP_M)), ("stone", 0, (UNDER_WORKTOP_M, WORKTOP_M)):
        mesh.box(colour, across(w), (front - d / 2, y[0]), z)
        mesh.box(colour, across(w), (y[1], d / 2), z)
        mesh.box(colour, (-w / 2, x[0]), y, z)
        mesh.box(colour, (x[1], w / 2), y, z)
    rim = WORKTOP_M + 0.004
    mesh.vessel("steel", x, y, [(below + 0.005, -0.01), (rim, -0.02), (rim, 0.008), (below + 0.03, 0.03)], 0.03)
    fronts(mesh, finish, across(w), FRONT_M - d / 2, DOORS_M, columns=2)
    tap(mesh, d / 2 - 0.07, WORKTOP_M, h, 0.2)


def stove(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    face = FRONT_M - d / 2
    _carcass(mesh, w, d, finish)
    mesh.box("screen", across(w), (0.01 - d / 2, d / 2), (UNDER_WORKTOP_M, h - 0.012))
    mesh.box("screen", across(w - 0.1), (face - 0.01, face), (0.25, 0.66))
    mesh.box("steel", across(w - 0.1), (-d / 2, face), (0.69, 0.71))
    for part in divided(across(w - 0.1), 4):
        mesh.rod("black", (sum(part) / 2, face - 0.025, 0.79), (sum(part) / 2, face, 0.79), 0.02, 8)
    for x, y in corners(w * 0.46, d * 0.44):
        radius = 0.095 if x * y > 0 else 0.07
        mesh.lathe("grey", x, y, [(h - 0.014, radius), (h, radius - 0.008)])


def fridge(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("grey", across(w), (0.08 - d / 2, d / 2), (0, h))
    for z, grip in ((0.05, 0.68), 0.5), ((0.69, h), 1.0):
        mesh.cushion(finish, across(w), (0.03 - d / 2, 0.085 - d / 2), z, 0.01)
        mesh.box("steel", across(0.02, 0.06 - w / 2), (-d / 2, 0.035 - d / 2), across(0.28, grip))


def island(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("black", across(w - 0.14), (0.09 - d / 2, d / 2 - 0.28), (0, PLINTH_M))
    mesh.box(finish, across(w - 0.04), (FRONT_M - d / 2, d / 2 - 0.22), (PLINTH_M, UNDER_WORKTOP_M))
    mesh.box("oak", across(w), across(d), (UNDER_WORKTOP_M, h))
    fronts(mesh, finish, across(w - 0.04), FRONT_M - d / 2, DOORS_M, columns=3, rows=2)


def wall_cabinet(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (FRONT_M - d / 2, d / 2), (0, h))
    for x in divided(across(w), 2, 0.008):
        mesh.box(finish, x, (0.02 - d / 2, FRONT_M - d / 2), (0.004, h - 0.004))
    for at in across(0.08):
        mesh.box("steel", across(0.012, at), (-d / 2, 0.025 - d / 2), (0.05, 0.18))


def hood(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    levels = (0, w / 2, -d / 2), (0.05, w / 2, -d / 2), (0.22, 0.12, d / 2 - 0.24), (h, 0.12, d / 2 - 0.24)
    mesh.loft(finish, [[(-x, y, z), (x, y, z), (x, d / 2, z), (-x, d / 2, z)] for z, x, y in levels])


def microwave(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.cushion(finish, across(w), (0.015 - d / 2, d / 2), (0, h), 0.008)
    mesh.box("screen", (0.025 - w / 2, w / 2 - 0.12), (0.008 - d / 2, 0.02 - d / 2), (0.03, h - 0.03))
    for z in 0.08, 0.18:
        mesh.rod("grey", (w / 2 - 0.06, -d / 2, z), (w / 2 - 0.06, 0.02 - d / 2, z), 0.022, 8)


def kettle(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(0, d / 2), (h * 0.8, d * 0.38), (h * 0.9, 0.015), (h, 0.015)])
    mesh.rod(finish, (-0.05, 0, h * 0.5), (0.008 - w / 2, 0, h * 0.78), 0.012)
    for start, end in ((0.04, 0.76), (w / 2 - 0.01, 0.7)), ((w / 2 - 0.01, 0.72), (0.07, 0.15)):
        mesh.rod("black", (start[0], 0, h * start[1]), (end[0], 0, h * end[1]), 0.01)


def washer(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    face = 0.03 - d / 2
    mesh.cushion("white", across(w), (face, d / 2), (0, h), 0.012)
    mesh.rod(finish, (0, 0.006 - d / 2, 0.42), (0, face + 0.005, 0.42), 0.21, 16)
    mesh.rod("screen", (0, -d / 2, 0.42), (0, face, 0.42), 0.155, 16)
    mesh.box("screen", (0.08, w / 2 - 0.05), (face - 0.004, face + 0.005), (h - 0.11, h - 0.05))
    mesh.rod("steel", (0, face - 0.02, h - 0.08), (0, face + 0.005, h - 0.08), 0.03, 10)

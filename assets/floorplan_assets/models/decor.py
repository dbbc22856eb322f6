"""Lamps, plants, rugs and the small things that make a room look lived in."""

from floorplan_assets.finishes import ASSORTED
from floorplan_assets.mesh import Mesh, across

GOLDEN_ANGLE = 137.5


def lamp(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    shade = h - 0.75 * w
    if h > 1:
        mesh.lathe(finish, 0, 0, [(0, w * 0.36), (0.02, w * 0.36), (0.04, 0.012), (shade + 0.02, 0.012)])
    else:
        mesh.lathe(finish, 0, 0, [(0, w * 0.18), (shade * 0.4, w * 0.3), (shade * 0.9, 0.012), (shade + 0.02, 0.012)])
    mesh.lathe("shade", 0, 0, [(shade, w / 2), (h, w * 0.34)], oval=d / w)


def plant(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    pot, leaves = min(0.32, h * 0.38), 16
    mesh.lathe(finish, 0, 0, [(0, w * 0.2), (pot, w * 0.29), (pot, w * 0.26), (pot * 0.85, w * 0.25)])
    mesh.lathe("walnut", 0, 0, [(pot * 0.8, w * 0.245), (pot * 0.9, w * 0.25)])
    mesh.rod("leaf", (0, 0, pot * 0.85), (0, 0, h - w * 0.4), w * 0.02)
    for number in range(leaves):
        z = pot + (h - w * 0.42 - pot) * (number + 1) / leaves
        blade = [(z, 0.01 * w), (z + 0.22 * w, 0.11 * w), (z + 0.42 * w, 0.12 * w), (z + 0.62 * w, 0.01 * w)]
        with mesh.turned("z", GOLDEN_ANGLE * number), mesh.turned("x", 64 - 1.2 * number, (0, 0, z)):
            mesh.lathe("leaf", 0, 0, blade, 4, 0.12)


def rug(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    border = min(w, d) * 0.14
    mesh.box(finish, across(w), across(d), (0, h * 0.7))
    mesh.box("linen", across(w - border), across(d - border), (h * 0.3, h * 0.85))
    mesh.box(finish, across(w - 1.6 * border), across(d - 1.6 * border), (h * 0.5, h))


def _framed(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (0.008 - d / 2, d / 2), (0, h))
    mesh.box("linen", across(w - 0.05), (0.006 - d / 2, 0), (0.025, h - 0.025))


def abstract_print(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _framed(mesh, w, d, h, "black")
    for layer, (colour, x, radius) in enumerate((("blue", 0.22, 0.2), ("rust", 0.02, 0.26), (finish, -0.2, 0.32))):
        mesh.rod(colour, (x * w, 0.002 * layer - d / 2, h / 2), (x * w, 0.001 * (layer + 1), h / 2), radius * h, 20)


def picture(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    front = -d / 2
    _framed(mesh, w, d, h, "walnut")
    mesh.rod("mustard", (w * 0.2, front + 0.004, h * 0.66), (w * 0.2, 0.001, h * 0.66), min(w, h) * 0.12, 12)
    for colour, y, left, right, peak in (finish, 0.002, -0.4, 0.15, 0.7), ("sage", 0, -0.12, 0.4, 0.48):
        outline = (left * w, h * 0.14), ((left + right) / 2 * w, h * peak), (right * w, h * 0.14)
        mesh.loft(colour, [[(x, at, z - y) for x, z in outline] for at in (front + y, 0.002 + y)])


def books(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for number, colour in enumerate((finish, "linen", "rust")):
        with mesh.turned("z", 7 * number):
            share = 1 - 0.12 * number
            mesh.box(colour, across(w * share), across(d * share), (h * number / 3, h * (number + 1) / 3))


def fruit_bowl(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(0, w * 0.2), (h * 0.6, w / 2), (h * 0.6, w * 0.47), (h * 0.15, w * 0.2)], oval=d / w)
    for number, colour in enumerate(("mustard", "lacquer", "leaf")):
        with mesh.turned("z", 120 * number):
            mesh.ball(colour, (w * 0.17, 0, h - 0.04 - 0.01 * number), 0.04)


def vase(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(0, w * 0.2), (h * 0.2, w * 0.32), (h * 0.45, w * 0.13), (h * 0.52, w * 0.16)])
    for number in range(4):
        bloom = w / 2 - 0.028, 0, h - 0.028 - 0.02 * number
        with mesh.turned("z", 90 * number):
            mesh.rod("leaf", (0, 0, h * 0.45), bloom, 0.003, 4)
            mesh.ball(ASSORTED[number % 2 * 3], bloom, 0.028)

"""Cupboards, shelves and rails."""

from collections.abc import Iterator
from random import Random

from floorplan_assets.finishes import ASSORTED
from floorplan_assets.mesh import Mesh, Range, across, corners, divided

FRONT_M = 0.04
"""How far doors and their handles stand out from a carcass."""


def fronts(mesh: Mesh, finish: str, x: Range, y: float, z: Range, columns: int = 1, rows: int = 1) -> None:
    """Doors or drawers with handles, on the face of a carcass at `y`."""
    handle = y - FRONT_M, y - 0.015
    for column, part in enumerate(divided(x, columns, 0.008)):
        for low, high in divided(z, rows, 0.008):
            mesh.box(finish, part, (y - 0.018, y), (low, high))
            if high - low > 1.2 * (part[1] - part[0]):
                edge = part[0] + 0.045 if column % 2 else part[1] - 0.045
                grip = min(max(1.05, low + 0.14), high - 0.14)
                mesh.box("steel", across(0.014, edge), handle, across(0.16, grip))
            else:
                mesh.box("steel", across(0.16, sum(part) / 2), handle, across(0.014, high - 0.05))


def wardrobe(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box("oak", across(w), (FRONT_M - d / 2, d / 2), (0, h))
    fronts(mesh, finish, across(w - 0.03), FRONT_M - d / 2, (0.07, h - 0.02), columns=round(w / 0.5))


def drawers(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _on_legs(mesh, w, d, h, finish)
    fronts(mesh, "white", across(w - 0.04), FRONT_M - d / 2, (0.16, h - 0.025), max(1, round(w / 0.7)), round(h / 0.27))


def sideboard(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _on_legs(mesh, w, d, h, finish)
    fronts(mesh, finish, across(w - 0.04), FRONT_M - d / 2, (0.16, h - 0.025), columns=round(w / 0.42))


def _on_legs(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.legs("black", w - 0.1, d - 0.14, 0.15, 0.018)
    mesh.box(finish, across(w), (FRONT_M - d / 2, d / 2), (0.14, h))


def filing_cabinet(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (FRONT_M - d / 2, d / 2), (0, h))
    fronts(mesh, finish, across(w - 0.02), FRONT_M - d / 2, (0.05, h - 0.02), rows=3)


def bookcase(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    chance = Random(1)
    for x in across(w - 0.025):
        mesh.box(finish, across(0.025, x), across(d), (0, h))
    inside = across(w - 0.05)
    mesh.box(finish, inside, (d / 2 - 0.015, d / 2), (0, h))
    levels = [0.05 + (h - 0.075) * step / 5 for step in range(6)]
    for z in levels:
        mesh.box(finish, inside, (0.005 - d / 2, d / 2 - 0.015), (z, z + 0.025))
    for z in levels[:-1]:
        spare = 0.25 * chance.random()
        row = (inside[0] + spare, inside[1]) if chance.random() < 0.5 else (inside[0], inside[1] - spare)
        for book, colour, share in _assorted(row, 0.075, chance):
            mesh.box(colour, book, (0.04 - d / 2 + 0.03 * share, d / 2 - 0.02), (z + 0.02, z + 0.2 + 0.1 * share))


def rack(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    chance = Random(2)
    for x, y in corners(w - 0.03, d - 0.03):
        mesh.box(finish, across(0.03, x), across(0.03, y), (0, h))
    for z in (0.1 + (h - 0.14) * step / 4 for step in range(5)):
        mesh.box(finish, across(w - 0.01), across(d - 0.01), (z, z + 0.025))
        for part, _, share in _assorted(across(w - 0.1), 0.3, chance) if z < h - 0.3 else ():
            if share > 0.2:
                box = part[0] + 0.02, part[1] - 0.02
                mesh.box("sand" if share < 0.7 else "blue", box, across(d - 0.08), (z + 0.02, z + 0.12 + 0.2 * share))


def shop_shelf(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (d / 2 - 0.04, d / 2), (0, h))
    _stocked(mesh, w, (-d / 2, d / 2 - 0.04), h, finish, Random(3))


def gondola(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), across(0.04), (0, h))
    for side in 0, 180:
        with mesh.turned("z", side):
            _stocked(mesh, w, (-d / 2, -0.02), h, finish, Random(side))


def chiller(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for x in across(w - 0.04):
        mesh.box(finish, across(0.04, x), across(d), (0, h - 0.2))
    mesh.box(finish, across(w - 0.08), (d / 2 - 0.1, d / 2), (0, h - 0.2))
    mesh.box("blue", across(w), across(d), (h - 0.2, h))
    _stocked(mesh, w - 0.08, (0.06 - d / 2, d / 2 - 0.1), h - 0.2, finish, Random(4))
    for door in divided(across(w - 0.08), 2, 0.01):
        mesh.box("glass", door, (0.02 - d / 2, 0.03 - d / 2), (0.05, h - 0.21))
    for x in across(0.1):
        mesh.box("steel", across(0.02, x), (-d / 2, 0.025 - d / 2), (0.8, 1.3))


def _stocked(mesh: Mesh, w: float, y: Range, h: float, finish: str, chance: Random) -> None:
    for level, (z, _) in enumerate(divided((0.14, h), round(h / 0.38))):
        mesh.box(finish, across(w - 0.004), y, (z - 0.03 if level else 0, z))
        for x, colour, share in _assorted(across(w - 0.04), 0.22, chance):
            mesh.box(
                colour, (x[0] + 0.01, x[1] - 0.01), (y[0] + 0.03, y[1] - 0.02), (z - 0.005, z + 0.14 + 0.12 * share)
            )


def clothes_rail(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h - 0.012
    for post in across(w - 0.03):
        mesh.rod(finish, (post, 0, 0.02), (post, 0, h), 0.014)
        mesh.box(finish, across(0.03, post), across(d), (0, 0.03))
    mesh.rod(finish, (0.015 - w / 2, 0, top), (w / 2 - 0.015, 0, top), 0.011)
    for part, colour, share in _assorted(across(w - 0.16), 0.1, Random(5)):
        x = across(0.05, sum(part) / 2)
        outline = (top - 0.75 - 0.4 * share, d / 2 - 0.05), (top - 0.16, d / 2 - 0.03), (top - 0.07, 0.04)
        mesh.loft(colour, [[(x[0], -y, z), (x[1], -y, z), (x[1], y, z), (x[0], y, z)] for z, y in outline])
        mesh.rod("steel", (sum(x) / 2, 0, top - 0.08), (sum(x) / 2, 0, top), 0.004, 4)


def coat_stand(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(0, w / 2), (0.025, w / 2), (0.05, 0.022), (h, 0.018)], oval=d / w)
    for hook in range(4):
        with mesh.turned("z", 90 * hook):
            mesh.rod(finish, (0, 0, h - 0.25), (0, w * 0.38, h - 0.08), 0.01)
    for x, colour, hem in (-0.1, "blue", 0.65), (0.1, "rust", 0.9):
        mesh.lathe(colour, x, 0, [(hem, 0.08), (h - 0.35, 0.07), (h - 0.14, 0.02)], 8, 2)


def _assorted(extent: Range, width: float, chance: Random) -> Iterator[tuple[Range, str, float]]:
    """Things side by side, each with a colour and a number from 0 to 1 to vary its size by."""
    for part in divided(extent, round((extent[1] - extent[0]) / width), 0.004):
        yield part, ASSORTED[int(chance.random() * len(ASSORTED))], chance.random()

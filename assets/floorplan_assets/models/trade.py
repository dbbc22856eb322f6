"""What restaurants, shops, workshops and stores hold."""

from floorplan_assets.finishes import ASSORTED
from floorplan_assets.mesh import Mesh, across, corners, divided
from floorplan_assets.models.storage import fronts


def block(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    """Stands in for a piece that has no model."""
    mesh.box(finish, across(w), across(d), (0, h))


def bar_counter(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h - 0.25
    mesh.box(finish, across(w - 0.04), (0.18 - d / 2, d / 2 - 0.02), (0, top - 0.04))
    mesh.box("stone", across(w), across(d), (top - 0.05, top))
    mesh.rod("steel", (0.1 - w / 2, 0.08 - d / 2, 0.2), (w / 2 - 0.1, 0.08 - d / 2, 0.2), 0.02)
    for x, _ in divided((w / 8, w / 3), 3):
        mesh.rod("steel", (x, d / 4, top - 0.01), (x, d / 4, h), 0.018)


def display_counter(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h - 0.4
    mesh.box(finish, across(w), across(d), (0, top))
    mesh.box("glass", across(w - 0.02), (0.01 - d / 2, d / 4), (top - 0.005, h))
    for number, x in enumerate(divided(across(w - 0.16), 7, 0.05)):
        mesh.cushion(("mustard", "sand", "rust")[number % 3], x, (0.08 - d / 2, d / 8), (top - 0.002, top + 0.11))


def produce_stand(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), across(d), (0, h - 0.16))
    crates = [(x, y) for x in divided(across(w), 3, 0.03) for y in divided(across(d), 2, 0.03)]
    for number, (x, y) in enumerate(crates):
        mesh.cushion(("leaf", "lacquer", "mustard", "rust")[number % 4], x, y, (h - 0.17, h), 0.05)


def mannequin(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe("black", 0, 0, [(0, w / 2), (0.02, w / 2), (0.04, 0.015), (0.8, 0.015)], 12, d / w)
    body = [(0.6, 0.21), (1.02, 0.14), (1.3, 0.19), (1.42, 0.18), (1.47, 0.05)]
    mesh.lathe(finish, 0, 0, body, 12, 0.65)
    mesh.ball("linen", (0, 0, h - 0.11), 0.11)


def steel_table(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), across(d), (h - 0.04, h))
    mesh.box(finish, across(w - 0.08), across(d - 0.08), (0.18, 0.21))
    mesh.legs(finish, w - 0.1, d - 0.1, h - 0.03)
    mesh.lathe("grey", -w / 4, 0, [(0.2, 0.16), (0.45, 0.16)])


def catering_range(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = h - 0.22
    mesh.box(finish, across(w), (0.04 - d / 2, d / 2), (0, top))
    fronts(mesh, finish, across(w - 0.04), 0.04 - d / 2, (0.1, top - 0.12), columns=2)
    for x in (sum(part) / 2 for part in divided(across(w), 3)):
        for y in across(d * 0.45):
            mesh.lathe("black", x, y, [(top - 0.005, 0.13), (top + 0.025, 0.12)], 8)
    mesh.lathe("grey", -w / 3, d * 0.225, [(top + 0.02, 0.15), (h, 0.15)])


def pallet(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for y in -d / 2 + 0.05, 0, d / 2 - 0.05:
        mesh.box("oak", across(w - 0.01), across(0.09, y), (0, 0.12))
    mesh.box("oak", across(w), across(d), (0.11, 0.14))
    for number, x in enumerate(divided(across(w - 0.04), 2, 0.02)):
        mesh.box(finish, x, across(d - 0.06), (0.135, h - 0.2 * number))


def pallet_rack(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    for x, y in corners(w - 0.08, d - 0.08):
        mesh.box(finish, across(0.08, x), across(0.08, y), (0, h))
    for tier, (low, high) in enumerate(divided((0.1, h), 3)):
        for y in across(d - 0.07):
            mesh.box("rust", across(w - 0.1), across(0.05, y), (low, low + 0.1))
        for bay, load in enumerate(divided(across(w - 0.2), 3, 0.08)):
            if (tier + 2 * bay) % 5 != 4:
                mesh.box("sand", load, across(d - 0.04), (low + 0.095, high - 0.2 - 0.12 * ((tier + bay) % 3)))


def forklift(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mast = 1.0 - d / 2
    mesh.cushion(finish, across(w - 0.06), (mast + 0.1, d / 2), (0.15, 1.0), 0.08)
    mesh.box("black", across(w - 0.14), (mast + 0.2, d / 2 - 0.3), (h - 0.06, h - 0.02))
    for x in across(w - 0.2):
        for y in mast + 0.25, d / 2 - 0.35:
            mesh.rod("black", (x, y, 0.95), (x, y, h - 0.04), 0.025)
            mesh.rod("black", (x * 0.7, y, 0.25), (x * w / (w - 0.2), y, 0.25), 0.25, 12)
    for x in across(w / 2):
        mesh.box("grey", across(0.08, x), (mast, mast + 0.11), (0.03, h))
        mesh.box("steel", across(0.1, x), (-d / 2, mast + 0.01), (0.04, 0.08))


def server_rack(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (0.02 - d / 2, d / 2), (0, h))
    for number, z in enumerate(divided((0.1, h - 0.08), 9, 0.03)):
        mesh.box("grey" if number % 3 else "blue", across(w - 0.1), (-d / 2, 0.03 - d / 2), z)


def boiler(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    radius = w / 2
    mesh.lathe(finish, 0, 0, [(0, radius), (h - 0.35, radius), (h - 0.25, radius / 2)], 16, d / w)
    for x, colour in zip(across(w / 3), ("lacquer", "blue")):
        mesh.rod(colour, (x, 0, h - 0.3), (x, 0, h), 0.02)


def barrel(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    belly = w / 2 - 0.005
    mesh.lathe(finish, 0, 0, [(0, belly * 0.8), (h * 0.3, belly), (h * 0.7, belly), (h, belly * 0.8)], 14, d / w)
    for z in h * 0.32, h * 0.68:
        mesh.lathe("black", 0, 0, [(z - 0.02, w / 2), (z + 0.02, w / 2)], 14, d / w)


def bottle_rack(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w - 0.01), (d / 2 - 0.02, d / 2), (0, h))
    for x in across(w - 0.03):
        mesh.box(finish, across(0.03, x), (-d / 2, d / 2 - 0.005), (0, h - 0.005))
    for tier, (z, _) in enumerate(divided((0.1, h), 5)):
        mesh.box(finish, across(w - 0.04), (0.01 - d / 2, d / 2 - 0.01), (z, z + 0.025))
        for number, slot in enumerate(divided(across(w - 0.1), 5)):
            profile = [(z + 0.02, 0.038), (z + 0.2, 0.038), (z + 0.3, 0.012)]
            mesh.lathe(("leaf", *ASSORTED)[(tier + number) % 4], sum(slot) / 2, -0.02, profile, 6)


def stall(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    """A horse's box, open at the front, with straw and a manger."""
    for x in across(w - 0.06):
        mesh.box(finish, across(0.06, x), across(d), (0, h))
    mesh.box("mustard", across(w - 0.1), across(d - 0.1), (0, 0.05))
    manger = [(0.7, 0.08), (1.0, 0), (1.0, 0.03), (0.8, 0.1)]
    mesh.vessel("walnut", across(w - 0.11), (d / 2 - 0.45, d / 2 - 0.01), manger, 0.15)

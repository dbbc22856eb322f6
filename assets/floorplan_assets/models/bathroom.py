"""Bathroom fittings."""

from floorplan_assets.mesh import Mesh, across, rounded_ring
from floorplan_assets.models.kitchen import tap
from floorplan_assets.models.storage import FRONT_M, fronts

BASIN_RIM_M = 0.85


def toilet(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    radius, length = w / 2 - 0.005, d - 0.18
    y, oval = (length - d) / 2, length / 2 / radius
    bowl = (0, 0.62), (0.16, 0.6), (0.32, 0.94), (0.4, 0.97), (0.4, 0.72), (0.25, 0.35)
    mesh.lathe(finish, 0, y, [(z, radius * share) for z, share in bowl], 16, oval)
    seat = (0.25, 0.4), (0.395, 0.8), (0.395, 1), (0.42, 1), (0.42, 0.68), (0.28, 0.3)
    mesh.lathe("white", 0, y, [(z, radius * share) for z, share in seat], 16, oval)
    mesh.cushion(finish, across(w * 0.6), (y + length * 0.36, d / 2 - 0.02), (0.002, 0.41), 0.02)
    mesh.cushion(finish, across(w), (d / 2 - 0.18, d / 2), (0.39, h - 0.008), 0.02)
    mesh.lathe("steel", 0, d / 2 - 0.09, [(h - 0.012, 0.025), (h, 0.025)], 8)


def cubicle(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    """A toilet between two screens, behind a door."""
    with mesh.moved(0, (d - 0.66) / 2 - 0.01):
        toilet(mesh, 0.38, 0.65, 0.8, "ceramic")
    for x in across(w - 0.02):
        mesh.box(finish, across(0.02, x), (0.04 - d / 2, d / 2), (0.15, h - 0.01))
    for x in across(w - 0.12):
        mesh.box("grey", across(0.12, x), (0.015 - d / 2, 0.04 - d / 2), (0, h))
    mesh.box(finish, across(w - 0.25), (0.017 - d / 2, 0.037 - d / 2), (0.15, h - 0.05))
    mesh.box("steel", across(0.05, w / 2 - 0.18), (-d / 2, 0.02 - d / 2), (1.0, 1.05))


def _bowl(mesh: Mesh, w: float, d: float, h: float) -> None:
    rim, ledge = BASIN_RIM_M, d / 2 - 0.08
    profile = (rim - 0.15, 0.07), (rim - 0.05, 0), (rim, 0), (rim, 0.025), (rim - 0.11, 0.07)
    mesh.vessel("ceramic", across(w), (-d / 2, ledge + 0.02), profile, min(0.1, d / 4))
    mesh.cushion("ceramic", across(w - 0.01), (ledge, d / 2), (rim - 0.1, rim + 0.004), 0.008)
    tap(mesh, d / 2 - 0.04, rim, h, 0.12)


def basin(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _bowl(mesh, w, d, h)
    mesh.lathe(finish, 0, d * 0.1, [(0, d * 0.24), (0.3, d * 0.17), (BASIN_RIM_M - 0.125, d * 0.22)])


def vanity(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    top = BASIN_RIM_M - 0.13
    _bowl(mesh, w * 0.7, d - 0.02, h)
    mesh.legs("black", w - 0.1, d - 0.14, 0.2, 0.018)
    mesh.box(finish, across(w), (FRONT_M - d / 2, d / 2), (0.19, top))
    fronts(mesh, finish, across(w - 0.02), FRONT_M - d / 2, (0.2, top - 0.01), rows=2)


def bathtub(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    rim = h - 0.12
    profile = (0, 0.02), (rim - 0.04, 0.02), (rim - 0.04, 0), (rim, 0), (rim, 0.07), (0.2, 0.12), (0.13, 0.2)
    rings = [rounded_ring(across(w - 2 * by), across(d - 2 * by), z, 0.15 if by > 0.05 else 0.02) for z, by in profile]
    mesh.loft(finish, rings)
    with mesh.turned("z", 90):
        tap(mesh, w / 2 - 0.04, rim, h, 0.15)


def shower_tray(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    """With a hand shower and no screen, so that it can stand under a window."""
    _tray(mesh, w, d, h - 0.05, finish)
    mesh.rod("steel", (0, d / 2 - 0.03, h - 0.1), (0, d / 2 - 0.15, h - 0.015), 0.012)
    mesh.lathe("steel", 0, d / 2 - 0.17, [(h - 0.035, 0.055), (h - 0.02, 0.055), (h, 0.015)])


def _tray(mesh: Mesh, w: float, d: float, riser: float, finish: str) -> None:
    back, mixer = d / 2 - 0.03, min(1.1, riser - 0.15)
    mesh.vessel(finish, across(w), across(d), [(0, 0), (0.08, 0), (0.08, 0.05), (0.04, 0.08)], 0.02)
    mesh.lathe("steel", 0, 0, [(0.035, 0.04), (0.045, 0.04)], 8)
    mesh.rod("steel", (0, back, 0.07), (0, back, riser), 0.012)
    mesh.rod("steel", (-0.12, back, mixer), (0.12, back, mixer), 0.025, 8)


def shower(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    _tray(mesh, w, d, h - 0.005, finish)
    glass, front = (0.075, h - 0.1), 0.025 - d / 2
    mesh.box("glass", across(w - 0.07), across(0.008, front), glass)
    for x in across(w - 0.05):
        mesh.box("glass", across(0.008, x), (front + 0.01, d / 2 - 0.01), glass)
        mesh.box("steel", across(0.025, x), across(0.025, front), (0.07, h - 0.09))
        mesh.rod("steel", (x, front, h - 0.1), (x, d / 2 - 0.005, h - 0.1), 0.008)
    mesh.rod("steel", (0.025 - w / 2, front, h - 0.1), (w / 2 - 0.025, front, h - 0.1), 0.007)
    mesh.box("steel", across(0.02, w / 2 - 0.12), (-d / 2, front), (0.95, 1.2))
    back = d / 2 - 0.03
    mesh.rod("steel", (0, back, h - 0.012), (0, back - 0.3, h - 0.012), 0.01)
    mesh.lathe("steel", 0, back - 0.3, [(h - 0.06, 0.11), (h - 0.045, 0.11), (h - 0.015, 0.015)])


def mirror(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.box(finish, across(w), (0.004 - d / 2, d / 2), (0, h))
    mesh.box("mirror", across(w - 0.04), (-d / 2, 0), (0.02, h - 0.02))


def towel_rail(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    y, z = 0.022 - d / 2, h - 0.02
    mesh.rod("steel", (-w / 2, y, z), (w / 2, y, z), 0.009)
    for x in across(w - 0.03):
        mesh.rod("steel", (x, y, z), (x, d / 2, z), 0.008)
    mesh.cushion(finish, (0.05 - w / 2, 0.04), across(0.044, y), (0, h), 0.012)
    mesh.cushion("linen", (0.06, w / 2 - 0.05), across(0.044, y), (h * 0.35, h), 0.012)


def basket(mesh: Mesh, w: float, d: float, h: float, finish: str) -> None:
    mesh.lathe(finish, 0, 0, [(0, w * 0.4), (h, w / 2), (h, w / 2 - 0.015), (h * 0.7, w * 0.42)], oval=d / w)
    mesh.ball("linen", (0, 0, h * 0.68), w * 0.36)

"""Small closed shapes: boxes, bars and swept profiles."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from solver_core.geometry.shapes import Floats
from solver_core.solids.finishes import Finish
from solver_core.solids.meshes.mesh import Mesh

Span = tuple[float, float]

_BLOCK_FACES = np.array([[3, 2, 1, 0], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
"""These are the six faces of a block whose lower four corners come before its upper four."""


def blocks(bases: Floats, heights: ArrayLike, finish: Finish) -> Mesh:
    """Return upright blocks on bases of four 3D corners each, of either winding."""
    first, second = bases[:, 1] - bases[:, 0], bases[:, 3] - bases[:, 0]
    anticlockwise = first[:, 0] * second[:, 1] > first[:, 1] * second[:, 0]
    bases = np.where(anticlockwise[:, None, None], bases, bases[:, ::-1])
    vertices = np.concatenate([bases, bases + np.reshape(heights, (-1, 1, 1)) * (0, 0, 1)], axis=1)
    faces = _BLOCK_FACES + 8 * np.arange(len(bases))[:, None, None]
    return Mesh.of(vertices.reshape(-1, 3), faces.reshape(-1, 4), finish)


def box(x: Span, y: Span, z: Span, finish: Finish) -> Mesh:
    base = [(x[0], y[0], z[0]), (x[1], y[0], z[0]), (x[1], y[1], z[0]), (x[0], y[1], z[0])]
    return blocks(np.array([base]), z[1] - z[0], finish)


def bars(starts: Floats, ends: Floats, width: float, heights: ArrayLike, finish: Finish) -> Mesh:
    """Return level or sloping bars, each standing on the line between two 3D points."""
    run = ends - starts
    side = run[:, [1, 0, 2]] * (-1, 1, 0) * (width / 2 / np.hypot(run[:, :1], run[:, 1:2]))
    return blocks(np.stack([starts - side, ends - side, ends + side, starts + side], axis=1), heights, finish)


def loft(sections: Floats, finish: Finish, *, closed: bool = False) -> Mesh:
    """Return the skin over a row of like cross-sections, capped at both ends or closed into a ring."""
    count, size = sections.shape[:2]
    faces = [
        [row * size + at, row * size + (at + 1) % size, onto * size + (at + 1) % size, onto * size + at]
        for row, onto in ((row, (row + 1) % count) for row in range(count if closed else count - 1))
        for at in range(size)
    ]
    if not closed:
        faces += [list(range(size))[::-1], list(range((count - 1) * size, count * size))]
    mesh = Mesh.of(sections.reshape(-1, 3), faces, finish)
    return mesh if mesh.volume > 0 else mesh.flipped()


def frame(x: Span, z: Span, profile: Sequence[Span], finish: Finish, *, closed: bool = True) -> Mesh:
    """Return a mitred frame round an upright rectangle; one that is not closed has no bottom member.

    The profile's points are (distance in from the rectangle's edge, y).
    """
    foot = 1 if closed else 0
    corners = [(x[0], z[0], 1, foot), (x[0], z[1], 1, -1), (x[1], z[1], -1, -1), (x[1], z[0], -1, foot)]
    sections = [[(at + dx * inset, y, up + dz * inset) for inset, y in profile] for at, up, dx, dz in corners]
    return loft(np.array(sections), finish, closed=closed)


def rectangle(first: Span, second: Span) -> list[Span]:
    """Return the profile that covers two spans."""
    return [(first[0], second[0]), (first[1], second[0]), (first[1], second[1]), (first[0], second[1])]


def placed(mesh: Mesh, at: ArrayLike, turn: float = 0.0) -> Mesh:
    """Return the mesh turned about z by so many radians, and then moved."""
    cos, sin = math.cos(turn), math.sin(turn)
    return replace(mesh, vertices=mesh.vertices @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) + at)


def upright(outline: Sequence[Span], y: Span, finish: Finish) -> Mesh:
    """Return the solid between two values of y whose outline has these points of x and z."""
    return loft(np.array([[(x, depth, z) for x, z in outline] for depth in y]), finish)


def lathed(profile: Sequence[Span], sides: int, finish: Finish) -> Mesh:
    """Return a round solid about the z axis. The profile's points are (height, radius)."""
    angles = np.arange(sides) * math.tau / sides
    rings = [
        np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(sides, z)]) for z, radius in profile
    ]
    return loft(np.array(rings), finish)

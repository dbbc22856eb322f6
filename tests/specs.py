"""Specs of levels, facilities and streets for the tests, as plain data."""

import json

import numpy as np

from tests.briefs import EXAMPLES


def box(width, depth, x=0, y=0):
    return [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]]


def example(name):
    return json.loads((EXAMPLES / name).read_text())


def level(**changes):
    templates = [
        {"name": "passage", "size": [2, 2]},
        {"name": "arena", "size": [3, 2]},
        {"name": "supplies", "size": [3, 3], "count": [1, 3]},
        {"name": "boss", "size": [4, 4], "count": 1},
    ]
    return {"outline": box(40, 40), "start": [2, 2], "end": [38, 38], "templates": templates} | changes


def facility(**changes):
    templates = [
        {"name": "office", "size": [2, 2]},
        {"name": "meeting", "size": [3, 2], "count": [1, 4]},
        {"name": "store", "type": "storage", "size": [1, 2]},
        {"name": "toilet", "size": [1, 2], "count": 1},
    ]
    return {"outline": box(24, 18), "templates": templates} | changes


def streets(**changes):
    return {"outline": box(360, 300)} | changes


def fan(columns, rows, cell):
    """A user's mesh that bends round a quarter of a circle, with its faces wound clockwise."""
    inner = columns * cell / (np.pi / 2) - rows * cell / 2
    angles, radii = np.linspace(0, np.pi / 2, columns + 1), inner + cell * np.arange(rows + 1)
    points = [[round(r * np.cos(a), 4), round(r * np.sin(a), 4)] for r in radii for a in angles]
    firsts = [row * (columns + 1) + column for row in range(rows) for column in range(columns)]
    return {"points": points, "faces": [[at, at + 1, at + columns + 2, at + columns + 1] for at in firsts]}

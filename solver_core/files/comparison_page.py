"""A page that shows variants side by side, with their scores as a table and a radar chart."""

import math
from collections.abc import Sequence
from html import escape

from solver_core.files.drawing import to_svg
from solver_core.model.plan import Plan
from solver_core.scoring.score import Score

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
RADIUS = 110
STYLE = """
body { font: 15px Helvetica, Arial, sans-serif; color: #26282b; margin: 2em; background: white; }
section { display: flex; flex-wrap: wrap; gap: 2em; align-items: center; }
figure { margin: 0; flex: 1 1 26em; max-width: 50em; }
figure svg { width: 100%; height: auto; }
figcaption { font-weight: bold; border-top: 4px solid; padding-top: 0.4em; }
table { border-collapse: collapse; }
th, td { padding: 0.3em 0.8em; text-align: right; border-bottom: 1px solid #ddd; }
"""
FULL_SCORE = 100
"""The chart's rim stands for this score."""
RING_SCORES = (25, 50, 75, 100)
"""The chart has a ring at each of these scores."""
LABEL_SCORE = 110
"""The name of a part stands where this score would be, just outside the rim."""


def comparison_page(plans: Sequence[Plan], scores: Sequence[Score]) -> str:
    """Return one self-contained HTML document."""
    title = escape(plans[0].brief.name or "Variants")
    head = "".join(f"<th>{part}</th>" for part in ("variant", "score", *scores[0].parts))
    rows, figures = [], []
    for number, (plan, score) in enumerate(zip(plans, scores)):
        colour = f'style="color: {_colour(number)}"'
        cells = "".join(f"<td>{value:.0f}</td>" for value in score.parts.values())
        rows.append(f"<tr><th {colour}>{number + 1}</th><th>{score.total:.1f}</th>{cells}</tr>")
        drawing = to_svg(plan).partition("\n")[2]
        notes = "".join(f"<li>{escape(note.text)}</li>" for note in plan.notes)
        caption = f"<figcaption {colour}>Variant {number + 1}: {score.total:.1f}</figcaption>"
        figures.append(f"<figure>{caption}{drawing}<ul>{notes}</ul></figure>")
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
        f"<style>{STYLE}</style></head>\n<body><h1>{title}</h1>\n"
        f"<section>{_radar(scores)}<table><tr>{head}</tr>{''.join(rows)}</table></section>\n"
        f'<section style="align-items: start">{"".join(figures)}</section></body></html>\n'
    )


def _colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def _radar(scores: Sequence[Score]) -> str:
    parts = list(scores[0].parts)

    def at(index: int, value: float) -> tuple[float, float]:
        angle = 2 * math.pi * index / len(parts)
        return RADIUS * value / FULL_SCORE * math.sin(angle), -RADIUS * value / FULL_SCORE * math.cos(angle)

    def ring(values: Sequence[float], style: str) -> str:
        points = " ".join("{:.1f},{:.1f}".format(*at(index, value)) for index, value in enumerate(values))
        return f'<polygon points="{points}" {style}/>'

    marks = [ring([level] * len(parts), 'fill="none" stroke="#ccc"') for level in RING_SCORES]
    for index, part in enumerate(parts):
        x, y = at(index, LABEL_SCORE)
        anchor = "middle" if abs(x) < 1 else "start" if x > 0 else "end"
        marks.append(f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" font-size="13">{part}</text>')
    for number, score in enumerate(scores):
        colour = _colour(number)
        marks.append(
            ring(
                list(score.parts.values()),
                f'class="variant" fill="{colour}" fill-opacity="0.08" stroke="{colour}" stroke-width="2"',
            )
        )
    size = 'width="400" height="280" viewBox="-200 -140 400 280"'
    return f'<svg {size} role="img" aria-label="Scores by part">{"".join(marks)}</svg>'

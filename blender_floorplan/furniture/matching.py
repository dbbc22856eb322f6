"""Tells from an asset's name and tags which kind of furniture it is."""

import re
from collections.abc import Iterable
from functools import cache

from floorplan_assets.catalogue import KINDS, Model

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_FILLERS = frozenset({"a", "of", "the", "sm", "lod"})
UNSUITED = frozenset({"corner", "bunk", "ceiling", "stacked", "keyboard", "mouse"})
"""An asset with one of these words in its name needs a place that the furnisher does not plan for."""


def words_of(text: str) -> list[str]:
    """In lower case and singular, split at capitals, digits and punctuation."""
    words = [word.lower() for word in _WORD.findall(text)]
    return [word.removesuffix("s") for word in words if word not in _FILLERS and len(word) > 1]


@cache
def _phrases() -> list[tuple[frozenset[str], str]]:
    names = [(phrase, kind.name) for kind in KINDS.values() for phrase in (kind.name, *kind.synonyms.split(","))]
    return [(frozenset(words_of(phrase)), kind) for phrase, kind in names if phrase]


def kind_of(name: str, tags: Iterable[str] = ()) -> str | None:
    """The kind whose name or synonym is the whole name, or else is a tag, or else has the most words in either."""
    words = words_of(name)
    tagged = [frozenset(words_of(tag)) for tag in tags]
    known = frozenset(words).union(*tagged)

    def strength(entry: tuple[frozenset[str], str]) -> tuple[bool, int, bool, int]:
        phrase = entry[0]
        # In English the last noun names the thing: a "sofa table" is a table.
        last = max((at for at, word in enumerate(words) if word in phrase), default=-1)
        return phrase == set(words), len(phrase), phrase in tagged, last

    best = max((entry for entry in _phrases() if entry[0] <= known), key=strength, default=None)
    return best[1] if best and not UNSUITED.intersection(words) - best[0] else None


def name_distance(name: str, model: Model) -> float:
    """Low for a name that says what the model's own name says, and no more."""
    words, own = set(words_of(name)), set(words_of(model.name))
    usual = set(words_of(f"{model.kind.name} {model.kind.synonyms}"))
    return 0.1 * len(words - own - usual) - 0.3 * len(words & own - usual) - 0.3 * (words == own)

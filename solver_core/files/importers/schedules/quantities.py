"""Areas and lengths as people write them: "12,5 m²", "130 sq ft", "10-12", "3 x 4", 12' 6"."""

import re
import unicodedata
from collections.abc import Iterable

from solver_core.errors import InputError
from solver_core.files.importers.options import METRES_PER_UNIT

NO_MAXIMUM_M2 = 1e6
BLANKS = ("", "-", "--", "?", "n/a", "na", "tbd", "tbc", "any", "auto")

_PLAIN_MARKS = str.maketrans("\u2010\u2011\u2013\u2014\u2212\u2019\u2032\u201d\u2033", "-----''\"\"")
_NUMBER = r"\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*(?:e[+-]?\d{1,2})?|[.,]\d+"
_AMOUNT = re.compile(rf"({_NUMBER})\.?\s*(\D*2?\.?)")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FEET_AND_INCHES = re.compile(r"(\d+)\s*(?:'|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:\"|''|in)?")
_ROUGHLY = re.compile(r"^(?:~|≈|approx\.?|about|ca?\.|circa|ca)\s*")
_AT_LEAST = re.compile(r"^(?:>=?|≥|min\.?|at least)\s*(.+)|(.+?)\s*\+$")
_AT_MOST = re.compile(r"^(?:<=?|≤|max\.?|at most|up to)\s*(.+)")
_RANGE = re.compile(r"\s*(?:(?<![\d]e)-|\.\.\.?|\bto\b|\bbis\b)\s*")
_TIMES = re.compile(r"\s*(?:[x×*]|\bby\b)\s*")
_UNIT_WORDS = {
    "m": r"m|м|qm|mq|met(?:re|er)s?",
    "cm": r"cm",
    "mm": r"mm",
    "ft": r"ft|f|sf|feet|foot|'",
    "in": r"in|inch(?:es)?|\"",
}
_UNITS = {
    name: re.compile(rf"(?:sq(?:uare)?|кв)?\.?\s*(?:{words})\.?\s*(?:\^?2|sq(?:uared)?)?\.?")
    for name, words in _UNIT_WORDS.items()
}


def normal(text: str) -> str:
    """Return the text in lower case with plain spaces, dashes and quotes, and with "²" as "2" only after a letter."""
    text = text.translate(_PLAIN_MARKS)
    return " ".join(unicodedata.normalize("NFKC", re.sub(r"(?<=\d)([²³])", r"^\1", text)).casefold().split())


def unit_named(text: str) -> float | None:
    """Return the metres in a unit of length, or in the side of a unit of area."""
    return next((METRES_PER_UNIT[name] for name, form in _UNITS.items() if form.fullmatch(text.strip())), None)


def decimal_mark(texts: Iterable[str]) -> str | None:
    """Return the one mark that the numbers use, where they show it."""
    numbers = [number for text in texts for number in re.findall(r"\d+(?:[.,]\d+)+", text)]
    marks = {mark for number in numbers if not _AMBIGUOUS.fullmatch(number) and (mark := _own_mark(number))}
    return marks.pop() if len(marks) == 1 else None


def number_in(text: str, decimal: str | None) -> float:
    digits = re.sub(r"[ ']", "", text)
    if _AMBIGUOUS.fullmatch(digits) and digits == text:
        if decimal is None:
            small, large = digits.replace(",", "."), re.sub("[.,]", "", digits)
            raise InputError(f'may mean {float(small):g} or {large}. Give --decimal "." or --decimal ","')
        mark = decimal
    else:
        mark = _own_mark(digits) or "."
    whole, _, fraction = digits.partition(mark)
    if not re.fullmatch(r"\d*(?:e[+-]?\d+)?|\d{1,3}(?:[.,]\d{3})+", whole) or re.search("[.,]", fraction):
        raise InputError("is not a number. A spreadsheet may have turned it into a date")
    return float(re.sub("[.,]", "", whole) + (f".{fraction}" if fraction else ""))


def _own_mark(digits: str) -> str | None:
    marks = re.findall("[.,]", digits)
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return marks[-1] if marks else None


def _amounts(texts: list[str], unit: float, decimal: str | None, power: int) -> list[float]:
    """Return the amounts in metres to that power. A unit after the last number holds for all of them."""
    found = []
    for text in reversed(texts):
        if power == 1 and (imperial := _FEET_AND_INCHES.fullmatch(text)):
            found.append(int(imperial[1]) * METRES_PER_UNIT["ft"] + float(imperial[2]) * METRES_PER_UNIT["in"])
            continue
        amount = _AMOUNT.fullmatch(text)
        if not amount or (amount[2] and not unit_named(amount[2])):
            raise InputError(
                'is not an area. Write it as 12, "12 m²", "130 sq ft", "10-12" or "3 x 4"'
                if power == 2
                else 'is not a length. Write it as 3.5, "3.5 m" or "11 ft"'
            )
        unit = unit_named(amount[2]) or unit
        found.append(number_in(amount[1], decimal) * unit**power)
    return found[::-1]


def length_in(text: str, unit: float, decimal: str | None) -> float:
    return _amounts([normal(text)], unit, decimal, 1)[0]


def wish_in(text: str, unit: float, decimal: str | None) -> dict[str, float | list[float]]:
    """Return the "area" or the "size" of a room's brief."""
    text = _ROUGHLY.sub("", normal(text))
    if least := _AT_LEAST.fullmatch(text):
        return {"area": [*_amounts([least[1] or least[2]], unit, decimal, 2), NO_MAXIMUM_M2]}
    if most := _AT_MOST.fullmatch(text):
        return {"area": [0, *_amounts([most[1]], unit, decimal, 2)]}
    if len(sides := _TIMES.split(text)) == 2:
        return {"size": _amounts(sides, unit, decimal, 1)}
    if len(ends := _RANGE.split(text)) == 2:
        return {"area": _amounts(ends, unit, decimal, 2)}
    return {"area": _amounts([text], unit, decimal, 2)[0]}

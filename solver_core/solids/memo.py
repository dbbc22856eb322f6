"""What the last build of a building worked out, so that an edit pays only for what it has changed."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar, cast

T = TypeVar("T")


@dataclass(frozen=True)
class _Entry:
    value: object
    pieces: dict[Hashable, "_Entry"]
    """These were asked for while the value was made, and are held as long as it is."""


class Memo:
    """It holds what was asked for in this build and the last, so it does not grow from edit to edit."""

    def __init__(self) -> None:
        self._now: dict[Hashable, _Entry] = {}
        self._last: dict[Hashable, _Entry] = {}
        self._making: list[dict[Hashable, _Entry]] = [{}]

    def start_build(self) -> None:
        self._now, self._last, self._making = {}, self._now, [{}]

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        """The key must hold everything that `make` reads."""
        if (entry := self._now.get(key) or self._last.get(key)) is None:
            self._making.append({})
            entry = _Entry(make(), self._making.pop())
        self._now.update(entry.pieces)
        self._now[key] = self._making[-1][key] = entry
        return cast(T, entry.value)

    def call(self, function: Callable[..., T], *arguments: Hashable) -> T:
        """The result of a function that reads nothing but its arguments."""
        return self.get((function, *arguments), partial(function, *arguments))

    def exchange(self, key: Hashable, value: T) -> T | None:
        """Hold a value, and return the one that the last build held under this key."""
        self._now[key] = _Entry(value, {})
        return cast(T, entry.value) if (entry := self._last.get(key)) else None

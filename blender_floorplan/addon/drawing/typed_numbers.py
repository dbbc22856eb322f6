"""A length or an angle that is typed in the middle of a gesture."""

import math
from dataclasses import dataclass
from typing import Any

from .viewport import typed_length

STARTS_A_NUMBER = "0123456789.,-"
LENGTH_CHARACTERS = STARTS_A_NUMBER + "'\" /cfikmnt"


@dataclass
class TypedNumber:
    text: str = ""

    def takes(self, event: Any) -> bool:
        """Whether a key that was pressed belongs to the number, which it is then added to."""
        if event.value != "PRESS":
            return False
        if self.text and event.type == "BACK_SPACE":
            self.text = self.text[:-1]
            return True
        if event.unicode and event.unicode in (LENGTH_CHARACTERS if self.text else STARTS_A_NUMBER) and not event.ctrl:
            self.text += event.unicode
            return True
        return False

    def length(self, scene: Any) -> float | None:
        """In metres, and negative after a minus. None unless the text is a length."""
        metres = typed_length(scene, self.text.removeprefix("-"))
        return -metres if metres and self.text.startswith("-") else metres

    def angle(self) -> float | None:
        try:
            return math.remainder(float(self.text.replace(",", ".")), 360)
        except ValueError:
            return None

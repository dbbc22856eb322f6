"""The room types that the shipped network was trained on, and that the index of a library counts.

The list is frozen: the network's input size and the meaning of each weight follow from it, so it does not grow with
the table of room types.
"""

from solver_core.model.vocabulary.room_types import room_type

# fmt: off
WORDS = (
    "living", "dining", "kitchen", "bedroom", "study", "bathroom", "toilet", "laundry", "wardrobe", "storage", "garage",
    "lobby", "office", "open_office", "meeting", "shop", "shelf", "hall", "corridor", "landing", "aisle", "stairs",
    "lift",
)
# fmt: on

_NUMBERS = {word: number for number, word in enumerate(WORDS)}


def word_of(name: str) -> int:
    """The number of the word for a room type: its own, that of the type it is like, or the nearest by its needs."""
    kind = room_type(name)
    nearest = "corridor" if kind.circulation else "study" if kind.daylight else "storage"
    return next(_NUMBERS[word] for word in (name, kind.like, nearest) if word in _NUMBERS)

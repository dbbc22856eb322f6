"""The surfaces of the furniture, in the terms of a Principled material that glTF can carry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finish:
    colour: str
    """In sRGB."""
    roughness: float = 0.6
    metallic: float = 0.0
    alpha: float = 1.0
    glow: float = 0.0
    """Strength of the light that it gives off in its own colour."""

    @property
    def linear(self) -> tuple[float, ...]:
        """The colour as linear red, green and blue."""
        channels = [int(self.colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        return tuple(value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4 for value in channels)


FINISHES: dict[str, Finish] = {
    "oak": Finish("#c49a6a", 0.5),
    "walnut": Finish("#6f4b32", 0.45),
    "white": Finish("#ecebe6", 0.4),
    "sage": Finish("#8da391", 0.45),
    "grey": Finish("#8e9297", 0.5),
    "black": Finish("#26272a", 0.45),
    "stone": Finish("#4c4e52", 0.3),
    "ceramic": Finish("#f6f7f7", 0.12),
    "steel": Finish("#c9ccd0", 0.35, metallic=1.0),
    "mirror": Finish("#e6eef0", 0.03, metallic=1.0),
    "glass": Finish("#c5e0e6", 0.05, alpha=0.25),
    "screen": Finish("#10151d", 0.12),
    "shade": Finish("#f7e9c9", 0.9, glow=0.4),
    "linen": Finish("#f0ece2", 0.95),
    "sand": Finish("#cdbda2", 0.95),
    "blue": Finish("#4d6a86", 0.9),
    "mustard": Finish("#d3a23f", 0.9),
    "rust": Finish("#b35c3e", 0.85),
    "leaf": Finish("#477a3d", 0.55),
    "lacquer": Finish("#9c2a2a", 0.2),
}

ASSORTED = ("rust", "linen", "blue", "mustard", "sage", "walnut", "sand")
"""For books, clothes and goods."""

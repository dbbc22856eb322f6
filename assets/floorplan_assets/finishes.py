"""The surfaces of the furniture, in the terms of a Principled material that glTF can carry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finish:
    colour: str
    """In sRGB."""
    roughness: float = 0.6
    metallic: float = 0.0
    opacity: float = 1.0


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
    "glass": Finish("#c5e0e6", 0.05, opacity=0.25),
    "screen": Finish("#10151d", 0.12),
    "shade": Finish("#f7e9c9", 0.9),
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

"""The everyday names of rooms. Adding one here touches no algorithm."""

import re
import unicodedata

from solver_core.model.room_types import ROOM_TYPES

EVERYDAY_NAMES = {
    "living": "lounge, sitting, family, great room, reception, parlour, parlor, drawing room, tv, media, snug, play, "
    "playroom, game, sunroom, conservatory, gallery, galerie, loft, mezzanine, wohnen, wohnzimmer, wohnraum, salon, "
    "sejour, sala, soggiorno, woonkamer, olohuone, vardagsrum, гостиная",
    "dining": "diner, breakfast, dinette, essen, esszimmer, salle a manger, comedor, pranzo, eetkamer, столовая",
    "kitchen": "kitchenette, galley, kuche, kueche, kochen, cuisine, cocina, cucina, keuken, keittio, kok, kuchnia, "
    "кухня",
    "bedroom": "bed, br, bdrm, master, guest, nursery, child, children, kid, spare room, schlafzimmer, schlafen, kind, "
    "kinderzimmer, gast, gastezimmer, eltern, chambre, dormitorio, habitacion, camera, slaapkamer, makuuhuone, "
    "sovrum, sypialnia, спальня, детская",
    "study": "home office, den, library, studio, hobby, gym, workshop, buro, buero, arbeitszimmer, arbeiten, bureau, "
    "despacho, кабинет",
    "bathroom": "bath, shower, ensuite, en suite, wet room, washroom, sauna, bad, badezimmer, dusche, duschbad, "
    "salle de bain, salle d eau, sdb, bano, bagno, badkamer, kylpyhuone, badrum, łazienka, ванная",
    "toilet": "wc, w c, lavatory, loo, restroom, powder, half bath, cloakroom, water closet, toilette, aseo, туалет, "
    "санузел",
    "laundry": "utility, scullery, hwr, hauswirtschaft, hauswirtschaftsraum, waschkuche, buanderie, lavadero",
    "wardrobe": "closet, walk in, wic, dressing, ankleide, garderobe, vestidor, гардеробная",
    "storage": "store, storeroom, pantry, larder, cupboard, box room, boxroom, linen, cellar, plant, boiler, "
    "mechanical, technical, server, archive, abstellraum, abstell, speisekammer, keller, technik, cellier, trastero, "
    "berging, кладовая",
    "garage": "carport, garaje, гараж",
    "lobby": "waiting, reception desk",
    "open_office": "open office, open plan office",
    "meeting": "conference, boardroom",
    "shop": "retail",
    "hall": "entrance, entry, entryway, foyer, vestibule, mudroom, mud room, diele, windfang, eingang, entree, "
    "recibidor, ingresso, hal, eteinen, прихожая",
    "corridor": "hallway, passage, circulation, flur, gang, couloir, degagement, pasillo, corridoio, коридор",
    "landing": "palier, overloop",
    "stairs": "stair, staircase, stairway, stairwell, treppe, treppenhaus, escalier, escalera, лестница",
    "lift": "elevator, aufzug, ascenseur, ascensor, лифт",
}
NOT_ROOMS = {
    "duct": "shaft, riser, chase, schacht, gaine",
    "void": "open to below, luftraum, vide",
    "balcony": "balkon, balcon, loggia, балкон",
    "terrace": "patio, deck, porch, veranda, verandah, terrasse, terraza",
    "garden": "yard, garten, jardin",
    "roof": "dach, toiture",
}
QUALIFIERS = {"master", "guest", "family", "child", "children", "kid", "entrance", "entry", "gast", "kind", "eltern"}
"""These name a room only when nothing else in the name does, as against "guest toilet"."""
OPEN_PLAN = ("living", "kitchen", "dining")
"""A room named as several of these has the type of the first."""
SHORTEST_ENDING = 5
"""A word of this many letters is still recognised at the end of a compound, as in "Elternschlafzimmer"."""


def plain_words(text: str) -> list[str]:
    """Return the text in lower case and without accents, digits and punctuation."""
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return re.findall(r"[^\W\d_]+", letters.casefold())


_KINDS = {
    tuple(plain_words(name)): kind
    for kind in [*ROOM_TYPES, *NOT_ROOMS]
    for name in [kind, *(EVERYDAY_NAMES | NOT_ROOMS).get(kind, kind).split(",")]
}
_LONGEST = max(map(len, _KINDS))
_WORDS = {word for name in _KINDS for word in name}
_ENDINGS = sorted((name[0] for name in _KINDS if len(name) == 1 and len(name[0]) >= SHORTEST_ENDING), key=len)[::-1]


def kind_named(text: str) -> str | None:
    """Return the room type, or the key of NOT_ROOMS, that a name stands for."""
    words = [_stem(word) for word in plain_words(text)]
    strong: list[str] = []
    weak: list[str] = []
    at = 0
    while at < len(words):
        name = next((run for size in range(_LONGEST, 0, -1) if (run := tuple(words[at : at + size])) in _KINDS), None)
        if name:
            (weak if len(name) == 1 and name[0] in QUALIFIERS else strong).append(_KINDS[name])
        at += len(name or " ")
    if not (kinds := strong or weak):
        return None
    if set(kinds) <= set(OPEN_PLAN):
        return min(kinds, key=OPEN_PLAN.index)
    for kind in "lift", "bathroom":
        if kind in kinds and set(kinds) <= {kind, "duct", "toilet"}:
            return kind
    # "Bedroom with ensuite" is named by its first word, and "bedroom closet" by its last.
    return kinds[0] if re.search(r"[(+&/,]|\b(with|and|mit|avec|con)\b", text.casefold()) else kinds[-1]


def type_named(text: str) -> str | None:
    return kind if (kind := kind_named(text)) in ROOM_TYPES else None


def _stem(word: str) -> str:
    for form in word, word.removesuffix("s"), word.removesuffix("room"):
        if form in _WORDS:
            return form
    return next((ending for ending in _ENDINGS if word.endswith(ending) and len(word) > len(ending) + 2), word)

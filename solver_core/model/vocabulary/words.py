"""The everyday names of rooms, for briefs, schedules, IFC and the sidebar. Adding one touches no algorithm."""

import re
import unicodedata

from solver_core.model.vocabulary.room_types import ROOM_TYPES

EVERYDAY_NAMES = {
    "living": "lounge, sitting, family, great room, common room, parlour, parlor, drawing room, tv, snug, day room, "
    "gallery, galerie, loft, mezzanine, wohnen, wohnzimmer, wohnraum, salon, sejour, sala, soggiorno, "
    "woonkamer, olohuone, vardagsrum, гостиная",
    "dining": "diner, breakfast, dinette, essen, esszimmer, salle a manger, comedor, pranzo, eetkamer, столовая",
    "kitchen": "galley, kuche, kueche, kochen, cuisine, cocina, cucina, keuken, keittio, kok, kuchnia, кухня",
    "bedroom": "bed, br, bdrm, master, guest, child, children, kid, spare room, schlafzimmer, schlafen, kind, "
    "kinderzimmer, gast, gastezimmer, eltern, chambre, dormitorio, habitacion, camera, slaapkamer, makuuhuone, "
    "sovrum, sypialnia, спальня, детская",
    "study": "home office, den, studio, hobby, buro, buero, arbeitszimmer, arbeiten, bureau, despacho, кабинет",
    "bathroom": "bath, shower, ensuite, en suite, wet room, washroom, bad, badezimmer, dusche, duschbad, "
    "salle de bain, salle d eau, sdb, bano, bagno, badkamer, kylpyhuone, badrum, łazienka, ванная",
    "toilet": "wc, w c, lavatory, loo, restroom, powder, half bath, privy, gents, ladies, water closet, "
    "toilette, aseo, туалет, "
    "санузел",
    "laundry": "utility, scullery, hwr, hauswirtschaft, hauswirtschaftsraum, waschkuche, buanderie, lavadero",
    "wardrobe": "closet, walk in, wic, dressing, ankleide, garderobe, vestidor, гардеробная",
    "storage": "store, storeroom, cupboard, box room, boxroom, linen, cleaner, janitor, shed, abstellraum, abstell, "
    "cellier, trastero, berging, кладовая",
    "garage": "carport, garaje, гараж",
    "lobby": "lobby hall, concourse, atrium",
    "open_office": "open office, open plan office",
    "meeting": "conference, boardroom, seminar, interview, briefing",
    "office": "manager, head, principal, admin, administration",
    "shop": "retail, kiosk, sales floor",
    "hall": "entrance, entry, entryway, foyer, vestibule, diele, windfang, eingang, entree, "
    "recibidor, ingresso, hal, eteinen, прихожая",
    "corridor": "hallway, passage, circulation, flur, gang, couloir, degagement, pasillo, corridoio, коридор",
    "landing": "palier, overloop",
    "stairs": "stair, staircase, stairway, stairwell, treppe, treppenhaus, escalier, escalera, лестница",
    "lift": "elevator, aufzug, ascenseur, ascensor, лифт",
    "pantry": "larder, dry store, speisekammer, garde manger, despensa",
    "cellar": "wine cellar, wine store, keller, cave, sotano, подвал",
    "plant_room": "plant, boiler, furnace, mechanical, technical, technik, heizung, chaufferie, котельная",
    "mudroom": "mud room, boot room",
    "nursery": "baby",
    "dormitory": "dorm, bunk room, bunkroom, schlafsaal, dortoir",
    "playroom": "play, creche, spielzimmer",
    "games_room": "game, billiard, snooker, pool room, rec room, recreation",
    "cinema": "media, home theatre, home theater, screening, kino",
    "gym": "fitness, exercise, weights, gymnasium",
    "sauna": "steam room, баня",
    "library": "reading, bibliothek, bibliotheque, biblioteca, библиотека",
    "conservatory": "sunroom, sun room, garden room, orangery, wintergarten",
    "classroom": "class, schoolroom, teaching, klassenzimmer, klassenraum, salle de classe, класс",
    "laboratory": "lab, science, labor, laboratoire",
    "art_room": "art, art studio, atelier",
    "music_room": "music, rehearsal, musikzimmer",
    "sports_hall": "sports, turnhalle, sporthalle, gymnase",
    "auditorium": "assembly, assembly hall, lecture, lecture hall, theatre, theater, main hall, aula, horsaal",
    "staff_room": "staff, break room, teachers, crew room, lehrerzimmer, pausenraum",
    "changing_room": "changing, locker, umkleide, vestiaire",
    "cloakroom": "coat",
    "canteen": "cafeteria, refectory, dining hall, mess, mensa, kantine, cantine",
    "waiting_room": "waiting, wartezimmer, salle d attente",
    "reception": "reception desk, front desk, empfang, accueil",
    "consulting_room": "consulting, consultation, exam, examination, doctor, surgery, sprechzimmer",
    "treatment_room": "treatment, procedure, operating, operating theatre, dentist, therapy, behandlung",
    "ward": "patient room, recovery, sick bay, infirmary",
    "pharmacy": "dispensary, chemist, apotheke",
    "restaurant": "bistro, brasserie, gastraum",
    "cafe": "coffee shop, tea room, tearoom",
    "bar": "pub, taproom, tap room, saloon",
    "commercial_kitchen": "catering kitchen, restaurant kitchen, school kitchen, prep",
    "cold_store": "cold room, freezer, kuhlraum",
    "kitchenette": "tea kitchen, tea point, teekuche",
    "workshop": "work shop, machine shop, forge, smithy, werkstatt, taller, мастерская",
    "warehouse": "storage hall, depot, lagerhalle, entrepot, склад",
    "loading_bay": "loading, dock, goods in, dispatch",
    "stockroom": "stock, back room, lager",
    "archive": "records, filing, evidence, archiv",
    "server_room": "server, comms, data centre, data center",
    "grocery": "grocer, greengrocer, deli, convenience store",
    "bakery": "baker, patisserie, backerei, boulangerie",
    "bookshop": "book shop, bookstore, book store",
    "clothes_shop": "boutique, clothing store, fashion",
    "showroom": "show room",
    "stable": "barn, stall",
    "exhibition": "exhibition hall, art gallery, museum, ausstellung",
    "chapel": "nave, sanctuary, prayer, worship, kapelle",
    "cell": "holding cell, lockup, zelle",
}
IN_HOMES = {"reception": "living", "cloakroom": "toilet", "kitchenette": "kitchen"}
"""In a home, a name that would tell the first type tells the second."""
NOT_ROOMS = {
    "duct": "shaft, riser, chase, schacht, gaine",
    "void": "open to below, luftraum, vide",
    "balcony": "balkon, balcon, loggia, балкон",
    "terrace": "patio, deck, porch, veranda, verandah, terrasse, terraza",
    "garden": "yard, garten, jardin",
    "roof": "dach, toiture",
}
QUALIFIERS = {"master", "guest", "family", "child", "children", "kid", "entrance", "entry", "gast", "kind", "eltern"}
QUALIFIERS |= {"staff", "head", "baby", "coat"}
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


def kind_named(text: str, *, in_home: bool = True) -> str | None:
    """Return the room type, or the key of NOT_ROOMS, that a name stands for."""
    kind = _kind_among(text)
    return IN_HOMES.get(kind or "", kind) if in_home else kind


def type_meant(word: str) -> str | None:
    """Return the built-in type of which this is the name or an everyday name, with no other word beside it."""
    words = tuple(plain_words(word))
    kind = _KINDS.get(words) or _KINDS.get(words[:-1] if words[-1:] == ("room",) else tuple(map(_singular, words)))
    return kind if kind in ROOM_TYPES else None


def names_of(kind: str) -> list[str]:
    """Return the everyday names of a built-in type."""
    return [name.strip() for name in EVERYDAY_NAMES.get(kind, "").split(",") if name]


def _singular(word: str) -> str:
    return word if word in _WORDS else word.removesuffix("s")


def _kind_among(text: str) -> str | None:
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


def type_named(text: str, *, in_home: bool = True) -> str | None:
    return kind if (kind := kind_named(text, in_home=in_home)) in ROOM_TYPES else None


def _stem(word: str) -> str:
    for form in word, word.removesuffix("s"), word.removesuffix("room"):
        if form in _WORDS:
            return form
    return next((ending for ending in _ENDINGS if word.endswith(ending) and len(word) > len(ending) + 2), word)

"""Every built-in piece: its size, how it is used, the words it goes by and the function that models it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from floorplan_assets.mesh import Mesh
from floorplan_assets.models import bathroom, decor, equipment, kitchen, public, seating, storage, tables, trade

Size = tuple[float, float, float]
"""Width, depth and height in metres."""
Side = Literal["front", "back", "left", "right"]
"""As seen by someone who faces the piece's front."""
Mount = Literal["floor", "flat", "wall", "top"]


@dataclass(frozen=True)
class Kind:
    """What all the models of one kind of furniture have in common."""

    name: str
    catalog: str
    """Its folder in the Asset Browser."""
    synonyms: str = ""
    """Other names that libraries use for it, between commas. The order of the words in one does not matter."""
    used_from: tuple[Side, ...] = ("front",)
    """A person must be able to reach one of these sides."""
    clearance: float = 0.0
    """Metres kept free of other furniture before its front."""
    mount: Mount = "floor"
    """Whether it stands on the floor, lies flat under other pieces, hangs on a wall or stands on another piece."""
    elevation: float = 0.0
    """Usual height of its underside in metres."""
    fitted: bool = False
    """Whether it is stretched to fill its place exactly."""


@dataclass(frozen=True)
class Model:
    name: str
    kind: Kind
    size: Size
    modeller: Callable[[Mesh, float, float, float, str], None]
    finish: str

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").capitalize()

    def mesh(self) -> Mesh:
        mesh = Mesh()
        self.modeller(mesh, *self.size, self.finish)
        return mesh


_ANY: tuple[Side, ...] = ("front", "back", "left", "right")
_BEDROOM, _LIVING, _DINING = "Home/Bedroom", "Home/Living room", "Home/Dining room"
_KITCHEN, _BATHROOM, _UTILITY = "Home/Kitchen", "Home/Bathroom", "Home/Hall and utility"
_LEISURE, _SCHOOL, _HALLS, _CATERING, _WORKS = "Leisure", "School", "Halls", "Catering", "Works and stores"

_KINDS = (
    Kind("bed", _BEDROOM, "", ("left", "right")),
    Kind("nightstand", _BEDROOM, "night stand, bedside, bedside table, night table, bed cabinet, bed cabinet table"),
    Kind("wardrobe", _BEDROOM, "closet, armoire", clearance=0.65),
    Kind("dresser", _BEDROOM, "chest drawers, commode", clearance=0.65),
    Kind("sofa", _LIVING, "couch, settee, loveseat", clearance=0.35),
    Kind("armchair", _LIVING, "arm chair, lounge chair, easy chair", clearance=0.35),
    Kind("coffee_table", _LIVING, "", _ANY),
    Kind("side_table", _LIVING, "end table", ()),
    Kind("tv_stand", _LIVING, "tv cabinet, tv unit, television cabinet, television stand", clearance=0.5),
    Kind("tv", _LIVING, "television", (), mount="top", elevation=0.5),
    Kind("bookcase", _LIVING, "bookshelf, book shelf, book case", clearance=0.6),
    Kind("sideboard", _DINING, "buffet, credenza", clearance=0.65),
    Kind("table", _DINING, "dining table, conference table", ()),
    Kind("chair", _DINING, "dining chair", _ANY),
    Kind("stool", _DINING, "barstool, bar stool", _ANY),
    Kind("counter", _KITCHEN, "kitchen cabinet, base cabinet, worktop", (), fitted=True),
    Kind("sink", _KITCHEN, "kitchen sink", clearance=0.75, fitted=True),
    Kind("stove", _KITCHEN, "cooker, oven, kitchen range", clearance=0.75, fitted=True),
    Kind("fridge", _KITCHEN, "refrigerator", clearance=0.75),
    Kind("dishwasher", _KITCHEN, "dish washer", clearance=0.75, fitted=True),
    Kind("island", _KITCHEN, "", clearance=0.9),
    Kind(
        "wall_cabinet", _KITCHEN, "upper cabinet, kitchen cabinet upper", (), mount="wall", elevation=1.45, fitted=True
    ),
    Kind("hood", _KITCHEN, "extractor, cooker hood", (), mount="wall", elevation=1.55),
    Kind("microwave", _KITCHEN, "microwave oven", (), mount="top", elevation=0.9),
    Kind("kettle", _KITCHEN, "", (), mount="top", elevation=0.9),
    Kind("toilet", _BATHROOM, "wc, lavatory", clearance=0.53),
    Kind("basin", _BATHROOM, "washbasin, bathroom sink, vanity", clearance=0.55),
    Kind("bathtub", _BATHROOM, "bath, tub"),
    Kind("shower", _BATHROOM),
    Kind("mirror", _BATHROOM, "", (), mount="wall", elevation=1.15),
    Kind("towel_rail", _BATHROOM, "towel", (), mount="wall", elevation=0.7),
    Kind("mat", _BATHROOM, "doormat, bath mat, rug doormat", (), mount="flat", fitted=True),
    Kind("washer", _UTILITY, "washing machine", clearance=0.65),
    Kind("dryer", _UTILITY, "", clearance=0.65),
    Kind("basket", _UTILITY, "hamper", ()),
    Kind("rack", _UTILITY, "shelving, storage shelf", clearance=0.55),
    Kind("coat_stand", _UTILITY, "coat rack", _ANY),
    Kind("shoe_cabinet", _UTILITY, "shoe rack", clearance=0.75),
    Kind("bench", _UTILITY, clearance=0.55),
    Kind("workbench", _UTILITY, "work bench", clearance=0.7),
    Kind("car", _UTILITY, "", ("left", "right")),
    Kind("desk", "Office", "", ()),
    Kind("office_chair", "Office", "desk chair, swivel chair", _ANY),
    Kind("computer", "Office", "monitor, computer screen", (), mount="top", elevation=0.75),
    Kind("laptop", "Office", "", (), mount="top", elevation=0.75),
    Kind("filing_cabinet", "Office", "file cabinet", clearance=0.7),
    Kind("printer", "Office", "copier", clearance=0.7),
    Kind("water_cooler", "Office", "water dispenser", clearance=0.6),
    Kind("whiteboard", "Office", "white board", (), mount="wall", elevation=0.95),
    Kind("reception_desk", "Office", "reception", clearance=0.9),
    Kind("shop_shelf", "Shop", "store shelf, retail shelf", clearance=0.9),
    Kind("gondola", "Shop", clearance=0.9),
    Kind("chiller", "Shop", "drinks fridge, display fridge", clearance=0.9),
    Kind("checkout", "Shop", "till, cash register, cash desk", clearance=0.9),
    Kind("display_table", "Shop", "", _ANY),
    Kind("clothes_rail", "Shop", "clothes rack, garment rack", ("front", "back"), clearance=0.55),
    Kind("bunk_bed", _BEDROOM, "bunk", ("left", "right")),
    Kind("cot", _BEDROOM, "crib, baby bed", clearance=0.45),
    Kind("toy_box", _BEDROOM, "toy chest"),
    Kind("pool_table", _LEISURE, "billiard table, snooker table", _ANY),
    Kind("piano", _LEISURE, "upright piano", clearance=0.9),
    Kind("treadmill", _LEISURE, "running machine", clearance=0.6),
    Kind("weight_bench", _LEISURE, "bench press", clearance=0.5),
    Kind("wall_bars", _LEISURE, "", clearance=1.0),
    Kind("goal", _LEISURE, "football goal, handball goal", clearance=1.5),
    Kind("sauna_bench", _LEISURE, ""),
    Kind("school_desk", _SCHOOL, "pupil desk, student desk", ()),
    Kind("blackboard", _SCHOOL, "chalkboard", (), mount="wall", elevation=0.9),
    Kind("lab_bench", _SCHOOL, "laboratory bench", clearance=0.7),
    Kind("locker", _SCHOOL, "", clearance=0.7),
    Kind("easel", _SCHOOL, "", clearance=0.7),
    Kind("seat_row", _HALLS, "waiting seats, cinema seats", clearance=0.6),
    Kind("pew", _HALLS, "church bench", clearance=0.6),
    Kind("podium", _HALLS, "lectern, pulpit", clearance=1.0),
    Kind("projection_screen", _HALLS, "projector screen", (), mount="wall", elevation=0.8),
    Kind("display_case", _HALLS, "vitrine, showcase", _ANY),
    Kind("examination_couch", "Clinic", "examination table, exam table", clearance=0.7),
    Kind("hospital_bed", "Clinic", "", ("left", "right")),
    Kind("bar_counter", _CATERING, "pub counter", clearance=0.9),
    Kind("steel_table", _CATERING, "prep table", ("front", "back"), clearance=0.8),
    Kind("catering_range", _CATERING, "commercial stove", clearance=0.9),
    Kind("bottle_rack", _CATERING, "wine rack", clearance=0.6),
    Kind("barrel", _CATERING, "cask, keg", ()),
    Kind("display_counter", "Shop", "bakery counter, deli counter", clearance=0.9),
    Kind("produce_stand", "Shop", "fruit stand, vegetable stand", _ANY),
    Kind("mannequin", "Shop", "", ()),
    Kind("pallet", _WORKS, "", ()),
    Kind("pallet_rack", _WORKS, "warehouse rack", clearance=1.2),
    Kind("forklift", _WORKS, "fork lift", ("left", "right")),
    Kind("server_rack", _WORKS, "server", clearance=0.8),
    Kind("boiler", _WORKS, "water heater, hot water tank", clearance=0.5),
    Kind("horse_stall", _WORKS, "horse box"),
    Kind("rug", "Decoration", "carpet", (), mount="flat", fitted=True),
    Kind("floor_lamp", "Decoration", "standing lamp", ()),
    Kind("table_lamp", "Decoration", "desk lamp, bedside lamp", (), mount="top", elevation=0.5),
    Kind("plant", "Decoration", "potted plant", ()),
    Kind("small_plant", "Decoration", "succulent", (), mount="top", elevation=0.8),
    Kind("picture", "Decoration", "painting, poster", (), mount="wall", elevation=1.25),
    Kind("books", "Decoration", "", (), mount="top", elevation=0.42),
    Kind("fruit_bowl", "Decoration", "bowl", (), mount="top", elevation=0.75),
    Kind("vase", "Decoration", "flowers", (), mount="top", elevation=0.75),
)
KINDS: dict[str, Kind] = {kind.name: kind for kind in _KINDS}

_MODELS = (
    # model, kind, size, modeller, main finish
    ("double_bed", "bed", (1.7, 2.1, 1.0), seating.bed, "blue"),
    ("small_double_bed", "bed", (1.45, 2.05, 0.95), seating.bed, "sage"),
    ("single_bed", "bed", (0.98, 2.05, 0.85), seating.bed, "rust"),
    ("nightstand", "nightstand", (0.42, 0.38, 0.5), storage.drawers, "oak"),
    ("wide_wardrobe", "wardrobe", (2.0, 0.6, 2.1), storage.wardrobe, "white"),
    ("wardrobe", "wardrobe", (1.5, 0.6, 2.1), storage.wardrobe, "white"),
    ("narrow_wardrobe", "wardrobe", (0.95, 0.58, 2.0), storage.wardrobe, "oak"),
    ("dresser", "dresser", (1.1, 0.45, 0.85), storage.drawers, "oak"),
    ("sofa", "sofa", (2.15, 0.9, 0.84), seating.sofa, "blue"),
    ("small_sofa", "sofa", (1.55, 0.85, 0.84), seating.sofa, "grey"),
    ("armchair", "armchair", (0.8, 0.8, 0.84), seating.sofa, "mustard"),
    ("coffee_table", "coffee_table", (1.0, 0.55, 0.42), tables.coffee_table, "walnut"),
    ("side_table", "side_table", (0.42, 0.42, 0.5), tables.round_table, "walnut"),
    ("tv_stand", "tv_stand", (1.5, 0.4, 0.5), storage.sideboard, "walnut"),
    ("tv", "tv", (1.22, 0.22, 0.77), equipment.television, "black"),
    ("bookcase", "bookcase", (0.85, 0.32, 1.9), storage.bookcase, "oak"),
    ("sideboard", "sideboard", (1.6, 0.45, 0.8), storage.sideboard, "walnut"),
    ("dining_table", "table", (1.8, 0.9, 0.75), tables.table, "oak"),
    ("small_table", "table", (1.25, 0.8, 0.75), tables.table, "oak"),
    ("round_table", "table", (0.75, 0.75, 0.75), tables.round_table, "white"),
    ("meeting_table", "table", (2.2, 1.05, 0.75), tables.meeting_table, "oak"),
    ("conference_table", "table", (3.6, 1.2, 0.75), tables.meeting_table, "walnut"),
    ("chair", "chair", (0.44, 0.46, 0.84), seating.chair, "stone"),
    ("stool", "stool", (0.38, 0.38, 0.66), seating.stool, "oak"),
    ("counter", "counter", (0.6, 0.6, 0.9), kitchen.counter, "sage"),
    ("drawer_counter", "counter", (0.6, 0.6, 0.9), kitchen.drawer_counter, "sage"),
    ("plain_counter", "counter", (0.6, 0.6, 0.9), kitchen.plain_counter, "sage"),
    ("sink", "sink", (0.6, 0.6, 1.15), kitchen.sink, "sage"),
    ("stove", "stove", (0.6, 0.6, 0.91), kitchen.stove, "steel"),
    ("fridge", "fridge", (0.6, 0.6, 1.85), kitchen.fridge, "white"),
    ("dishwasher", "dishwasher", (0.6, 0.6, 0.9), kitchen.dishwasher, "sage"),
    ("island", "island", (1.6, 0.85, 0.9), kitchen.island, "sage"),
    ("wall_cabinet", "wall_cabinet", (0.6, 0.35, 0.7), kitchen.wall_cabinet, "white"),
    ("hood", "hood", (0.6, 0.48, 0.6), kitchen.hood, "steel"),
    ("microwave", "microwave", (0.46, 0.34, 0.27), kitchen.microwave, "white"),
    ("kettle", "kettle", (0.22, 0.16, 0.22), kitchen.kettle, "lacquer"),
    ("toilet", "toilet", (0.38, 0.65, 0.8), bathroom.toilet, "ceramic"),
    ("compact_toilet", "toilet", (0.36, 0.54, 0.78), bathroom.toilet, "ceramic"),
    ("short_toilet", "toilet", (0.35, 0.48, 0.78), bathroom.toilet, "ceramic"),
    ("toilet_cubicle", "toilet", (0.9, 1.4, 2.0), bathroom.cubicle, "blue"),
    ("vanity", "basin", (0.85, 0.48, 0.99), bathroom.vanity, "oak"),
    ("basin", "basin", (0.55, 0.43, 0.99), bathroom.basin, "ceramic"),
    ("hand_basin", "basin", (0.38, 0.27, 0.99), bathroom.basin, "ceramic"),
    ("bathtub", "bathtub", (1.7, 0.75, 0.68), bathroom.bathtub, "ceramic"),
    ("shower", "shower", (0.9, 0.9, 2.05), bathroom.shower, "ceramic"),
    ("small_shower", "shower", (0.75, 0.75, 2.05), bathroom.shower, "ceramic"),
    ("shower_tray", "shower", (0.75, 0.75, 1.18), bathroom.shower_tray, "ceramic"),
    ("mirror", "mirror", (0.5, 0.03, 0.7), bathroom.mirror, "oak"),
    ("towel_rail", "towel_rail", (0.6, 0.09, 0.6), bathroom.towel_rail, "blue"),
    ("mat", "mat", (0.7, 0.45, 0.01), decor.rug, "blue"),
    ("washer", "washer", (0.6, 0.6, 0.85), kitchen.washer, "steel"),
    ("dryer", "dryer", (0.6, 0.6, 0.85), kitchen.washer, "grey"),
    ("basket", "basket", (0.38, 0.38, 0.52), bathroom.basket, "sand"),
    ("rack", "rack", (0.9, 0.4, 1.85), storage.rack, "grey"),
    ("small_rack", "rack", (0.6, 0.3, 1.85), storage.rack, "grey"),
    ("coat_stand", "coat_stand", (0.4, 0.4, 1.75), storage.coat_stand, "walnut"),
    ("shoe_cabinet", "shoe_cabinet", (0.8, 0.3, 0.85), storage.drawers, "oak"),
    ("bench", "bench", (1.1, 0.38, 0.46), seating.bench, "sand"),
    ("workbench", "workbench", (1.5, 0.6, 0.9), tables.workbench, "oak"),
    ("car", "car", (1.78, 4.2, 1.48), equipment.car, "lacquer"),
    ("desk", "desk", (1.5, 0.75, 0.75), tables.desk, "oak"),
    ("small_desk", "desk", (1.1, 0.55, 0.75), tables.desk, "white"),
    ("office_chair", "office_chair", (0.58, 0.58, 1.02), seating.office_chair, "stone"),
    ("computer", "computer", (0.56, 0.42, 0.43), equipment.computer, "black"),
    ("laptop", "laptop", (0.33, 0.29, 0.22), equipment.laptop, "steel"),
    ("filing_cabinet", "filing_cabinet", (0.45, 0.55, 1.05), storage.filing_cabinet, "grey"),
    ("printer", "printer", (0.6, 0.6, 1.1), equipment.printer, "white"),
    ("water_cooler", "water_cooler", (0.32, 0.34, 1.35), equipment.water_cooler, "white"),
    ("whiteboard", "whiteboard", (1.6, 0.07, 1.0), equipment.whiteboard, "ceramic"),
    ("reception_desk", "reception_desk", (2.0, 0.75, 1.1), tables.reception_desk, "oak"),
    ("shop_shelf", "shop_shelf", (1.2, 0.45, 1.9), storage.shop_shelf, "white"),
    ("gondola", "gondola", (1.2, 0.85, 1.5), storage.gondola, "white"),
    ("chiller", "chiller", (1.2, 0.7, 2.0), storage.chiller, "white"),
    ("checkout", "checkout", (1.7, 0.7, 1.25), tables.checkout, "blue"),
    ("display_table", "display_table", (1.3, 0.8, 0.9), tables.display_table, "oak"),
    ("clothes_rail", "clothes_rail", (1.1, 0.5, 1.65), storage.clothes_rail, "black"),
    ("long_table", "table", (2.9, 1.0, 0.75), tables.table, "walnut"),
    ("bunk_bed", "bunk_bed", (0.98, 2.05, 1.65), public.bunk_bed, "blue"),
    ("cot", "cot", (1.25, 0.66, 0.9), public.cot, "white"),
    ("toy_box", "toy_box", (0.75, 0.42, 0.55), public.toy_box, "mustard"),
    ("pool_table", "pool_table", (2.15, 1.2, 0.83), public.pool_table, "leaf"),
    ("piano", "piano", (1.48, 0.6, 1.2), public.piano, "black"),
    ("treadmill", "treadmill", (0.8, 1.75, 1.3), public.treadmill, "grey"),
    ("weight_bench", "weight_bench", (1.3, 1.4, 1.15), public.weight_bench, "lacquer"),
    ("wall_bars", "wall_bars", (0.9, 0.16, 2.3), public.wall_bars, "oak"),
    ("goal", "goal", (3.1, 0.9, 2.05), public.goal, "white"),
    ("sauna_bench", "sauna_bench", (1.3, 0.85, 0.88), public.sauna_bench, "oak"),
    ("school_desk", "school_desk", (1.2, 0.5, 0.72), public.school_desk, "oak"),
    ("blackboard", "blackboard", (2.8, 0.09, 1.15), public.blackboard, "leaf"),
    ("lab_bench", "lab_bench", (1.8, 0.7, 1.15), public.lab_bench, "white"),
    ("lockers", "locker", (0.9, 0.48, 1.8), public.lockers, "blue"),
    ("easel", "easel", (0.65, 0.6, 1.65), public.easel, "oak"),
    ("seat_row", "seat_row", (1.65, 0.56, 0.85), public.seat_row, "blue"),
    ("cinema_seats", "seat_row", (1.15, 0.68, 0.98), public.seat_row, "lacquer"),
    ("pew", "pew", (2.0, 0.52, 0.9), public.pew, "walnut"),
    ("podium", "podium", (2.4, 1.4, 1.3), public.podium, "oak"),
    ("projection_screen", "projection_screen", (2.4, 0.06, 1.35), public.screen, "linen"),
    ("display_case", "display_case", (0.7, 0.7, 1.5), public.display_case, "white"),
    ("examination_couch", "examination_couch", (1.9, 0.65, 0.9), public.couch, "blue"),
    ("hospital_bed", "hospital_bed", (1.0, 2.15, 1.0), public.hospital_bed, "sage"),
    ("bar_counter", "bar_counter", (2.6, 0.65, 1.35), trade.bar_counter, "walnut"),
    ("steel_table", "steel_table", (1.4, 0.7, 0.9), trade.steel_table, "steel"),
    ("catering_range", "catering_range", (1.2, 0.8, 1.12), trade.catering_range, "steel"),
    ("bottle_rack", "bottle_rack", (0.9, 0.3, 1.9), trade.bottle_rack, "walnut"),
    ("barrel", "barrel", (0.62, 0.62, 0.9), trade.barrel, "oak"),
    ("display_counter", "display_counter", (1.8, 0.75, 1.2), trade.display_counter, "white"),
    ("produce_stand", "produce_stand", (1.3, 0.85, 0.9), trade.produce_stand, "oak"),
    ("mannequin", "mannequin", (0.45, 0.4, 1.7), trade.mannequin, "rust"),
    ("pallet", "pallet", (1.2, 0.8, 1.1), trade.pallet, "sand"),
    ("pallet_rack", "pallet_rack", (2.8, 1.05, 4.2), trade.pallet_rack, "blue"),
    ("forklift", "forklift", (1.1, 2.9, 2.05), trade.forklift, "mustard"),
    ("server_rack", "server_rack", (0.6, 0.9, 2.0), trade.server_rack, "black"),
    ("boiler", "boiler", (0.65, 0.65, 1.85), trade.boiler, "white"),
    ("horse_stall", "horse_stall", (1.7, 2.5, 1.4), trade.stall, "oak"),
    ("rug", "rug", (2.4, 1.7, 0.01), decor.rug, "sand"),
    ("small_rug", "rug", (1.6, 1.1, 0.01), decor.rug, "rust"),
    ("floor_lamp", "floor_lamp", (0.38, 0.38, 1.55), decor.lamp, "black"),
    ("table_lamp", "table_lamp", (0.24, 0.24, 0.4), decor.lamp, "ceramic"),
    ("plant", "plant", (0.55, 0.55, 1.15), decor.plant, "rust"),
    ("small_plant", "small_plant", (0.24, 0.24, 0.3), decor.plant, "white"),
    ("picture", "picture", (0.95, 0.03, 0.62), decor.picture, "blue"),
    ("small_picture", "picture", (0.5, 0.03, 0.65), decor.picture, "rust"),
    ("print", "picture", (0.85, 0.03, 0.5), decor.abstract_print, "sand"),
    ("books", "books", (0.26, 0.2, 0.08), decor.books, "blue"),
    ("fruit_bowl", "fruit_bowl", (0.28, 0.28, 0.12), decor.fruit_bowl, "ceramic"),
    ("vase", "vase", (0.2, 0.2, 0.36), decor.vase, "blue"),
)
MODELS: dict[str, Model] = {
    name: Model(name, KINDS[kind], size, modeller, finish) for name, kind, size, modeller, finish in _MODELS
}


def models_of(kind: str) -> list[Model]:
    return [model for model in MODELS.values() if model.kind.name == kind]

"""The parts of briefs and plans, their limits, and the means to read and validate them."""

from solver_core.model.blocks import Circulation, Unit
from solver_core.model.brief import MAX_STOREYS, ON_OUTLINE_M, StoreyBrief, storey_height
from solver_core.model.dimensions import HIGHEST_STOREY_M, Dimensions
from solver_core.model.elements import Piece, Room
from solver_core.model.limits import MIN_DOOR_M, MIN_WINDOW_M
from solver_core.model.opening_types import AssetPath, DoorType, WindowType
from solver_core.model.plan import Marker, Note, Storey, is_furnished
from solver_core.model.player import Player
from solver_core.model.reading import FilePath, json_from, load_json, parse, read_brief_or_plan, read_room_types
from solver_core.model.room_list import MAX_ROOMS, MAX_SPAN, Compass, RoomBrief, StairShape
from solver_core.model.rules import Rules, Weights
from solver_core.model.site import Site
from solver_core.model.values import MAX_CORNERS, Name, Number, Positive, Record, did_you_mean, indented, unused_name
from solver_core.model.vocabulary.building_kinds import USES
from solver_core.model.vocabulary.needs import Finishing
from solver_core.model.vocabulary.own_types import FurnitureRule, OwnType, Place, TypesFile, Vocabulary
from solver_core.model.vocabulary.room_types import GROUPS, ROOM_TYPES, room_type
from solver_core.model.vocabulary.words import names_of

__all__ = [
    "GROUPS",
    "HIGHEST_STOREY_M",
    "MAX_CORNERS",
    "MAX_ROOMS",
    "MAX_SPAN",
    "MAX_STOREYS",
    "MIN_DOOR_M",
    "MIN_WINDOW_M",
    "ON_OUTLINE_M",
    "ROOM_TYPES",
    "USES",
    "AssetPath",
    "Circulation",
    "Compass",
    "Dimensions",
    "DoorType",
    "FilePath",
    "Finishing",
    "FurnitureRule",
    "Marker",
    "Name",
    "Note",
    "Number",
    "OwnType",
    "Piece",
    "Place",
    "Player",
    "Positive",
    "Record",
    "Room",
    "RoomBrief",
    "Rules",
    "Site",
    "StairShape",
    "Storey",
    "StoreyBrief",
    "TypesFile",
    "Unit",
    "Vocabulary",
    "Weights",
    "WindowType",
    "did_you_mean",
    "indented",
    "is_furnished",
    "json_from",
    "load_json",
    "names_of",
    "parse",
    "read_brief_or_plan",
    "read_room_types",
    "room_type",
    "storey_height",
    "unused_name",
]

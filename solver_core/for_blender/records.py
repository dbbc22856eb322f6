"""The parts of briefs and plans, their limits, and the means to read and validate them."""

from solver_core.model.blocks import Circulation, Unit
from solver_core.model.brief import MAX_ROOMS, MAX_STOREYS, ON_OUTLINE_M, Compass, RoomBrief, StairShape, StoreyBrief
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Piece, Room
from solver_core.model.limits import MIN_DOOR_M, MIN_WINDOW_M
from solver_core.model.plan import Marker, Note, Storey, is_furnished
from solver_core.model.player import Player
from solver_core.model.reading import FilePath, json_from, load_json, parse, read_brief_or_plan
from solver_core.model.room_types import ROOM_TYPES, room_type
from solver_core.model.rules import Rules, Weights
from solver_core.model.site import Site
from solver_core.model.values import MAX_CORNERS, Name, Number, Positive, Record, did_you_mean, indented, unused_name

__all__ = [
    "MAX_CORNERS",
    "MAX_ROOMS",
    "MAX_STOREYS",
    "MIN_DOOR_M",
    "MIN_WINDOW_M",
    "ON_OUTLINE_M",
    "ROOM_TYPES",
    "Circulation",
    "Compass",
    "Dimensions",
    "FilePath",
    "Marker",
    "Name",
    "Note",
    "Number",
    "Piece",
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
    "Unit",
    "Weights",
    "did_you_mean",
    "indented",
    "is_furnished",
    "json_from",
    "load_json",
    "parse",
    "read_brief_or_plan",
    "room_type",
    "unused_name",
]

"""A plan or a street map as plain meshes, which Blender's side copies into objects and exports."""

from solver_core.networks.streets.surfaces import surfaces_of
from solver_core.parts.walls import Walls
from solver_core.solids.assembly import assemble, grain_of
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M, Form, Ridge
from solver_core.solids.levels import Level
from solver_core.solids.memo import Memo
from solver_core.solids.meshes.hulls import convex_rings
from solver_core.solids.meshes.lightmaps import lightmap_of
from solver_core.solids.meshes.mesh import Mesh
from solver_core.solids.meshes.primitives import box
from solver_core.solids.origin import NEAR_M, measured_from, origin_of
from solver_core.solids.parts import SOCKET_NAMES, Fabric, Facts, Lamp, Part, Socket
from solver_core.solids.repeats import levels_of
from solver_core.solids.roofs.roofs import ROOFS
from solver_core.solids.shelving import shelving_of

__all__ = [
    "GROUND_M",
    "NEAR_M",
    "ROOFS",
    "SOCKET_NAMES",
    "Fabric",
    "Facts",
    "Finish",
    "Form",
    "Lamp",
    "Level",
    "Memo",
    "Mesh",
    "Part",
    "Ridge",
    "Socket",
    "Walls",
    "assemble",
    "box",
    "convex_rings",
    "grain_of",
    "levels_of",
    "lightmap_of",
    "measured_from",
    "origin_of",
    "shelving_of",
    "surfaces_of",
]

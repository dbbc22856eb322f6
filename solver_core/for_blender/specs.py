"""The parts and limits of the specs of levels, facilities and streets, from which the panels make their fields."""

from solver_core.networks.facilities.spec import MAX_STOREYS, TYPES, CorridorRules
from solver_core.networks.levels.spec import Role
from solver_core.networks.spec import MAX_WEIGHT, NetworkRules
from solver_core.networks.streets.spec import LEVELS
from solver_core.networks.tiling.spec import MAX_SIDE_CELLS

__all__ = ["LEVELS", "MAX_SIDE_CELLS", "MAX_STOREYS", "MAX_WEIGHT", "TYPES", "CorridorRules", "NetworkRules", "Role"]

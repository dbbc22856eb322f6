"""The limits that a valid plan keeps. The validator holds plans to them, and the solvers aim a little inside them."""

SLACK_M = 0.025
"""Rounding and survey noise may add this much to any length."""
MIN_DOOR_M = 0.7
MIN_WINDOW_M = 0.6
WALKER_M = 0.84
"""A person of this width must be able to walk between all the doors of a room."""
SLIVER_M = 0.6
"""Floor that partitions make narrower than this is of no use."""
SHARED_WALL_M = 0.1
"""Rooms that must be apart may share no more wall than this."""
EDGE_CONTACT_M = 0.9
"""A room lies on an edge of the outline when it has this much of it."""
DUCT_REACH_M = 0.5
"""A room reaches a duct when it comes this close."""

COVER_REACH_M = 0.8 * SLACK_M
"""The solvers take a room to cover a point that is this close."""
SAFE_WALKER_M = WALKER_M + 0.01
SAFE_SLIVER_M = SLIVER_M + 0.02
"""The solvers work to these two, so that rounding cannot tip a plan over the validator's limits."""

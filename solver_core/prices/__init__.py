"""The one table of what makes a plan good. Each rule is a named function with a weight that a brief can change.

To add a rule, write its function under the decorator of its stage, in the module for that stage. Every part of the
search that can see what the rule looks at then prices it.
"""

from solver_core.prices import doors, finished_rooms, shapes, wishes

__all__ = ["doors", "finished_rooms", "shapes", "wishes"]

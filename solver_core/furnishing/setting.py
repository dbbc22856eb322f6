"""Picks the steps for a room from the rules, by the home that it is part of."""

from dataclasses import dataclass, replace

from solver_core.furnishing.own_rules import steps_of
from solver_core.furnishing.rules import BUILDING_RULES, RULES, SHARED_RULES
from solver_core.furnishing.site import Site
from solver_core.furnishing.vocabulary import Group, Step
from solver_core.furnishing.work_rules import trade_of
from solver_core.model.elements import Room
from solver_core.model.plan import Plan


@dataclass(frozen=True)
class Setting:
    """What a room's furniture depends on besides the room."""

    room_types: frozenset[str]
    """Of all the rooms in its home."""
    is_main: bool
    """Whether it is the largest of its type there."""
    is_shared: bool = False
    """Whether it is outside any home, as all rooms of an office are and the corridors of a block of flats."""
    is_cramped: bool = False
    """Whether it takes the groups of last resort."""

    def steps(self, site: Site, density: float) -> list[Step]:
        """The steps that apply, each with only the choices that suit the room. A dressing takes their place."""
        if site.room.dressing:
            return []
        brief, kind = site.walls.plan.brief, site.room.kind.like
        kind = trade_of(site.room.name) if kind == "shop" else kind
        usual = SHARED_RULES[kind] if self.is_shared and kind in SHARED_RULES else RULES.get(kind, ())
        rules = BUILDING_RULES.get((brief.kind_at(site.walls.level), kind), usual)
        if (own := brief.vocabulary.definition_of(site.room.type)) and own.furniture is not None:
            rules = steps_of(own.furniture)
        return [
            self._narrowed(step, site.net.area)
            for step in rules
            if step.density <= density and self._applies(step, site)
        ]

    def _applies(self, step: Step, site: Site) -> bool:
        return (
            step.without_room not in self.room_types
            and (not step.in_whole_home or "bathroom" in self.room_types or len(self.room_types) == 1)
            and (not step.at_entrance or len(site.front_doors) > 0)
        )

    def _narrowed(self, step: Step, area: float) -> Step:
        choices = [one for one in step.choices if one.min_area <= area and one.main_room in (None, self.is_main)]
        choices = [one for one in choices if self.is_cramped or not (isinstance(one, Group) and one.last_resort)]
        return replace(step, choices=tuple(choices))


def settings_of(plan: Plan) -> list[dict[str, Setting]]:
    """By storey and room name. A home is the whole building, or one zone of one storey in a block or a hotel."""
    uses = [plan.brief.use_at(level) for level in range(len(plan.storeys))]
    homes: dict[object, list[tuple[int, Room]]] = {}
    for level, storey in enumerate(plan.storeys):
        for room in storey.rooms:
            home = (level, room.zone) if uses[level].units else uses[level].home
            homes.setdefault(home, []).append((level, room))
    settings: list[dict[str, Setting]] = [{} for _ in plan.storeys]
    for rooms in homes.values():
        by_size = sorted(rooms, key=lambda entry: round(entry[1].shape.area, 2))
        largest = {room.type: (level, room.name) for level, room in by_size}
        present = frozenset(room.kind.like for _, room in rooms)
        for level, room in rooms:
            use = uses[level]
            # Outside homes no room is a lesser one, so the repeated floors of an office block stay alike.
            is_main = largest[room.type] == (level, room.name) or not (use.home or use.units) or use.guests
            is_shared = not use.home and not (use.units and room.zone)
            settings[level][room.name] = Setting(present, is_main, is_shared)
    return settings

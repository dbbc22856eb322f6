"""Furnishes a plan room by room."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from floorplan_assets.catalogue import MODELS, Size

from solver_core.errors import InputError
from solver_core.furnishing.congruence import Twins
from solver_core.furnishing.items import Item, item_of
from solver_core.furnishing.rehanging import rehangings, with_door
from solver_core.furnishing.search import Arranger, RoomSearch
from solver_core.furnishing.setting import Setting, settings_of
from solver_core.furnishing.site import Site, sites_of
from solver_core.furnishing.space import Space
from solver_core.furnishing.standing import Given, earlier_storey, given_in, kinds_of, without_deleted
from solver_core.furnishing.staying import with_earlier
from solver_core.furnishing.vocabulary import DEFAULT_DENSITY, ESSENTIAL, Step
from solver_core.model.elements import Piece
from solver_core.model.identity import in_order_of, with_id
from solver_core.model.plan import Note, Plan, Storey
from solver_core.model.values import did_you_mean
from solver_core.parts.walls import Walls

NOTE_KIND = "furniture"
REHUNG_NOTE_KIND = "door_rehung"
SIZE_RANGE_M = 0.003, 20.0


@dataclass(frozen=True)
class Furnishing:
    items: tuple[Item, ...]
    missing: tuple[str, ...]
    """The essential kinds that found no place."""
    standing: tuple[Piece, ...] = ()
    """These kept and earlier pieces are in the room besides the new items."""
    untouched: bool = False
    """Whether it is the earlier furnishing, in a room that has not changed."""


def furnish(
    plan: Plan,
    seed: int = 0,
    *,
    density: float = DEFAULT_DENSITY,
    sizes: Mapping[str, Size] | None = None,
    start: Plan | None = None,
) -> Plan:
    """The plan with new furniture, and a note for each room that is too small for its essentials.

    `density` runs from 0, essentials only, to 1. `sizes` gives the width, depth and height of catalogue models that
    other assets will stand in for. A door is rehung, with a note, where only that makes room for an essential.
    The pieces that the brief keeps are always there, and each piece of `start` stays where it is while it may.
    The same arguments give the same plan.
    """
    if not isinstance(plan, Plan):
        raise InputError(f"plan: expected a Plan, not a {type(plan).__name__}. Use solve or read_plan to get one.")
    if start is not None and not isinstance(start, Plan):
        raise InputError(f"start takes a Plan, not a {type(start).__name__}.")
    if isinstance(seed, bool) or not isinstance(seed, int):
        raise InputError(f"seed: {seed!r} is not a whole number.")
    if isinstance(density, bool) or not isinstance(density, int | float) or not 0 <= density <= 1:
        raise InputError(f"density: {density!r} is not a number from 0 (essentials only) to 1 (full).")
    standard = {name: model.size for name, model in MODELS.items()}
    arrangers = [Arranger(standard | _checked(sizes))] if sizes else []
    furnisher = Furnisher(seed, density, (*arrangers, Arranger(standard)))
    notes = [note for note in plan.notes if note.kind != NOTE_KIND]
    storeys = []
    done: dict[object, tuple[Storey, list[Note]]] = {}
    for level, (storey, settings) in enumerate(zip(plan.storeys, settings_of(plan))):
        # The repeated floors of a tower are furnished once.
        bare, brief = storey.model_copy(update={"furniture": ()}), plan.brief
        given, earlier = brief.storeys[level], earlier_storey(plan, level, start)
        key = (
            bare,
            given.fixed,
            given.keep,
            brief.height_of(level),
            brief.kind_at(level),
            given.attic,
            tuple(settings.values()),
            earlier,
        )
        if key not in done:
            done[key] = furnisher.storey(Walls(plan, level), settings, *earlier)
        storeys.append(done[key][0])
        notes += [note.model_copy(update={"storey": level}) for note in done[key][1]]
    notes.sort(key=lambda note: note.kind == NOTE_KIND)
    return plan.model_copy(update={"storeys": tuple(storeys), "notes": tuple(notes)})


@dataclass(frozen=True)
class Furnisher:
    seed: int
    density: float
    arrangers: tuple[Arranger, ...]
    """The next is tried when the essentials do not fit at the sizes of the last."""
    twins: Twins[Furnishing] = field(default_factory=Twins)

    def storey(
        self, walls: Walls, settings: Mapping[str, Setting], before: Storey | None = None, same_walls: bool = False
    ) -> tuple[Storey, list[Note]]:
        keep = walls.plan.brief.storeys[walls.level].keep
        given = given_in(walls, before, same_walls)

        def room(site: Site, setting: Setting) -> Furnishing:
            own = given.get(site.room.name)
            return self._round(site, setting, own) if own else self.room(site, setting)

        sites = {site.room.name: site for site in sites_of(walls, with_shop_fronts=True)}
        results = {name: room(site, settings[name]) for name, site in sites.items()}
        doors, notes = walls.storey.doors, []
        settings, lacking = (
            dict(settings),
            [name for name, result in results.items() if result.missing and not result.untouched],
        )
        for is_cramped, name in product((False, True), lacking):
            if is_cramped and results[name].missing:
                usual, settings[name] = settings[name], replace(settings[name], is_cramped=True)
                if settings[name].steps(sites[name], self.density) == usual.steps(sites[name], self.density):
                    continue
                results[name] = room(sites[name], settings[name])
            for old, new, (here, there) in rehangings(sites[name], sites) if results[name].missing else ():
                if keep.holds(old):
                    continue
                better = room(here, settings[name])
                if not set(better.missing) < set(results[name].missing):
                    continue
                other = room(there, settings[there.room.name])
                if set(other.missing) <= set(results[there.room.name].missing):
                    doors = with_door(doors, old, new)
                    sites |= {name: here, there.room.name: there}
                    results |= {name: better, there.room.name: other}
                    text = 'The door between "{}" and "{}" was rehung'.format(*old.rooms)
                    notes.append(Note(kind=REHUNG_NOTE_KIND, text=f'{text}, to make room in "{name}".', room=name))
                    break
        notes += [_too_small(sites[name], result.missing) for name, result in results.items() if result.missing]
        furniture = tuple(piece for name, result in results.items() for piece in _pieces(name, result, given.get(name)))
        if before:
            furniture = in_order_of(before.furniture, furniture, keep.furniture)
        return walls.storey.model_copy(update={"doors": doors, "furniture": furniture}), notes

    def room(self, site: Site, setting: Setting) -> Furnishing:
        """In a large building, rooms of one shape are furnished alike. In a house each is its own."""
        steps = setting.steps(site, self.density)
        if not steps or site.walls.use.home or site.walls.attic or site.floor.is_empty:
            return self._arranged(site, steps)
        # Flats with different rooms still furnish many of them by the same steps.
        use = tuple((step.gives, step.worth, step.per_area, step.count, *map(id, step.choices)) for step in steps)
        if twin := self.twins.find(site, use):
            there, here, furnishing = twin
            return Furnishing(there.carry(furnishing.items, here), furnishing.missing)
        furnishing = self._arranged(site, steps)
        self.twins.add(site, use, furnishing)
        return furnishing

    def _round(self, site: Site, setting: Setting, given: Given) -> Furnishing:
        """The room furnished round its kept pieces, and round the earlier ones unless those crowd out an essential."""
        steps, kept = setting.steps(site, self.density), given.kept
        wanted = [step for step in steps if not given.rules_out(step)]
        if given.is_undisturbed(site) or site.floor.is_empty:
            present = {piece.kind for piece in kept + given.earlier}
            missing = tuple(step.gives for step in _essential(wanted) if present.isdisjoint(kinds_of(step)))
            return Furnishing((), missing, kept + given.earlier * (not site.floor.is_empty), untouched=True)
        start = Space.empty(site).holding([item_of(piece) for piece in kept])
        space, staying = with_earlier(start.tightened(), given) if given.earlier else (start, [])
        topped_up = None
        if any(piece.blocks for piece in staying) or len(staying) == len(given.earlier) > 0:
            lost = Counter(piece.kind for piece in given.earlier) - Counter(piece.kind for piece in staying)
            again = [step for step in wanted if step.gives or not kinds_of(step).isdisjoint(lost)]
            again = [
                replace(step, per_area=None)
                for step in again
                if not step.worth or not space.has(" or ".join(kinds_of(step)))
            ]
            topped_up = replace(self._arranged(site, again, space.spaced()), standing=(*kept, *staying))
            if not topped_up.missing:
                return topped_up
        taken = {piece.kind for piece in kept}
        anew = self._arranged(
            site, [step for step in steps if step.per_area or taken.isdisjoint(kinds_of(step))], start.spaced()
        )
        missing = tuple(step.gives for step in _essential(wanted) if step.gives in anew.missing)
        if topped_up and len(topped_up.missing) <= len(missing):
            return topped_up
        return Furnishing(tuple(without_deleted(anew.items, given.deleted)), missing, kept)

    def _arranged(self, site: Site, steps: list[Step], start: Space | None = None) -> Furnishing:
        """The items that the steps add to the room, which is empty unless a `start` is given."""
        essentials = [step.gives for step in _essential(steps)]
        if not steps or site.floor.is_empty or (empty := start or Space.empty(site)).way.area.is_empty:
            return Furnishing((), tuple(essentials))
        for arranger in self.arrangers:
            # Each room has its own seed, so changing one room leaves the others as they were.
            search = RoomSearch(arranger, zlib.crc32(f"{self.seed} {site.room.name}".encode()))
            space = search.main_groups(empty, [step for step in steps if step.worth]).trimmed(self.density)
            if all(space.has(kind) for kind in essentials):
                break
        for step in steps:
            if not step.worth and not space.has(step.gives):
                space = search.extra(space, step, self.density).trimmed(self.density)
        return Furnishing(space.items[len(empty.items) :], tuple(kind for kind in essentials if not space.has(kind)))


def _essential(steps: Iterable[Step]) -> list[Step]:
    return [step for step in steps if step.worth >= ESSENTIAL and step.gives]


def _pieces(name: str, result: Furnishing, given: Given | None) -> Iterator[Piece]:
    """A room's pieces. A new one takes the id of an earlier one of its kind that has gone, so it is that one moved."""
    yield from result.standing
    present = {piece.id for piece in result.standing}
    gone = [piece for piece in given.earlier if piece.id not in present] if given else []
    for item in result.items:
        piece = item.to_piece(name)
        if old := next((old for old in gone if old.kind == piece.kind), None):
            gone.remove(old)
        yield with_id(piece, old.id if old else None)


def _too_small(site: Site, missing: tuple[str, ...]) -> Note:
    kinds = ", nor its ".join(missing)
    text = (
        f'"{site.room.name}" has no place for its {kinds}: its {site.net.area:.1f} m² between the walls '
        "are too small or too cut up by doors and windows. Enlarge it, or move a door."
    )
    return Note(kind=NOTE_KIND, text=text, room=site.room.name)


def _checked(sizes: Mapping[str, Size]) -> dict[str, Size]:
    low, high = SIZE_RANGE_M
    if not isinstance(sizes, Mapping):
        raise InputError(f"sizes: expected a width, depth and height for each model's name, not {sizes!r}.")
    for name, size in sizes.items():
        if name not in MODELS:
            raise InputError(f'sizes: the catalogue has no model "{name}". {did_you_mean(name, MODELS)}')
        numbers = isinstance(size, tuple | list) and all(isinstance(value, int | float) for value in size)
        if not numbers or len(size) != 3 or not all(low <= value <= high for value in size):
            raise InputError(f'sizes: "{name}" needs a width, depth and height, each from {low:g} to {high:g} m.')
    return {name: (float(width), float(depth), float(height)) for name, (width, depth, height) in sizes.items()}

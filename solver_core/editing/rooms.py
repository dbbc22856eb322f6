"""The edits of whole rooms, stairs, finishes and storeys."""

from itertools import pairwise

import shapely
from shapely import Point, Polygon
from shapely.affinity import translate

from solver_core.editing.draft import Draft, reshaped
from solver_core.editing.walls import LEAST_ROOM_M, keep_shaft, merge, new_room
from solver_core.errors import InputError
from solver_core.geometry.segments import boundary_segments, lines_of, shared_lengths
from solver_core.geometry.shapes import DECIMALS, polygons_of, rounded, simplified, width_of
from solver_core.layout.openings.standing_windows import overlaps
from solver_core.model.brief import MAX_STOREYS, StoreyBrief
from solver_core.model.edits import AddStorey, DrawRoom, SetFinish, SetRoom, SetStairs, SwapRooms
from solver_core.model.elements import Door, DoorKind, Room, says_through
from solver_core.model.identity import stamped, stamped_storey, with_id, with_names
from solver_core.model.keep import NOTHING_KEPT, OwnFinish, at, same_place
from solver_core.model.listing import with_relations_renamed
from solver_core.model.vocabulary.room_types import room_type
from solver_core.parts.wall_runs import ON_WALL_M, finished_wall, room_at, sides_at
from solver_core.revising.fitting import windows_suit
from solver_core.revising.storey import Reach
from solver_core.runtime.refusal import Obstacle, Refusal


def draw_room(draft: Draft, edit: DrawRoom) -> None:
    parts = polygons_of(shapely.set_precision(Polygon(edit.polygon) & draft.site.outline, 10.0**-DECIMALS))
    if len(parts) != 1 or width_of(parts[0]) < LEAST_ROOM_M:
        raise InputError(f"Draw the room inside the outline, in one piece and at least {LEAST_ROOM_M:g} m wide.")
    draft.list_rooms()
    room = next((room for room in draft.storey.rooms if room.name == edit.name), None)
    if room is None:
        if edit.type is None and (edit.name is None or not draft.site.type_told_by(edit.name)):
            raise InputError('A new room needs a "type".')
        under = room_at(draft.storey, rounded(parts[0].point_on_surface().coords[0]))
        kind = edit.type or draft.site.type_told_by(edit.name or "") or ""
        room = new_room(draft, edit.name, kind, under.zone if under else None, edit.polygon)
    elif edit.type not in (None, room.type):
        raise InputError(f'"{room.name}" is a {room.type}. Change its type first.')
    room = reshaped(room, parts[0])
    draft.marks.append(draft.site.mark(room))
    draft.reach = Reach.ROOMS
    if room.kind.shaft and any(one.name == room.name for one in draft.storey.rooms):
        keep_shaft(draft, room)
        return
    for level in _storeys_for(draft, room):
        for _ in draft.on(level):
            draft.set_entry(room)
            draft.hold(with_id(room, None))


def _storeys_for(draft: Draft, room: Room) -> list[int]:
    """A drawn room's own storey, and for new stairs or a lift the others too, as far as they have floor there."""
    levels, storeys = [draft.level], draft.start.storeys
    for step in (1, -1) * room.kind.shaft:
        level = draft.level + step
        while 0 <= level < len(storeys) and storeys[level].polygon.buffer(ON_WALL_M).covers(room.shape):
            if any(one.name == room.name for one in storeys[level].rooms):
                raise InputError(f'storey {level + 1} has a room named "{room.name}" already.')
            levels.append(level)
            level += step
    return levels


def delete_room(draft: Draft, name: str) -> None:
    """Stairs and lifts go from all their storeys."""
    room = draft.room(name)
    levels = [draft.level for _ in draft.each_storey_of(room)]
    flights = [{one.name for one in draft.start.storeys[level].rooms if one.kind.flight} for level in levels]
    if any(below & above == {room.name} for below, above in pairwise(flights)):
        error = InputError(f'"{room.name}" is the only way between two storeys. Move it, or first draw other stairs.')
        raise error.marking([draft.site.mark(room)])
    for _ in draft.each_storey_of(room):
        _give_away(draft, draft.room(room.name))


def _give_away(draft: Draft, room: Room) -> None:
    storey = draft.storey
    edges, beside = boundary_segments([room.shape])[0], storey.beside(room.name)
    walls = {
        other.name: float(shared_lengths(edges, boundary_segments([other.shape])[0]).sum())
        for other in storey.rooms
        if other is not room
        and not (other.kind.shaft or other.kind.void)
        and other.shape.dwithin(room.shape, ON_WALL_M)
    }
    if not any(walls.values()):
        raise InputError(f'No room beside "{room.name}" could take its floor.')
    merge(draft, storey.room(max(walls, key=lambda other: (other in beside, walls[other]))), room)


def swap_rooms(draft: Draft, edit: SwapRooms) -> None:
    first, second = draft.room(edit.first), draft.room(edit.second)
    if first is second or first.kind.shaft or second.kind.shaft:
        raise InputError("Choose two different rooms, neither of which is stairs or a lift.")
    if first.zone != second.zone:
        raise InputError(f'"{first.name}" and "{second.name}" are in different zones.')
    draft.list_rooms()
    names = {first.name: second.name, second.name: first.name}
    for piece in (piece for piece in draft.keep.furniture if piece.room in names):
        draft.note(
            f'The {piece.kind.replace("_", " ")} in "{piece.room}" is no longer kept, since its room has moved.',
            piece.room,
        )
    draft.set_kept(furniture=[piece for piece in draft.keep.furniture if piece.room not in names])
    swapped, before = with_names(draft.keep, names), with_names(stamped_storey(draft.storey), names)
    draft.set_kept(doors=swapped.doors, windows=swapped.windows)
    draft.set_deleted(doors=swapped.deleted.doors, windows=swapped.deleted.windows)
    alike = windows_suit(first.kind, second.kind) and windows_suit(second.kind, first.kind)
    draft.restate(
        doors=before.doors, windows=[window for window in before.windows if alike or window.room not in names]
    )
    rooms = [
        one.model_copy(update={"polygon": other.polygon, "holes": other.holes})
        for one, other in ((first, second), (second, first))
    ]
    for room in rooms:
        draft.set_entry(room, near=rounded(room.shape.point_on_surface().coords[0]))
        draft.marks.append(draft.site.mark(room))
    draft.reshape(rooms)


def set_room(draft: Draft, edit: SetRoom) -> None:
    room = draft.room(edit.room)
    name = edit.name or room.name
    kind = room.type if edit.type in (None, room.type) else draft.site.known_type(edit.type or "")
    if kind != room.type and (room.kind.shaft or room_type(kind).shaft):
        raise InputError("Stairs and lifts rise through several storeys, so no room can become one or stop being one.")
    draft.list_rooms()
    draft.marks.append(draft.site.mark(room))
    for _ in draft.each_storey_of(room):
        own = draft.room(room.name)
        if name != own.name and any(other.name == name for other in draft.storey.rooms):
            raise InputError(f'{draft.site.label} has a room named "{name}" already.')
        draft.pin(own.model_copy(update={"type": kind, "through": own.on_route or says_through(kind)}))
        draft.set_entry(own, name=name, type=kind)
        if (draft.level, own.name) in draft.pinned:
            draft.pinned = draft.pinned - {(draft.level, own.name)} | {(draft.level, name)}
        given = with_relations_renamed(draft.site.storey, {own.name: name})
        draft.ask(**dict(given) | {"keep": with_names(given.keep, {own.name: name})})


def set_stairs(draft: Draft, edit: SetStairs) -> None:
    room = draft.room(edit.room)
    if not (room.kind.flight or (room.kind.lift_car and not edit.shape and not edit.flip)):
        raise InputError(f'"{room.name}" holds no flight of stairs.')
    draft.reach = Reach.ROOMS
    draft.marks.append(draft.site.mark(room))
    if edit.shape:
        draft.list_rooms()
        for _ in draft.each_storey_of(room):
            if draft.let_go(room):
                draft.note(f'"{room.name}" is no longer kept, since its flight needs another shape of room.', room.name)
            draft.set_entry(draft.room(room.name), stair=edit.shape, area=None, size=None)
    if edit.shift:
        for _ in draft.each_storey_of(room):
            for door in (door for door in draft.keep.doors if room.name in door.rooms):
                draft.let_go(door)
                draft.note(f'The door of "{room.name}" is no longer kept, since that has moved.', room.name)
        keep_shaft(draft, reshaped(room, translate(room.shape, *edit.shift)))
    if edit.flip:
        if edit.shape or edit.shift:
            raise InputError("Turn the flight in an edit of its own.")
        _flip(draft, room)


def _flip(draft: Draft, room: Room) -> None:
    """A flight runs from door to door, so it turns when the lowest and the highest storey exchange theirs."""
    levels = [draft.level for _ in draft.each_storey_of(room)]
    lowest, highest = (
        [door.segment for door in draft.start.storeys[at].doors_of(room.name)] for at in (levels[0], levels[-1])
    )
    if len(lowest) != 1 or len(highest) != 1 or overlaps(lowest[0], highest):
        raise InputError(f'"{room.name}" has a landing of its own, so its doors do not decide which way it turns.')
    for level, segment in (levels[0], highest[0]), (levels[-1], lowest[0]):
        for _ in draft.on(level):
            old = next(door for door in stamped(draft.storey.doors) if room.name in door.rooms)
            before = next((name for name in sides_at(draft.storey, segment) if name != room.name), None)
            if before is None:
                raise Refusal(
                    Obstacle.STAIRS,
                    f'the other end of "{room.name}" is against an outer wall',
                    [room.name],
                    storey=level,
                )
            kind: DoorKind = "opening" if draft.room(before).kind.walk_through else "door"
            draft.hold(
                Door(
                    id=old.id,
                    rooms=(before, room.name),
                    segment=segment,
                    kind=kind,
                    opens_into=0 if kind == "door" else None,
                ),
                old,
            )
    keep_shaft(draft, room)


def set_finish(draft: Draft, edit: SetFinish) -> None:
    room, segment = draft.room(edit.room), None
    if edit.at and edit.surface != "wall":
        raise InputError(f'A {edit.surface} takes no "at".')
    if edit.at:
        edges = boundary_segments([simplified(room.shape, 0.003)])[0]
        wall = edges[shapely.distance(lines_of(edges), Point(edit.at)).argmin()]
        segment = rounded(wall[0]), rounded(wall[1])

    def is_replaced(one: OwnFinish) -> bool:
        if (one.room, one.surface) != (room.name, edit.surface) or bool(one.segment) != bool(segment):
            return False
        return not (one.segment and segment) or same_place(finished_wall(room, one.segment) or (), segment)

    new = [OwnFinish(room=room.name, surface=edit.surface, look=edit.look, segment=segment)] if edit.look else []
    draft.set_kept(finishes=[*(one for one in draft.keep.finishes if not is_replaced(one)), *new])


def add_storey(draft: Draft, edit: AddStorey) -> None:
    if len(draft.brief.storeys) >= MAX_STOREYS:
        raise InputError(f"The limit is {MAX_STOREYS} storeys.")
    draft.level = 0 if edit.basement else draft.level
    given, level = draft.site.storey, draft.level + (not (edit.below or edit.basement))
    if level == len(draft.brief.storeys) and given.attic:
        raise InputError("No storey can stand on an attic. Add one below it.")
    ground = draft.brief.ground
    becomes_ground = level == ground == 0 and not edit.basement
    if draft.site.use.home or edit.basement:
        draft.list_rooms()
        new = StoreyBrief(
            building=None if edit.basement else given.building,
            outline=given.outline,
            holes=given.holes,
            party_walls=given.party_walls,
            fixed=tuple(one for one in given.fixed if one.type != "void"),
        )
    else:
        new = given.model_copy(
            update={
                "keep": NOTHING_KEPT,
                "entrance": None,
                "outdoor": given.outdoor * draft.site.is_upper,
                "attic": False,
            }
        )
    if becomes_ground:
        new = new.model_copy(update={"entrance": given.entrance, "outdoor": given.outdoor})
        for door in (door for door in draft.keep.doors if None in door.rooms):
            draft.let_go(door)
            draft.note(f"The outer door {at(door.segment)} is no longer kept, since its storey has left the ground.")
        draft.ask(entrance=None, outdoor=())
    draft.brief = draft.brief.model_copy(
        update={
            "storeys": (*draft.brief.storeys[:level], new, *draft.brief.storeys[level:]),
            "ground": ground + (level <= ground and not becomes_ground),
        }
    )
    draft.reach = Reach.BUILDING

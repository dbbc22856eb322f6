"""Briefs of large buildings for tests, as plain data that each test can vary."""

from tests.briefs import rectangle, room

L_SHAPE = [[0, 0], [44, 0], [44, 13], [13, 13], [13, 34], [0, 34]]


def department(name, offices=9):
    rooms = [room(f"{name} office", "office", 17, count=offices), room(f"{name} meeting", "meeting", 26)]
    return {"name": name, "rooms": [*rooms, room(f"{name} toilet", "toilet", 9)]}


def office(*more, outline=L_SHAPE, offices=9, **storey):
    rooms = [room("lobby", area=36), department("east", offices), department("west", offices), *more]
    return {"building": "office", "storeys": [{"outline": outline, "rooms": rooms} | storey]}


def block(outline=None, storeys=2, building="apartments", holes=(), **top):
    storey = {"outline": outline or rectangle(26, 13), "holes": list(holes)}
    return {"building": building, "storeys": [dict(storey) for _ in range(storeys)]} | top


def zones_of(storey):
    zones = {}
    for entry in storey.rooms:
        zones.setdefault(entry.zone, []).append(entry)
    return zones


def neighbours(storey, name):
    return {side for door in storey.doors_of(name) for side in door.rooms} - {name}

"""The ways a job can fail, each with the exit status that the command line gives it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self


class Mark(NamedTuple):
    """A thing in conflict, as a line to draw over it. That of a room or a piece is closed."""

    storey: int
    points: tuple[tuple[float, float], ...]


class FloorplanError(Exception):
    """A failure whose message is meant for the user."""

    exit_status = 1
    marks: tuple[Mark, ...] = ()
    """Where the things in conflict lie, if that is known."""

    def marking(self, marks: Iterable[Mark]) -> Self:
        self.marks = tuple(marks)
        return self


class InputError(FloorplanError, ValueError):
    """A brief, plan or option is malformed."""

    exit_status = 2


class BackendError(FloorplanError):
    """The chosen solver is not installed, or its licence does not cover the brief."""

    exit_status = 2


class InfeasibleError(FloorplanError):
    """No plan meets the brief, and that is proven."""

    exit_status = 3

    def __init__(self, message: str, requirements: Sequence[str] = (), rooms: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.requirements = tuple(requirements)
        self.rooms = tuple(rooms)


class NoPlanError(FloorplanError):
    """The search ended without a plan. One may still exist."""

    exit_status = 4

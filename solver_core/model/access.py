"""Who may walk where: the one rule that both the solver's choice of doors and the validator follow."""

from solver_core.model.vocabulary.room_types import room_type


def may_cross(here: str, here_zone: str | None, there: str, there_zone: str | None, asked: bool = False) -> bool:
    """Whether the way to a room of type `there` may lead through one of type `here`.

    `asked` says that the brief itself joins the two.
    """
    if here_zone not in (None, there_zone):
        return False
    return asked or room_type(here).walk_through or (room_type(here).sleeping and room_type(there).en_suite)

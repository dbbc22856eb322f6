"""The worker's loop: one job for each line on standard input, until that closes."""

import gc
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path

from solver_core import FloorplanError
from solver_core.worker.mailbox import Done, Failed, Mailbox, Working

REPORT_EVERY_S = 0.05
WARMED = ("solver_core.solving", "solver_core.furnishing", "solver_core.editing.edit")


def serve(folder: str) -> None:
    for module in WARMED:
        import_module(module)
    gc.freeze()  # The libraries stay loaded, so no collection need look through them again.
    mailbox = Mailbox(Path(folder))
    for _ in sys.stdin:
        mailbox.reply(_outcome(mailbox))


def _outcome(mailbox: Mailbox) -> Done | Failed:
    last_time, last_words = 0.0, ""

    def report(share: float, words: str) -> None:
        nonlocal last_time, last_words
        if words != last_words or time.monotonic() - last_time > REPORT_EVERY_S:
            last_time, last_words = time.monotonic(), words
            mailbox.reply(Working(share, words))

    try:
        return Done(tuple(mailbox.job().run(report)))
    except FloorplanError as error:
        return Failed(error)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"
        return Failed(FloorplanError(f"The solver has a bug: {cause}. Try another seed, and please report the brief."))

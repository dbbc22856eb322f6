"""Writes files so that a reader sees the old content or the new, never a part.

This is enough for a file that the user has named in full. `solver_core.files.output` builds on it for exports, whose
content must be verified and whose names may belong to someone else.
"""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from solver_core.errors import InputError

SCRATCH_PREFIX = ".floorplan-"


def unwritable(path: Path, cause: str) -> InputError:
    """Return the error that says why a file could not be written."""
    return InputError(f"{path}: cannot be written: {cause.rstrip('.')}.")


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turn a failure of the file system into an InputError that names this path."""
    try:
        yield
    except OSError as error:
        raise unwritable(path, error.strerror or str(error)) from None


@contextmanager
def scratch_folder(folder: Path) -> Iterator[Path]:
    """Yield an empty temporary folder inside this one, from which a rename can move files into place."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX, dir=folder) as scratch:
        yield Path(scratch).absolute()


def move_into_place(homes: Mapping[Path, Path]) -> None:
    """Move each scratch file to its home, in order. If one cannot be moved, the old files are all put back."""
    for scratch, home in homes.items():
        # Network and copy-on-write file systems may report a full disk only when the data is flushed.
        with blaming(home), scratch.open("rb+") as file:
            os.fsync(file.fileno())
            home.parent.mkdir(parents=True, exist_ok=True)
    with ExitStack() as undo:
        for number, (scratch, home) in enumerate(homes.items(), 1):
            with blaming(home):
                if not os.path.lexists(home):
                    scratch.replace(home)
                    undo.callback(home.unlink)
                    continue
                if number < len(homes) and not home.is_dir():
                    undo.callback(_set_aside(home, scratch.with_name(f"{SCRATCH_PREFIX}{number}")).replace, home)
                scratch.replace(home)
        undo.pop_all()


def _set_aside(path: Path, spare: Path) -> Path:
    """Keep the old file under a second name. Where the file system has no hard links, it moves there."""
    try:
        spare.hardlink_to(path)
    except OSError:
        path.replace(spare)
    return spare


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same file name, which replaces `path` if the block succeeds."""
    with blaming(path), scratch_folder(path.parent) as folder:
        yield folder / path.name
        move_into_place({folder / path.name: path})


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")

"""The one way by which exports reach their folder."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from solver_core.errors import InputError
from solver_core.files.output.authorship import written_by_floorplan
from solver_core.files.output.completeness import is_whole
from solver_core.files.output.seals import sealed
from solver_core.runtime.writing import blaming, move_into_place, scratch_folder, unwritable

CUT_SHORT = "it came out incomplete, most likely because the disk is full. No file was replaced"


class ForeignFileError(InputError):
    """A name that Floorplan chose belongs to a file that it did not write."""

    def __init__(self, paths: Collection[Path]) -> None:
        it, was = ("it", "it was") if len(paths) == 1 else ("them", "they were")
        super().__init__(
            f"{', '.join(map(str, paths))}: Floorplan did not write {it}, or {was} changed since, so {was} kept. "
            f"Move, rename or delete {it}, or write into another folder."
        )


def require_replaceable(paths: Iterable[Path]) -> None:
    """Raise ForeignFileError if writing to these names would lose a file. Call it before slow work, to fail early."""
    if foreign := [path for path in paths if _is_foreign(path)]:
        raise ForeignFileError(foreign)


def _is_foreign(path: Path) -> bool:
    return os.path.lexists(path) and not written_by_floorplan(path)


class Delivery:
    """Files that wait in a scratch folder until all of them are ready."""

    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder = folder
        self.paths: list[Path] = []
        """The homes of the files that were asked for by name, in order. An exporter may add textures to them."""
        self._scratch = scratch

    def add(self, name: str, content: str | bytes) -> Path:
        """Add a file with this content, and return the path that it will have."""
        with blaming(self.folder / name):
            self._reserve(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    @contextmanager
    def exporting(self, name: str) -> Iterator[Path]:
        """Yield the path to which another program writes this file, and then verify all that it wrote.

        Several of Blender's exporters report success after a failed write, so only the files can tell.
        """
        with blaming(self.folder / name):
            before, scratch = self._sizes(), self._reserve(name)
            try:
                yield scratch
            except RuntimeError as error:
                raise unwritable(self.folder / name, _cause_of(error)) from None
            written = [path for path, size in self._sizes().items() if before.get(path) != size]
            for path in scratch, *(path for path in written if path != scratch):
                if not is_whole(path):
                    raise unwritable(self._home(path), CUT_SHORT)
            # A text file that was cut at the end of a line looks whole, but then the disk has no room left.
            probe = self._scratch / ".room"
            probe.write_bytes(b"\0")
            probe.unlink()

    def _reserve(self, name: str) -> Path:
        self.paths.append(self.folder / name)
        (self._scratch / name).parent.mkdir(parents=True, exist_ok=True)
        return self._scratch / name

    def _sizes(self) -> dict[Path, int]:
        return {path: path.stat().st_size for path in sorted(self._scratch.rglob("*")) if path.is_file()}

    def _home(self, scratch: Path) -> Path:
        return self.folder / scratch.relative_to(self._scratch)

    def _finish(self, named: Collection[Path]) -> None:
        homes = {path: self._home(path) for path in self._sizes()}
        taken = {path: home for path, home in homes.items() if home not in named and _is_foreign(home)}
        # A file with the very same bytes can stay, as a user's texture does when the USD exporter copies it.
        if foreign := [home for path, home in taken.items() if not _is_copy(home, path)]:
            raise ForeignFileError(foreign)
        # Textures and materials go first, so that a model never names a file that is not there yet.
        places = {home: place for place, home in enumerate(self.paths)}
        moving = sorted((path for path in homes if path not in taken), key=lambda path: places.get(homes[path], -1))
        for path in moving:
            with blaming(homes[path]):
                content = path.read_bytes()
                if (marked := sealed(content, path.suffix)) != content:
                    path.write_bytes(marked)
        move_into_place({path: homes[path] for path in moving})


def _cause_of(error: RuntimeError) -> str:
    """Return the line that says what went wrong. Blender may wrap it in a traceback and the place of the call."""
    lines = [line for line in str(error).splitlines() if line.strip() and not line.startswith("Location:")]
    system = re.search(r"\[Errno \d+\] ([^:\n]+)", str(error))
    return system[1] if system else lines[-1].removeprefix("Error: ") if lines else "Blender gave no reason"


def _is_copy(home: Path, scratch: Path) -> bool:
    with blaming(home):
        is_same_size = home.is_file() and home.stat().st_size == scratch.stat().st_size
        return is_same_size and home.read_bytes() == scratch.read_bytes()


@contextmanager
def delivering(folder: Path, *, named: Collection[Path] = ()) -> Iterator[Delivery]:
    """Yield a delivery, whose files all take their places in the folder if the block succeeds. Otherwise none does.

    `named` are the paths that the user gave in full, which are replaced whoever wrote them. Any other file is replaced
    only if Floorplan wrote it. Raises InputError if a file cannot be written or must be kept.
    """
    with ExitStack() as stack:
        with blaming(next(iter(named), folder)):
            delivery = Delivery(folder, stack.enter_context(scratch_folder(folder)))
        yield delivery
        delivery._finish(named)


def write_beside(texts: Mapping[str, str], stem: str, *, named: Collection[Path] = ()) -> list[Path]:
    """Write each text to the stem with its suffix, as one delivery, and return the paths."""
    paths = [Path(stem + suffix) for suffix in texts]
    with delivering(paths[0].parent, named=named) as delivery:
        for path, text in zip(paths, texts.values()):
            delivery.add(path.name, text)
    return paths

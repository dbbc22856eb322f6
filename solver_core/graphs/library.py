"""A plan library: layout graphs in one JSON file."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Literal

from solver_core.errors import InputError
from solver_core.graphs.graph import LayoutGraph, graphs_of
from solver_core.graphs.rplan import ImageReader, graph_of_image, read_pixels
from solver_core.model.reading import FilePath, load_json, parse, read_plan
from solver_core.model.values import Record
from solver_core.runtime.writing import write_text

SHIPPED = Path(__file__).with_name("library.json")


class Library(Record):
    version: Literal[1] = 1
    graphs: tuple[LayoutGraph, ...]


def read_library(path: FilePath) -> tuple[LayoutGraph, ...]:
    """Raises InputError for a missing, damaged or empty library."""
    graphs = parse(Library, load_json(path), str(path)).graphs
    if not graphs:
        raise InputError(f"{path}: the library is empty. Add a plan to it first.")
    return graphs


def add_to_library(path: Path, graphs: Iterable[LayoutGraph]) -> int:
    """Make the library if there is none, and return how many graphs were new to it. A damaged one is left alone."""
    held = parse(Library, load_json(path), str(path)).graphs if path.exists() else ()
    merged = {(graph.outline, graph.nodes): graph for graph in (*reversed(list(graphs)), *reversed(held))}
    lines = ",\n".join(graph.model_dump_json() for graph in reversed(merged.values()))
    write_text(path, f'{{"version": 1, "graphs": [\n{lines}\n]}}\n')
    return len(merged) - len(held)


def graphs_in(source: Path, warn: Callable[[str], None], reader: ImageReader = read_pixels) -> Iterator[LayoutGraph]:
    """Of a plan file, an RPLAN image, or a folder of them. In a folder, a bad file is skipped with a warning."""
    if not source.is_dir():
        image = source.suffix.lower() == ".png"
        yield from (
            [graph_of_image(source, reader)]
            if image
            else graphs_of(read_plan(source), source.stem.removesuffix(".plan"))
        )
        return
    paths = sorted(path for path in source.iterdir() if path.suffix.lower() in (".json", ".png") and path.is_file())
    if not paths:
        raise InputError(f"{source}: the folder has no plan files and no RPLAN images.")
    for path in paths:
        try:
            yield from graphs_in(path, warn, reader)
        except InputError as error:
            warn(f"Skipped {error}")

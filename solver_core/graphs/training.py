"""Trains the network on folders of plans. It needs the extra "training", which is PyTorch.

python -m solver_core.graphs.training PLANS... -o solver_core/graphs/weights.npz --hold-out BRIEFS
"""

import argparse
import re
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.shapes import Floats
from solver_core.graphs.encoding import AXIS, Canvas
from solver_core.graphs.graph import LayoutGraph
from solver_core.graphs.library import graphs_in
from solver_core.graphs.losses import Truth, total_loss
from solver_core.graphs.network import Inputs, Weights, forward, initial_weights
from solver_core.graphs.vocabulary import WORDS, word_of
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from solver_core.runtime.writing import replacing

MOST_ROOMS = 12
BATCH = 24
LEARNING_RATE = 2e-3
WEIGHT_DECAY = 0.1
DOORLESS_SHARE = 0.25
"""Briefs often give no doors, so this share of the examples has none."""


def building_of(name: str) -> str:
    """Flats named msd-<floor>-<flat> share a building, and so are held out together."""
    return found[1] if (found := re.match(r"(msd-\d+)-", name)) else name


def examples_of(graph: LayoutGraph) -> Iterator[tuple[np.ndarray, ...]]:
    """The graph in its eight flips and turns: the arrays of its inputs, then those of its truth."""
    for swap, flips in product((1, -1), product((1, -1), repeat=2)):

        def moved(points: object, swap: int = swap, flips: tuple[int, ...] = flips) -> Floats:
            return np.asarray(points, dtype=float)[..., ::swap] * flips

        canvas, shapes = Canvas(Polygon(moved(graph.outline))), [Polygon(moved(node.polygon)) for node in graph.nodes]
        rooms = [
            (node.type, np.array(shape.centroid.coords[0]), shape.area) for node, shape in zip(graph.nodes, shapes)
        ]
        doors = [edge.nodes for edge in graph.edges if edge.way != "wall"]
        inputs = canvas.inputs(moved(graph.entrance).mean(axis=0), rooms, doors, MOST_ROOMS)
        boxes, labels = np.zeros((MOST_ROOMS, 4)), np.full(canvas.pixels.shape[:2], len(WORDS))
        boxes[: len(shapes)] = canvas.to_unit(shapely.bounds(shapes).reshape(-1, 2, 2)).reshape(-1, 4)
        for node, shape in zip(graph.nodes, shapes):
            labels[shapely.contains_xy(shape, canvas.pixels[..., 0], canvas.pixels[..., 1])] = word_of(node.type)
        truth = boxes, np.eye(len(WORDS) + 1)[labels], canvas.to_unit(canvas.bounds).reshape(1, 4)
        yield *(array[0] for array in astuple(inputs)[:-1]), *(array.astype(np.float32) for array in truth)


def train(graphs: Sequence[LayoutGraph], steps: int, seed: int = 0) -> Weights:
    import torch

    usable = [
        graph
        for graph in graphs
        if len(graph.nodes) <= MOST_ROOMS and all(node.type in ROOM_TYPES for node in graph.nodes)
    ]
    columns = [
        torch.tensor(np.array(column)) for column in zip(*(one for graph in usable for one in examples_of(graph)))
    ]
    random = np.random.default_rng(seed)
    weights = {name: torch.tensor(array, requires_grad=True) for name, array in initial_weights(random).items()}
    optimiser = torch.optim.AdamW(weights.values(), LEARNING_RATE, weight_decay=WEIGHT_DECAY)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, LEARNING_RATE, total_steps=steps)
    for step in range(steps):
        rows = torch.tensor(random.integers(len(columns[0]), size=BATCH))
        boundary, nodes, relations, present, *truth = (column[rows] for column in columns)
        inputs = Inputs(boundary, nodes, relations, present, torch.tensor(AXIS))
        inputs = replace(inputs, relations=relations * torch.tensor(random.random((BATCH, 1, 1, 1)) > DOORLESS_SHARE))
        loss = total_loss(torch, inputs, forward(torch, weights, inputs), Truth(*truth))
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(weights.values(), 1.0)
        optimiser.step()
        schedule.step()
        if step % 250 == 0:
            print(f"step {step} of {steps} on {len(usable)} plans: loss {loss.item():.3f}", flush=True)
    return {name: tensor.detach().numpy() for name, tensor in weights.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--hold-out", type=Path, help="a folder of files whose buildings are kept out of training")
    parser.add_argument("--steps", type=int, default=2000)
    args = parser.parse_args()
    held = {building_of(path.stem) for path in args.hold_out.glob("*.json")} if args.hold_out else set()
    graphs = [
        graph for folder in args.folders for graph in graphs_in(folder, print) if building_of(graph.name) not in held
    ]
    weights = train(graphs, args.steps)
    with replacing(args.output) as scratch:
        np.savez_compressed(scratch, **{name: array.astype(np.float16) for name, array in weights.items()})


if __name__ == "__main__":
    main()

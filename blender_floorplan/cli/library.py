"""`floorplan library`."""

from argparse import Namespace

from solver_core.for_blender.layouts import add_to_library, graphs_in

from .steps import teller


def run(args: Namespace) -> int:
    graphs = [graph for source in args.sources for graph in graphs_in(source, teller(source))]
    added = add_to_library(args.output, graphs) if graphs else 0
    print(f"{args.output}: {added} of {len(graphs)} layouts were new to it.")
    return int(not graphs)

"""Times `floorplan batch` on one worker and on two, and measures its memory on 50 footprints and on 500.

    python benchmarks/batch.py [--houses N]

The footprints are generated streets of detached, L-shaped and paired houses. Run it on a machine with two free
cores. It reads peak memory from the operating system, which Windows does not offer this way.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

WANTED_SPEED_UP = 1.7
FLAT_WITHIN = 1.15
MEMORY_COUNTS = (50, 500)
PLOT_M = 30
PLOTS_A_STREET = 20
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
MEASURED = """
import resource, sys
from blender_floorplan.cli import main
main(sys.argv[1:])
print(*(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    main_mb: float
    worker_mb: float
    done: int
    report: bytes


def streets(count: int) -> str:
    """A longer list begins with the shorter one."""
    chance, features = random.Random(0), []
    width = 0.0
    for number in range(count):
        paired = number % 4 == 3
        row, column = divmod(number - paired, PLOTS_A_STREET)
        left, bottom = column * PLOT_M + paired * width, row * PLOT_M
        width, depth = round(chance.uniform(8, 10), 2), round(chance.uniform(6.5, 8), 2)
        corners = [(0, 0), (width, 0), (width, depth), (0, depth)]
        if number % 4 == 1:
            corners[2:] = [(width, depth - 1), (5, depth - 1), (5, depth + 2), (0, depth + 2)]
        ring = [[left + x, bottom + y] for x, y in [*corners, corners[0]]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "properties": {"building": "house"}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})


def batch(count: int, workers: int, effort: str) -> Run:
    """The whole command, with the start of Python and of its workers."""
    with tempfile.TemporaryDirectory() as folder:
        (source := Path(folder, "streets.geojson")).write_text(streets(count))
        command = [sys.executable, "-c", MEASURED, "batch", str(source), "-o", folder, "--units", "m"]
        start = time.perf_counter()
        finished = subprocess.run(
            [*command, "--jobs", str(workers), "--effort", effort], capture_output=True, text=True, check=True
        )
        seconds, report = time.perf_counter() - start, Path(folder, "report.json").read_bytes()
    main_mb, worker_mb = (int(peak) * BYTES_PER_RSS_UNIT / 2**20 for peak in finished.stdout.split()[-2:])
    run = Run(seconds, main_mb, worker_mb, json.loads(report)["counts"]["done"], report)
    print(
        f"{count:>10} {workers:>8} {effort:>7} {run.done:>5} {seconds:>8.1f} {60 * count / seconds:>9.0f} "
        f"{main_mb:>8.0f} {worker_mb:>10.0f}",
        flush=True,
    )
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--houses", type=int, default=240, help="for the throughput (default: %(default)s)")
    houses = parser.parse_args().houses
    print("footprints  workers  effort  done  seconds  a minute  main MB  worker MB")
    one, two = (batch(houses, workers, "normal") for workers in (1, 2))
    few, many = (batch(count, 2, "draft") for count in MEMORY_COUNTS)
    speed_up, growth = one.seconds / two.seconds, max(many.main_mb / few.main_mb, many.worker_mb / few.worker_mb)
    print(f"Two workers give {speed_up:.2f} times the throughput of one (wanted: {WANTED_SPEED_UP}).")
    print(f"Their reports are {'the same' if one.report == two.report else 'DIFFERENT'}.")
    print(f"Ten times the footprints take {growth:.2f} times the memory (wanted: {FLAT_WITHIN} at most).")
    return int(speed_up < WANTED_SPEED_UP or growth > FLAT_WITHIN or one.report != two.report)


if __name__ == "__main__":
    sys.exit(main())

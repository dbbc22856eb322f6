"""Times furnishing and building a house of 15 rooms beside another checkout, and counts its triangles.

    python benchmarks/releases.py BRIEF CHECKOUT [--repeats N]

CHECKOUT is a folder with another release, such as a `git worktree` of ca8b73e. Each solves the brief itself, and the
two take turns. This one also builds the site.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

SCRIPT = """
import ast, sys, time
import bpy, blender_floorplan, solver_core
plan, times = solver_core.solve(solver_core.read_brief(sys.argv[1])), []
for _ in range(4):
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    start = time.perf_counter()
    options = ast.literal_eval(sys.argv[2])
    house = blender_floorplan.build(solver_core.furnish(plan), name=f"House {start}", lights=True, **options)
    times.append(time.perf_counter() - start)
meshes = [obj.data for obj in house.all_objects if obj.type == "MESH"]
print(min(times[1:]), sum(len(mesh.loops) - 2 * len(mesh.polygons) for mesh in meshes))
"""


def measured(checkout: Path, brief: Path, options: dict[str, object]) -> tuple[float, float]:
    """The seconds and the triangles."""
    path = os.pathsep.join([str(checkout), str(checkout / "assets")])
    command = [sys.executable, "-c", SCRIPT, str(brief.resolve()), repr(options)]
    done = subprocess.run(
        command, cwd=checkout, env=os.environ | {"PYTHONPATH": path}, stdout=subprocess.PIPE, text=True, check=True
    )
    seconds, triangles = done.stdout.split()[-2:]
    return float(seconds), float(triangles)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("brief", type=Path)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--repeats", type=int, default=2)
    args = parser.parse_args()
    here = Path(__file__).resolve().parent.parent
    cases: dict[str, tuple[Path, dict[str, object]]] = {"the other release": (args.checkout.resolve(), {})}
    cases |= {style: (here, {"style": style, "site": True}) for style in ("modern", "cottage")}
    rounds = [
        {name: measured(folder, args.brief, options) for name, (folder, options) in cases.items()}
        for _ in range(args.repeats)
    ]
    times = {name: median(one[name][0] for one in rounds) for name in cases}
    for name, seconds in times.items():
        ratio, triangles = seconds / times["the other release"], rounds[0][name][1]
        print(f"{name:20}{seconds:6.2f} s{ratio:6.2f} times{triangles:9.0f} triangles")


if __name__ == "__main__":
    main()

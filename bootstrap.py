"""Sets up .venv with nothing but Python, then runs a command in it.

    python bootstrap.py example     build the two-storey example into out/
    python bootstrap.py test        run the tests in two processes; further arguments go to pytest
    python bootstrap.py test-zip    build the extension, and install and use it in a clean Blender profile
    python bootstrap.py test-window drive the extension in a real Blender window (Linux, as root)
    python bootstrap.py floorplan   run the command line; further arguments go to it
    python bootstrap.py lint        run ruff on all code, and import-linter and mypy on the source
    python bootstrap.py setup       only install

FLOORPLAN_VENV names another folder than .venv.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / os.environ.get("FLOORPLAN_VENV", ".venv")
BLENDER_PYTHONS = ((3, 11), (3, 13))
"""The bpy wheel exists for these alone."""


def run(*command: str | Path) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def prepared(folder: Path, *requirements: str) -> Path:
    """The environment's Python. Each set of requirements is installed once, and again when pyproject.toml changes."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    wanted = (ROOT / "pyproject.toml").read_bytes() + repr((str(ROOT), requirements)).encode()
    stamp = folder / f"installed-{hashlib.sha256(wanted).hexdigest()[:12]}"
    if not stamp.exists():
        print(f"Installing into {folder.name}; the first time this takes a few minutes.", flush=True)
        if not any(folder.glob("installed-*")):
            venv.create(folder, with_pip=True)
        run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements)
        stamp.touch()
    return python


def development_python() -> Path:
    return prepared(ENVIRONMENT, "-e", ".[blender,dask,files,gurobi,scip,dev]")


def main(arguments: list[str]) -> None:
    if sys.version_info[:2] not in BLENDER_PYTHONS:
        for other in filter(None, (shutil.which(f"python{major}.{minor}") for major, minor in BLENDER_PYTHONS)):
            if subprocess.run([other, "--version"], capture_output=True).returncode == 0:
                return run(other, __file__, *arguments)
        sys.exit("Blender's Python package needs Python 3.11 or 3.13. Run this with one of those.")
    match arguments:
        case ["example", *more]:
            python = prepared(ENVIRONMENT, "-e", ".[blender]")
            run(python, "-m", "blender_floorplan", "build", "examples/two-storey.json", "-o", "out", *more)
        case ["test", *more]:
            run(development_python(), "-m", "pytest", "-n", "2", "--dist", "loadfile", *more)
        case ["test-zip" | "test-window" as name, *more]:
            run(development_python(), "-m", "pytest", "tests/extension", "-rs", "-m", name.removeprefix("test-"), *more)
        case ["floorplan", *more]:
            run(prepared(ENVIRONMENT, "-e", ".[blender,files]"), "-m", "blender_floorplan", *more)
        case ["lint"]:
            run(development_python(), "-m", "ruff", "check", ".")
            run(development_python(), "-m", "ruff", "format", "--check", ".")
            run(development_python().with_name("lint-imports"), "--no-cache")
            typing = tomllib.loads((ROOT / "pyproject.toml").read_text())["dependency-groups"]["typing"]
            run(prepared(ENVIRONMENT.with_name(ENVIRONMENT.name + "-typing"), "-e", ".[gurobi]", *typing), "-m", "mypy")
        case ["setup"]:
            development_python()
        case _:
            sys.exit(__doc__)
    return None


if __name__ == "__main__":
    main(sys.argv[1:])

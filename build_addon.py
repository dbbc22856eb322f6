"""Builds Floorplan's extension zips into dist/.

    python build_addon.py           for this platform, and the Blender that has this version of Python
    python build_addon.py --all     for Linux, Windows and macOS, and both versions of Python

A zip holds the add-on, the asset library and every wheel that it needs, except numpy, which Blender has.
"""

import argparse
import json
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import bootstrap

ROOT = Path(__file__).resolve().parent
ADDON = ROOT / "blender_floorplan"
PINS = ROOT / "addon-wheels.toml"
MANIFEST = "blender_manifest.toml"
CORE_PACKAGES = (ROOT / "solver_core", ROOT / "assets" / "floorplan_assets")
CACHE = ROOT / "build" / "wheels"
NO_CACHES = shutil.ignore_patterns("__pycache__", "*.pyc")

# Blender 4.5 needs glibc 2.28 and macOS 11, so no wheel may ask for more.
PLATFORM_TAGS = {
    "linux-x64": [*(f"manylinux_2_{minor}_x86_64" for minor in range(17, 29)), "manylinux2014_x86_64"],
    "linux-arm64": [*(f"manylinux_2_{minor}_aarch64" for minor in range(17, 29)), "manylinux2014_aarch64"],
    "windows-x64": ["win_amd64"],
    "macos-arm64": ["macosx_11_0_arm64"],
    "macos-x64": ["macosx_11_0_x86_64"],
}


@dataclass(frozen=True)
class Blenders:
    """The versions of Blender that have one version of Python."""

    label: str
    first: str
    beyond: str | None = None


BLENDERS = {"3.11": Blenders("4.5-5.0", "4.5.0", "5.1.0"), "3.13": Blenders("5.1+", "5.1.0")}
RELEASED = [
    (system, python)
    for python in BLENDERS
    for system in ("linux-x64", "windows-x64", "macos-arm64", "macos-x64")
    if (system, python) != ("macos-x64", "3.13")  # Blender 4.5 was the last for Intel Macs.
]


def this_platform() -> str:
    system = {"darwin": "macos", "win32": "windows"}.get(sys.platform, sys.platform)
    return f"{system}-{'arm64' if platform.machine().lower() in ('arm64', 'aarch64') else 'x64'}"


def run(*command: str | Path) -> None:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThis failed: {' '.join(map(str, command))}")


def pip(*arguments: str | Path) -> None:
    run(sys.executable, "-m", "pip", "--disable-pip-version-check", *arguments)


def core_wheel(scratch: Path, version: str) -> Path:
    """solver_core and floorplan_assets, which the add-on and its worker import by those names."""
    source = scratch / "core"
    for package in CORE_PACKAGES:
        shutil.copytree(package, source / package.name, ignore=NO_CACHES)
    shutil.copy(ROOT / "LICENSE", source)
    (source / "pyproject.toml").write_text(
        '[build-system]\nrequires = ["setuptools>=77"]\nbuild-backend = "setuptools.build_meta"\n'
        f'[project]\nname = "floorplan-core"\nversion = "{version}"\nlicense = "GPL-3.0-or-later"\n'
        '[tool.setuptools.packages.find]\n[tool.setuptools.package-data]\n"*" = ["*"]\n'
    )
    pip("wheel", "--no-deps", "--wheel-dir", scratch / "core-wheel", source)
    return next((scratch / "core-wheel").glob("*.whl"))


def dependency_wheels(scratch: Path, system: str, python: str) -> list[Path]:
    """The pinned wheels, unmodified. Each is downloaded once."""
    pins = tomllib.loads(PINS.read_text(encoding="utf-8"))
    wanted = [f"{name}=={version}" for name, version in (pins["all"] | pins["python"][python]).items()]
    cache, folder = CACHE / f"{system}-{python}", scratch / f"{system}-{python}"
    target = [f"--python-version={python}", *(f"--platform={tag}" for tag in PLATFORM_TAGS[system])]
    download = ("download", "--no-deps", "--only-binary=:all:", *target, *wanted)
    pins_file = cache / "pins.json"
    if not (pins_file.exists() and json.loads(pins_file.read_text()) == wanted):
        pip(*download, "--dest", cache)
        pins_file.write_text(json.dumps(wanted))
    pip(*download, "--no-index", "--find-links", cache, "--dest", folder)
    return sorted(folder.glob("*.whl"))


def asset_library(scratch: Path) -> Path:
    """Written by bpy, which is installed for that where this Python lacks it."""
    folder = scratch / "asset_library"
    if find_spec("bpy") and find_spec("solver_core") and find_spec("floorplan_assets"):
        run(sys.executable, "-m", "blender_floorplan", "assets", "write", folder)
    else:
        print("Writing the furniture with bpy, in .venv; the first time this takes a few minutes.", flush=True)
        run(sys.executable, bootstrap.__file__, "floorplan", "assets", "write", folder)
    return folder


def manifest(version: str, system: str, blenders: Blenders, wheels: list[Path]) -> str:
    added = {
        "version": version,
        "platforms": [system],
        "blender_version_min": blenders.first,
        "blender_version_max": blenders.beyond,
        "wheels": [f"./wheels/{wheel.name}" for wheel in wheels],
    }
    fixed = [line for line in (ADDON / MANIFEST).read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    return "\n".join([*(f"{key} = {json.dumps(value, indent=2)}" for key, value in added.items() if value), *fixed, ""])


def write_zip(path: Path, manifest_text: str, wheels: list[Path], library: Path) -> None:
    sources = [one for one in sorted(ADDON.rglob("*.*")) if one.suffix in (".py", ".json", ".toml", ".png")]
    partial = path.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(MANIFEST, manifest_text)
        archive.write(ROOT / "LICENSE", "LICENSE")
        for source in sources:
            if source.name not in (MANIFEST, "__main__.py"):
                archive.write(source, source.relative_to(ADDON))
        for source in sorted(library.iterdir()):
            archive.write(source, f"{library.name}/{source.name}")
        archive.write(ROOT / "assets" / "LICENSE", f"{library.name}/LICENSE")
        for wheel in wheels:
            archive.write(wheel, f"wheels/{wheel.name}", zipfile.ZIP_STORED)
    partial.replace(path)


def arguments() -> argparse.Namespace:
    running = "{}.{}".format(*sys.version_info)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--all", action="store_true", help="every platform that Blender is released for")
    parser.add_argument("--platform", nargs="+", choices=PLATFORM_TAGS, default=[this_platform()])
    parser.add_argument(
        "--python",
        nargs="+",
        choices=BLENDERS,
        default=[running] if running in BLENDERS else list(BLENDERS),
        help="3.11 for Blender 4.5 and 5.0; 3.13 for 5.1 and later",
    )
    parser.add_argument(
        "--blender-min", metavar="X.Y.Z", help="for a Linux distribution that pairs an older Blender with this Python"
    )
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", metavar="DIR")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    targets = RELEASED if args.all else [(system, python) for system in args.platform for python in args.python]
    if unknown := {system for system, _ in targets} - PLATFORM_TAGS.keys():
        sys.exit(f"There are no wheels for {unknown.pop()}. Choose a --platform from: {', '.join(PLATFORM_TAGS)}.")
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    args.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="floorplan-") as folder:
        scratch = Path(folder)
        core, library = core_wheel(scratch, version), asset_library(scratch)
        for system, python in targets:
            blenders = BLENDERS[python]
            if args.blender_min:
                blenders = Blenders(f"{args.blender_min}+", args.blender_min, blenders.beyond)
            wheels = [core, *dependency_wheels(scratch, system, python)]
            path = args.output / f"floorplan-{version}-blender-{blenders.label}-{system}.zip"
            write_zip(path, manifest(version, system, blenders, wheels), wheels, library)
            print(f"{path} ({path.stat().st_size / 2**20:.0f} MB)")


if __name__ == "__main__":
    main()

"""These tests build the zip, which needs the network once. Each file names the command that runs it."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def build_zip(tmp_path_factory):
    def built(*options):
        folder = tmp_path_factory.mktemp("dist")
        subprocess.run([sys.executable, ROOT / "build_addon.py", "-o", folder, *options], check=True, timeout=1200)
        (path,) = folder.iterdir()
        return path

    return built

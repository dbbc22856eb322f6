"""The libraries that only some files need, and the extra that installs each."""

from importlib.util import find_spec

from solver_core.errors import BackendError

EXTRA_OF = {
    "distributed": "dask",
    "ezdxf": "dxf",
    "ifcopenshell": "ifc",
    "openpyxl": "xlsx",
    "pyproj": "geo",
    "svgelements": "svg",
    "vl_convert": "print",
}
"""For each optional library, this names the extra of Floorplan's package that installs it."""


def installed(library: str | None) -> bool:
    """Tell whether a library can be imported. None stands for a job that needs no library."""
    return library is None or find_spec(library) is not None


def require(library: str | None, job: str) -> None:
    if library and not installed(library):
        extra = EXTRA_OF[library]
        raise BackendError(
            f"{job} needs the library {library}, which is not installed for this Python. "
            f'Install Floorplan with its extra "{extra}" (`pip install ".[{extra}]"`).'
        )

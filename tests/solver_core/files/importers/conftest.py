import pytest

from solver_core.files.importers.importing import import_brief
from solver_core.files.importers.options import ImportOptions


@pytest.fixture
def told():
    return []


@pytest.fixture
def imported(told):
    return lambda *paths, **options: import_brief(paths, ImportOptions(**options), told.append)


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save

import gc
import json
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest

from linkedcluster.core import load
from linkedcluster.tui.cells import charset
from linkedcluster.tui.cli import run

SHARED = Path(os.environ.get("LINKEDCLUSTER_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def pytest_configure():
    """As the command does for itself. And the many processes that tests start need not each compile the source."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(scope="session", autouse=True)
def kernels(tmp_path_factory):
    if "PYTEST_XDIST_WORKER" in os.environ:
        from compiling import take_a_share

        take_a_share(tmp_path_factory.getbasetemp().parent)


@pytest.fixture(scope="session")
def states(tmp_path_factory):
    """One folder for them all, since pytest lists its own each time that it adds to it."""
    return tmp_path_factory.mktemp("states")


@pytest.fixture(autouse=True)
def own_state(states, monkeypatch):
    """No test sees, or leaves, an unfinished search in the user's folder."""
    monkeypatch.setenv("LINKEDCLUSTER_STATE", tempfile.mkdtemp(dir=states))


@pytest.fixture
def shared():
    if not (SHARED / "corpus").is_dir():
        pytest.skip("the public corpus is not beside the project")
    return SHARED


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setattr(charset, "ascii_only", False)  # so that it is put back afterwards

    def call(*arguments):
        return Ran(run(list(map(str, arguments))), *capsys.readouterr())

    return call


@pytest.fixture
def from_text(tmp_path):
    """Loads text or bytes from a file whose name says nothing about it."""

    def read(content, **options):
        (tmp_path / "input").write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / "input", **options)

    return read

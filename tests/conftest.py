import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from linkedcluster.core import load
from linkedcluster.tui.cells import charset
from linkedcluster.tui.cli import run

SHARED = Path(os.environ.get("LINKEDCLUSTER_SHARED", Path(__file__).resolve().parents[2] / "shared"))


@pytest.fixture(autouse=True)
def own_state(tmp_path_factory, monkeypatch):
    """No test sees, or leaves, an unfinished search in the user's folder."""
    monkeypatch.setenv("LINKEDCLUSTER_STATE", str(tmp_path_factory.mktemp("state")))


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

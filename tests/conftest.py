import os
from pathlib import Path

import pytest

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

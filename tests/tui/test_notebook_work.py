"""The notebook proves its open rows, and marks codes that differ only in their numbering."""

from dataclasses import replace

import numpy as np
import pytest
from piloting import SLOW, opened

from linkedcluster.core import Code, load
from linkedcluster.core.results.notebook import twins
from linkedcluster.core.results.notebook.entry import entry_of, packed
from linkedcluster.core.results.notebook.store import Notebook
from linkedcluster.tui.app import notebook_work


def unsearched(code, has_copy=True):
    return entry_of(code, {}, "auto", 0.0), packed(code) if has_copy else None


def renumbered(code):
    chance = np.random.default_rng(0)
    order = chance.permutation(code.n)
    columns = np.append(order, code.n + order) if "XZ" in code.matrices else order
    matrices = [chance.permutation(matrix.toarray()[:, columns]) for matrix in code.matrices.values()]
    build = getattr(Code, code.kind.replace("-", "_"))
    return build(*matrices, field=code.q, name="shuffled")


DIFFERENT = [
    Code.classical([[1, 2, 0, 1], [0, 1, 1, 3]], field=5),
    Code.classical([[1, 3, 0, 1], [0, 1, 1, 3]], field=5),
    Code.classical([[1, 1, 0, 1], [0, 1, 1, 1]], field=5),
    Code.css([[1, 1, 1, 1]], [[1, 1, 0, 0]]),
    Code.css([[1, 1, 0, 0]], [[1, 1, 1, 1]]),
    Code.stabilizer(["XZI", "ZXZ"]),
    Code.stabilizer(["XZI", "ZXX"]),
    Code.stabilizer(["XIZ", "IYI"]),
    Code.stabilizer(["YII", "IYI"]),
    Code.detector_model([[1, 1, 0]], [[1, 0, 0]]),
    Code.detector_model([[1, 0, 0]], [[1, 1, 0]]),
    load("toric:4"),
]


def test_a_digest_ignores_the_numbering_and_nothing_else():
    digests = [twins.digest(code) for code in DIFFERENT]
    assert all(digests) and len(set(digests)) == len(DIFFERENT)
    assert [twins.digest(renumbered(code)) for code in DIFFERENT] == digests


def test_codes_that_could_not_be_compared_are_not_twins():
    entries = [unsearched(code)[0] for code in (load("steane"), renumbered(load("steane")), load("toric:3"))]
    assert twins.candidates(entries) == entries[:2]
    assert twins.digest(load("steane"), halted=lambda: True) is None
    assert twins.twins(entries, {entry.fingerprint: None for entry in entries}) == []


async def test_twins_are_marked_and_named():
    Notebook().add(map(unsearched, [load("steane"), load("toric:4"), renumbered(load("toric:4"))]))
    async with opened() as user:
        await user.press("5", "=1 shuffled")
        await user.sees("The same code, renumbered: toric:4")
        assert "=1 toric:4" in user.text and "=1 steane" not in user.text


@pytest.mark.parametrize("code", [None, "toric:5"])
async def test_open_rows_are_proven_past_a_hopeless_one(code, monkeypatch):
    monkeypatch.setattr(notebook_work, "_FIRST_SECONDS", 0.1)
    gone = replace(unsearched(load("steane"))[0], name="[b]gone", source=None)
    hard = replace(unsearched(load(SLOW))[0], n=1)  # so that it has the first turn
    Notebook().add([(gone, None), (hard, None), unsearched(load("toric:5")), unsearched(renumbered(load("toric:3")))])
    async with opened(code) as user:
        await user.press("5", "P prove")
        await user.press("P", "Proven 2 of 4 open rows; s stops.")
        await user.press("s", "Stopped. Proven 2 of 4 open rows.")
        assert "1 row could not be reopened: [b]gone" in user.text
        assert not code or user.bench.bounds.exact
    proven = {entry.name: entry.bounds.upper for entry in Notebook().entries() if entry.bounds.exact}
    assert proven == {"toric:5": 5, "shuffled": 3}


async def test_only_rows_on_view_are_proven_and_opening_a_code_stops_it():
    Notebook().add(map(unsearched, [load("steane"), load(SLOW)]))
    async with opened() as user:
        await user.press("5", "P prove")
        await user.press("slash")
        await user.type("n>100")
        await user.press("P", "Proven 0 of 1 open row;")
        proving = user.app.screen.query_one("NotebookView")._proving
        await user.press("enter", "1 Search")
        await user.sees(lambda: not proving.is_running)
    assert not any(entry.bounds.exact for entry in Notebook().entries())

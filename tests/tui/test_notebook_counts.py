"""Counts in the notebook: what is kept, how it sorts and is exported, and the two versions of the file."""

import csv
import io
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from piloting import opened

from linkedcluster.core import Code, distance, load
from linkedcluster.core.questions.count.counting import Counting
from linkedcluster.core.results.counts import Failure
from linkedcluster.core.results.notebook import tables
from linkedcluster.core.results.notebook.entry import entry_of, reopened
from linkedcluster.core.results.notebook.importing import import_results
from linkedcluster.core.results.notebook.store import Notebook
from linkedcluster.tui.app import memory
from linkedcluster.tui.text.entries import COLUMNS, in_order, order_caveat, tally_lines

STORED = Path(__file__).parents[1] / "stored"


@cache
def count(name, **options):
    return Counting(load(name), threads=1, **options).run()


def kept(counted, book=None, code=None):
    book, code = book or Notebook(), code or counted.code
    memory.Memory(code, book).keep_count(counted)
    memory.flush()
    return next(iter(book.entries(code.fingerprint)), None)


def cells(entry):
    return [COLUMNS[name].text(entry) for name in ("d", "at d", "failure")]


def test_only_whole_figures_are_kept_and_they_stay():
    whole = count("steane")
    partial = replace(whole, weights=(whole.weights[0]._replace(count=2, complete=False),), failure=None)
    assert kept(replace(partial, proof=None)) is None
    assert cells(kept(partial)) == ["3", "", ""]
    assert cells(kept(replace(whole, failure=None))) == ["3", "7 Z", ""]
    bound = replace(whole, failure=Failure(2, 30, False))
    assert cells(kept(bound)) == ["3", "7 Z", "≤ 30 p²"]
    for later in (whole, bound, partial):
        assert cells(kept(later)) == ["3", "7 Z", "21 p²"]
    assert kept(whole).checked(whole.code)["Z"].exact


def test_a_sector_above_d_is_not_the_count_at_d():
    code = Code.css([[0, 0, 0]], [[1, 1, 0], [0, 1, 1]])
    assert kept(Counting(code, sector="X").run()).at_d is None
    entry = kept(Counting(code).run())
    assert cells(entry)[:2] == ["1", "3 Z"]
    assert tally_lines(entry)[0] == "Sector X: 1 logical of weight 3, which is above d; leading failure term 3 p²."


def test_a_chance_is_of_its_own_model_and_probabilities(tmp_path):
    assert kept(count("hook", one_family=True, max_weight=3), code=load("hook")) is None
    codes = []
    for p in (0.1, 0.2):
        (path := tmp_path / f"{p}.dem").write_text(f"error({p}) D0 L0\nerror({p}) D0 D1\nerror({p}) D1\n")
        codes.append(load(path))
    assert cells(kept(Counting(codes[0]).run())) == ["3", "1", "0.03"]
    for code, term in zip(codes, ("0.03", ""), strict=True):
        Notebook().add([(entry_of(code, distance(code).sectors, "auto", 0.0), None)])
        assert cells(*Notebook().entries()) == ["3", "1", term]


@pytest.fixture
def entries():
    found = [kept(count(name)) for name in ("steane", "hook", "surface:3", "toric:4", "surface:5")]
    return [entry_of(load("shor"), {}, "auto", 0.0), *found]


def test_codes_of_equal_d_are_told_apart(entries):
    def names(column, is_falling=False):
        return " ".join(entry.name for entry in in_order(entries, column, is_falling))

    assert names("failure") == "surface:5 surface:3 steane toric:4 hook shor"
    assert names("failure", True) == "toric:4 steane surface:3 surface:5 hook shor"
    assert names("at d") == "surface:5 toric:4 steane surface:3 hook shor"
    assert order_caveat(entries, "failure") == "Codes and models are ranked apart."


def test_an_upper_bound_is_marked_everywhere(entries):
    entries = [*entries, kept(replace(count("color:5"), failure=Failure(3, 12_340_001, False)))]
    assert cells(entries[-1])[2] == "≤ 1.24e7 p³"
    assert "order is not proven" in order_caveat(entries, "failure")
    assert r"| ≤ 12,340,001 p\^3 |" in tables.as_markdown(entries)
    assert r"& $\le$ 12,340,001 $p^{3}$ \\" in tables.as_latex(entries)
    rows = list(csv.reader(io.StringIO(tables.as_csv(entries))))
    assert (rows[0][-7], rows[1][-6:], rows[-1][-4:]) == ("merit_upper", [""] * 6, ["3", "12340001", "", "False"])
    hook = json.loads(tables.as_json(entries))["codes"][2]
    assert (hook["count"], hook["failure_coefficient"], hook["failure_exact"]) == (33, None, True)
    assert hook["failure_chance"] == pytest.approx(9.8833e-5, 1e-4)


def test_the_output_of_count_is_not_taken_on_trust(tmp_path):
    (path := tmp_path / "count.json").write_text(json.dumps(count("steane").to_json()))
    assert "Skipped: 1 from count" in import_results(path, load, Notebook().add)


def version_of(book):
    with closing(sqlite3.connect(book.path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def test_version_1_is_changed_only_by_a_write(tmp_path, monkeypatch):
    book = Notebook(Path(shutil.copy(STORED / "notebook-1.sqlite", tmp_path)))
    (before,) = book.entries()
    code = reopened(replace(before, source=None), load, book.matrices)
    memory.Memory(code, book).close()
    assert (book.problem, before.remark, before.bounds.upper) == (None, "a remark", 3)

    with monkeypatch.context() as patch:
        connect = sqlite3.connect
        patch.setattr(sqlite3, "connect", lambda at, *a, **k: connect(f"{at.as_uri()}?mode=ro", *a, uri=True, **k))
        assert (book.entries(), book.problem) == ([before], None)
        waiting = kept(Counting(code).run(), book)
        assert (cells(waiting), "readonly" in book.problem) == (["3", "7 Z", "21 p²"], True)
    assert book.path.read_bytes() == (STORED / "notebook-1.sqlite").read_bytes()

    book.add([])
    assert (version_of(book), Notebook(book.path).entries(), waiting.remark) == (2, [waiting], "a remark")


def test_version_2_opens(tmp_path):
    book = Notebook(Path(shutil.copy(STORED / "notebook-2.sqlite", tmp_path)))
    assert list(map(cells, book.entries())) == [["3", "7 Z", "21 p²"], ["3", "33", "9.88e-05"]]
    assert (version_of(book), book.entries()[0].remark) == (2, "a remark")


async def test_the_columns_fit_and_a_cause_comes_first(entries):
    async with opened("toric:2") as user:
        await user.press("r", "d = 2, proven")
        assert "Qubits " in user.text[: user.text.index("d = 2, proven")]
        await user.press("5", "failure")
        await user.press("S a", "Sector Z: 52 logicals of weight 5")
        assert all(cell in user.text for cell in ("292 p³", "9.88e-05", "failure↑", "surface:5"))

"""The notebook's file under every fault, its imports and its tables."""

import csv
import io
import json
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.results.notebook import tables
from linkedcluster.core.results.notebook.entry import entry_of, packed, reopened
from linkedcluster.core.results.notebook.importing import import_results
from linkedcluster.core.results.notebook.known import merged
from linkedcluster.core.results.notebook.store import Notebook
from linkedcluster.core.results.result import Bounds


def searched(name, **options):
    result = distance(load(name), **options)
    return entry_of(result.code, result.sectors, result.method, result.seconds), packed(result.code)


def bounds(notebook):
    return {entry.name: (entry.bounds.lower, entry.bounds.upper) for entry in notebook.entries()}


@pytest.fixture
def book(tmp_path):
    notebook = Notebook(tmp_path / "notebook.sqlite")
    notebook.add([searched("toric:4")])
    return notebook


def test_a_code_is_known_by_its_matrices_and_its_bounds_only_tighten(book):
    book.add([searched("gross", max_weight=4)])
    book.set_remark(load("gross").fingerprint, "mine")
    book.add([searched("bb:12,6,x^3+y+y^2,y^3+x+x^2")])
    book.add([searched("gross", method="linked-cluster", max_weight=2)])
    assert bounds(book) == {"toric:4": (4, 4), "gross": (12, 12)}
    assert (book.entries()[1].method, book.entries()[1].remark) == ("auto", "mine")


def test_a_lower_bound_that_a_logical_refutes_is_dropped():
    found = distance(load("steane")).sectors
    assert merged({"Z": Bounds(5)}, found)["Z"].to_json() == {"lower": 3, "upper": 3}


def test_a_stored_witness_is_checked():
    (entry, _), code = searched("toric:4"), load("toric:4")
    assert entry.checked(code)["Z"].upper == 4
    for change in ({"witness": entry.sectors["Z"]["witness"] | {"support": [0, 1, 2, 9]}}, {"lower": 5}):
        assert replace(entry, sectors=entry.sectors | {"Z": entry.sectors["Z"] | change}).checked(code) is None


def test_a_code_outlives_its_file(book, tmp_path):
    (path := tmp_path / "my code.txt").write_text("XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n")
    entry, matrices = searched(str(path))
    book.add([(entry, matrices)])
    path.write_text("XXXX\nZZZZ\n")
    assert reopened(entry, lambda _: load(path), book.matrices).fingerprint == entry.fingerprint
    with pytest.raises(InputError, match="no copy"):
        reopened(entry, lambda _: load(path), lambda _: None)


def test_two_apps_at_once(book):
    entries = [searched(f"repetition:{n}") for n in range(2, 22)]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda one: Notebook(book.path).add([one]), entries))
    assert len(book.entries()) == 21


def test_a_kill_in_mid_write(book):
    script = f"""import os, sqlite3
database = sqlite3.connect({str(book.path)!r})
database.execute("PRAGMA cache_size = 1")
database.execute("UPDATE codes SET entry = '', matrices = zeroblob(3000000)")
os._exit(9)"""
    before = book.path.read_bytes()
    subprocess.run([sys.executable, "-c", script], check=False)
    assert book.path.read_bytes() != before
    assert (bounds(book), book.problem) == ({"toric:4": (4, 4)}, None)


@pytest.mark.parametrize(("pragma", "cause"), [("max_page_count = 1", "full"), ("query_only = 1", "readonly")])
def test_a_full_or_read_only_disk_loses_nothing(book, monkeypatch, pragma, cause):
    def connect(*arguments, real=sqlite3.connect, **options):
        database = real(*arguments, **options)
        database.execute(f"PRAGMA {pragma}")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", connect)
        book.add([(searched("steane")[0], bytes(100_000))])
        assert cause in book.problem
        assert (list(bounds(book)), list(bounds(Notebook(book.path)))) == (["toric:4", "steane"], ["toric:4"])
    book.add([])
    assert (book.problem, list(bounds(Notebook(book.path)))) == (None, ["toric:4", "steane"])


@pytest.mark.parametrize(
    ("statement", "cause"), [(None, "damaged"), ("user_version = 2", "version 2"), ("application_id = 7", "another")]
)
def test_a_file_that_is_not_understood_is_left_as_it_is(book, statement, cause):
    if statement:
        with closing(sqlite3.connect(book.path)) as database:
            database.execute(f"PRAGMA {statement}")
    else:
        book.path.write_bytes(b"garbage" + book.path.read_bytes()[7:])
    before = book.path.read_bytes()
    book.add([searched("steane")])
    assert not book.delete("anything")
    assert (list(bounds(book)), cause in book.problem, book.path.read_bytes()) == (["steane"], True, before)


def test_a_changed_digit_is_never_believed(book):
    book.path.write_bytes(book.path.read_bytes().replace(b'"lower": 4', b'"lower": 3'))
    assert (book.entries(), "damaged" in book.problem) == ([], True)


def test_the_first_format_opens(tmp_path):
    book = Notebook(Path(shutil.copy(Path(__file__).parents[2] / "stored/notebook-1.sqlite", tmp_path)))
    (entry,) = book.entries()
    code = reopened(replace(entry, source=None), load, book.matrices)
    assert (entry.checked(code)["Z"].upper, entry.remark, code.n) == (3, "a remark", 7)


def test_results_are_imported_only_for_the_code_that_they_are_of(book, tmp_path):
    good, other = (distance(load(name)).to_json() for name in ("toric:5", "toric:6"))
    wrong = other | {"witness": other["witness"] | {"support": [0, 1, 2, 3, 4, 20]}}
    lines = [good, wrong, other | {"source": "toric:7"}, {"source": "x", "error": "y"}, [1]]
    (path := tmp_path / "results").write_text("\n".join(map(json.dumps, lines)))
    assert import_results(path, load, book.add) == (
        "Imported 1 result. Skipped: 1 with a wrong witness, 1 whose code has changed, 1 with an error, 1 not a result."
    )
    path.write_text(json.dumps(other, indent=2))
    import_results(path, load, book.add)
    assert bounds(book) == {"toric:4": (4, 4), "toric:5": (5, 5), "toric:6": (6, 6)}


def test_an_import_says_when_it_keeps_no_lower_bound(book, tmp_path):
    (file := tmp_path / "checks.txt").write_text("XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n")
    record = distance(load(file)).to_json()
    impossible = record | {"sectors": {"all": {"lower": 4, "upper": 3}}}
    del record["fingerprint"]
    (path := tmp_path / "results").write_text(f"{json.dumps(record)}\n{json.dumps(impossible)}")
    said = import_results(path, load, book.add)
    assert "Only the logical was kept of 1 with no fingerprint" in said
    assert "Skipped: 1 " in said
    assert list(bounds(book).values()) == [(4, 4), (1, 3)]


def test_text_stays_text_and_a_bound_stays_a_bound():
    remark = r"=1+1 | *b* \input{x} 5%"
    entries = [replace(searched("gross", max_weight=4)[0], remark=remark)]
    assert json.loads(tables.as_json(entries))["codes"][0]["remark"] == remark
    (row,) = csv.DictReader(io.StringIO(tables.as_csv(entries)))
    assert (row["remark"], row["exact"]) == ("'" + remark, "False")
    assert r"=1+1 \| \*b\* \\input{x} 5%" in tables.as_markdown(entries)
    assert r"=1+1 \textbar{} {*}b{*} \textbackslash{}input\{x\} 5\%" in tables.as_latex(entries)
    assert "| 6 to 12 | ≥ 3.00 |" in tables.as_markdown(entries)

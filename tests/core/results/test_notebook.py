"""The notebook's file under every fault, its imports and its tables."""

import csv
import io
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.results.notebook import latex, store, tables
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
    ("statement", "cause"), [(None, "damaged"), ("user_version = 3", "version 3"), ("application_id = 7", "another")]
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
    assert "| 6 to 12 | 3.00 to 12.00 |" in tables.as_markdown(entries)
    assert (row["merit"], row["merit_upper"]) == ("3.0", "12.0")
    for table in (tables.as_markdown, tables.as_latex):
        assert ("not proven" in table(entries), "not proven" in table([searched("steane")[0]])) == (True, False)


@pytest.fixture
def locked(book, monkeypatch):
    monkeypatch.setattr(store, "_PATIENCE", 0)
    monkeypatch.setattr(store, "_SHORT_PATIENCE", 0)

    @contextmanager
    def lock(kind="IMMEDIATE"):
        with closing(sqlite3.connect(book.path, isolation_level=None)) as other:
            other.execute(f"BEGIN {kind}")
            yield

    return lock


def with_a_false_logical(name):
    entry, _ = searched(name)
    wrong = {"lower": 2, "witness": entry.sectors["Z"]["witness"] | {"support": [0, 9], "pauli": "ZZ"}}
    return replace(entry, sectors=entry.sectors | {"Z": wrong}), None


def test_replacing_touches_no_other_entry(book, locked):
    book.add([searched("gross"), with_a_false_logical("toric:5")])
    with locked():
        book.add([searched("gross", method="linked-cluster", max_weight=1)])
    book.add([searched("toric:5")], replacing=True)
    assert bounds(Notebook(book.path)) == {"toric:4": (4, 4), "gross": (12, 12), "toric:5": (5, 5)}


def test_replacing_outlasts_a_lock(book, locked):
    book.add([with_a_false_logical("toric:5")])
    book.set_remark(load("toric:5").fingerprint, "mine")
    with locked():
        book.add([with_a_false_logical("toric:5")])
        book.add([searched("toric:5")], replacing=True)
        book.add([searched("toric:5", method="linked-cluster", max_weight=1)])
        assert not book.delete(load("toric:5").fingerprint)
        assert (bounds(book)["toric:5"], book.entries()[1].remark) == ((5, 5), "mine")
    book.add([searched("steane")])
    assert (bounds(Notebook(book.path))["toric:5"], book.entries()[1].remark) == ((5, 5), "mine")


@pytest.mark.parametrize("kind", ["IMMEDIATE", "EXCLUSIVE"])
def test_the_message_of_a_lock_goes_with_it(book, locked, kind):
    with locked(kind):
        book.add([searched("steane")])
        assert "steane" in bounds(book)
        assert ("locked by another program" in book.problem, "room" in book.problem) == (True, False)
    assert (list(bounds(book)), book.problem) == (["toric:4", "steane"], None)
    assert list(bounds(Notebook(book.path))) == ["toric:4", "steane"]


@pytest.mark.parametrize("filling", [b"\0", b"\xa7", None])
def test_damage_to_any_page_costs_only_its_entries_and_stops_all_writing(book, filling):
    entry, matrices = searched("steane")
    book.add((replace(entry, fingerprint=f"{number:064}"), matrices) for number in range(80))
    whole, size = book.path.read_bytes(), 4096
    for start in range(0, len(whole), size) if filling else [len(whole) - size]:
        damaged = whole[:start] + (filling * size + whole[start + size :] if filling else b"")
        book.path.write_bytes(damaged)
        reader, writer = Notebook(book.path), Notebook(book.path)
        is_above_all_entries = start < 2 * size
        assert len(reader.entries()) >= (0 if is_above_all_entries else 74)
        writer.add([(entry, matrices)])
        assert not (writer.delete(f"{7:064}") or writer.set_remark(f"{7:064}", "x"))
        assert ("is damaged" in reader.problem, "is damaged" in writer.problem) == (True, True)
        assert (writer.entries(entry.fingerprint), book.path.read_bytes()) == ([entry], damaged)


@pytest.mark.parametrize("name", ["a#b", "100%41", "é f", *["a?mode=ro", "\udcff"] * (sys.platform == "linux")])
def test_sqlite_is_given_the_path_itself(tmp_path, monkeypatch, name):
    """The URI of a network share has a host, which SQLite refuses."""
    (tmp_path / name).mkdir()
    path, addresses, connect = tmp_path / name / "notebook.sqlite", set(), sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda at, *more, **named: addresses.add(at) or connect(at, *more, **named))
    assert (Notebook(path).entries(), path.exists()) == ([], False)
    Notebook(path).add([searched("steane")])
    assert (bounds(Notebook(path)), set(map(os.fspath, addresses))) == ({"steane": (3, 3)}, {str(path)})


@pytest.mark.parametrize("suffix", tables.BY_SUFFIX)
def test_a_file_name_that_is_not_utf_8_is_exported(book, suffix):
    code = replace(load("steane"), name="caf\udce9.txt", source="\ud800/caf\udce9.txt")
    book.add([(entry_of(code, {}, "auto", 0.0), packed(code))])
    wanted = {".csv": rb"caf\xe9", ".json": rb"caf\udce9", ".md": rb"caf\\xe9", ".tex": rb"caf\textbackslash{}xe9"}
    assert wanted[suffix] in tables.BY_SUFFIX[suffix](Notebook(book.path).entries()).encode()


def test_latex_spells_out_what_is_not_ascii():
    assert latex.as_text("ℓ ≤ Δ, Gödel --as 中") == r"$\ell$ $\le$ $\Delta$, G\"{o}del -{}-as {[}U+4E2D{]}"
    assert r"\texttt{toric:4} & 32 & 2 & 4 & 1.00" in tables.as_latex([searched("toric:4")[0]])
    assert latex.as_text("".join(map(chr, range(0x3000)))).isascii()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_whatever_the_text(tmp_path):
    entry = searched("gross", max_weight=4)[0]
    texts = ["".join(map(chr, range(start, start + 128))) for start in (*range(0, 0x2B00, 128), 0x1D400, 0x1F600)]
    texts += ["[1]", "*", "^^M", "é" * 5000]
    entries = [replace(entry, name=start + text, remark=text) for text in texts for start in ("", "bb:")]
    (tmp_path / "table.tex").write_text(tables.as_latex(entries[:-2]) + "\n" + tables.as_latex(entries[-1:]))
    document = r"\documentclass{article}\begin{document}\input{table}\end{document}"
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", document]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert ran.returncode == 0, ran.stdout[-600:]

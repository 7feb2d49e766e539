"""What is known only grows, the notebook keeps it, and a code can be edited and run again."""

import json
import os
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from piloting import opened

from linkedcluster.core import distance, load
from linkedcluster.core.pictures.charts import entries_plot
from linkedcluster.core.results.notebook import store
from linkedcluster.core.results.notebook.entry import entry_of
from linkedcluster.core.results.notebook.store import Notebook
from linkedcluster.tui.app import preferences
from linkedcluster.tui.text.entries import matches, order_caveat


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def entry(name, **options):
    result = distance(load(name), **options)
    return entry_of(result.code, result.sectors, result.method, result.seconds)


def header(user):
    return user.text.splitlines()[0]


def listed(user):
    return [one.name for one in user.app.screen.query_one("NotebookView").shown]


async def test_a_slow_method_runs_beside_what_is_known():
    async with opened("gross") as user:
        await user.press("a", lambda: user.shows("1 of ") and not user.bench.running)
        witness = user.bench.witness
        await user.press("l", "This run: d ≥")
        await user.sees("2,174,256")  # so that it has counts to plot
        assert (header(user).endswith("d = 12"), user.bench.witness, user.shows("1 of ")) == (True, witness, True)
        await user.press("s", "not proven")
        await user.press("k", "steps in one sector")
        assert "1 auto  2 linked-cluster" in user.text
        assert user.shows("d = 12 in")


async def test_a_refused_method_changes_nothing():
    async with opened("gross") as user:
        await user.press("r", "d = 12, proven")
        user.app.screen.action_search("shortest-cycle")
        await user.sees("cannot take this code")
        assert (header(user).endswith("d = 12"), user.shows("d = 12, proven")) == (True, True)


async def test_theory_and_the_header_agree():
    async with opened("toric:6") as user:
        await user.press("4", "What it costs to prove d = 6")
        assert header(user).endswith("d = 6")


async def test_a_code_is_remembered_under_any_name_until_it_is_proven_afresh():
    async with opened("gross") as user:
        await user.press("r", "d = 12, proven")
    async with opened("bb:12,6,x^3+y+y^2,y^3+x+x^2") as user:
        assert header(user).endswith("d = 12 (remembered)")
        assert user.shows("logical, weight 12")
        await user.press("r", "d = 12, proven")
        assert header(user).endswith("d = 12")


async def test_a_remembered_logical_that_fails_its_check_is_not_shown():
    good = entry("toric:4")
    wrong = {"lower": 2, "witness": good.sectors["Z"]["witness"] | {"support": [0, 9], "pauli": "ZZ"}}
    Notebook().add([(replace(good, sectors=good.sectors | {"Z": wrong}), None)])
    async with opened("toric:4") as user:
        assert (header(user).endswith("d unknown"), "fails its check" in user.text) == (True, True)
        await user.press("r", "d = 4, proven")
    assert Notebook().entries()[0].bounds.upper == 4


async def test_a_notebook_of_a_later_version_stops_no_search():
    (book := Notebook()).add([(entry("steane"), None)])
    with closing(sqlite3.connect(book.path)) as database:
        database.execute("PRAGMA user_version = 3")
    before = book.path.read_bytes()
    async with opened("toric:4") as user:
        await user.press("r", "d = 4, proven")
        await user.press("5", lambda: listed(user) == ["toric:4"])
        assert "format version 3" in " ".join(user.text.split())
    assert book.path.read_bytes() == before


async def test_sort_filter_remark_plot_delete_and_export():
    Notebook().add((entry(name), None) for name in ("toric:4", "gross", "steane"))
    async with opened("five-qubit") as user:
        await user.press("5", "3 codes")
        await user.press("S 5", lambda: listed(user) == ["gross", "steane", "toric:4"])
        await user.press("w", "Remark")
        await user.type("[b]good[/b]", "12.00   [b]good[/b]")
        await user.press("slash", "Words")
        await user.type("d>3", "2 of 3 codes match")
        await user.press("p", "the chosen code")
        await user.press("down D", "Delete?")
        await user.press("y", lambda: listed(user) == ["gross"])
        await user.press("e", "Export 1 code")
        await user.press("2", "notebook.json")
        await user.press("enter", "Saved")
    assert [code["remark"] for code in json.loads(Path("notebook.json").read_text())["codes"]] == ["[b]good[/b]"]
    assert [one.name for one in Notebook().entries()] == ["gross", "steane"]


def test_filters():
    wanted = {"TORIC d=4": True, "d<4": False, "n<=32 k>1": True, "n>=33": False, "d>": False, "steane": False}
    assert {text: matches(entry("toric:4"), text) for text in wanted} == wanted


def test_a_filter_claims_no_more_than_the_bounds_prove():
    bounded = entry("gross", max_weight=4)
    wanted = {"d>=6": True, "d<=12": True, "d=6": None, "d<10": None, "d>6": None, "d>12": False, "d<10 k=1": False}
    assert {text: matches(bounded, text) for text in wanted} == wanted


def test_an_order_of_bounds_is_called_one_only_where_they_overlap():
    bounded, low, middle = entry("gross", max_weight=4), entry("steane"), entry("toric:7")
    assert order_caveat([bounded, low], "d") == order_caveat([bounded, middle], "kd²/n") == ""
    assert order_caveat([bounded, middle, low], "d").endswith("not proven: 2 codes could have the highest d.")
    assert order_caveat([bounded, middle, entry("toric:12")], "d").endswith("the order is not proven.")
    drawn = {series.mark.glyph: series.points for series in entries_plot([bounded, low], low).series}
    assert drawn == {"▼": [(144, 12)], "▲": [(144, 6)], "●": [(7, 3)], "@": [(7, 3)]}


async def test_the_sort_outlasts_the_opening_of_a_code_and_says_when_it_is_of_bounds():
    names = ["bb:6,6,x^3+y+y^2,y^3+x+x^2", "gross", "steane"]
    Notebook().add([(entry(names[0]), None), (entry("gross", max_weight=4), None), (entry("steane"), None)])
    async with opened(size=(100, 24)) as user:
        await user.press("5", "3 codes")
        await user.press("S 5", "2 codes could have the highest kd²/n")
        await user.press("down enter", "(remembered)")
        await user.press("5", lambda: listed(user) == names)
        await user.press("1 r", "d = 12, proven")
        await user.press("5", lambda: listed(user)[0] == "gross")
        assert "not proven" not in user.text


@pytest.mark.parametrize("tab", ["1", "5"])
async def test_a_result_is_saved_and_the_message_goes_when_a_lock_does(monkeypatch, tab):
    monkeypatch.setattr(store, "_PATIENCE", 0)
    (book := Notebook()).add([(entry("steane"), None)])
    async with opened("toric:4", size=(200, 24)) as user:
        with closing(sqlite3.connect(book.path, isolation_level=None)) as other:
            other.execute("BEGIN EXCLUSIVE")
            await user.press("r", "is locked")
            if tab == "5":
                await user.press("5", lambda: listed(user) == ["toric:4"] and "is locked" in user.text)
        await user.sees(lambda: "is locked" not in user.text)
        assert [one.name for one in book.entries()] == ["steane", "toric:4"]


async def test_a_screened_family_is_imported_and_opened_from_the_first_screen(cli):
    Path("list").write_text("toric:3\nnonsense\ntoric:5\n")
    cli("screen", "list", "--output", "found")
    async with opened() as user:
        await user.press("5", "0 codes")
        await user.press("i", "Import the output")
        await user.type("lost", "Cannot read lost")
        await user.type("found", "Imported 2 results. Skipped: 1 with an error.")
        await user.sees("2 codes")
        await user.press("enter", "d = 5 (remembered)")


async def test_the_open_dialog_edits_previews_completes_and_recalls():
    Path("my-checks.txt").write_text("XXXX\nZZZZ\n")
    async with opened("toric:4") as user:
        await user.press("o", "toric:L")
        field = user.app.screen.query_one("Input")
        await user.press("end backspace 7", "[[98,2]]")
        await user.press("x", lambda: user.app.screen.query_one("#message").has_class("-error"))
        await user.press("ctrl+u s t e tab", lambda: field.value == "steane")
        await user.press("ctrl+u m y tab", "[[4,2]]")
        await user.press("enter", lambda: user.bench.code.n == 4)
    async with opened() as user:
        await user.press("o", "Open a code")
        await user.press("up", lambda: user.app.screen.query_one("Input").value == os.path.abspath("my-checks.txt"))
        await user.press("up enter", "toric:4  [[32,2]]")


async def test_a_changed_file_is_reloaded():
    (path := Path("checks.txt")).write_text("XXXX\nZZZZ\n")
    async with opened("checks.txt") as user:
        await user.press("r", "d = 2, proven")
        await user.press("R", "has not changed")
        path.write_text("XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n")
        await user.press("R", "d = 3, was 2 before the edit")
        assert "[[5,1]]" in header(user)


async def test_the_theme_is_remembered():
    async with opened() as user:
        user.app.theme = "textual-light"
        await user.sees(preferences.theme)
    async with opened() as user:
        assert user.app.theme == "textual-light"


@pytest.mark.parametrize("content", ['{"version": 2, "theme": "nord"}', "[broken"])
def test_preferences_that_are_not_understood_are_left(content):
    (path := Path(os.environ["LINKEDCLUSTER_STATE"], "preferences.json")).write_text(content)
    preferences.keep_source("gross")
    assert (preferences.theme(), preferences.history(), path.read_text()) == (None, [], content)


async def test_the_sandbox_finds_the_lightest_equal_error():
    async with opened("surface:5") as user:
        await user.press("3 Y g g W", "is 1, proven")
        assert list(user.app.screen.pane.editor.sandbox.letters().values()) == ["Y"]


async def test_the_confinement_profile():
    async with opened("gross") as user:
        await user.press("2 C", "1 3 2 4 3 3 4 4 ← drawn")
        await user.press("right_square_bracket", "5 3 ← drawn")
        await user.press("C", "in G1")

"""Circuits and models are described in their own terms, and one observable is never taken for all."""

import json
from pathlib import Path

import pytest
from piloting import opened

from linkedcluster.core import distance, load
from linkedcluster.core.pictures.charts import entries_plot
from linkedcluster.core.results.notebook import tables
from linkedcluster.core.results.notebook.entry import entry_of
from linkedcluster.core.results.result import Bounds, Level
from linkedcluster.tui.app import memory
from linkedcluster.tui.text import wording
from linkedcluster.tui.text.entries import in_order, order_caveat
from linkedcluster.tui.text.levels import level_table

stim = pytest.importorskip("stim")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def chains(*lengths):
    """A model in which observable i has distance lengths[i]."""
    lines, first = [], 0
    for number, length in enumerate(lengths):
        ends = [f"L{number}", *(f"D{first + step}" for step in range(length - 1)), ""]
        lines += [f"error(0.1) {ends[step]} {ends[step + 1]}" for step in range(length)]
        first += length - 1
    Path("chains.dem").write_text("\n".join(lines) + "\n")
    return "chains.dem"


def repetition(d, above=""):
    circuit = stim.Circuit.generated(
        "repetition_code:memory", distance=d, rounds=2, before_round_data_depolarization=0.01
    )
    Path("memory.stim").write_text(f"{above}{circuit}\n")
    return "memory.stim"


def entry(source):
    result = distance(load(source))
    return entry_of(result.code, result.sectors, "auto", 0.0)


def test_headlines_and_notes():
    circuit, size = load(repetition(3)), "5 qubits, 2 rounds, 6 detectors, 1 observable"
    assert wording.headline(circuit) == size and size in circuit.notes[0]
    assert wording.headline(load(chains(2, 3))) == "5 errors, 3 detectors, 2 observables"
    assert wording.headline(load("chains.dem", observables=1)) == "5 errors, 3 detectors, observable 1 of 2"
    long = "1,512 qubits, 34 rounds, 25,704 detectors, observable 10 of 16"
    assert wording.abridged(long, 80) == long
    assert wording.abridged(long, 48) == "1,512 qubits, 34 rounds, obs. 10 of 16"


def test_parts_are_named_and_never_cut():
    result = distance(load("hook"))
    assert {(level.sector, level.component) for level in result.levels} == set(result.parts)
    assert "collapsed time" in result.parts.values() and "parts" not in result.to_json()
    levels = [Level("all", w, ("shortest-cycle", "irreducible-cluster")[w % 2], 9, True, 1, 1, w % 2) for w in range(9)]
    parts = {("all", 0): "whole model", ("all", 1): "collapsed time"}
    for width, most in ((80, None), (27, None), (27, 7)):
        lines = [line.plain for line in level_table(levels, 99, 4, width, False, parts=parts, most=most)]
        assert max(map(len, lines)) <= width and len(lines) <= (most or 12)
        assert any("collapsed time" in line and "irreducible" in line for line in lines)
        assert any("whole model" in line and "shortest" in line for line in lines)


def test_the_notebook_neither_ranks_nor_plots_a_model():
    code, model = entry("steane"), entry(chains(9))
    for is_falling in (True, False):
        assert in_order([model, code], "kd²/n", is_falling) == [code, model]
    assert "Not ranked" in order_caveat([code, model], "d")
    assert {point for series in entries_plot([code, model], model).series for point in series.points} == {(7, 3)}
    assert [record["merit"] for record in json.loads(tables.as_json([code, model]))["codes"]] == [9 / 7, None]
    assert "| 9 errors | 1 obs. | 9 | none |" in tables.as_markdown([model])


def test_screen_does_not_rank_a_model(cli):
    Path("list.txt").write_text(f"{chains(9)}\nsteane\n")
    said = cli("screen", "list.txt", "--threads", "1").out
    assert "chains.dem  9 errors, 1 independent observable, d = 9" in said
    assert "Best: steane" in said and "Not ranked" in said


def test_a_bound_before_an_edit_stays_a_bound():
    assert wording.change_text(Bounds(5, 5), Bounds(2, 4)) == "d = 5, was between 2 and 4 before the edit"
    assert wording.change_text(Bounds(5, 5), Bounds(2)) == "d = 5, was at least 2 before the edit"


async def test_an_edit_is_proven_again_and_moved_lines_are_read():
    async with opened(repetition(3)) as user:
        await user.press("r", "d = 3, proven")
        repetition(5)
        await user.press("R", "d = 5, was 3 before the edit")
        await user.sees("d = 5, proven")
        line = user.bench.code.origins.faults([0])[0].line
        repetition(5, above="# a remark\n")
        await user.press("R", "lines were read again")
        assert user.bench.code.origins.faults([0])[0].line == line + 1


async def test_each_observable_is_proven_in_turn_and_kept_apart():
    async with opened(chains(2, 4)) as user:
        await user.press("x", "d = 2 for observable 0, proven")
        await user.press("x", "d = 4 for observable 1, proven")
        assert "observable 1 of 2" in user.text.splitlines()[0] and user.shows("Observable 0: d = 2")
        assert not user.shows("All observables: d")
        chains(2, 5)
        await user.press("R", "d = 5, was 4 before the edit")
        await user.sees("d = 5 for observable 1, proven")
        assert not user.shows("Observable 0: d")
        await user.press("x", "d = 2, proven")
        assert user.shows("Observable 1: d = 5")
        memory.flush()
        kept = {(one.name, one.bounds.upper): one for one in user.app.notebook.entries()}
        assert [d for name, d in kept if name == "chains"] == [2]
        assert kept["chains, observable 1", 5].source.endswith("chains.dem --observable 1")

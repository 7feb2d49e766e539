"""Small inputs that are easy to misread, each with its right answer."""

import csv
import shutil
from pathlib import Path

import pytest

from linkedcluster.core import InputError, load

CASES = Path(__file__).parents[2] / "cases"
with (CASES / "expected.tsv").open() as table:
    ROWS = {row["arguments"]: row for row in csv.DictReader(table, delimiter="\t")}


@pytest.mark.parametrize("arguments", ROWS)
def test_the_expected_answer(cli, monkeypatch, arguments):
    monkeypatch.chdir(CASES)
    ran, row = cli("distance", *arguments.split(), "--json"), ROWS[arguments]
    if cause := row["or a refusal that names"]:
        assert ran.status == 2
        assert cause in ran.err.split(arguments.split()[0], 1)[-1]
        return
    assert (ran.status, ran.err) == (0, "")
    record = ran.json
    assert record["code"]["n"] == int(row["n"] or record["code"]["n"])
    assert (record["code"]["k"], record["lower"], record["upper"]) == (int(row["k"]), int(row["d"]), int(row["d"]))


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("exponents.txt", "--lift"),
        ("paulis-from-one.txt", "--count-from 1"),
        ("gauge-detector.stim", "random"),
        ("herald.stim", "witness may be impossible"),
        ("zero-probability.dem", "line 4"),
        ("generator-title.txt", "generator matrix, as line 1 says"),
        ("code-table-page.txt", "Lines 1 to 2, 4 and 11 were skipped"),
    ],
)
def test_the_note(name, note):
    assert note in " ".join(load(CASES / name).notes)


def test_origins():
    assert tuple(load(CASES / "brace.dem").origins) == ("line 1", "line 2, pass 1", "line 2, pass 2", "line 5")
    assert sorted(load(CASES / "measure.stim").origins) == [f"line 2: a wrong outcome on qubit {i}" for i in range(3)]


@pytest.mark.parametrize(
    "name", ["surface_L3_H{}", "l=16_H{}", "code_l_6_H{}", "L_3_H{}", "H{}_L3", "h_{}_l_6", "Lx3_Lz3_{}", "L_{}"]
)
def test_a_size_in_a_name_is_not_a_logical(tmp_path, name):
    paths = [shutil.copy(CASES / f"surface_L3_H{t}.mtx", tmp_path / f"{name.format(t)}.mtx") for t in "xz"]
    assert load(*paths).kind == "css"


@pytest.mark.parametrize("names", ["a_L3_H a_L3_L", "H_400 L_400", "hx_4_l_6 lx_4_l_6", "checks a_L", "a_Hx_H a_Hx_L"])
def test_observables_by_name(tmp_path, names):
    paths = [shutil.copy(CASES / "surface_L3_Hx.mtx", tmp_path / f"{name}.mtx") for name in names.split()]
    assert load(*paths).kind == "detector-model"


def test_options_that_cannot_apply_are_refused_or_pointed_out():
    for name in ("toric:3", CASES / "brace.dem", CASES / "latex-paulis.txt", CASES / "field-z3.mtx"):
        with pytest.raises(InputError, match="--lift"):
            load(name, lift=3)
    with pytest.raises(InputError, match="size 31, not 7"):
        load(CASES / "tanner.qc", lift=7)
    with pytest.raises(InputError, match="from 0 to 1"):
        load("steane", count_from=2)
    assert "changed nothing" in load("hamming", count_from=1).notes[1]

"""Each command: what it prints, and its exit status."""

import csv
import io
import json
import sys
from pathlib import Path

import pytest
import stim

from linkedcluster.core import load
from linkedcluster.core.codes.catalogue import samples

STORED = Path(__file__).parents[2] / "stored"


def test_distance_json_keeps_the_contract(cli):
    ran = cli("distance", "gross", "--json")
    record = ran.json
    assert (ran.status, ran.err) == (0, "")
    assert record["code"] == {"name": "gross", "kind": "css", "n": 144, "k": 12, "q": 2}
    assert [record[key] for key in ("schema", "method", "lower", "upper", "exact")] == [1, "auto", 12, 12, True]
    assert record["sectors"] == {"X": {"lower": 12, "upper": 12}, "Z": {"lower": 12, "upper": 12}}
    assert record["witness"]["pauli"] == record["witness"]["sector"] * 12
    assert record["levels"][0].keys() >= {"sector", "weight", "method", "count", "complete", "seconds"}
    assert record.keys() >= json.loads((STORED / "result-1.json").read_text()).keys()


def test_a_bound_is_never_shown_as_exact(cli, monkeypatch):
    monkeypatch.setattr("linkedcluster.core.methods.random_window.method._ENOUGH_WINDOWS", 100)
    for options in (["--max-weight", 6], ["--method", "random-window"], ["--timeout", 0]):
        ran = cli("distance", "bb:30,6,x^9+y+y^2,y^3+x^25+x^26", *options)
        assert (ran.status, "not proven" in ran.out, "d =" in ran.out) == (3, True, False)
        assert "[[360,12]]" in ran.out


def test_one_sector_is_not_passed_off_as_the_distance(cli):
    Path("bit-flip").write_text("ZZI\nIZZ")
    ran = cli("distance", "bit-flip", "--sector", "X")
    assert (ran.status, "dX = 3, proven" in ran.out, "[[3,1]]" in ran.out) == (0, True, True)


def test_no_distance_where_k_is_0(cli):
    Path("bell").write_text("XX\nZZ")
    assert "undefined: k = 0" in cli("distance", "bell").out
    ran = cli("distance", "bell", "--json")
    assert (ran.status, ran.json["lower"], ran.json["upper"], ran.json["witness"]) == (0, None, None, None)


@pytest.mark.parametrize("claim", [2, 4])
def test_a_wrong_claim_is_shown(cli, claim):
    Path("code").write_text(samples()["steane"].paths[0].read_text().replace("[[7,1,3]]", f"[[7,1,{claim}]]"))
    assert f"The file claims d = {claim}, which disagrees: d = 3." in cli("distance", "code").out


def test_all_lists_each_logical(cli):
    out = cli("distance", "steane", "--all").out
    assert (out.count("X logical of weight 3"), "7 lightest logicals in sector Z." in out) == (7, True)


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1 2")))
    assert cli("distance", "-", "--field", 3, "--json").json["witness"]["values"] == [1, 1]


def test_clusters(cli):
    record = cli("clusters", "toric:6", "--max-weight", 3, "--json").json
    assert (record["schema"], record["counts"], record["tree_bound"]) == (1, [72, 216, 792], [72, 216, 1080])
    assert cli("clusters", "hgp:16,1+x", "--max-weight", 9, "--root", 0, "--json").json["growth"] == pytest.approx(
        5.2, abs=0.1
    )
    assert "13,392" in cli("clusters", "toric:6", "--max-weight", 5, "--sector", "X").out


def test_info(cli):
    record = cli("info", "toric:6", "--json").json
    assert record["g1"]["Z"].items() >= {"degrees": {"6": 72}, "degree_bound": 6, "components": 1}.items()
    assert sorted(record["layout"]) == sorted(load("toric:6").coordinates.tolist())
    assert "Tanner girth 8" in cli("info", "toric:6").out


def test_theory(cli):
    record = cli("theory", "toric:5", "--json").json
    assert [round(curve["fit"]["y"], 1) for curve in record["figure_2"][:2]] == [5.2, 17.6]
    assert [curve["paper_y"] for curve in record["figure_2"]] == [5.2, 18.8, 33.4, 47.0]
    for method in ("linked-cluster", "bipartition"):
        assert 1 / 8 < record["predicted"][method]["steps"] / record["measured"][method]["steps"] < 8
    out = cli("theory", "ternary-golay", "--ascii").out
    assert out.isascii()
    assert all(title in out for title in ("Fig. 1", "Fig. 2", "What it costs to prove d = 5"))


@pytest.mark.parametrize("name", samples())
def test_every_sample_is_drawn_converted_and_verified(cli, name):
    assert name in cli("samples").out
    assert cli("distance", name, "--draw", "--ascii", "--export", "result.json").out.isascii()
    assert cli("convert", name, "--output", "code.mtx").status == cli("info", "code.mtx").status == 0
    ran = cli("verify", "code.mtx", "--result", "result.json")
    assert (ran.status, "confirms the upper bound only" in ran.out) == (0, True)


def test_what_version_1_stored_still_opens(cli):
    codes = sorted(STORED.glob("code-1.*"))
    assert len(codes) == 4
    for path in codes:
        code = load(path)
        assert (code.fingerprint, code.period) == (load("toric:3").fingerprint, (6, 6))
        assert cli("verify", path, "--result", STORED / "result-1.json").status == 0


@pytest.mark.parametrize(
    ("change", "status", "message"),
    [
        ({"support": [0, 1, 3]}, 1, "detected"),
        ({"support": [0, 0, 0]}, 1, "different positions"),
        ({"support": [0, 1, 70]}, 1, "different positions"),
        ({"support": [3, 4, 5, 6], "pauli": "ZZZZ"}, 1, "a stabilizer"),
        ({"pauli": "ZZI"}, 1, "non-zero symbol"),
        ({"upper": 2}, 1, "has weight 3"),
        ({"lower": 2}, 1, "claim to be exact"),
        ({"witness": None}, 1, "no witness"),
        ({"schema": 2}, 2, "Upgrade"),
    ],
)
def test_verify_finds_a_wrong_result(cli, change, status, message):
    record = cli("distance", "steane", "--sector", "Z", "--json").json
    (record if change.keys() <= record.keys() else record["witness"]).update(change)
    Path("result.json").write_text(json.dumps(record))
    ran = cli("verify", "steane", "--result", "result.json")
    assert (ran.status, message in ran.out + ran.err) == (status, True)


def test_exported_witnesses(cli):
    cli("distance", "five-qubit", "--all", "--export", "words.txt")
    checks = [stim.PauliString(row) for row in ("XZZXI", "IXZZX", "XIXZZ", "ZXIXZ")]
    words = list(map(stim.PauliString, Path("words.txt").read_text().split()))
    assert len(words) == 30
    assert all(word.weight == 3 and word.commutes(check) for word in words for check in checks)
    support = cli("distance", "golay", "--json", "--export", "words.nz").json["witness"]["support"]
    head, *_, row = Path("words.nz").read_text().splitlines()
    assert (head, list(map(int, row.split()))) == ("%% NZLIST", [7, *(position + 1 for position in support)])


@pytest.mark.parametrize(
    "line",
    [
        "distance HX.txt HZ.txt --export ./HZ.txt",
        "distance steane --checkpoint saved.json --export saved.json",
        "convert HZ.txt --output HZ.txt",
        "convert shor --output HX.txt",
        "convert shor --output H.npy",
    ],
)
def test_no_command_writes_over_an_input_or_a_file_that_was_not_named(cli, line):
    for name in ("HX.txt", "HX.txt", "H.npy"):
        assert cli("convert", "steane", "-o", name).status == 0
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cli(*line.split()).status == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_name_stays_text(cli):
    Path(name := "=cmd()[bold]\x1b[2J").write_text("110\n011")
    assert cli("distance", name, "--export", "counts.csv").out.startswith("=cmd()[bold][2J  [3,1,3]")
    assert next(csv.DictReader(io.StringIO(Path("counts.csv").read_text())))["code"] == "'=cmd()[bold][2J"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("distance stean", "Did you mean steane?"),
        ("distance toric", "Did you mean toric:"),
        ("distnace steane", "Did you mean distance?"),
        ("distance .", "it is a folder"),
        ("distance steane --method quick", "Choose from auto"),
        ("distance steane --threads many", "invalid int"),
        ("distance golay --sector X", "only one"),
        ("distance steane --export x.pdf", "Use one of"),
        ("distance a b c", "one code or two files"),
        ("clusters steane", "--max-weight"),
        ("clusters steane --max-weight 3 --root 7", "from 0 to 6"),
        ("info steane --field 6", "prime power"),
        ("convert steane --output x.doc", ".mtx"),
        ("convert steane --output no/x.mtx", "Cannot write"),
        ("verify steane --result nowhere", "No such file"),
        ("steane", "linkedcluster distance steane"),
    ],
)
def test_bad_usage_gets_one_line(cli, line, message):
    ran = cli(*line.split())
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert message in ran.err


def test_a_missing_extra_gives_the_install_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "stim", None)
    Path("model").write_text("error(0.1) D0 L0")
    assert "-m pip install stim" in cli("info", "model").err


def test_a_word_lighter_than_the_claim_can_be_exported_and_verified(cli, tmp_path):
    cli("convert", "gross", "--output", "gross.json")
    (tmp_path / "claimed.json").write_text(json.dumps(json.loads((tmp_path / "gross.json").read_text()) | {"d": 14}))
    said = " ".join(cli("distance", "claimed.json", "--method", "guided-window", "--export", "found.json").out.split())
    assert "That is wrong: this logical has weight 12. --export" in said
    assert "separate starts" in said
    assert "chance" not in said
    assert "so d ≤ 12" in cli("verify", "claimed.json", "--result", "found.json").out

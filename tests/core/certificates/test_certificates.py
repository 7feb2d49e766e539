"""True certificates are accepted with the brute-force distance, and no false claim ever is."""

import ast
import copy
import json
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from brute_force import distances, row_reduce
from random_codes import KINDS, cyclic_stabilizer, direct_sum, graph_code, memory_model, random_code, rotated, two_block

from linkedcluster.core import Code, Search, load
from linkedcluster.core.certificates import checker, writer
from linkedcluster.core.certificates.checking import CHECKER, code_record
from linkedcluster.core.certificates.trees import Halted
from linkedcluster.core.graph import symmetry

FAMILIES = {
    **{kind: lambda seed, kind=kind: random_code(kind, 2, seed) for kind in KINDS},
    "two-block": lambda seed: two_block(seed, 13),
    "another basis": lambda seed: rotated(two_block(seed, 6), seed),
    "cyclic": cyclic_stabilizer,
    "components": lambda seed: direct_sum(two_block(seed, 6), load("steane")),
    "graph": graph_code,
    "circuit": memory_model,
}


@pytest.fixture
def certify(tmp_path, monkeypatch):
    monkeypatch.setattr(symmetry, "search_cost", lambda sector: 0)

    def lines(code, **options):
        (search := Search(code, **options)).run()
        writer.write(search, tmp_path / "proof", str, bool)
        header, *steps = (tmp_path / "proof").read_text().splitlines()
        return json.loads(header), " ".join(steps).split()

    return lines


def verdict(header, steps):
    """The lines of the report, or the complaint."""
    try:
        return checker.check(
            iter([header if isinstance(header, str) else json.dumps(header), " ".join(steps)])
        ).splitlines()
    except SystemExit as refusal:
        return str(refusal)
    except (ValueError, TypeError, LookupError, StopIteration, AttributeError):
        return "the file is damaged or cut short"


@pytest.mark.parametrize("family", FAMILIES)
def test_the_checker_accepts_the_brute_force_distance(certify, family):
    for seed in range(8):
        if (code := FAMILIES[family](seed)).k:
            report, found = verdict(*certify(code, sector="both")), distances(code)
            expected = [f"d{name} = {found[name]}" for name in "XZ" if name in found] + [f"d = {min(found.values())}"]
            assert report[2:] == expected, seed
            assert report[0] == f"{code.kind} code with n = {code.n} and k = {code.k}"


def test_lighter_checks_halves_and_relaxations_are_certified(certify):
    reduced = Code.css(
        *(row_reduce(m.toarray(), 2)[0] for m in load("bb:12,12,x^3+y^2+y^7,y^3+x+x^2").matrices.values())
    )
    header, steps = certify(reduced, max_weight=12)
    assert (verdict(header, steps)[-1], len(steps) < 20_000) == ("14 <= d <= 18", True)
    header, steps = certify(rotated(load("surface:15"), 0))
    assert (verdict(header, steps)[-1], steps) == ("d = 15", [])


def test_one_sector_says_nothing_of_the_other(certify):
    assert verdict(*certify(load("color:5"), sector="Z"))[2:] == ["1 <= dX", "dZ = 5", "1 <= d <= 5"]


def test_a_proof_that_is_too_large_gives_way_to_a_lower_bound(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "_MOST_BYTES", 2000)
    (search := Search(load("gross"))).run()
    certified = writer.write(search, tmp_path / "proof", (said := []).append, bool)
    assert (certified.is_whole, "would take about" in said[0]) == (False, True)
    assert checker.check((tmp_path / "proof").open()).endswith(f"{certified.lower} <= d <= 12")
    with pytest.raises(Halted):
        writer.write(search, tmp_path / "stopped", str, lambda: True)
    assert [path.name for path in tmp_path.iterdir()] == ["proof"]


def lower_bounds(report):
    found = (re.fullmatch(r"(\w+) = (\d+)|(\d+) <= (\w+).*", line) for line in report[2:])
    return {match[1] or match[4]: int(match[2] or match[3]) for match in found}


def damage(chance, value):
    """Change, drop or repeat one thing somewhere in a JSON value."""
    key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if isinstance(value[key], dict | list) and value[key] and chance.random() < 0.9:
        damage(chance, value[key])
    elif isinstance(value, list) and chance.random() < 0.4:
        value[key : key + 1] = chance.choice([[], [value[key]] * 2])
    else:
        value[key] = chance.choice([-1, -2, 0, 1, 2, 3, 5, 999, True, 1.0, "1", [], "graph", "pieces"])


@pytest.mark.parametrize("family", ["two-block", "cyclic", "circuit", "components"])
def test_a_raised_claim_fails_however_the_rest_is_damaged(certify, family):
    chance, tried = random.Random(family), 0
    for seed in range(4):
        code = FAMILIES[family](seed)
        (header, steps), d = certify(code, sector="both"), max(distances(code).values())
        for problem in header["problems"]:
            problem["lower"] = d + 1
        for _ in range(50):
            forged, path = copy.deepcopy(header), list(steps)
            for _ in range(chance.randrange(3)):
                damage(chance, forged[chance.choice(["problems", "problems", "sectors"])] or [0])
            if path and chance.random() < 0.5:
                at = chance.randrange(len(path))
                path[at : at + chance.choice([1, 2, 10**6])] = chance.choice([[], ["."], ["end"], ["-1"], ["g0", "0"]])
            report, tried = verdict(forged, path), tried + 1
            assert isinstance(report, str) or max(lower_bounds(report).values()) <= d, (seed, report)
    assert tried == 200


@pytest.mark.parametrize("family", ["two-block", "cyclic", "css", "classical"])
def test_no_sequence_of_legal_steps_bars_a_lightest_logical(certify, family):
    """A cheat takes every step that the checker allows, in a random order, and at the weight of the logicals."""
    chance, met = random.Random(0), 0
    for seed in range(12):
        for given in certify(FAMILIES[family](seed), sector="both")[0]["problems"]:
            if given["proof"] != "tree":
                continue
            rows = ([checker.vector(row, given["n"]) for row in given[role]] for role in ("checks", "observables"))
            tree = checker.Tree(checker.Problem(given["n"], *rows), given["lower"], given["trivial"])
            has_met = cheat(tree, given["generators"], chance)
            assert has_met or given["lower"] < true_distance(given), seed
            met += has_met
    assert met > 3


def true_distance(given):
    rows = ([[int(q in row) for q in range(given["n"])] for row in given[role]] for role in ("checks", "observables"))
    return Search(Code.detector_model(*rows), method="brouwer-zimmermann").run().upper


def cheat(tree, group, chance):
    """Whether it meets a logical that it cannot cut."""
    while True:
        for image in group:
            for q, size in list(tree.barred.items()):
                if all(image[p] in tree.cluster for p in list(tree.cluster)[:size]):
                    tree.bar_image(image, q)
        if tree.cluster and tree.is_hopeless():
            tree.leave()
            continue
        if tree.cluster and not tree.violated:
            return True
        options = tree.rows[chance.choice(sorted(tree.violated))] if tree.cluster else range(len(tree.labels))
        if not (free := [q for q in options if q not in tree.barred and q not in tree.cluster]):
            return False
        tree.enter(chance.choice(free))


def changed(header, steps, path, value):
    *keys, last = path
    target = header = copy.deepcopy(header)
    for key in keys:
        target = target[key]
    target[last] = value
    return header, steps


def forgeries(certify):
    """For each test of the checker, a file that only it refuses."""
    header, steps = true = certify(load("color:5"), method="irreducible-cluster", sector="Z")
    n, (given,), own = header["code"]["n"], header["problems"], ("problems", 0)
    stabilizer, swap = given["trivial"][0], [1, 0, *range(2, n)]
    graph = certify(load("toric:3"), sector="Z")
    halves = certify(rotated(load("steane"), 1))
    bare = changed(*changed(*true, ["witnesses"], {}), ["sectors"], {})
    return {
        "a key is repeated": ('{"code": 0, ' + json.dumps(header)[1:], steps),
        "the format is unknown": changed(*true, ["version"], 2),
        "the kind of code is unknown": changed(*true, ["code", "kind"], "classical"),
        "a number is out of range": (header, ["-1", ".", *steps]),
        "a position is repeated": changed(*true, [*own, "trivial", 0], [*stabilizer, 0, 0]),
        "the checks do not commute": changed(*bare, ["code", "matrices", "X", 0], [0]),
        "with k = 0 there is no distance": changed(*bare, ["code"], code_record(Code.css([[1, 1]], [[1, 1]]))),
        "a map has the wrong length": changed(*true, ["sectors", "Z", 0, "image"], [*range(n), -1]),
        "a map does not keep the checks": changed(*true, [*own, "generators"], [swap, *given["generators"]]),
        "the maps lose an observable": changed(header, steps, ["sectors", "Z", 0, "image"], [-1] * n),
        "a position of a graph has more than two checks": changed(*true, [*own, "proof"], "graph"),
        "a cycle is too short": changed(*graph, [*own, "lower"], 4),
        "a stabilizer is not trivial": changed(*true, [*own, "trivial", 0], header["witnesses"]["Z"]),
        "a position is entered twice": (header, ["0", "0", ".", *steps]),
        "the image of a position that is not barred": (header, ["g0", "0", *steps]),
        "an image does not lie in the cluster": (header, moved_bar(given)),
        "a branch is cut with no reason": changed(*true, [*own, "lower"], 6),
        "a root is missing": (header, ["end"]),
        "a piece's bound is too low": changed(*halves, ["problems", -1, "lower"], 4),
        "a witness is no logical": changed(*true, ["witnesses", "Z"], stabilizer),
    }


def moved_bar(given):
    """Enter half of a stabilizer, which bars the rest, and ask for an image that takes the cluster elsewhere."""
    image = given["generators"][0]
    word = next(word for word in given["trivial"] if len(word) == 4 and not {image[q] for q in word} & set(word))
    return [str(word[0]), str(word[1]), "g0", str(word[2])]


def test_each_test_of_the_checker_is_needed_and_names_itself(certify, monkeypatch):
    files, need = forgeries(certify), checker.need
    calls = [
        n for n in ast.walk(ast.parse(CHECKER.read_text())) if isinstance(n, ast.Call) and ast.unparse(n.func) == "need"
    ]
    assert set(files) == {call.args[1].value for call in calls if isinstance(call.args[1], ast.Constant)}
    for complaint, forged in files.items():
        assert verdict(*forged).endswith(complaint)
        with monkeypatch.context() as patch:
            patch.setattr(checker, "need", lambda holds, said, skipped=complaint: said == skipped or need(holds, said))
            assert complaint not in verdict(*forged)


def test_the_checker_stands_alone(cli, tmp_path):
    (tmp_path / "checker.py").write_text(source := cli("verify", "--print-checker").out)
    imports = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert {getattr(node, "module", node.names[0].name).split(".")[0] for node in imports} <= sys.stdlib_module_names
    assert len(source.splitlines()) <= 300
    stored = (Path(__file__).parents[2] / "stored/certificate-1.cert").read_text()
    for text, status, said in ((stored, 0, "d = 5"), (stored[:-4], 1, "REJECTED at problem"), ("", 1, "cut short")):
        (tmp_path / "proof").write_text(text)
        done = subprocess.run([sys.executable, "-I", "-S", "checker.py", "proof"], capture_output=True, text=True)
        assert (done.returncode, said in done.stdout + done.stderr) == (status, True)


def test_the_commands(cli, tmp_path):
    assert cli("distance", "gross", "--max-weight", 6, "--certificate", "proof", "--json").json["lower"] == 8
    assert "8 <= d <= 12" in cli("verify", "gross", "--certificate", "proof").out
    other = cli("verify", "steane", "--certificate", "proof")
    assert (other.status, "about other matrices" in other.out) == (1, True)
    for arguments, said in (
        (["distance", "hexacode", "--certificate", "q"], "Only binary codes"),
        (["distance", "gross", "--certificate", "no/folder"], "no such folder"),
        (["verify", "gross", "--certificate", "missing"], "There is no file"),
        (["verify", "--certificate", "proof"], "Name the code"),
    ):
        ran = cli(*arguments)
        assert (ran.status, ran.out, said in ran.err) == (2, "", True)

"""Each plain cause is true by brute force, and none is missed."""

from itertools import combinations

import brute_force
import numpy as np
import pytest
from random_codes import KINDS, random_code, renumbered
from scipy import sparse

from linkedcluster.core import Code, load
from linkedcluster.core.questions.causes import light_logical, parts
from linkedcluster.core.results.result import Bounds
from linkedcluster.tui.text.causes import plain_causes


def summed(*codes):
    def joined(role, part=lambda matrix: matrix):
        return sparse.block_diag([part(code.matrices[role]) for code in codes])

    first = codes[0]
    if "XZ" in first.matrices:
        halves = [joined("XZ", lambda m, half=half: np.hsplit(m.toarray(), 2)[half]) for half in (0, 1)]
        return getattr(Code, first.kind)(sparse.hstack(halves), field=first.q)
    return getattr(Code, first.kind.replace("-", "_"))(*map(joined, first.matrices), field=first.q)


def light_supports(sector):
    """Those of all logicals of weight 1 or 2."""
    words, weights = brute_force.sector_logicals(sector)
    used = words[weights <= 2].reshape(-1, sector.n, sector.width).any(axis=2)
    return {tuple(np.flatnonzero(row).tolist()) for row in used}


@pytest.mark.parametrize("kind", KINDS)
def test_a_light_logical_is_one_and_none_is_missed(kind):
    weights = set()
    for q, seed in ((q, seed) for q in (2, 3, 4, 5) for seed in range(12)):
        code = random_code(kind, q, seed)
        if any(sector.p**sector.dimension > 20_000 for sector in code.sectors.values()):
            continue
        found, known = light_logical(code), {name: light_supports(sector) for name, sector in code.sectors.items()}
        weight = found and len(found.positions)
        weights.add(weight)
        assert not found or found.positions in known[found.sector]
        if "XZ" not in code.matrices:  # where errors such as Y are not tried
            assert weight == min(map(len, set().union(*known.values())), default=None)
            if weight == 2:
                checks = code.matrices.get("H", code.matrices.get("X" if found.sector == "Z" else "Z")).toarray()
                assert found.is_equal == np.array_equal(*checks.T[list(found.positions)]) or code.kind == "subsystem"
    assert {1, 2} <= weights


def pieces_with_logicals(code):
    """Their sizes. Two positions are in one piece if a chain of given rows joins them."""
    rows = np.vstack([m.toarray() for role, m in code.matrices.items() if role != "L"]) != 0
    rows = rows.reshape(len(rows), -1, code.n).any(axis=1).astype(int)
    label = sparse.csgraph.connected_components(rows.T @ rows)[1]
    words = brute_force.sector_logicals(code.first_sector)[0]
    used = words.reshape(len(words), code.n, -1).any(axis=2)
    return [int((label == one).sum()) for one in set(label) if (~used[:, label != one].any(axis=1)).any()]


@pytest.mark.parametrize("kind", KINDS)
def test_parts_are_those_that_carry_logicals(kind):
    for q in (2, 3, 4):
        codes = [random_code(kind, q, seed) for seed in range(5)]
        codes = [c for c in codes if c.first_sector.p**c.first_sector.dimension <= 20_000]
        sizes = list(map(pieces_with_logicals, codes))
        for (a, of_a), (b, of_b) in combinations(zip(codes, sizes, strict=True), 2):
            if a.matrices.keys() == b.matrices.keys():
                found = parts(summed(a, b))
                assert found.sizes == sorted(of_a + of_b)
                assert not found.are_copies or brute_force.distances(a) == brute_force.distances(b)


def test_copies_are_told_from_parts_of_one_size(monkeypatch):
    monkeypatch.setattr("linkedcluster.core.questions.causes._PATIENCE", 60)
    steane, idle = load("steane"), Code.css([[1, 1]], [[1, 1]])
    assert plain_causes(renumbered(summed(steane, steane, steane)), {}) == [
        "This is 3 copies of one [[7,1]] code, so d is only that of the shorter code."
    ]
    assert plain_causes(summed(load("surface:3"), load("shor"), idle), {}) == [
        "2 independent parts, of 9 qubits, carry logicals, so d is only that of the weakest."
    ]
    assert not parts(summed(load("surface:3"), load("shor"))).are_copies
    assert plain_causes(summed(steane, idle), {}) == []


@pytest.mark.parametrize("name", ["shor", "bacon-shor", "surface:5", "gross", "five-qubit", "hook"])
def test_a_sound_code_has_none(name):
    assert plain_causes(load(name), {}) == []


def test_sentences_of_light_logicals():
    assert plain_causes(Code.classical([[1, 2, 0, 1], [0, 0, 1, 1]], field=3), {}) == [
        "Symbols 0 and 1 have proportional columns in the checks, and the pair is a codeword, so d ≤ 2."
    ]
    assert plain_causes(Code.css([[1, 1, 0]], [[1, 1, 1]]), {}) == [
        "Qubit 2 is in no X check and is a logical by itself, so dZ = 1."
    ]


def test_one_sector_is_far_below_only_by_proven_bounds():
    code = load("steane")
    for x, z in ((Bounds(3), Bounds(9, 9)), (Bounds(3, 3), Bounds(3, 9)), (Bounds(3, 3), Bounds(5, 5))):
        assert plain_causes(code, {"X": x, "Z": z}) == []
    assert plain_causes(code, {"X": Bounds(7), "Z": Bounds(2, 3)}) == [
        "dZ ≤ 3 is far below dX ≥ 7, so Z errors alone set the distance."
    ]


def test_distance_says_it_under_the_verdict(cli):
    lines = cli("distance", "toric:2").out.splitlines()
    verdict = next(number for number, line in enumerate(lines) if "proven" in line)
    assert "have equal columns" in lines[verdict + 1]

"""Every reduction of the table against brute force, alone and inside a search."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from brute_force import distances, row_reduce, sector_logicals
from random_codes import KINDS, direct_sum, graph_code, memory_model, random_code, rotated, two_block

from linkedcluster.core import Code, distance, load
from linkedcluster.core.reductions import few_rounds, lighter_checks
from linkedcluster.core.reductions.shape import Context, Piece, Promise, Reduced, Reduction
from linkedcluster.core.reductions.table import REDUCTIONS


@pytest.fixture(autouse=True)
def short_walks(monkeypatch):
    monkeypatch.setattr(lighter_checks, "_LOOKS", 32)  # plenty for codes this small


@cache
def codes():
    """Small codes with something for each reduction to find: repeated columns, components, dense rows, symmetry."""
    pool = [random_code(kind, q, seed) for kind in KINDS for q in (2, 3, 4) for seed in range(2)]
    for seed in range(4):
        block = two_block(seed, 9)
        pool += [block, rotated(two_block(seed, 4), seed), direct_sum(two_block(seed, 4), load("steane"))]
        pool.append(Code.css(*(row_reduce(matrix.toarray(), 2)[0] for matrix in block.matrices.values())))
        pool.append(graph_code(seed))
    for graph in (graph_code(seed).matrices for seed in (1, 2, 4, 5, 7, 8, 10, 11)):
        # A stray detector, with an error of its own, that a copy of the first error flips too.
        h, flips = (
            np.pad(graph[role].toarray()[:, [*range(graph["H"].shape[1]), 0]], [(0, 1), (0, 1)]) for role in "HL"
        )
        h[-1, -2:] = 1
        pool.append(Code.detector_model(h, flips))
    pool += map(memory_model, range(12))
    return [code for code in pool if code.k]


@cache
def solved(sector):
    logicals, weights = sector_logicals(sector)
    logicals = np.ascontiguousarray(logicals)
    lightest = logicals[weights == weights.min(initial=10**6)]
    return set(logicals.view(f"V{logicals.shape[1]}").ravel().tolist()), [sector.word(row) for row in lightest]


def keeps_its_promise(reduction, sector, pieces):
    logicals, lightest = solved(sector)
    d, least, carried = len(lightest[0]), math.inf, set()
    for piece in pieces:
        for word in solved(piece.sector)[1]:
            back = piece.carry(word)
            least = min(least, len(word))
            carried.add(back)
            is_logical = sector.vector(back).astype(np.uint8).tobytes() in logicals
            if reduction.promise is not Promise.NO_GREATER and not (is_logical and len(back) <= len(word)):
                return False
    if len(pieces) == 1 and pieces[0].image is not None:
        images = pieces[0].image[:, None] == np.arange(pieces[0].sector.n)
        sent = np.frombuffer(b"".join(logicals), np.uint8).reshape(len(logicals), -1) @ images.astype(np.float32)
        if not solved(pieces[0].sector)[0].issuperset(map(bytes, sent.astype(np.uint8) % 2)):
            return False
    if reduction.keeps_all and not carried.issuperset(lightest):
        return False
    return {Promise.SAME: least == d, Promise.NO_GREATER: least <= d, Promise.NO_SMALLER: least >= d}[reduction.promise]


def verdicts(reduction):
    """One for each sector that the reduction takes."""
    for code in codes():
        context = Context(list(code.sectors.values()))
        for sector in context.peers:
            if reduced := reduction.apply(sector, context):
                yield keeps_its_promise(reduction, sector, reduced.pieces)


@pytest.mark.parametrize("name", REDUCTIONS)
def test_every_reduction_keeps_its_promise(name, monkeypatch):
    monkeypatch.setattr(few_rounds, "_LEAST_SHRINKING", 1)  # brute force takes only a few rounds in all
    found = list(verdicts(REDUCTIONS[name]))
    assert len(found) >= 3, "too few of these codes suit the reduction: add some that do"
    assert all(found)


@pytest.mark.parametrize("name", ["one-family", "no-strays", "components", "twin", "short-words", "lighter-checks"])
def test_a_reduction_that_can_take_long_gives_up_when_halted(name):
    for code in codes():
        context = Context(list(code.sectors.values()), halted=lambda: True)
        assert not any(REDUCTIONS[name].apply(sector, context) for sector in context.peers)


class WithoutACheck(Reduction):
    promise = Promise.NO_GREATER

    def apply(self, sector, context):
        if sector.symbols > 1 or sector.checks.shape[0] < 2:
            return None
        fewer = replace(sector, checks=sector.checks[1:], observables=sector.logicals, spaces=None)
        return Reduced("a check fewer", [Piece(fewer, np.arange(sector.n))])


class WithoutAPosition(Reduction):
    promise = Promise.NO_SMALLER

    def apply(self, sector, context):
        if sector.n < 2 or sector.symbols > 1:
            return None
        rest = np.arange(1, sector.n)
        return Reduced("a position fewer", [Piece(sector.restrict(rest), rest)])


@pytest.mark.parametrize("kind", [WithoutACheck, WithoutAPosition])
def test_a_reduction_that_promises_too_much_is_caught(kind):
    reduction = kind()
    assert all(verdicts(reduction))
    for promise in set(Promise) - {kind.promise}:
        reduction.promise = promise
        assert not all(verdicts(reduction)), promise


def test_a_reduction_that_loses_some_lightest_logicals_is_caught(monkeypatch):
    monkeypatch.setattr(REDUCTIONS["css-halves"], "keeps_all", True)
    assert not all(verdicts(REDUCTIONS["css-halves"]))


@pytest.mark.parametrize("kinds", [[WithoutACheck], [WithoutAPosition], [WithoutAPosition, WithoutACheck]])
def test_a_search_takes_from_each_promise_only_what_it_gives(monkeypatch, tmp_path, kinds):
    for kind in kinds:
        monkeypatch.setitem(REDUCTIONS, kind.__name__, kind())
    used = set()
    for number, code in enumerate([code for code in codes() if code.q == 2][len(kinds) - 1 :: 2]):
        options = {"sector": "both", "checkpoint": tmp_path / str(number)}
        distance(code, max_weight=1, **options)
        result = distance(code, **options)
        expected = {name: (d, d) for name, d in distances(code).items()}
        assert {name: (bounds.lower, bounds.upper) for name, bounds in result.sectors.items()} == expected, number
        used.update(result.shortcuts)
    assert len(used & {"a check fewer", "a position fewer"}) == len(kinds)

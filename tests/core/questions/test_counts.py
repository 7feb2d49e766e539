"""Every figure of a count against brute force, by each way of counting."""

from collections import Counter

import numpy as np
import pytest
from brute_counts import Listed
from brute_force import distances, null_space
from random_codes import (
    KINDS,
    cyclic_stabilizer,
    folded_model,
    graph_code,
    memory_model,
    qudit_two_block,
    random_code,
    renumbered,
    two_block,
)

from linkedcluster.core import Code, distance, load
from linkedcluster.core.graph import symmetry
from linkedcluster.core.methods.tree import TreeMethod
from linkedcluster.core.questions.count import choice, counting, tree, words
from linkedcluster.core.questions.count.counting import Counting
from linkedcluster.core.reductions import lighter_checks
from linkedcluster.core.reductions.table import REDUCTIONS
from linkedcluster.core.runtime import interpreter


@pytest.fixture(autouse=True)
def seen(monkeypatch):
    """What the cases have exercised. Every level is cut into units, and fills its rows, as a long one does."""
    met = Counter()
    monkeypatch.setattr(interpreter, "allowance", 0)
    monkeypatch.setattr(TreeMethod, "plan_for", lambda method, goal, _: method.cut(goal, 3, 1))
    monkeypatch.setattr(words, "_ROWS", 64)
    monkeypatch.setattr(tree, "_REHEARSAL_NS", 0)
    spread = counting.Sums.spread_over

    def spread_over(sums, group):
        met["symmetric"] += bool(group and sums.count)
        spread(sums, group)

    monkeypatch.setattr(counting.Sums, "spread_over", spread_over)
    return met


@pytest.fixture(params=[True, False], ids=["symmetry", "plain"])
def symmetric(request, monkeypatch):
    if request.param:
        monkeypatch.setattr(symmetry, "search_cost", lambda sector: 0)
    else:
        monkeypatch.setattr(symmetry, "automorphisms", lambda *_: None)
    return request.param


@pytest.fixture
def noisy(from_text):
    """Gives a model probabilities: by turns all different, equal, and equal only for errors on equally many checks."""

    def with_probabilities(code, seed):
        h, flips = (code.matrices[role].toarray() for role in "HL")
        chances = [np.random.default_rng(seed).uniform(0.001, 0.2, code.n), np.full(code.n, 0.01), 0.1 / (1 + h.sum(0))]
        lines = [
            f"error({chance}) " + " ".join([*(f"D{i}" for i in a.nonzero()[0]), *(f"L{i}" for i in b.nonzero()[0])])
            for chance, a, b in zip(chances[seed % 3].tolist(), h.T, flips.T, strict=True)
        ]
        return from_text("\n".join([*lines, f"detector D{len(h) - 1}", ""])), chances[seed % 3]

    return with_probabilities


def lightest(code, sector=None):
    if code.n > 24:
        return distance(code, sector=sector, threads=1).upper
    return min(d for name, d in distances(code).items() if sector in (None, name))


def agrees(seen, code, probabilities=None, *, seed, beyond=1, sector=None, is_exact=True):
    most = None if beyond == 1 else beyond + lightest(code, sector)
    found = Counting(code, max_weight=most, sector=sector, threads=1 + seed % 2).run()
    d, listed = found.lower, Listed(code, found.sector, probabilities)
    logicals = listed.logicals(d + beyond)
    assert found.complete and found.upper == d == min(logicals), seed
    assert [one.weight for one in found.weights] == list(range(d, min(d + beyond, max(code.n, d + 1)) + 1))
    for one in found.weights:
        assert (one.count, one.complete) == (len(logicals[one.weight]), True), (seed, one)
        chance = sum(map(listed.chance, logicals[one.weight]))
        assert one.chance == (None if probabilities is None else pytest.approx(chance, rel=1e-9, abs=0)), (seed, one)
        seen[one.method] += 1
    on_position = Counter(position for support in logicals[d] for position in support)
    assert found.on_position == tuple(on_position[position] for position in range(code.n)), seed
    assert found.examples.keys() == on_position.keys(), seed
    for position, word in found.examples.items():
        assert position in dict(word) and tuple(dict(word)) in logicals[d], seed
        assert code.sector(found.sector).is_logical(word), seed
    seen["reducible"] += listed.reducible > 0
    if not listed.is_binary:
        assert found.failure is None
        return
    order, value, exact = found.failure
    truth = listed.failure(order)
    assert (order, exact) == ((d + 1) // 2, is_exact), seed
    assert isinstance(value, int) == (probabilities is None)
    if exact:
        assert value == pytest.approx(truth, rel=1e-9, abs=0), seed
    else:
        assert value >= truth * (1 - 1e-9), seed
        seen["tight" if value <= truth * (1 + 1e-9) else "loose"] += 1


def two_families(seed):
    """X, Y and Z errors on a small symmetric code, of which the X part flips the observables."""
    code = two_block(seed, 6)
    hx, hz = (code.matrices[role].toarray() for role in "XZ")
    flips = null_space(hx, 2)
    h = np.block([[hz, hz, 0 * hz], [0 * hx, hx, hx]])
    return renumbered(Code.detector_model(h, np.hstack([flips, flips, 0 * flips])), seed)


def in_rounds(seed):
    """A small symmetric code over three rounds, with wrong outcomes between them."""
    code = two_block(seed, 5)
    hx, hz = (code.matrices[role].toarray() for role in "XZ")
    steps = np.kron(np.eye(3, 2, dtype=int) + np.eye(3, 2, -1, dtype=int), np.eye(len(hz), dtype=int))
    flips = np.pad(np.tile(null_space(hx, 2), 3), [(0, 0), (0, steps.shape[1])])
    return renumbered(Code.detector_model(np.hstack([np.kron(np.eye(3, dtype=int), hz), steps]), flips), seed)


@pytest.mark.parametrize(("q", "seeds"), [(2, 10), (3, 3), (4, 3)])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_and_field(seen, kind, q, seeds):
    for seed in range(seeds):
        code = random_code(kind, q, seed)
        agrees(seen, code, seed=seed, beyond=2, sector="X" if code.kind == "css" and seed % 3 == 0 else None)
    assert seen["irreducible-cluster"]


@pytest.mark.parametrize("way", [words.ByChecks, words.ByRank])
def test_larger_fields_by_symbols_and_by_positions(seen, symmetric, way, monkeypatch):
    methods = tree.Tree._methods
    monkeypatch.setattr(tree, "MOST_SYMBOLS", 80)
    monkeypatch.setattr(tree.Tree, "_methods", lambda *given: [one for one in methods(*given) if type(one) is way])
    for seed, q in enumerate([3, 3, 3, 4, 5, 7, 8, 9]):
        agrees(seen, qudit_two_block(q, seed, {3: 6, 4: 4}.get(q, 3)), seed=seed, beyond=3)
        agrees(seen, random_code(KINDS[seed % 5], q, seed), seed=seed, beyond=2)
    agrees(seen, load("five-qudit"), seed=0)
    assert seen["reducible"] >= 3
    assert seen["symmetric"] >= 6 if symmetric else not seen["symmetric"]


def test_symmetric_codes_well_past_the_distance(seen, symmetric):
    for seed in range(14):
        agrees(seen, two_block(seed, 11), seed=seed, beyond=4)
    for seed in range(4):
        agrees(seen, cyclic_stabilizer(seed), seed=seed, beyond=2)
    for seed, name in enumerate(["five-qubit", "shor", "bacon-shor", "hexacode"]):
        agrees(seen, load(name), seed=seed, beyond=3)
    assert seen["reducible"] >= 5
    assert seen["symmetric"] >= 20 if symmetric else not seen["symmetric"]


def test_other_rows_keep_the_counts(seen, noisy, symmetric, monkeypatch):
    """Short trivial words tighten rule 4, which must loosen with the weight."""
    forced = {name: type("Free", (type(REDUCTIONS[name]),), {"cost": lambda *_: 0})() for name in tree._RESTATING}
    monkeypatch.setattr(tree, "REDUCTIONS", forced)
    monkeypatch.setattr(lighter_checks, "_LOOKS", 8)
    for seed in range(4):
        agrees(seen, *noisy(two_families(seed), seed), seed=seed, beyond=2)
        agrees(seen, two_block(seed, 9), seed=seed, beyond=2)
    assert seen["reducible"] >= 3


def test_models_with_probabilities(seen, noisy):
    for seed in range(21):
        agrees(seen, *noisy(random_code("detector-model", 2, seed), seed), seed=seed)
    assert seen["reducible"] >= 5


def test_graphs_are_counted_as_walks(seen, noisy):
    for seed in range(40):
        code = graph_code(seed)
        if code.k and lightest(code) < 7:
            agrees(seen, *(noisy(code, seed // 3) if seed % 3 else [code]), seed=seed)
    for seed, name in enumerate(["toric:2", "toric:3", "toric:4", "surface:3", "surface:4", "surface:5", "shor"]):
        agrees(seen, renumbered(load(name), seed), seed=seed, beyond=2)
    assert seen["shortest-cycle"] >= 45


@pytest.mark.parametrize(
    ("threshold", "makers"),
    [("_LARGE_MODEL", [two_families, memory_model]), ("_WORTH_COLLAPSING_NS", [in_rounds, folded_model])],
    ids=["family", "time"],
)
def test_models_are_counted_by_lifting(seen, noisy, symmetric, monkeypatch, threshold, makers):
    monkeypatch.setattr(choice, threshold, 0)
    monkeypatch.setattr(choice, "_LEAST_SHRINKING", 1)
    monkeypatch.setattr(choice.Choice, "_suits_walks", False)
    for seed in range(12):
        agrees(seen, *noisy(makers[0](seed), seed), seed=seed)
    for seed in range(3):
        code = makers[1](seed)
        if lightest(code) < 6:
            agrees(seen, *noisy(code, seed), seed=seed)
    assert seen["lifting"] >= 16
    assert seen["symmetric"] >= 6 if symmetric else not seen["symmetric"]


def test_too_many_halves_give_an_upper_bound(seen, noisy, monkeypatch):
    monkeypatch.setattr(counting, "BYTES_A_HALF", 2**40)
    for seed in range(6):
        agrees(seen, two_block(seed, 9), seed=seed, is_exact=False)
        agrees(seen, *noisy(memory_model(seed), seed), seed=seed, is_exact=False)
    for seed, name in enumerate(["steane", "surface:3", "surface:5", "toric:4"]):
        agrees(seen, load(name), seed=seed, is_exact=False)
    assert seen["tight"] and seen["loose"]


def test_a_rare_class_is_not_lost_beside_a_likely_one(from_text):
    found = Counting(from_text("error(0.25) D0\nerror(1e-30) D0 L0\n")).run()
    assert found.failure == (1, 1e-30, True)

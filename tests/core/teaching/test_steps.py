"""The steps that are shown are the steps that the engine counts."""

from itertools import combinations, product

import numpy as np
import pytest

from linkedcluster.core import Search, distance, load
from linkedcluster.core.methods.irreducible_cluster.branch import Rules
from linkedcluster.core.questions.clusters import Census
from linkedcluster.core.results.result import word_of
from linkedcluster.core.search.handle import switch_off
from linkedcluster.core.teaching.frame import Player
from linkedcluster.core.teaching.halves import bipartition_steps, halves_in_all
from linkedcluster.core.teaching.irreducible import irreducible_steps
from linkedcluster.core.teaching.linked import linked_steps
from linkedcluster.core.teaching.sandbox import Sandbox


@pytest.mark.parametrize("name", ["toric:4", "color:5", "five-qubit", "ternary-golay"])
def test_linked_steps_list_each_cluster_of_the_census_once(name):
    sector = load(name).first_sector
    frames = list(linked_steps(sector, 2, 4))
    clusters = {frozenset(frame.cluster) for frame in frames if frame.is_new}
    counts = Census(sector, 4, root=2).run()
    assert [sum(len(cluster) == w for cluster in clusters) for w in range(1, 5)] == counts == list(frames[-1].counts)
    assert not any({*frame.cluster} & {*frame.candidates, *frame.barred} for frame in frames)


@pytest.mark.parametrize(("name", "weight"), [("toric:5", 4), ("color:5", 4), ("five-qubit", 2)])
def test_irreducible_steps_are_the_kernels_with_rule_1_alone(name, weight):
    code = load(name)
    search = Search(code, method="irreducible-cluster", sector=code.first_sector.name.replace("all", "both"))
    level = switch_off(search, *Rules._fields[1:]).run().levels[weight - 1]
    runs = (irreducible_steps(code.first_sector, root, weight, barred=tuple(range(root))) for root in range(code.n))
    assert (level.weight, level.count) == (weight, sum(frame.is_new for frames in runs for frame in frames))


def test_bipartition_steps_are_the_kernels():
    code = load("toric:5")
    level = distance(code, method="bipartition", sector="Z").levels[3]
    stored, looked_up, matched = list(bipartition_steps(code.first_sector, 0, 4))[-1].counts
    assert (level.weight, level.count, level.matches) == (4, stored + looked_up, matched)


@pytest.mark.parametrize(("name", "weight"), [("toric:2", 3), ("steane", 4), ("five-qudit", 2), ("hexacode", 4)])
def test_the_table_holds_the_halves_so_far_and_the_windows_miss_no_error(name, weight):
    sector = load(name).first_sector
    frames = list(bipartition_steps(sector, 3, weight))

    def syndrome(word):
        return sector.checks @ sector.vector(word) % sector.p

    for frame in frames[:300]:  # read after the tables have filled, as on stepping back
        view = frame.table
        rows = view.rows(10**6)
        assert [key for key, _ in rows] == sorted({key for key, _ in rows})
        assert sum(len(halves) for _, halves in rows) == view.size == frame.counts[0] - frame.turn * view.table.size
        for key, halves in view.rows(3):
            assert {check for check, _ in key} == set(np.flatnonzero(syndrome(halves[0])) // sector.field.m)
            assert all((syndrome(half) == syndrome(halves[0])).all() for half in halves)
            assert {position for half in halves for position, _ in half} <= set(frame.window)
        assert not frame.cluster or view.focus in dict(view.rows(1))
    symbols = list(product(range(1, sector.symbols + 1), repeat=weight))
    words = (tuple(zip(on, own, strict=True)) for on in combinations(range(sector.n), weight) for own in symbols)
    assert {frame.word for frame in frames if frame.verdict} == {word for word in words if not syndrome(word).any()}
    assert sum(frames[-1].counts[:2]) == halves_in_all(sector, weight)


@pytest.mark.parametrize("steps", [linked_steps, irreducible_steps])
def test_zero_syndrome_is_told_apart_as_stabilizer_or_logical(steps):
    judged = [frame for frame in steps(load("toric:4").first_sector, 0, 4) if frame.verdict]
    assert sorted(frame.verdict for frame in judged) == ["logical", "stabilizer", "stabilizer"]
    assert all(frame.verdict in frame.sentence and not frame.violated for frame in judged)


def test_the_player_retraces_its_steps():
    player, there = Player(linked_steps(load("steane").first_sector, 0, 2)), []
    while player.forward():
        there.append(player.frame)
    for frame in reversed(there):
        assert player.frame == frame
        player.back()
    assert (player.step, player.back(), player.forward(), player.frame) == (0, False, True, there[0])


def test_the_sandbox_shows_theorem_1():
    code = load("toric:6")
    sandbox, witness = Sandbox(code), distance(code).sectors["Z"].witness
    sandbox.toggle(0, "Y")
    assert (sandbox.verdict(), sandbox.letters(), len(sandbox.pieces())) == ("detected", {0: "Y"}, 2)
    sandbox.load("Z", word_of(code, witness))
    far = int(np.abs(code.coordinates[:, None] - code.coordinates[list(witness.support)]).sum(2).min(1).argmax())
    sandbox.clear()
    assert sandbox.multiply("Z", far)
    assert sandbox.verdict() == "stabilizer"
    for qubit in witness.support:
        sandbox.toggle(qubit, "Z")
    assert sandbox.verdict() == "logical"
    assert {piece.verdict for piece in sandbox.pieces()} >= {"logical"}

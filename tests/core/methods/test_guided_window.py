"""Guided windows: each move against brute force, and their place in `auto`."""

import numpy as np
import pytest
from brute_force import distances
from random_codes import KINDS, random_code, regular, renumbered, rotated, two_block

from linkedcluster.core import Code, Search, distance, load
from linkedcluster.core.graph.symmetry import automorphisms
from linkedcluster.core.methods.guided_window.method import GuidedWindow
from linkedcluster.core.methods.settings import Settings
from linkedcluster.core.search import planner, sampling
from linkedcluster.core.search.task import run_unit

BB_756 = "bb:21,18,x^3+y^10+y^17,y^5+x^3+x^19"


def words_of(sector, move, effort, start=None, **settings):
    """Every word that a batch reports, each checked."""
    method, words = GuidedWindow("guided-window", sector, Settings(**settings)), []
    if move == "fold":
        method.use_symmetry(automorphisms(sector), 1)
    plan = method.batch(move, effort, 0, start)
    for unit in range(plan.units):
        run_unit(method, plan, unit, lambda step: words.append(step.word) or True)
    words = list(filter(None, words))
    assert all(map(sector.is_logical, words))
    return words


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9, 11])
@pytest.mark.parametrize("kind", KINDS)
def test_every_start_reaches_the_distance_of_every_kind_of_code(kind, q):
    for seed in range(2):
        code = random_code(kind, q, seed)
        for name, d in distances(code).items():
            sector = code.sectors[name]
            for move in GuidedWindow("", sector, Settings()).moves(has_word=False, with_collisions=True):
                assert min(map(len, words_of(sector, move, 1e6))) == d, (seed, move)


def test_a_large_field():
    code = Code.classical(np.vander(np.arange(1, 13), 5, increasing=True).T % 251, field=251)
    assert min(map(len, words_of(code.first_sector, "uniform", 1e6))) == 6


@pytest.mark.parametrize("source", ["toric:6", "five-qubit", "ternary"])
def test_folding_gives_logicals_that_a_symmetry_fixes(source):
    ring = np.eye(12, dtype=int) - np.roll(np.eye(12, dtype=int), 1, axis=1)
    code = Code.detector_model(ring % 3, np.eye(12)[:1], field=3) if source == "ternary" else load(source)
    assert (
        min(map(len, words_of(code.first_sector, "fold", 2e7)))
        == {"toric:6": 6, "five-qubit": 3, "ternary": 12}[source]
    )


@pytest.mark.parametrize(("name", "d"), [("gross", 12), ("bb:12,12,x^3+y^2+y^7,y^3+x+x^2", 18)])
def test_collisions_reach_the_distance(name, d):
    assert min(map(len, words_of(renumbered(load(name)).first_sector, "collide", 3e7))) == d


def test_polishing_reports_only_lighter_words():
    sector = renumbered(load(BB_756)).first_sector
    heavy = words_of(sector, "uniform", 1)[0]
    lighter = words_of(sector, "polish", 2e7, heavy)
    assert lighter
    assert max(map(len, lighter)) < len(heavy)


def test_a_window_that_outgrows_the_memory_is_cut_short(monkeypatch):
    monkeypatch.setattr(GuidedWindow, "_capacity", 60)
    sector = load("hgp:21,1+x+x^3").first_sector
    assert all(len(word) <= 62 for word in words_of(sector, "believe", 5e7))
    assert not words_of(sector, "uniform", 1e6)


def test_random_labels_stand_in_for_very_many_logicals():
    code = renumbered(load("lp:95,x^73,x^81,x^62,x^11,x^31/x^92,x^88,x^2,x^39,x^0/x^67,x^50,x^60,x^3,x^90"))
    assert min(map(len, words_of(code.first_sector, "grow", 2e8))) < 40
    assert "logicals" not in vars(code.first_sector)


def test_alone_it_claims_no_proof_and_no_odds():
    result = distance(renumbered(load(BB_756)), method="guided-window", sector="Z")
    odds, falls = result.sectors["Z"].sampling, result.sectors["Z"].descent
    assert (result.lower, result.upper, result.state, odds.weight, odds.miss_chance) == (1, 34, "done", 34, None)
    assert 32 <= odds.hits < odds.starts < odds.windows
    assert [weight for _, weight in falls] == sorted({weight for _, weight in falls}, reverse=True)
    assert falls[-1][1] == 34


def test_the_seed_decides_and_the_threads_do_not():
    code = rotated(two_block(3, 60), 0)
    first, again, other = (
        distance(code, method="guided-window", seed=s, threads=t) for s, t in ((1, 1), (1, 4), (2, 1))
    )
    assert (first.witness, first.sectors["all"].sampling) == (again.witness, again.sectors["all"].sampling)
    assert first.sectors["all"].sampling != other.sectors["all"].sampling


def test_auto_has_a_bound_before_it_prepares_a_proof(monkeypatch):
    search = Search(regular(4000))
    monkeypatch.setattr(planner.Planner, "_open_parts", lambda _: search.stop())
    assert search.run().upper < 1000


def test_a_long_level_pauses_for_windows_and_resumes(monkeypatch, tmp_path):
    code, pauses = load("bb:12,12,x^3+y^2+y^7,y^3+x+x^2"), []
    plain = distance(code)
    monkeypatch.setattr(planner, "_STAGE_NS", 1e5)
    monkeypatch.setattr(planner, "_STAGE_UNITS", 1)
    monkeypatch.setattr(sampling, "_SETTLED_SHARE", 2.0)
    monkeypatch.setattr(sampling, "_SHARE", 2.0)
    unbroken, owed = distance(code), sampling.owed

    def stop_in_a_pause(*arguments, **options):
        if (batch := owed(*arguments, **options)) and search._ledger.paused and search._ledger.paused not in pauses:
            pauses.append(search._ledger.paused)
            search.stop()
        return batch

    search = Search(code, checkpoint=tmp_path / "saved")
    with monkeypatch.context() as patch:
        patch.setattr(sampling, "owed", stop_in_a_pause)
        stopped = search.run()
    assert 0 < stopped.levels[-1].progress < 1
    resumed = distance(code, checkpoint=tmp_path / "saved")
    assert (resumed.lower, resumed.upper) == (18, 18)
    assert resumed.levels[-1].count == unbroken.levels[-1].count == plain.levels[-1].count


def test_a_proof_that_cannot_finish_leaves_most_of_the_work_to_the_windows():
    search = Search(load(BB_756), sector="Z", timeout=1.5)
    search.run()
    work = search._ledger.searched()[0].work
    assert work.effort > 2 * work.spent


def test_the_walks_in_one_folded_code_are_one_start():
    sector = load("toric:6").first_sector
    method = GuidedWindow("guided-window", sector, Settings())
    method.use_symmetry(automorphisms(sector), 1)
    plan = method.batch("fold", 2e7, 0, None)
    tallies = [run_unit(method, plan, unit, bool) for unit in range(plan.units)]
    assert max(tally.hits for tally in tallies) == max(tally.starts for tally in tallies) == 1

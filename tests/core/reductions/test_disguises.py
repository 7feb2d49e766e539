"""`auto` sees through other rows for the same code, and through another Pauli basis on each qubit."""

import numpy as np
import pytest
from brute_force import distances, lightest_logicals, row_reduce
from random_codes import cyclic_stabilizer, direct_sum, random_code, renumbered, rotated, two_block

from linkedcluster.core import Code, distance, load
from linkedcluster.core.algebra.arrays import row_keys, tidy
from linkedcluster.core.reductions.css_halves import CssHalves
from linkedcluster.core.reductions.lighter_checks import LighterChecks, light_rows
from linkedcluster.core.reductions.shape import Context


def reduced(matrix):
    rows, pivots = row_reduce(matrix.toarray(), 2)
    return np.array(rows)[: len(pivots)]


def row_reduced(code):
    return Code.css(*map(reduced, code.matrices.values()))


@pytest.mark.parametrize("seed", range(6))
def test_light_rows_span_the_same_space(seed):
    random = np.random.default_rng(seed)
    given = tidy(random.random((12, 20 + 15 * seed)) < (0.1, 0.5)[seed % 2])[[0, *range(12)]]
    light = light_rows(given, lambda: False)
    assert np.array_equal(reduced(light), reduced(given))
    assert light is given or light.sum(axis=1).max() <= given.sum(axis=1).max()


def test_every_check_of_a_row_reduced_code_comes_back():
    checks = renumbered(load("gross")).matrices["X"]
    assert sorted(row_keys(light_rows(tidy(reduced(checks)), lambda: False))) == sorted(row_keys(checks))


def test_a_row_reduced_code_regains_its_symmetry_and_resumes(tmp_path):
    code = row_reduced(renumbered(load("bb:12,12,x^3+y^2+y^7,y^3+x+x^2")))
    whole = distance(code)
    assert (whole.lower, whole.upper) == (18, 18)
    assert {"lighter checks", "864 symmetries", "dX = dZ"} <= set(whole.shortcuts)
    assert "lighter checks" in distance(code, max_weight=12, checkpoint=tmp_path / "saved").shortcuts
    resumed = distance(code, checkpoint=tmp_path / "saved")
    assert (resumed.lower, resumed.upper) == (18, 18)
    assert resumed.levels[-1].count == whole.levels[-1].count


def test_lighter_checks_agree_with_brute_force(monkeypatch):
    monkeypatch.setattr(LighterChecks, "cost", lambda *_: 1)
    monkeypatch.setattr("linkedcluster.core.reductions.lighter_checks._LOOKS", 64)  # plenty for codes this small
    used = 0
    for seed in range(12):
        code = row_reduced(two_block(seed, 15) if seed % 3 else direct_sum(two_block(seed, 7), load("steane")))
        result = distance(code, sector="both", list_all=True)
        found = {name: sorted(w.support for w in bounds.lightest) for name, bounds in result.sectors.items()}
        assert found == lightest_logicals(code), seed
        used += "lighter checks" in result.shortcuts
    assert used


def test_css_codes_in_another_basis_agree_with_brute_force():
    for seed in range(15):
        css = [two_block(seed, 12), random_code("css", 2, seed), direct_sum(two_block(seed, 6), load("shor"))][seed % 3]
        code, d = rotated(css, seed), min(distances(css).values())
        result = distance(code)
        assert (result.lower, result.upper) == (d, d), seed
        assert code.kind == "css" or "CSS in another basis" in result.shortcuts, seed


def test_other_codes_agree_with_brute_force_whether_or_not_they_have_halves():
    codes = [random_code(kind, 2, seed) for kind in ("stabilizer", "subsystem") for seed in range(8)]
    for code in [*codes, *map(cyclic_stabilizer, range(6))]:
        assert distance(code).lower == min(distances(code).values())
    assert not CssHalves().apply(load("five-qubit").first_sector, Context())


def test_a_listing_keeps_the_logicals_that_mix_the_halves():
    assert len(distance(rotated(load("steane"), 0), list_all=True).lightest) == 21


def test_a_rotated_surface_code_is_a_matter_of_shortest_cycles():
    result = distance(rotated(load("surface:25"), 0), timeout=20)
    assert (result.lower, result.upper, result.methods) == (25, 25, ("shortest-cycle",))

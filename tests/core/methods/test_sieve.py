"""The sieve against brute force and against a search."""

import numpy as np
import pytest
from brute_force import distances, null_space

from linkedcluster.core import Code, load
from linkedcluster.core.methods.sifting import sieve as sifting
from linkedcluster.core.methods.sifting.sieve import Halted, columns_of, sieve
from linkedcluster.core.results.result import word_of


def random_css(random, n):
    hx = (random.random((random.integers(n // 2 + 1), n)) < 0.3).astype(np.uint8)
    words = null_space(hx, 2)
    return Code.css(hx, random.integers(2, size=(random.integers(n // 2 + 2), len(words))) @ words % 2)


def test_k_and_the_lightest_logical():
    random, ks = np.random.default_rng(0), set()
    for trial in range(150):
        code = random_css(random, 2 + trial % 13)
        found = sieve(columns_of(code), np.zeros(code.n + 1), 40)
        assert (found.k[0], found.weight[0]) == (code.k, min(distances(code).values()) if code.k else 0)
        if code.k:
            assert code.sectors[found.witness(0).sector].is_logical(word_of(code, found.witness(0)))
        ks.add(code.k)
    assert {0, 1, 2, 3} < ks


@pytest.mark.parametrize(("name", "d"), [("gross", 12), ("toric:8", 8), ("color:13", 13), ("lp:7,1,1,1/1,x,x^3", 5)])
def test_codes_of_several_words(name, d):
    code = load(name)
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(code.n), (3, 1)), axis=1)
    found = sieve(np.concatenate([columns_of(code)[:, :, order] for order in orders]), np.full(code.n + 1, d), 500)
    assert (found.k.tolist(), found.weight.tolist()) == ([code.k] * 3, [d] * 3)


@pytest.mark.parametrize("bit", [1, 2])
def test_a_wrong_word_does_not_pass(monkeypatch, bit):
    def spoilt(batch, *others, sift=sifting.sift):
        done = sift(batch, *others)
        batch.word[:] = np.where(bit == 1, batch.word & 2 | np.roll(batch.word & 1, 1), batch.word & 1)
        return done

    monkeypatch.setattr(sifting, "sift", spoilt)
    with pytest.raises(RuntimeError, match="wrong word"):
        sieve(columns_of(load("surface:5")), np.zeros(26), 4)


def test_a_stop():
    with pytest.raises(Halted):
        sieve(columns_of(load("steane")), np.zeros(8), 4, lambda: True)

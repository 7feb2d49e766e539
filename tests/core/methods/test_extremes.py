"""Codes that strain a fixed width, or a library."""

import os
import threading
import time

import galois
import numpy as np
import pytest
from processes import wait_until
from scipy import sparse

from linkedcluster.core import Code, InputError, Search, distance
from linkedcluster.core.algebra.field import Field
from linkedcluster.core.graph import bliss
from linkedcluster.core.methods import widths
from linkedcluster.core.runtime import isolation


def star(rows):
    """H = [1 | I], whose only word has every position."""
    return Code.classical(sparse.hstack([np.ones((rows, 1)), sparse.eye_array(rows)]))


def test_a_column_whose_charges_are_many(monkeypatch):
    monkeypatch.setattr("linkedcluster.core.graph.symmetry._MOST_VERTICES", 0)
    result = distance(star(1499), list_all=True)
    assert (result.lower, [witness.weight for witness in result.lightest]) == (1500, [1500])


def test_an_index_past_32_bits_is_refused():
    assert widths.as_indices(np.array([2**31 - 1])).dtype == np.int32
    with pytest.raises(InputError, match="another method"):
        widths.as_indices(np.array([2**31]))


def test_a_stop_ends_bliss(monkeypatch):
    """The helper is killed before BLISS, which takes many seconds on this code, has answered."""
    call, began, outcomes = isolation.Helper.call, threading.Event(), []

    def watched(helper, function, *arguments, **options):
        if function is not bliss.automorphisms:
            return call(helper, function, *arguments, **options)
        began.set()
        try:
            outcomes.append(call(helper, function, *arguments, **options))
        except isolation.Abandoned:
            outcomes.append(helper._process.returncode)
            raise

    monkeypatch.setattr(isolation.Helper, "call", watched)
    search = Search(star(2999))
    threading.Thread(target=lambda: (began.wait(90), search.stop()), daemon=True).start()
    assert search.run().state == "stopped"
    assert wait_until(lambda: outcomes) == [-9]


def test_a_helper_that_crashes_or_overruns_is_replaced():
    for function, arguments in ((os.abort, ()), (time.sleep, (600,))):
        with pytest.raises(isolation.Abandoned), isolation.helper() as helper:
            helper.call(function, *arguments, seconds=0.2)
    with pytest.raises(ZeroDivisionError), isolation.helper() as helper:
        helper.call(divmod, 1, 0, seconds=90)
    with isolation.helper() as helper:
        assert helper.call(os.getpid, seconds=90) != os.getpid()


@pytest.mark.parametrize(("p", "m"), [(2, 3), (3, 2)])
def test_the_callers_galois_field_is_left_as_it_was(p, m):
    field = galois.GF(p**m, compile="jit-calculate")
    table = Field(p, m).products
    assert field.ufunc_mode == "jit-calculate"
    field.compile("python-calculate")
    assert table.tolist() == np.outer(field.elements, field.elements).tolist()

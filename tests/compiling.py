"""The kernels are compiled before the first test, each by one worker. Otherwise all would compile the same ones."""

from contextlib import suppress

import pytest
from random_codes import quantum_tanner

from linkedcluster.core import distance, load
from linkedcluster.core.methods.irreducible_cluster.symbols import BySymbols
from linkedcluster.core.methods.method import Goal
from linkedcluster.core.methods.settings import Settings
from linkedcluster.core.methods.sifting.sieve import columns_of, sieve
from linkedcluster.core.questions.count.counting import Counting
from linkedcluster.core.runtime import interpreter
from linkedcluster.core.search.task import run_unit

_METHODS = ("linked-cluster", "bipartition", "random-window", "tanner-cluster", "sliding-window", "shortest-cycle")


def _by(method):
    distance(quantum_tanner(3, 0) if method == "tanner-cluster" else load("toric:4"), method=method, threads=1)


def _lanes():
    method = BySymbols("", load("gross").first_sector, Settings())
    run_unit(method, method.lane_plan(Goal(10, 10), 2, 1), 0, bool)


def _count():
    Counting(load("steane"), threads=1).run()


def _sieve():
    sieve(columns_of(load("steane")), [0] * 8, 1)


def _ranks():
    distance(load("ternary-golay"), method="irreducible-cluster", threads=1)


_OWN_JOBS = {"lanes": _lanes, "count": _count, "ranks": _ranks, "sieve": _sieve}


def take_a_share(claims):
    """Do each job that no other worker has claimed in that folder, the longest first."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(interpreter, "allowance", 0)
        for job in (*_OWN_JOBS, "guided-window", *_METHODS):
            with suppress(FileExistsError):
                (claims / job).touch(exist_ok=False)
                _OWN_JOBS[job]() if job in _OWN_JOBS else _by(job)

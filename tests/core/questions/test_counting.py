"""The handle of a count: what it is asked, and what it says when it is cut short."""

import threading
import tracemalloc
from types import SimpleNamespace

import pytest

from linkedcluster.core import Code, InputError, load
from linkedcluster.core.questions.count import choice, counting
from linkedcluster.core.questions.count.counting import Counting
from linkedcluster.core.runtime import interpreter

BB_72 = "bb:6,6,x^3+y+y^2,y^3+x+x^2"


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    monkeypatch.setattr(interpreter, "allowance", 0)


def finished(handle):
    """Its answer, once its thread has ended."""
    before = set(threading.enumerate())
    found = handle.run()
    for thread in set(threading.enumerate()) - before:
        if thread.name == "linkedcluster-search":
            thread.join(60)
            assert not thread.is_alive()
    return found


class Fuse(threading.Event):
    """A stop that comes when the work has looked for it so many times. Each look also takes a snapshot."""

    def __init__(self, handle, looks):
        super().__init__()
        self.handle, self.left, self.snapshots, self._caller = handle, looks, [], threading.current_thread()

    def is_set(self):
        if threading.current_thread() is not self._caller:
            self.left -= 1
            if self.left < 0:
                self.set()
            if self.handle._open:
                self.snapshots.append(self.handle.snapshot())
        return super().is_set()


def claims_no_more_than(truth, found):
    assert found.lower <= truth.lower <= (found.upper or truth.lower)
    for one, whole in zip(found.weights, truth.weights, strict=bool(found.weights)):
        assert one.count == whole.count if one.complete else one.count <= whole.count
        assert (one.chance or 0) <= (whole.chance or 0) * (1 + 1e-9)
    assert found.on_position in (None, truth.on_position)
    assert found.failure is None or found.failure == pytest.approx(truth.failure)
    assert found.blame is None or dict(found.blame) == pytest.approx(dict(truth.blame))
    if found.complete:
        assert all(one.complete for one in found.weights)
        assert found.failure and found.on_position and bool(found.blame) == bool(truth.blame)


@pytest.mark.parametrize(
    ("name", "options", "method"),
    [
        (BB_72, {"max_weight": 10}, "irreducible-cluster"),
        ("toric:5", {}, "shortest-cycle"),
        ("hook", {}, "lifting"),
        ("hook", {"one_family": True}, "shortest-cycle"),
    ],
)
def test_a_stop_in_any_phase_leaves_only_what_is_true(monkeypatch, name, options, method):
    monkeypatch.setattr(choice, "_LARGE_MODEL", 0)
    code = load(name)

    def stopped_after(looks):
        handle = Counting(code, threads=1, **options)
        handle._halt = Fuse(handle, looks)
        return finished(handle), handle._halt

    stopped_after(10**9)  # what a code works out once is not looked through again
    truth, fuse = stopped_after(10**9)
    assert truth.complete and truth.weights[0].method == method
    for snapshot in fuse.snapshots:
        assert snapshot.state == "running"
        claims_no_more_than(truth, snapshot)
    looks, states = 10**9 - fuse.left, set()
    for share in range(9):
        found, fuse = stopped_after(looks * share // 9)
        claims_no_more_than(truth, found)
        assert fuse.left > -20, "the work went on after the stop"
        states.add(found.state)
    assert "stopped" in states


def test_a_timeout_marks_a_count_that_is_not_whole(monkeypatch):
    handle = Counting(load(BB_72), max_weight=10**12, timeout=1, threads=2)

    def now():
        """Time runs out once a logical of weight 14 has been met."""
        current = handle._open
        is_late = current and current[0].sums.weight >= 14 and current[0].sums.count
        return 2.0 if is_late else 0.0

    monkeypatch.setattr(counting, "clock", SimpleNamespace(now=now))
    found = finished(handle)
    assert (found.state, found.complete) == ("timeout", False)
    assert [one.weight for one in found.weights] == list(range(6, 73))
    is_whole = [one["complete"] for one in found.to_json()["weights"]]
    assert not is_whole[-1] and is_whole == sorted(is_whole, reverse=True)


def test_a_distance_that_is_not_proven_in_time_gives_no_count():
    found = finished(Counting(load("bb:21,18,x^3+y^10+y^17,y^5+x^3+x^19"), timeout=0.1))
    assert (found.state, found.weights, found.on_position, found.failure) == ("timeout", (), None, None)
    assert found.lower != found.upper


def test_a_stop_before_the_run():
    handle = Counting(load("steane"))
    handle.stop()
    assert (handle.run().state, handle.snapshot().weights) == ("stopped", ())


def test_memory_does_not_grow_with_the_count():
    code, peaks, totals = load(BB_72), [], []
    for weight in (8, 12, 14):  # the first loads the kernels
        tracemalloc.start()
        totals.append(Counting(code, max_weight=weight, threads=1).run().weights[-1].count)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert totals[2] > 5 * totals[1] > 10**5
    assert peaks[2] < peaks[1] + 2**20


def test_the_halves_keep_to_the_memory_that_is_given():
    code = load("surface:7")
    Counting(code).run()
    for memory, is_exact in ((1, False), (3, True)):
        tracemalloc.start()
        term = Counting(code, memory=memory).run().failure
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert term == (4, 4606 if is_exact else 296 * 35, is_exact)
        assert peak < memory * 2**20


def test_no_logical_qubit():
    found = Counting(Code.stabilizer(["XX", "ZZ"])).run()
    assert (found.state, found.lower, found.upper, found.weights, found.failure) == ("done", None, None, (), None)


def test_a_greatest_weight_below_the_distance():
    found = Counting(load("steane"), max_weight=2).run()
    assert (found.state, found.lower, found.weights, found.on_position, found.failure) == ("done", 3, (), None, None)


def test_an_odd_distance_needs_the_next_weight_for_its_failure_term():
    found = Counting(load("steane"), max_weight=3).run()
    assert (found.complete, found.on_position, found.failure) == (True, (3,) * 7, None)


def test_the_sector_is_the_one_with_the_distance_or_else_z():
    chain = [[1, 1, 0], [0, 1, 1]]
    for code, name, d in [
        (Code.css([[0, 0, 0]], chain), "Z", 1),
        (Code.css(chain, [[0, 0, 0]]), "X", 1),
        (load("shor"), "Z", 3),
    ]:
        found = Counting(code).run()
        assert (found.sector, found.lower) == (name, d)
    found = Counting(Code.css([[0, 0, 0]], chain), sector="X").run()
    assert (found.sector, found.lower, found.upper, found.weights[0].count) == ("X", 3, 3, 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [({"one_family": True}, "for circuits"), ({"sector": "Y"}, "no sector Y"), ({"max_weight": 0}, "maximum weight")],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        Counting(load("steane"), **options)

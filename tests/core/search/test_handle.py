"""Stopping, limits, snapshots, and what `auto` chooses."""

import pickle
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import wait_until
from random_codes import direct_sum, quantum_tanner, renumbered

from linkedcluster.core import Code, InputError, Search, distance, load
from linkedcluster.core.methods.method import Step
from linkedcluster.core.methods.shortest_cycle.method import ShortestCycle
from linkedcluster.core.methods.table import METHODS, proves
from linkedcluster.core.search import lifting, snapshot, task

HARD = "bb:30,24,x^9+y+y^2,y^3+x^25+x^26"


@pytest.mark.parametrize("method", [name for name in METHODS if name != "shortest-cycle"])
def test_a_stop_keeps_the_bounds_and_leaves_no_thread(method):
    search = Search(
        quantum_tanner(13, 0) if method == "tanner-cluster" else load(HARD), method=method, timeout=600, threads=2
    )
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(search.run)
        seen = wait_until(lambda: (now := search.snapshot()) and (now.lower > 1 or now.upper) and now)
        search.stop()
        result = running.result()
    assert (seen.state, result.state, result.exact) == ("running", "stopped", False)
    assert seen.lower <= result.lower < (result.upper or 10**9) <= (seen.upper or 10**9)
    assert search.snapshot() is result
    wait_until(
        lambda: not any(re.match("linkedcluster-(search|unit)", thread.name) for thread in threading.enumerate())
    )


def test_a_stop_before_the_run():
    search = Search(load(HARD))
    search.stop()
    assert search.run().state == "stopped"


@pytest.mark.parametrize("method", [name for name in METHODS if proves(name)])
def test_the_maximum_weight_gives_a_bound_and_no_more(method):
    code = quantum_tanner(3, 0) if method == "tanner-cluster" else load("color:5" if "punct" in method else "toric:5")
    result = distance(code, method=method, max_weight=3)
    assert (result.lower, result.exact, result.state) == (4, False, "max-weight")


def test_a_timeout_gives_a_bracket():
    result = distance(load(HARD), timeout=0.3)
    assert (result.state, result.exact) == ("timeout", False)


def test_a_word_that_is_no_logical_never_becomes_a_bound(monkeypatch):
    code = load("toric:4")
    face = tuple((qubit, 1) for qubit in code.matrices["Z"][[0]].indices.tolist())
    monkeypatch.setattr(ShortestCycle, "work", lambda *_: iter([Step(1, face)]))
    with pytest.raises(RuntimeError, match="wrong word"):
        distance(code, method="shortest-cycle", sector="Z")


def test_a_listing_stops_at_its_cap_and_says_so(monkeypatch):
    for module in (lifting, snapshot, task):
        monkeypatch.setattr(module, "LIST_CAP", 20)
    listing = distance(load("golay"), list_all=True).to_json()["lightest"]
    assert (listing["count"], listing["capped"]) == (20, True)


def test_an_easy_component_does_not_wait_behind_a_hard_one():
    result = distance(renumbered(direct_sum(load(HARD), load("toric:7"))))
    assert (result.lower, result.upper) == (7, 7)


def test_an_easy_sector_does_not_wait_behind_a_hard_one():
    hard = load(HARD)
    result = distance(Code.css(hard.matrices["X"], hard.matrices["Z"][:0]))
    assert (result.lower, result.upper, result.witness.sector) == (1, 1, "X")


@pytest.mark.parametrize(("name", "d"), [("surface:51", 51), ("toric:50", 50)])
def test_graph_like_codes_take_the_polynomial_method(name, d):
    result = distance(renumbered(load(name)))
    assert (result.lower, result.upper, result.methods) == (d, d, ("shortest-cycle",))


def test_symmetry_is_not_sought_where_the_search_is_over_sooner():
    assert not any("symmetr" in shortcut for shortcut in distance(load("steane")).shortcuts)


@pytest.mark.parametrize(
    "options",
    [{"method": "x"}, {"sector": "Y"}, {"threads": 0}, {"timeout": -1}, {"timeout": float("nan")}, {"memory": 0.5}],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(InputError):
        distance(load("steane"), **options)


def test_a_result_can_pass_between_processes():
    result = distance(load("gross"), sector="X")
    back = pickle.loads(pickle.dumps(result))
    assert (back.to_json(), repr(back)) == (result.to_json(), "<Result 'gross' sector=X lower=12 upper=12 exact=True>")


@pytest.mark.parametrize("roles", ["XZ", "ZX"])
def test_a_component_is_searched_for_its_twin_in_the_other_sector(roles):
    repetition = Code.css([], load("repetition:15").matrices["H"])
    code = Code.css(*(direct_sum(load("gross"), repetition).matrices[role] for role in roles))
    result = distance(code, sector="both", list_all=True)
    found = [
        (result.sectors[role].lower, result.sectors[role].upper, len(result.sectors[role].lightest)) for role in roles
    ]
    assert (result.state, found) == ("done", [(12, 12, 1884), (1, 1, 15)])

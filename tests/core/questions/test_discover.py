"""A discovery against plain enumeration of all pairs, and against the published tables."""

import json
import shutil
import signal
import threading
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from processes import start, wait_until

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.codes import groups
from linkedcluster.core.questions.discover import discovering, family, judging
from linkedcluster.core.questions.discover.discovering import Discovering
from linkedcluster.core.questions.discover.groups import abelian_groups
from linkedcluster.core.questions.discover.neighbours import Neighbours


def table(discovery):
    assert discovery.complete and all(find.lower == find.upper for find in discovery.best)
    return {find.k: find.lower for find in discovery.best}


def span(rows):
    words = {0}
    for row in rows:
        if row not in words:
            words |= {word ^ row for word in words}
    return words


def plain_parameters(times, a, b):
    """k and d of a connected code, from the definition. Vectors are Python's whole numbers."""
    m = len(times)
    left = [sum(1 << times[t][h] for t in a) for h in range(m)]
    right = [sum(1 << times[h][t] for t in b) for h in range(m)]

    def transposed(columns):
        return [sum((column >> g & 1) << h for h, column in enumerate(columns)) for g in range(m)]

    hx = [x | y << m for x, y in zip(transposed(left), transposed(right), strict=True)]
    hz = [x | y << m for x, y in zip(right, left, strict=True)]
    reached = hx[0]
    for row in hx * m:
        reached |= row if row & reached else 0
    spans = span(hx), span(hz)
    k = 2 * m - sum(len(words).bit_length() - 1 for words in spans)
    if not k or reached != 4**m - 1:
        return None
    for weight in range(1, 2 * m + 1):
        for support in combinations([1 << position for position in range(2 * m)], weight):
            word = sum(support)
            for checks, trivial in ((hx, spans[1]), (hz, spans[0])):
                if word not in trivial and not any((row & word).bit_count() & 1 for row in checks):
                    return k, weight


def plain_table(some_groups, weights):
    """Every pair in which a holds 1, as a shift of a only renumbers a block."""
    best = {}
    for group in some_groups:
        every = np.arange(group.order)
        times = group.products(every[:, None], every).tolist()
        for a, b in product(
            combinations(range(1, group.order), weights[0] - 1), combinations(every.tolist(), weights[1])
        ):
            if found := plain_parameters(times, (0, *a), b):
                best[found[0]] = max(best.get(found[0], 0), found[1])
    return best


@pytest.mark.parametrize(
    ("n", "weights", "group"),
    [
        (2, (1, 1), None),
        (12, (3, 3), None),
        (14, (3, 3), None),
        (16, (2, 4), None),
        (18, (3, 2), None),
        (18, (2, 2), None),
        (12, (4, 4), None),
        (12, (3, 3), "r^3/s^2/(rs)^2"),
        (12, (4, 2), "r^3/s^2/(rs)^2"),
        (12, (4, 4), "r^3/s^2/(rs)^2"),
        (16, (2, 4), "r^4/s^2/(rs)^2"),
        (16, (2, 4), "i^4/i^2=j^2/j^-1ij=i^-1"),
        (24, (2, 2), "a^2/b^3/(ab)^3"),
    ],
)
def test_the_classes_give_the_table_of_all_pairs(n, weights, group):
    wanted = plain_table([groups.presented(group)] if group else abelian_groups(n // 2, 9), weights)
    assert table(Discovering(n, weights=weights, group=group, threads=1).run()) == wanted


@pytest.mark.parametrize(
    ("n", "weights", "group"),
    [(36, (3, 3), None), (24, (2, 4), None), (24, (2, 4), "a^2/b^3/(ab)^3"), (42, (3, 3), "x^7/y^3/yxy^-1=x^2")],
)
def test_a_family_that_is_not_listed_gives_the_same_table(monkeypatch, n, weights, group):
    listed = Discovering(n, weights=weights, group=group).run()
    monkeypatch.setattr(family, "_MOST_LISTED", 0)
    every = Discovering(n, weights=weights, group=group).run()
    assert table(every) == table(listed) != {} and every.classes > 10 * listed.classes and every.notes


@pytest.mark.parametrize(
    ("n", "weights", "classes", "best"),
    [
        (72, (3, 3), 240, {4: 10, 8: 8, 12: 6, 16: 2}),
        (90, (3, 3), 251, {4: 12, 8: 10, 12: 6, 16: 2}),
        (144, (3, 3), 1793, {4: 16, 8: 12, 12: 12, 16: 6}),
        (254, (3, 3), 33, {14: 16}),
        (72, (2, 4), 4143, {2: 11, 4: 10, 6: 9, 8: 7, 10: 4, 12: 4, 14: 3, 16: 2, 18: 4, 20: 2, 24: 3, 36: 2}),
    ],
)
def test_published_tables(n, weights, classes, best):
    found = Discovering(n, weights=weights).run()
    assert (found.classes, table(found)) == (classes, best)
    for find in found.best:
        code = load(find.source)
        assert (code.n, code.k, distance(code).upper) == (n, find.k, find.upper)


def test_the_winners_depend_neither_on_the_threads_nor_on_when_the_proofs_come(monkeypatch):
    def winners(threads):
        return [find.source for find in Discovering(72, threads=threads).run().best]

    first = winners(1)
    monkeypatch.setattr(discovering, "_PROOF_SHARE", 0)
    assert winners(3) == first
    monkeypatch.setattr(discovering, "_MOST_OPEN", 0)
    monkeypatch.setattr("linkedcluster.core.questions.discover.visit.WINDOWS", 1)
    monkeypatch.setattr(judging, "WINDOWS", 1)
    assert winners(2) == first


def test_an_undecided_class_is_named_and_a_stop_is_resumed(monkeypatch, tmp_path):
    work, searched = Discovering(90, output=tmp_path / "90.json"), judging.searched
    with monkeypatch.context() as patch:
        patch.setattr(discovering, "_PROOF_SHARE", 0)
        patch.setattr(judging, "searched", lambda f, *a, **o: work.stop() or f if f.k == 4 else searched(f, *a, **o))
        first = work.run()
    assert (first.progress, first.complete, first.state) == (1, False, "stopped")
    assert [(find.k, find.lower, find.upper) for find in first.undecided] == [(4, 1, 12)]
    resumed, afresh = Discovering(90, output=tmp_path / "90.json").run(), Discovering(90).run()
    assert [find.source for find in resumed.best] == [find.source for find in afresh.best]
    assert (table(resumed), resumed.classes) == (table(afresh), afresh.classes)
    assert json.loads((tmp_path / "90.json").read_text())["complete"]


def test_a_kill_loses_no_more_than_the_last_moments(tmp_path):
    path = tmp_path / "found.json"
    with start("discover", 600, "--output", path, "--threads", 1) as process:
        wait_until(lambda: path.exists() and json.loads(path.read_text())["classes"])
        process.send_signal(signal.SIGKILL)
    kept = json.loads(path.read_text())
    assert not kept["complete"] and kept["best"]
    work = Discovering(600, output=path, threads=1)
    thread = threading.Thread(target=work.run)
    thread.start()
    wait_until(lambda: work.snapshot().progress)
    work.stop()
    thread.join()
    assert work.run().progress >= kept["progress"] > 0 and not work.run().notes


def test_a_file_of_something_else_is_left_alone(tmp_path):
    Discovering(24, output=(path := tmp_path / "found.json")).run()
    good = path.read_text()
    for text, n, cause in (
        (good, 30, "another size"),
        (good.replace('"lower": 4', '"lower": 5'), 24, "changed or damaged"),
        (good.replace('"resume": {"version": 1', '"resume": {"version": 2'), 24, "Upgrade"),
        ("my notes", 24, "not the output of discover"),
    ):
        path.write_text(text)
        with pytest.raises(InputError, match=cause):
            Discovering(n, output=path)
        assert path.read_text() == text


def test_a_run_in_another_order_keeps_its_codes(monkeypatch, tmp_path):
    first = Discovering(48, output=tmp_path / "found.json").run()
    monkeypatch.setattr(family, "_BLOCK_POSITIONS", 2000)
    again = Discovering(48, output=tmp_path / "found.json").run()
    assert (again.best, again.classes) == (first.best, first.classes) and "another order" in again.notes[0]


def test_the_better_neighbours_are_all_that_there_are():
    group, a, b = (code := load("bb:6,2,1+x,1+y+x^2+x^3")).pair
    merit, wanted = code.k * distance(code).upper ** 2, set()
    for term, element in product(range(6), range(12)):
        terms = [*a, *b]
        terms[term] = element
        other = load(code.pair._replace(a=terms[:2], b=terms[2:]).recipe)
        if len({*terms[:2]}) + len({*terms[2:]}) == 6 and other.k * (distance(other).upper or 0) ** 2 > merit:
            wanted.add(other.fingerprint)
    found = Neighbours(code).run()
    assert found.complete and found.classes == 2 * (group.order - 2) + 4 * (group.order - 4)
    assert {load(find.source).fingerprint for find in found.best} == wanted != set()


def test_the_command(cli):
    record = cli("discover", 72, "--json").json
    assert (record["n"], record["weights"], record["complete"]) == (72, [3, 3], True)
    assert [(one["k"], one["lower"], one["upper"]) for one in record["best"]][2] == (12, 6, 6)
    assert (said := cli("discover", 72)).status == 0 and "This is a theorem" in said.out
    assert (said := cli("discover", 32)).status == 0 and "k = 0" in said.out
    said = cli("discover", 400, "--weights", "5,5", "--timeout", 0.3)
    assert said.status == 3 and "Not complete" in said.out and "theorem" not in said.out
    for arguments, cause in (
        ([73], "even number"),
        ([4000], "from 2 to 2,000"),
        ([72, "--weights", "3"], "one for each"),
        ([72, "--weights", "0,3"], "weight cannot be 0"),
        ([72, "--group", "r^9/s^2/(rs)^2"], "36 qubits"),
        ([72, "--group", "x^6/y^6"], "xy=yx"),
        ([72, "--output", "no/folder.json"], "Cannot write"),
    ):
        assert (said := cli("discover", *arguments)).status == 2 and cause in said.err


def test_what_version_1_stored_is_resumed(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "stored/discover-1.json", path := tmp_path / "found.json")
    work = Discovering(90, output=path)
    assert not work.snapshot().complete and work.snapshot().best
    assert table(work.run()) == table(Discovering(90).run())

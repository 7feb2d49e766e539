"""`screen`, `--at-least`, `weight` and `confinement`."""

import json
import os
import random
from pathlib import Path

import pytest
from processes import start, wait_until

from linkedcluster.core import distance, load
from linkedcluster.core.questions.screen import screening
from linkedcluster.core.runtime import isolation
from linkedcluster.tui.cli import screen

SLOW = "bb:30,24,x^9+y+y^2,y^3+x^25+x^26"


def family(length):
    chance = random.Random(length)

    def trinomial():
        return "+".join(f"x^{m % 6}*y^{m // 6}" for m in chance.sample(range(18), 3))

    lines = [f"bb:6,3,{trinomial()},{trinomial()}" for _ in range(length)]
    Path("list").write_text("\n".join(lines))
    return lines


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def test_at_least_has_a_status_for_each_answer(cli):
    for code, target, status, holds in (("gross", 12, 0, True), ("gross", 13, 1, False), (SLOW, 20, 3, None)):
        ran = cli("distance", code, "--at-least", target, "--json", *["--max-weight", 4] * (code == SLOW))
        assert (ran.status, ran.json["at_least"]) == (status, {"target": target, "holds": holds})
    assert cli("distance", "gross", "--at-least", 0).status == 2


def test_no_command_touches_the_notebook(cli):
    family(3)
    assert (cli("distance", "steane").status, cli("screen", "list").status) == (0, 0)
    assert not list(Path(os.environ["LINKEDCLUSTER_STATE"]).iterdir())


@pytest.mark.parametrize("threads", [1, 2])
def test_screening_agrees_with_single_searches_and_keeps_the_order(cli, threads):
    lines = family(100)
    found = records(cli("screen", "list", "--at-least", 4, "--threads", threads, "--json").out)
    assert [record["source"] for record in found] == lines
    distances = [distance(load(line)).upper for line in lines]
    assert [record["at_least"]["holds"] for record in found] == [d and d >= 4 for d in distances]
    assert {2, 4, None} <= set(distances)
    assert found[0].keys() == cli("distance", lines[0], "--json").json.keys()


def test_a_bad_line_and_a_slow_code_do_not_hold_up_the_rest(cli):
    Path("list").write_text(f"# a family\ntoric:x\n\n{SLOW}\n'open\ntoric:4\n")
    ran = cli("screen", "list", "--timeout", 0.3, "--json")
    bad, slow, unclosed, good = records(ran.out)
    assert (ran.status, bad.keys(), unclosed.keys()) == (0, {"source", "error"}, {"source", "error"})
    assert (slow["state"], slow["exact"], good["upper"], good["exact"]) == ("timeout", False, 4, True)
    assert "4 codes: 2 bad, 1 bounded, 1 proven." in cli("screen", "list", "--timeout", 0.3).out


@pytest.mark.parametrize("target", [2, 3, 4])
def test_the_best_is_the_one_that_full_searches_find(cli, target):
    results = [distance(load(line)) for line in family(40)]
    best = max(one.code.k * one.upper**2 / one.code.n for one in results if (one.upper or 0) >= target)
    for _ in ("fresh", "resumed"):
        last = cli("screen", "list", "--at-least", target, "--output", "out", "--threads", 1).out.splitlines()[-1]
        named = distance(load(last.split()[1]))
        assert last.startswith("Best: ")
        assert last.endswith(f", d = {named.upper}, kd²/n = {best:.2f}")


def test_the_best_is_not_the_highest_lower_bound(cli):
    Path("list").write_text("bb:6,6,x^3+y+y^2,y^3+x+x^2\ntoric:9\ngross\nsteane\n")
    assert cli("screen", "list", "--at-least", 4).out.endswith("Best: gross  n = 144, k = 12, d = 12, kd²/n = 12.00\n")


def kept(*rows, target=8):
    """As if a run had ended with these bounds, on files that have since gone."""
    model = distance(load("steane"), at_least=target).to_json()
    lines = []
    for number, (lower, upper) in enumerate(rows):
        bounds = {"lower": lower, "upper": upper, "exact": lower == upper}
        answer = {"at_least": {"target": target, "holds": True if lower >= target else None}}
        lines.append(model | bounds | answer | {"source": f"{number}.txt", "code": {"n": 144, "k": 8}})
    Path("list").write_text("\n".join(line["source"] for line in lines))
    Path("out").write_text("".join(json.dumps(line) + "\n" for line in lines))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([(9, 9), (8, 12), (8, 9)], "The best is not known: 2 codes could be it, with kd²/n 4.50 to 8.00."),
        ([(8, 8), (3, None)], "The best is not known: 2 codes could be it, with kd²/n ≥ 3.55."),
        ([(8, 10), (10, 12)], "Best: 1.txt  n = 144, k = 8, 10 ≤ d ≤ 12, kd²/n 5.55 to 8.00"),
        ([(7, 12)], "1 code: 1 undecided."),
    ],
)
def test_bounds_that_cannot_be_tightened_give_a_range(cli, rows, said):
    kept(*rows)
    before, out = Path("out").read_text(), cli("screen", "list", "--at-least", 8, "--output", "out").out
    assert (said in out, "Best:" in out, Path("out").read_text()) == (True, "Best:" in said, before)


def test_the_search_for_the_best_gives_up_on_a_slow_code(cli, monkeypatch):
    monkeypatch.setattr(screen, "_LEAST_SETTLING", 0.2)
    Path("list").write_text(f"gross\n{SLOW}\n")
    out = cli("screen", "list", "--at-least", 2, "--threads", 2).out
    assert ("The best is not known: 2 codes" in out, "Best:" in out) == (True, False)


def test_a_helper_is_given_a_limit_that_windows_can_wait(cli, monkeypatch):
    limits = []

    def call(_, function, *arguments, seconds, halted):
        limits.append(seconds)
        return function(*arguments)

    monkeypatch.setattr(isolation.Helper, "call", call)
    monkeypatch.setattr(screening, "_WORTH_A_PROCESS", 0)
    Path("list").write_text("steane")
    assert cli("screen", "list", "--threads", 2).status == 0
    assert 1000 * max(limits) < 2**31


def test_a_killed_run_resumes(cli):
    lines, output = family(300), Path("out")
    process = start("screen", "list", "--at-least", 4, "--output", output)
    wait_until(lambda: output.exists() and output.read_text().count("\n") > 20)
    process.kill()
    process.communicate()
    kept = output.read_text().rpartition("\n")[0]
    output.write_text(kept + '\n{"source": "bb:6,')
    assert "300 codes" in cli("screen", "list", "--at-least", 4, "--output", output).out
    assert output.read_text().startswith(kept)
    assert [record["source"] for record in records(output.read_text())] == lines


def test_the_output_of_another_run_is_left_as_it_is(cli):
    family(5)
    cli("screen", "list", "--at-least", 4, "--output", "out")
    Path("notes").write_text("my notes")
    for name in ("out", "notes", "list"):
        before = Path(name).read_text()
        assert (cli("screen", "list", "--at-least", 6, "--output", name).status, Path(name).read_text()) == (2, before)


def test_screening_on_a_cluster(cli):
    distributed = pytest.importorskip("distributed")
    lines = family(30)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "processes": False}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        found = records(cli("screen", "list", "--scheduler", cluster.scheduler_address, "--json").out)
    assert [record["upper"] for record in found] == [distance(load(line)).upper for line in lines]


@pytest.mark.parametrize(("code", "operator"), [("steane", "YYYYYYY"), ("five-qubit", "ZZZZZ")])
def test_weight(cli, code, operator):
    ran = cli("weight", code, "--operator", operator, "--json")
    found = ran.json
    assert (ran.status, found["lower"], found["upper"], found["exact"]) == (0, 3, 3, True)
    assert len(found["witness"]["support"]) == 3


def test_confinement(cli):
    found = cli("confinement", "gross", "--max-weight", 4, "--json").json
    assert (found["profile"], [len(one["support"]) for one in found["examples"]]) == ([3, 4, 3, 4], [1, 2, 3, 4])

"""`screen`, `--at-least`, `weight` and `confinement`."""

import json
import os
import random
from pathlib import Path

import pytest
from processes import start, wait_until

from linkedcluster.core import distance, load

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
    lines = family(400)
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


def test_a_killed_run_resumes(cli):
    lines, output = family(1500), Path("out")
    process = start("screen", "list", "--at-least", 4, "--output", output)
    wait_until(lambda: output.exists() and output.read_text().count("\n") > 20)
    process.kill()
    process.communicate()
    kept = output.read_text().rpartition("\n")[0]
    output.write_text(kept + '\n{"source": "bb:6,')
    assert "1,500 codes" in cli("screen", "list", "--at-least", 4, "--output", output).out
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

"""Every question as a function: it answers as its command does, obeys Ctrl-C, and shows progress when asked."""

import argparse
import inspect
import json
import os
import signal
import threading
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from linkedcluster import core
from linkedcluster.core import Code, InputError, distance, load, screen, verify
from linkedcluster.core.certificates import writer
from linkedcluster.tui import explore
from linkedcluster.tui.text.arguments import Parser

ASKED = {
    "distance surface:3 --sector X": ("surface:3", {"sector": "X"}),
    "count bb:3,3,1+x,1+y --field 3 --max-weight 4": ("bb:3,3,1+x,1+y", {"field": 3, "max_weight": 4}),
    "count hook --one-family": ("hook", {"one_family": True}),
    "discover 18 --weights 2,2": (18, {"weights": [2, 2]}),
    "clusters toric:4 --max-weight 4 --root 3": ("toric:4", {"max_weight": 4, "root": 3}),
    "weight steane --operator X0*X1*X2": ("steane", {"operator": "X0*X1*X2"}),
    "confinement toric:4 --max-weight 3": ("toric:4", {"max_weight": 3}),
    "info five-qubit": ("five-qubit", {}),
}
SLOW = "bb:21,18,x^3+y^10+y^17,y^5+x^3+x^19"


def timeless(record):
    if isinstance(record, dict):
        return {key: timeless(value) for key, value in record.items() if key != "seconds"}
    return list(map(timeless, record)) if isinstance(record, list) else record


@pytest.mark.parametrize("line", ASKED)
def test_a_function_gives_the_json_of_its_command(cli, capsys, line):
    (name, *words), (first, options) = line.split(), ASKED[line]
    threads = {} if name in ("confinement", "info") else {"threads": 1}
    answer = getattr(core, name)(first, **options, **threads)
    assert capsys.readouterr() == ("", "")
    assert "\n" not in str(answer)
    printed = cli(name, *words, "--json", *(["--threads", 1] if threads else [])).json
    assert timeless(answer.to_json()) == timeless(printed)
    getattr(core, name)(first, **options, progress=True)
    out, err = capsys.readouterr()
    assert (out, " s  " in err, err.count("\n")) == ("", True, 1)


@pytest.mark.parametrize("name", [name for name in dir(core) if name.islower() and name != "load"])
def test_a_function_has_the_options_of_its_command(name):
    import_module(f"linkedcluster.tui.cli.{name}").add_arguments(parser := Parser(name, ""))
    taken = dict(inspect.signature(getattr(core, name)).parameters)
    if any(one.kind == one.VAR_KEYWORD for one in taken.values()):
        taken |= inspect.signature(load).parameters
    if name == "distance":
        taken |= inspect.signature(core.Search).parameters
    of_output = {"json", "draw", "export", "print_checker", "list"}
    assert {one.dest for one in parser._actions if one.default != argparse.SUPPRESS} - of_output <= taken.keys()


def test_screen_takes_a_file_or_lines_or_codes_and_resumes(cli):
    lines = ["steane", "bb:3,3,1+x,1-y --field 3", "no-such-code"]
    Path("list").write_text("\n".join(lines))
    printed = [json.loads(line) for line in cli("screen", "list", "--json").out.splitlines()]
    assert timeless(screen("list").to_json()) == timeless(screen(iter(lines)).to_json()) == timeless(printed)
    codes = [Code.classical([[1, 1, 0], [0, 1, 1]]), Code.classical([[1, 1, 1]]), 7]
    first = screen(codes[:1], output="kept").to_json()
    records = screen(codes, output="kept").to_json()
    assert (records[:1], records[1]["upper"], "cannot take" in records[2]["error"]) == (first, 2, True)
    with pytest.raises(InputError, match="not from this list"):
        screen(codes[1:], output="kept")
    with pytest.raises(InputError, match="Put it in a list"):
        screen(codes[0])


def test_a_certificate_and_a_result_are_verified(tmp_path):
    result = distance("color:5", certificate=(path := tmp_path / "proof.cert"))
    verdict = verify("color:5", certificate=path)
    assert (bool(verdict), verdict.lower, verdict.upper) == (True, 5, 5)
    wrong = verify("steane", certificate=str(path))
    assert (bool(wrong), wrong.to_json()["confirmed"], "other matrices" in wrong.reason) == (False, False, True)
    (saved := tmp_path / "result.json").write_text(json.dumps(result.to_json()))
    for given in (result, result.to_json(), saved):
        verdict = verify("color:5", result=given)
        assert (bool(verdict), verdict.lower, verdict.upper) == (True, None, 5)
    assert not verify("color:5", result=result.to_json() | {"upper": 4})
    with pytest.raises(InputError, match="either"):
        verify("color:5")


def test_a_certificate_confirms_only_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "_MOST_BYTES", 0)
    with pytest.warns(UserWarning, match="less than the search reached"):
        assert distance("color:5", certificate=tmp_path / "proof").exact
    verdict = verify("color:5", certificate=tmp_path / "proof")
    assert verdict.lower < verdict.upper == 5


def test_a_certificate_never_replaces_the_code(tmp_path):
    (path := tmp_path / "my code.txt").write_text("110\n011\n")
    with pytest.raises(InputError, match="would be lost"):
        distance(load(path), certificate=path)
    assert path.read_text() == "110\n011\n"


@pytest.mark.parametrize(
    "ask",
    [
        lambda: distance(SLOW),
        lambda: core.count("gross", max_weight=40),
        lambda: core.discover(1000),
        lambda: core.clusters("gross", 30),
        lambda: core.confinement("gross", 30),
        lambda: core.weight(SLOW, "*".join(f"X{i * i % 751}" for i in range(150))),
        lambda: screen([SLOW] * 3),
    ],
)
def test_ctrl_c_ends_endless_work_and_leaves_the_library_usable(ask):
    before, handler = set(threading.enumerate()), signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.4, os.kill, [os.getpid(), signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            ask()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()
    assert core.count("steane").weights[0].count == 7


def test_explore_says_that_it_needs_a_terminal():
    with pytest.raises(InputError, match="needs a terminal"):
        explore("steane")


def test_numpy_numbers_can_be_written(tmp_path):
    three = np.int64(3)
    answers = [
        core.Search("steane", seed=three, at_least=three, checkpoint=tmp_path / "1").run(),
        core.discover(6 * three, weights=np.array([2, 2]), output=tmp_path / "2"),
        screen(["steane"], at_least=three, output=tmp_path / "3"),
        core.clusters("toric:4", three, root=three),
        core.confinement("toric:4", three),
    ]
    assert all(json.loads(json.dumps(answer.to_json())) for answer in answers)


def test_a_wrong_option_is_named():
    with pytest.raises(TypeError, match=r"count\(\) has no option 'seed'. It has max_weight"):
        core.count("steane", seed=1)
    for ask in (
        lambda: distance("steane", certificate=True),
        lambda: core.clusters("steane", None),
        lambda: core.discover(18, group=3),
        lambda: core.discover(18, weights="3,3"),
    ):
        with pytest.raises(InputError):
            ask()


def test_a_certificate_of_one_sector_confirms_that_sector(tmp_path):
    distance("surface:5", sector="X", certificate=tmp_path / "proof")
    verdict = verify("surface:5", certificate=tmp_path / "proof")
    assert (verdict.lower, verdict.to_json()["sectors"]["X"]) == (1, {"lower": 5, "upper": 5})
    assert "dX = 5, dZ ≥ 1" in repr(verdict)


def test_explore_drops_no_option():
    with pytest.raises(InputError, match="noise= says how to read a code"):
        explore(noise=0.001)

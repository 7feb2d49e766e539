"""A small job runs without the compiler, and comes out the same."""

import json
import subprocess
import sys

import numpy as np
import pytest

from linkedcluster.core import distance, load
from linkedcluster.core.runtime import interpreter
from linkedcluster.core.runtime.jit import kernel
from linkedcluster.tui.cli import warming

JOBS = [
    *((name, "auto") for name in ("steane", "five-qubit", "golay", "hexacode", "five-qudit", "color:5", "surface:7")),
    *(
        (name, method)
        for name in ("color:5", "five-qubit", "ternary-golay")
        for method in ("linked-cluster", "bipartition")
    ),
    ("gross", "auto"),
    ("golay", "brouwer-zimmermann"),
    ("golay", "tanner-cluster"),
    ("hamming:4", "random-window"),
]
WITHOUT_THE_COMPILER = """
import json, sys
from linkedcluster.core import distance, load
from linkedcluster.core.runtime import interpreter
interpreter.allowance = 600
print(json.dumps([distance(load(name), method=method).to_json() for name, method in json.loads(sys.argv[1])]))
"""


def outcome(record):
    return record["witness"], record["sampling"], [level | {"seconds": 0} for level in record["levels"]]


def test_counts_and_witnesses_are_those_of_the_kernels(tmp_path, monkeypatch):
    monkeypatch.setattr(interpreter, "allowance", 0)
    compiled = [json.loads(json.dumps(distance(load(name), method=method).to_json())) for name, method in JOBS]
    monkeypatch.setenv("LINKEDCLUSTER_CACHE", str(tmp_path))
    plain = json.loads(subprocess.check_output([sys.executable, "-c", WITHOUT_THE_COMPILER, json.dumps(JOBS)]))
    assert list(map(outcome, plain)) == list(map(outcome, compiled))
    assert not list(tmp_path.rglob("*.nbc"))


def count_up(cells, rounds):
    for _ in range(rounds):
        for index in range(2):
            cells[index] += 1


def test_a_call_that_takes_too_long_is_undone_and_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("LINKEDCLUSTER_CACHE", str(tmp_path))
    monkeypatch.setattr(interpreter, "allowance", 0.01)
    monkeypatch.setattr(interpreter, "_PAUSE", 0)
    cells = np.zeros(2, np.int64)
    with pytest.raises(interpreter.TooMuch):
        interpreter.run(count_up, (cells, 10**9))
    assert cells.tolist() == [0, 0]
    kernel(count_up)(cells, 10**9)
    assert cells.tolist() == [10**9, 10**9]


def test_the_background_compiler_starts_once(tmp_path, monkeypatch):
    monkeypatch.setenv("LINKEDCLUSTER_CACHE", str(tmp_path))
    started = []
    monkeypatch.setattr(subprocess, "Popen", lambda command, **_: started.append(command[-1]))
    warming.start()
    warming.start()
    assert started == ["linkedcluster.tui.cli.warming"]

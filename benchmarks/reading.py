"""How the time to read or refuse a text grows with its size. Four times the text should take four times as long."""

import time
from collections.abc import Iterator
from contextlib import suppress

from linkedcluster.core import InputError, load

from .measuring import Bench, Row

_SMALL, _LARGE = 12_500, 50_000
_SETTINGS = {
    "any text": "@x",
    "dense rows": "1 1\n@\n1 1",
    "titles": "A title @ [1 1]\n1 1",
    "comments": "# Field: GF(4) @x\n1 1",
    "Pauli strings": "XX\nZZ\nXX\ng = X@",
    "JSON": '{"h": @',
    "Matrix Market": "%%MatrixMarket matrix coordinate integer general\n1 1 1\n1 1 @",
    "alist": "3 1\n1 3\n1 1 1\n@3\n1\n1",
    "Stim model": "error(0.1) D0 L0\n@x",
    "Stim circuit": "X_ERROR(0.1) 0\n@x",
}
"""A file for each reader, with @ where the run goes."""
_RUNS = (*'[]{(" \t\n,;:=|&\\#-.*1aX', "1 ", "[]", "[1,", "a(", "<-", "X0", '\\"')


def growth(bench: Bench) -> Iterator[Row]:
    """For each reader, the run that is slowest at the larger size, and the steepest of those that take 20 ms."""
    for name, setting in _SETTINGS.items():
        times = {run: [_seconds(bench, setting, run, size) for size in (_SMALL, _LARGE)] for run in _RUNS}
        slowest = max(times, key=lambda run: times[run][1])
        ratios = {run: large / small for run, (small, large) in times.items() if large > 0.02 or run == slowest}
        steepest = max(ratios, key=ratios.__getitem__)
        yield {
            "Reader": name,
            "Slowest run": _shown(slowest),
            f"{_LARGE:,} characters": f"{times[slowest][1]:.3f} s",
            "Steepest run": _shown(steepest),
            f"Ratio to {_SMALL:,}": f"{ratios[steepest]:.1f}",
        }


def _seconds(bench: Bench, setting: str, run: str, size: int) -> float:
    """Processor time, over enough repeats to outlast a tick of its clock."""
    path = bench.scratch / "long.txt"
    path.write_text(setting.replace("@", run * (size // len(run))), encoding="utf-8")
    started, repeats = time.process_time(), 0
    while (spent := time.process_time() - started) < 0.03 or not repeats:
        with suppress(InputError):
            load(path)
        repeats += 1
    return spent / repeats


def _shown(run: str) -> str:
    return f"`{run!r}`".replace("|", "\\|")

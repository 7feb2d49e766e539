"""The hardest proofs, and the first answer with an empty cache. `--release` sets another version beside each."""

import csv
import os
import shutil
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from random_codes import renumbered
from terminal import Terminal

from linkedcluster.core import load
from linkedcluster.core.formats.files.writing import save
from linkedcluster.core.runtime import kernel_cache

from .measuring import COMMAND, Bench, Row, median, ours

_LP_5278 = "lp:91,x^57,x^75,x^42,x^80,x^7,x^67,x^27/x^57,x^73,x^34,x^12,x^27,x^50,x^87/x^21,x^53,x^70,x^18,x,x^3,x^18"
"""From arXiv:2603.28627."""


def hardest(bench: Bench) -> Iterator[Row]:
    with (bench.shared / "ladder/light.tsv").open(encoding="utf-8") as file:
        recipes = {row["name"]: row["arguments"].split() for row in csv.DictReader(file, delimiter="\t")}

    def tanner(name: str) -> list[object]:
        return [*sorted(bench.shared.glob(f"corpus/codeDistancePYPI/H?_{name}.mtx")), "--sector", "Z"]

    def shuffled(name: str, recipe: str) -> list[object]:
        return [*save(renumbered(load(recipe)), bench.scratch / f"{name}.npz"), "--sector", "Z"]

    for name, arguments in (
        ("bb-756-16, up to weight 26", [*recipes["bb-756-16"], "--max-weight", 26]),
        ("lp-1428-184", shuffled("lp-1428-184", recipes["lp-1428-184"][0])),
        ("lp-5278-1480-22, up to weight 18", [*shuffled("lp-5278", _LP_5278), "--max-weight", 18]),
        ("tanner-216_4_18", tanner("216_4_18")),
        ("tanner-288_2_24, up to weight 17", [*tanner("288_2_24"), "--max-weight", 17]),
    ):
        this = ours(*arguments, repeats=1)
        seconds = this.record["seconds"]
        row = {"Code": name, "Search": f"{seconds:.2f} s", "In U": bench.in_units(seconds), "Clusters": this.steps}
        if bench.release:
            other = ours(*arguments, repeats=1, command=bench.release)
            if other.record["lower"] != this.record["lower"]:
                raise SystemExit(f"{name}: the two versions prove different bounds")
            its = other.record["seconds"]
            row |= {"Other version": f"{its:.2f} s", "Its clusters": other.steps, "Gain": f"{its / seconds:.2f}×"}
        yield row


def first_answer(bench: Bench) -> Iterator[Row]:
    jobs = {
        f"`distance {line}`": partial(_command, line.split())
        for line in ("steane", "golay", "color:5", "surface:7", "gross", "color:5 --method bipartition")
    }
    jobs["`distance` on bb-288-12-18"] = partial(_command, bench.pair("bb-288-12-18"))
    for key, code in (("r", "steane"), ("r", "surface:7"), ("r", "gross"), ("l", "color:5"), ("b", "color:5")):
        jobs[f"`{key}` on {code}"] = partial(_key, key, code)
    for name, job in jobs.items():
        row = {"First answer": name, "Full cache": f"{statistics.median(job(COMMAND) for _ in range(3)):.2f} s"}
        for column, command in (("Empty cache", COMMAND), ("Other version, empty cache", bench.release)):
            if command:
                with _empty_cache(bench.scratch / "cache"):
                    row[column] = f"{job(command):.2f} s"
        yield row


def _command(arguments: list[object], command: object) -> float:
    return median(command, "distance", *arguments, repeats=1).wall


def _key(key: str, code: str, command: object) -> float:
    """From the key, pressed as soon as the code is shown, to the proof. No notebook knows the answer."""
    with TemporaryDirectory() as state, Terminal(code, command=command, LINKEDCLUSTER_STATE=state) as terminal:
        terminal.press("", "1 Search")
        started = time.perf_counter()
        terminal.press(key, ", proven")
        return time.perf_counter() - started


@contextmanager
def _empty_cache(folder: Path) -> Iterator[None]:
    shutil.rmtree(folder, ignore_errors=True)
    (folder / kernel_cache.folder().name).mkdir(parents=True)
    (folder / kernel_cache.folder().name / "warming").touch()  # or a compiler would run beside the later figures
    with patch.dict(os.environ, LINKEDCLUSTER_CACHE=str(folder)):
        yield

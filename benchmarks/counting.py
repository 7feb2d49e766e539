"""`count` on renumbered codes and on public circuits, each in a process of its own."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from processes import COMMAND
from random_codes import renumbered
from scipy.io import mmwrite

from linkedcluster.core import load

from .measuring import THREADS, Bench, Row, median


class Case(NamedTuple):
    name: str
    counts: dict[int, int]
    """Every weight that has logicals, up to the last that is counted."""
    one_family: bool = False
    coefficient: int | None = None


_CASES = [
    Case("bb-144-12-12", {12: 1884, 14: 19_728, 16: 210_078}, coefficient=733_956),
    Case("bb-288-12-18", {18: 336, 20: 1728}),
    Case("surface:25", {25: 317_777_032}),
    Case("surface-11.stim", {11: 10_105_342}, one_family=True),
    Case("surface-5.stim", {5: 14_172}),
    Case("bb-72.stim", {6: 2088}),
    Case("bb-144.stim", {10: 1728}, one_family=True),
]


def counting(bench: Bench) -> Iterator[Row]:
    for case in _CASES:
        options = ["--max-weight", max(case.counts), "--threads", THREADS, "--json"]
        if case.one_family:
            options.append("--one-family")
        found = median(COMMAND, "count", *_files(bench, case.name), *options, repeats=3)
        record = found.record
        counts = {one["weight"]: one["count"] for one in record["weights"] if one["count"] and one["complete"]}
        if counts != case.counts:
            raise SystemExit(f"{case.name}: expected {case.counts}, but counted {counts}")
        if case.coefficient and (record["failure"]["coefficient"], record["failure"]["exact"]) != (
            case.coefficient,
            True,
        ):
            raise SystemExit(f"{case.name}: expected a coefficient of {case.coefficient}, but got {record['failure']}")
        yield {
            "Code": case.name.removesuffix(".stim") + (", one family" if case.one_family else ""),
            "Logicals, as weight: number": "; ".join(f"{weight}: {count:,}" for weight, count in counts.items()),
            "Time": bench.in_units(record["seconds"]),
            "MB": f"{found.megabytes:.0f}",
        }


def _files(bench: Bench, name: str) -> list[Path]:
    """A circuit is taken as it is."""
    if name.endswith(".stim"):
        return [bench.shared / "corpus/circuits" / name]
    code, paths = renumbered(load(*bench.pair(name) or [name])), []
    for role, matrix in code.matrices.items():
        paths.append(bench.scratch / f"counted_{role}.mtx")
        mmwrite(paths[-1], matrix.astype(int), symmetry="general")
    return paths

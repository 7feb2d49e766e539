"""`auto` on the public circuits, from the bare files, each in a process of its own."""

import csv
from collections.abc import Iterator

from .measuring import Bench, Row, ours

_OPEN, _OPEN_SECONDS = ("bb-360", "bb-756"), 20


def circuits(bench: Bench) -> Iterator[Row]:
    folder = bench.shared / "corpus/circuits"
    with (folder / "expected.tsv").open(encoding="utf-8") as file:
        expected = list(csv.DictReader(file, delimiter="\t"))
    for row in expected:
        name = row["file"].removesuffix(".stim")
        found = ours(folder / row["file"], *(["--timeout", _OPEN_SECONDS] if name in _OPEN else []), repeats=1)
        lower, upper, seconds = (found.record[key] for key in ("lower", "upper", "seconds"))
        if name not in _OPEN and not lower == upper == int(row["d"]):
            raise SystemExit(f"{name}: expected d = {row['d']}, but the bounds are {lower} and {upper}")
        yield {
            "Circuit": name,
            "Errors": f"{found.record['code']['n']:,}",
            "d": str(lower) if lower == upper else f"{lower} to {upper}",
            "Search": bench.in_units(seconds),
            "Start and load": f"{found.wall - seconds:.1f} s",
            "MB": f"{found.megabytes:.0f}",
        }

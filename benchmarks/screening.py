"""Screening a family: its time in U, and its memory as the list grows."""

import itertools
import random
from collections.abc import Iterator

from .measuring import COMMAND, THREADS, Bench, Row, figure, median


def screening(bench: Bench) -> Iterator[Row]:
    chance = random.Random(1)
    monomials = [f"x^{i}*y^{j}" for i, j in itertools.product(range(12), range(6))]
    lines = [f"bb:12,6,{','.join('+'.join(chance.sample(monomials, 3)) for _ in 'ab')}\n" for _ in range(10_000)]
    runs = []
    for length in (1_000, 10_000):
        (path := bench.scratch / "family.txt").write_text("".join(lines[:length]))
        runs.append(median(COMMAND, "screen", path, "--at-least", 10, "--threads", THREADS, repeats=3))
    few, many = runs
    what = "`screen --at-least 10` on 10,000 pairs of trinomials"
    yield figure(what, bench.unit and many.wall / bench.unit, " U", f"{many.wall:.1f} s")
    basis = f"{many.megabytes:.0f} MB, {few.megabytes:.0f} MB"
    yield figure("its memory, against 1,000 pairs", many.megabytes / few.megabytes, "×", basis)

"""`auto` over fields larger than GF(2), with the qudits renumbered."""

from collections.abc import Iterator

import numpy as np
from random_codes import renumbered

from linkedcluster.core import load

from .measuring import Bench, Row, ours, proven

_CODES = [
    ("bb:12,6,x^3+y+y^2,y^3+x+x^2", 3, 12),
    ("bb:12,6,x^3+y+3y^2,y^3+x+3x^2", 5, 12),
    ("bb:12,6,x^3+2y+4y^2,y^3+2x+4x^2", 7, 12),
    ("bb:12,12,x^3+y+y^2,y^3+x+x^2", 3, 16),
    ("bb:12,6,x^3+y-2y^2,y^3+x-2x^2", 101, 12),
    ("mds-gf256.npz", 256, 5),
]


def fields(bench: Bench) -> Iterator[Row]:
    for name, q, d in _CODES:
        code = renumbered(load(bench.shared / "ladder" / name) if name.endswith(".npz") else load(name, field=q))
        matrices = {"H" + role.strip("H").lower(): matrix.toarray() for role, matrix in code.matrices.items()}
        np.savez(path := bench.scratch / "field.npz", q=q, **matrices)
        found = ours(path)
        yield {
            "Code": f"`{name}`",
            "Is": code.parameters(d),
            "Search": bench.in_units(proven(found, d)),
            "Clusters": found.steps,
        }

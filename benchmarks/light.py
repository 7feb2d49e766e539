"""Upper bounds by `auto` on codes that are too large to prove, with the qubits renumbered."""

import csv
import sys
from collections.abc import Iterator
from pathlib import Path

from random_codes import regular, renumbered
from scipy.io import mmwrite

from linkedcluster.core import Code, Search, distance, load
from linkedcluster.core.formats.files.writing import save
from linkedcluster.core.pictures.charts import descent

from .measuring import THREADS, Bench, Row, run

_SECONDS = 10
_FIRST_BOUND = """
import resource, sys
from linkedcluster.core import distance, load
distance(load("gross"))
code, before = load(sys.argv[1]), resource.getrusage(0).ru_maxrss
result = distance(code, at_least=code.n + 1, threads=2)
print(result.upper, result.seconds, (resource.getrusage(0).ru_maxrss - before) / 1024)
"""


def light(bench: Bench) -> Iterator[Row]:
    distance(load("bb:21,18,x^3+y^10+y^17,y^5+x^3+x^19"), timeout=1)  # so that every kernel is loaded
    with (bench.shared / "ladder/light.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        words = row["arguments"].removesuffix(" --sector Z").split()
        code = renumbered(load(*(word if ":" in word else bench.shared / word for word in words)))
        sector = "Z" if "--sector" in row["arguments"] else None
        result = Search(code, sector=sector, timeout=_SECONDS, threads=THREADS).run()
        seconds, weight = descent(result)[-1]
        yield {
            "Code": row["name"],
            "Published": row["source"],
            "Ours": str(weight),
            "Found after": bench.in_units(seconds),
            "dist-m4ri": _peer(bench, code, sector) if bench.dist_m4ri else "not given",
        }


def _peer(bench: Bench, code: Code, sector: str | None) -> str:
    """Its lightest word in the same time, which two sectors share."""
    for role, matrix in code.matrices.items():
        mmwrite(bench.scratch / f"{role}.mtx", matrix, field="integer")
    pairs, weights = ["XZ"] if sector else ["XZ", "ZX"], []
    for checks, stabilizers in pairs:
        options = f"method=1 steps=2000000000 threads={THREADS} timeout={_SECONDS / len(pairs)} debug=0".split()
        files = f"finH={bench.scratch / checks}.mtx", f"finG={bench.scratch / stabilizers}.mtx"
        if found := run(bench.dist_m4ri, *files, *options, patience=3 * _SECONDS):
            weights.append(int(found.output.split()[-2]))
    return str(min(filter(None, weights), default="none"))


def classical(bench: Bench) -> Iterator[Row]:
    names = ("c96H.mmx", "c204H.mmx", "c1920H.mmx", "96.3.963.alist", "CCSDS_N128_K64.alist")
    codes = {name: load(next(bench.shared.glob(f"corpus/*/{name}"))) for name in names}
    for name, code in (codes | {"(3,6)-regular, 20,000 bits": regular(20_000)}).items():
        falls = descent(distance(renumbered(code), timeout=_SECONDS, threads=THREADS))
        (first_at, first), (last_at, last) = falls[0], falls[-1]
        yield {
            "Code": name,
            "First bound": f"{first} after {bench.in_units(first_at)}",
            f"Within {_SECONDS} s": f"{last} after {bench.in_units(last_at)}",
        }


def first_bound(bench: Bench) -> Iterator[Row]:
    """The time and the added memory up to the first logical, in a process of its own."""
    product = "x^0,x^0,x^0,x^0,x^0/x^0,x^6,x^7,x^9,x^30/x^0,x^40,x^15,x^31,x^35"
    families = {
        "bicycle": [load(f"bb:{size},x^3+y+y^2,y^3+x+x^2") for size in ("33,30", "102,99")],
        "lifted product": [load(f"lp:{size},{product}") for size in (59, 589)],
        "hypergraph product": [load(f"hgp:{size},1+x+x^3") for size in (35, 98)],
        "(3,6)-regular classical": [regular(n) for n in (2_000, 20_000)],
    }
    for name, codes in families.items():
        row = {"Family": name}
        for column, code in zip(("About 2,000", "About 20,000"), codes, strict=True):
            (path,) = save(renumbered(code), Path(bench.scratch, "code.json"))
            _, seconds, megabytes = run(sys.executable, "-c", _FIRST_BOUND, path).output.split()
            row[column] = f"{float(seconds):.3f} s, {float(megabytes):.0f} MB"
        yield row

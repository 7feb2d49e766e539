"""The size of certificates, and the time to write and to check them."""

import sys
import time
from collections.abc import Iterator

from linkedcluster.core import Search, load
from linkedcluster.core.certificates.checking import CHECKER
from linkedcluster.core.certificates.writer import size_text, write

from .ladder import LADDER
from .measuring import THREADS, Bench, Row, run

_CIRCUITS = ("surface-11", "midout-11", "superdense-7", "color-mpp-15", "bb-72", "bb-108")


def certificates(bench: Bench) -> Iterator[Row]:
    sources = {name: bench.pair(name) for name in LADDER} | {"surface:25": ["surface:25"]}
    sources |= {f"circuit {name}": [bench.shared / f"corpus/circuits/{name}.stim"] for name in _CIRCUITS}
    path, first = bench.scratch / "certificate", Search(load("gross"))
    first.run()
    write(first, path, str, bool)  # so that the kernels are loaded
    for name, source in sources.items():
        search = Search(load(*source), threads=THREADS)
        result, started = search.run(), time.perf_counter()
        size = write(search, path, str, bool).size
        written = result.seconds + time.perf_counter() - started
        checked = run(sys.executable, "-I", "-S", CHECKER, path, patience=bench.patience)
        if checked and checked.output.split()[-3:] != ["d", "=", str(result.upper)]:
            raise SystemExit(f"The certificate of {name} was not accepted.")
        yield {
            "Code": name,
            "Size": size_text(size),
            "Searched and written in": bench.in_units(written),
            "Checked in": bench.in_units(checked.wall) if checked else f"over {bench.in_units(bench.patience)}",
        }

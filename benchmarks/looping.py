"""`distance` in a loop over circuit objects, on one thread: its time, and its memory as the loop grows."""

import sys
from collections.abc import Iterator

from .measuring import Bench, Row, run

_LOOP = """
import sys, time, stim
from linkedcluster.core import distance
channels = ["before_measure_flip_probability", "after_reset_flip_probability", "before_round_data_depolarization"]
started = time.perf_counter()
for number in range(int(sys.argv[1])):
    noise = dict.fromkeys(["after_clifford_depolarization", *channels], 0.001 + number / 10**6)
    circuit = stim.Circuit.generated(f"surface_code:rotated_memory_{'xz'[number % 2]}", distance=5, rounds=5, **noise)
    result = distance(circuit, threads=1)
    assert result.lower == result.upper == 5
print(time.perf_counter() - started)
"""


def looping(bench: Bench) -> Iterator[Row]:
    run(sys.executable, "-c", _LOOP, 20)  # so that its kernels are compiled
    for circuits in (20, 200, 800):
        done = run(sys.executable, "-c", _LOOP, circuits)
        assert done
        yield {
            "Circuits": str(circuits),
            "Loop": bench.in_units(float(done.output)),
            "Memory": f"{done.megabytes:.0f} MB",
        }

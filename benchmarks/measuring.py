"""Timing whole processes, ours and the peers', and printing the rows."""

import json
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from processes import COMMAND

from linkedcluster.core import load

Row = dict[str, str]
THREADS = 2
# A child inherits the peak memory of the process that starts it, so a small one stands between.
_LAUNCHER = """
import os, signal, sys, time
started, child = time.perf_counter(), os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
_, status, usage = os.wait4(child, 0)
print("", time.perf_counter() - started, usage.ru_maxrss / 1024, int(os.WIFSIGNALED(status)), sep="\\n")
"""


class Run(NamedTuple):
    wall: float
    megabytes: float
    output: str

    @property
    def record(self) -> Any:
        return json.loads(self.output)

    @property
    def steps(self) -> str:
        return f"{sum(level['count'] for level in self.record['levels']):,}"


def run(*command: object, patience: float = 900) -> Run | None:
    """None if the process had not ended in time."""
    launch = [sys.executable, "-S", "-c", _LAUNCHER, str(patience), *map(str, command)]
    *output, wall, megabytes, killed = subprocess.check_output(launch, text=True).splitlines()
    return None if int(killed) else Run(float(wall), float(megabytes), "\n".join(output))


def median(*command: object, repeats: int = 5) -> Run:
    """The middle run by time: by our `seconds` where there are any, and otherwise by the clock on the wall."""
    runs = [run(*command) for _ in range(repeats)]
    ranked = sorted(
        filter(None, runs), key=lambda one: one.record["seconds"] if '"seconds"' in one.output else one.wall
    )
    return ranked[repeats // 2]


def ours(*arguments: object, threads: int = THREADS, repeats: int = 5, command: object = COMMAND) -> Run:
    return median(command, "distance", *arguments, "--threads", threads, "--json", repeats=repeats)


def proven(found: Run, d: int) -> float:
    """The seconds of a run, which count only if its answer is right."""
    if (bounds := (found.record["lower"], found.record["upper"])) != (d, d):
        raise SystemExit(f"{found.record['code']['name']}: expected d = {d}, but the bounds are {bounds}")
    return found.record["seconds"]


@dataclass
class Bench:
    shared: Path
    scratch: Path
    qubitserf: Path | None
    dist_m4ri: Path | None
    patience: float
    release: Path | None

    def pair(self, name: str) -> list[Path]:
        patterns = {"tanner-144-2-13": "corpus/codeDistancePYPI/H?_144_2_13.mtx", "bch-63-27-7": "corpus/*/*63_27_7*"}
        return sorted(self.shared.glob(patterns.get(name, f"ladder/{name}_?.mtx")))

    def run_qubitserf(self, name: str, method: str) -> Run | None:
        dense = [self.scratch / "hx.txt", self.scratch / "hz.txt"]
        for path, matrix in zip(dense, load(*self.pair(name)).matrices.values(), strict=True):
            np.savetxt(path, matrix.toarray(), "%d")
        return self._peer(
            name, self.qubitserf, "--hx", dense[0], "--hz", dense[1], method, "--threads", THREADS, "--cpu"
        )

    def run_dist_m4ri(self, name: str) -> Run | None:
        x, z = self.pair(name)
        options = f"method=2 smax=0 wmax={distance_in(name)} threads={THREADS} timeout=1000000 debug=0".split()
        return self._peer(name, self.dist_m4ri, f"finH={x}", f"finG={z}", *options)

    def _peer(self, name: str, *command: object) -> Run | None:
        first = run(*command, patience=self.patience) if command[0] else None
        if first and str(distance_in(name)) not in first.output.split():
            raise SystemExit(f"{command[0]} gave another answer for {name}: {first.output}")
        return median(*command) if first and first.wall < 3 else first

    def in_units(self, seconds: float) -> str:
        return f"{seconds / self.unit:.3g} U" if self.unit else f"{seconds:.3f} s"

    @cached_property
    def unit(self) -> float | None:
        """U: Qubitserf's time on bb-144-12-12."""
        found = self.run_qubitserf("bb-144-12-12", "--cc")
        return found and found.wall


def distance_in(name: str) -> int:
    """The published distance, which every answer is compared with."""
    return int(name.rsplit("-", 1)[1])


def figure(what: str, value: float | None, unit: str, basis: str = "") -> Row:
    """A figure, and what it came from. It is None where it needs a peer that was not given."""
    if value is None:
        return {"Figure": what, "Measured": "needs Qubitserf", "From": basis}
    return {"Figure": what, "Measured": f"{value:{',.0f' if value >= 100 else '.3g'}}{unit}", "From": basis}


def table(rows: Iterable[Row]) -> None:
    for number, row in enumerate(rows):
        if number == 0:
            print("|", " | ".join(row), "|")
            print("|", " | ".join("---" for _ in row), "|")
        print("|", " | ".join(row.values()), "|", flush=True)

"""Start-up, large inputs, and the app as a remote terminal sees it. CPU time is read from Linux's /proc."""

import os
import select
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from processes import COMMAND
from terminal import Terminal

from .measuring import Bench, Row, figure, median

_ENDLESS = "bb:30,24,x^9+y+y^2,y^3+x^25+x^26"
_MORE = {"auto": "r", "linked-cluster": "l", "bipartition": "b", "random-window": "m6"}


def start_up(bench: Bench) -> Iterator[Row]:
    def against(what: str, seconds: float, module: str) -> Row:
        base = median(sys.executable, "-c", f"import {module}").wall
        return figure(f"{what}, against `import {module}`", seconds / base, "×", f"{seconds:.2f} s, {base:.2f} s")

    yield against("first frame", statistics.median(_first_frame() for _ in range(5)), "textual.app")
    yield against("`distance steane`", median(COMMAND, "distance", "steane").wall, "numba")
    for small, large in (("toric:32", "toric:100"), ("bb:40,25,x^3+y+y^2,y^3+x+x^2", "bb:100,100,x^3+y+y^2,y^3+x+x^2")):
        runs = []
        for recipe in (small, large):
            median(COMMAND, "convert", recipe, "--output", bench.scratch / "large.mtx", repeats=1)
            runs.append(median(COMMAND, "info", bench.scratch / "large.mtx", repeats=3))
        what = f"`info` on a {large.split(':')[0]} code, 20,000 qubits against 2,000"
        yield figure(f"{what}: time", runs[1].wall / runs[0].wall, "×", f"{runs[1].wall:.2f} s, {runs[0].wall:.2f} s")
        basis = f"{runs[1].megabytes:.0f} MB, {runs[0].megabytes:.0f} MB"
        yield figure(f"{what}: memory", runs[1].megabytes / runs[0].megabytes, "×", basis)


def remote_terminal(bench: Bench) -> Iterator[Row]:
    with Terminal("toric:6") as terminal:
        for key, text in (
            ("", "1 Search"),
            ("r", "proven"),
            ("2", "girth"),
            ("3", "root"),
            ("4", "should"),
            ("1", "proven"),
        ):
            terminal.press(key, text)
        terminal.read(4)
        written, used = len(terminal.raw), _cpu_seconds(terminal)
        terminal.read(5)
        yield figure("idle for 5 s: output", len(terminal.raw) - written, " bytes")
        yield figure("idle for 5 s: CPU", 20 * (_cpu_seconds(terminal) - used), "%")
    with Terminal("color:13", COLORTERM="truecolor", LINKEDCLUSTER_STATE=str(bench.scratch / "faces")) as terminal:
        terminal.press("", "1 Search")
        terminal.press("l", "is running")
        terminal.read(3)
        written = len(terminal.raw)
        terminal.read(5)
        yield figure("linked-cluster running over faces: output", (len(terminal.raw) - written) / 5000, " kB/s")
    for method, keys in _MORE.items():
        with Terminal(_ENDLESS, COLORTERM="truecolor", LINKEDCLUSTER_STATE=str(bench.scratch / method)) as terminal:
            terminal.press("", "1 Search")
            terminal.press(keys[0], "")
            terminal.read(0.3)
            terminal.press(keys[1:], "is running")
            terminal.read(3)
            written = len(terminal.raw)
            terminal.read(5)
            yield figure(f"{method} running: output", (len(terminal.raw) - written) / 5000, " kB/s")
            terminal.press("2", "Degrees")
            tabs = (("1", "explain", "T plot"), ("2", "Degrees"))
            delays = sorted(_delay(terminal, *tab) for tab in tabs * 10)
            basis = f"median {1000 * statistics.median(delays):.0f} ms"
            yield figure(f"{method} running: slowest of 20 changes of tab", 1000 * delays[-1], " ms", basis)
    with Terminal() as terminal:
        terminal.press("", "Samples")
        terminal.press("o", "Open a code")
        terminal.press("bb:100,100,x^3+y+y^2,y^3+x+x^2\r", "Loading")
        delays = []
        while "Open a code" in terminal.read():
            delays.append(_delay(terminal, "!", "!" * (1 + len(delays) % 30), "1 Search"))
            terminal.press("\x15" if len(delays) % 30 == 0 else "", "")
        basis = f"median {1000 * statistics.median(delays):.0f} ms"
        yield figure("loading 20,000 qubits: slowest key", 1000 * max(delays[:-1]), " ms", basis)
    for recipe in ("toric:100", "bb:100,100,x^3+y+y^2,y^3+x+x^2"):
        with Terminal(recipe, COLORTERM="truecolor") as terminal:
            terminal.press("", "1 Search")
            terminal.press("2", "Degrees")
            terminal.read(0.5)
            delays = sorted(_delay(terminal, key, "cursor on") for key in ["\x1b[C", "\x1b[B"] * 10)
            delays += [_delay(terminal, *pair) for pair in (("1", "Code"), ("3", "root"), (".", "Step 2"))]
            basis = f"median {1000 * statistics.median(delays):.0f} ms"
            what = f"20,000 qubits of a {recipe.split(':')[0]} code: slowest key"
            yield figure(what, 1000 * max(delays), " ms", basis)
    yield from _circuit(bench)


def _circuit(bench: Bench) -> Iterator[Row]:
    """Stepping through the faults of the gross code's circuit. It needs the public corpus."""
    if not (path := bench.shared / "corpus/circuits/bb-144.stim").is_file():
        return
    with Terminal(str(path), COLORTERM="truecolor", LINKEDCLUSTER_STATE=str(bench.scratch / "circuit")) as terminal:
        terminal.press("", "1 Search")
        terminal.press("r", "d = 10, proven")
        terminal.read(5)
        terminal.press("\x1b[H", "Round 0")
        terminal.press("f", "new fault")
        # A frame is written at once, and holds only the rows that change. The heading or the sentence always does.
        delays = sorted(_delay(terminal, key, "Round", ".") for key in ["\x1b[C"] * 10 + ["\x1b[D"] * 10)
        basis = f"median {1000 * statistics.median(delays):.0f} ms"
        yield figure("a step on the gross code's circuit: slowest of 20", 1000 * delays[-1], " ms", basis)
        terminal.press(" ", "")
        written = len(terminal.raw)
        terminal.read(5)
        yield figure("playing that circuit: output", (len(terminal.raw) - written) / 5000, " kB/s")


def _first_frame() -> float:
    started = time.perf_counter()
    with Terminal() as terminal:
        while b"Samples" not in terminal.raw:
            terminal.raw += os.read(terminal.master, 65536)
        return time.perf_counter() - started


def _delay(terminal: Terminal, key: str, *texts: str) -> float:
    """From a key to the arrival of its answer. The emulator is slow, so it gets the bytes afterwards."""
    terminal.read(0.07)
    pressed, answer = time.perf_counter(), b""
    os.write(terminal.master, key.encode())
    while not any(text.encode() in answer for text in texts):
        if time.perf_counter() > pressed + 5 or not select.select([terminal.master], [], [], 5)[0]:
            break
        answer += os.read(terminal.master, 65536)
    delay = time.perf_counter() - pressed
    terminal.feed(answer)
    return delay


def _cpu_seconds(terminal: Terminal) -> float:
    fields = Path(f"/proc/{terminal.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

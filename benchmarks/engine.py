"""Single figures of the engine, its estimates of cost, and the two code tables."""

import gzip
import threading
import time
from collections.abc import Iterator

from random_codes import renumbered

from linkedcluster.core import Search, distance, load
from linkedcluster.core.algebra.arrays import row_support
from linkedcluster.core.graph.g1 import adjacency
from linkedcluster.core.methods.table import METHODS
from linkedcluster.core.questions.clusters import Census
from linkedcluster.core.runtime.cores import usable_cores
from linkedcluster.core.search.forecast import project

from .measuring import THREADS, Bench, Row, distance_in, figure, ours, proven


def figures(bench: Bench) -> Iterator[Row]:
    def in_units(what: str, seconds: float) -> Row:
        return figure(what, bench.unit and seconds / bench.unit, " U", f"{seconds:.3f} s")

    yield _against_plain_python()
    for name, method in (("bb-90-8-10", "bipartition"), ("bb-72-12-6", "linked-cluster"), ("bb-360-12-24", "auto")):
        code = ["toric:11"] if method == "linked-cluster" else bench.pair(name)
        # The speed of a shared machine drifts, so the runs alternate and the middle pair counts.
        pairs = [
            [ours(*code, "--method", method, threads=threads, repeats=1).record["seconds"] for threads in (1, 2)]
            for _ in range(7)
        ]
        one, two = sorted(pairs, key=lambda pair: pair[0] / pair[1])[3]
        what = f"{method} on {'toric:11' if len(code) == 1 else name}, two threads against one"
        yield figure(what, one / two, "×", f"{one:.2f} s, {two:.2f} s")
    capped = ours(*bench.pair("bb-90-8-10"), "--method", "bipartition", "--memory", 256, repeats=1)
    yield figure(
        "bipartition on bb-90-8-10 with `--memory 256`", capped.megabytes, " MB", f"{proven(capped, 10):.2f} s"
    )
    levels = distance(renumbered(load(*bench.pair("bb-288-12-18")))).levels
    yield figure("clusters at weight 16 on bb-288-12-18", sum(v.count for v in levels if v.weight == 16), "")
    for name, d in (("surface:51", 51), ("toric:50", 50)):
        yield in_units(f"auto on {name}", proven(ours(name), d))
    slowest = max(_time_to_reach(bench, seed) for seed in range(10))
    yield in_units("random-window to weight 24 on bb-360-12-24, slowest of 10 seeds", slowest)
    for name, method, flag in (
        ("bch-63-27-7", "brouwer-zimmermann", "--bz"),
        ("bb-90-8-10", "brouwer-zimmermann", "--bz"),
        ("bb-72-12-6", "bipartition", "--mitm"),
    ):
        seconds = proven(ours(*bench.pair(name), "--method", method), distance_in(name))
        peer = bench.run_qubitserf(name, flag)
        basis = f"{peer.wall:.3f} s, {seconds:.3f} s" if peer else f"{seconds:.3f} s"
        yield figure(f"{method} against `{flag}` on {name}", peer and peer.wall / seconds, "×", basis)
    stops = [_time_to_stop(bench, method) for method in METHODS if method not in ("shortest-cycle", "tanner-cluster")]
    yield figure("stopping a search, slowest method", max(stops), " s")


def _against_plain_python() -> Row:
    sector, weight = load("gross").first_sector, 6
    graph = adjacency(sector)
    neighbours = [row_support(graph, qubit) for qubit in range(sector.n)]

    def walk(size: int, candidates: list[int], seen: set[int]) -> int:
        count = 0
        for index, qubit in enumerate(candidates):
            if size + 1 == weight:
                count += 1
                continue
            fresh = [other for other in neighbours[qubit] if other not in seen]
            seen.update(fresh)
            count += walk(size + 1, candidates[index + 1 :] + fresh, seen)
            seen.difference_update(fresh)
        return count

    Census(sector, 2).run()
    started = time.perf_counter()
    count = sum(walk(0, [root], set(range(root + 1))) for root in range(sector.n))
    between = time.perf_counter()
    if Census(sector, weight).run()[-1] != count:
        raise SystemExit("The kernel and the plain walk count differently.")
    plain, compiled = between - started, time.perf_counter() - between
    what = f"counting the {count:,} clusters of gross at weight {weight}, one thread, against plain Python"
    return figure(what, plain / compiled, "×", f"{plain:.2f} s, {compiled:.3f} s")


def _time_to_reach(bench: Bench, seed: int) -> float:
    search = Search(load(*bench.pair("bb-360-12-24")), method="random-window", seed=seed, threads=THREADS, timeout=60)
    (thread := threading.Thread(target=search.run)).start()
    while (now := search.snapshot()).upper != 24 and now.state == "running":
        time.sleep(0.002)
    search.stop()
    thread.join()
    return now.seconds


def _time_to_stop(bench: Bench, method: str) -> float:
    search = Search(load(*bench.pair("bb-360-12-24")), method=method, threads=THREADS)
    (thread := threading.Thread(target=search.run)).start()
    while search.snapshot().seconds < 0.5 and thread.is_alive():
        time.sleep(0.01)
    asked = time.perf_counter()
    search.stop()
    for worker in threading.enumerate():  # not just `run()`: the cores must be free again
        if worker is thread or worker.name.startswith("linkedcluster"):
            worker.join()
    return time.perf_counter() - asked


def code_tables(bench: Bench) -> Iterator[Row]:
    for name in ("GF2_32", "QECC_32"):
        text = gzip.decompress((bench.shared / f"corpus/codeDistancePYPI/{name}.txt.gz").read_bytes()).decode()
        seconds, agree, others = {}, 0, []
        for record in filter(str.strip, text.split("\n\n")):
            label = record.split()[0]
            n, k, d = map(int, label.split(","))
            if k:
                (bench.scratch / "record").write_text(record)
                result = distance(code := load(bench.scratch / "record"), threads=THREADS)
                seconds[label], agree = result.seconds, agree + (result.lower == result.upper == d)
                if (code.n, code.k, result.lower, result.upper) != (n, k, d, d):
                    others.append(f"{label} is {code.parameters(result.upper)}")
        slowest = max(seconds, key=seconds.__getitem__)
        yield {
            "Table": name,
            "Records with k > 0": str(len(seconds)),
            "d proven as labelled": str(agree),
            "Total": f"{sum(seconds.values()):.1f} s",
            "Slowest": f"{slowest} in {seconds[slowest]:.2f} s",
            "Disagreements": "; ".join(others) or "none",
        }


def costs(bench: Bench) -> Iterator[Row]:
    """The planner's estimate of the levels up to a weight, beside the clock."""
    for method, name, weight in (
        ("irreducible-cluster", "bb-360-12-24", 18),
        ("tanner-cluster", "tanner-144-2-13", 12),
        ("linked-cluster", "bb-144-12-12", 7),
        ("bipartition", "bb-90-8-10", 9),
        ("brouwer-zimmermann", "bb-90-8-10", 9),
        ("sliding-window", "bb-90-8-10", 8),
        ("punctured-bipartition", "bb-90-8-10", 9),
        ("shortest-cycle", "toric-648-2-18", 17),
    ):
        search = Search(load(*bench.pair(name)), method=method, sector="Z", max_weight=weight, threads=1)
        levels = search.run().levels
        estimate = project(search._ledger.searched(), method, weight + 1).seconds * usable_cores()
        measured = sum(level.seconds for level in levels)
        yield {"Method": method, "Code": name, "Estimated": f"{estimate:.3f} s", "Measured": f"{measured:.3f} s"}

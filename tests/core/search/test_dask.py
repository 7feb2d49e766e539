"""Searches on a Dask cluster of this machine: workers that die or differ, and a scheduler that dies."""

import json
import logging
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import distributed
import pytest
from processes import start, wait_until
from random_codes import quantum_tanner

from linkedcluster import core
from linkedcluster.core import InputError, Search, distance, load
from linkedcluster.core.questions.discover.discovering import Discovering
from linkedcluster.core.search import remote

BB_360 = "bb:30,6,x^9+y+y^2,y^3+x^25+x^26"
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def outcome(result):
    return result.lower, result.upper, result.witness, [(v.sector, v.weight, v.count) for v in result.levels]


def loggers():
    return [
        (logger.level, list(logger.filters)) for logger in map(logging.getLogger, ("distributed", "distributed.client"))
    ]


def local_cluster(workers):
    settings = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "processes": False}
    return distributed.LocalCluster(n_workers=workers, threads_per_worker=3, **settings)


def launch(stack, *arguments, **options):
    command = [sys.executable, "-m", "dask", *arguments, *LOCAL]
    process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL, **options))
    stack.callback(process.kill)
    return process


class Processes:
    """A scheduler in this process, and workers in their own."""

    def __init__(self, stack):
        self.stack, self.cluster = stack, stack.enter_context(local_cluster(0))
        self.address = self.cluster.scheduler_address

    def worker(self, **options):
        return launch(self.stack, "worker", self.address, "--nthreads=1", "--no-nanny", **options)

    def search(self, code):
        search = Search(code, scheduler=self.address)
        running = self.stack.enter_context(ThreadPoolExecutor(1)).submit(search.run)
        self.stack.callback(search.stop)
        wait_until(lambda: "waits" in "".join(search.snapshot().notes))
        return search, running


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def processes(stack):
    return Processes(stack)


@pytest.fixture
def in_threads():
    """A worker with three threads in this process, so that a test can watch its units."""
    with local_cluster(1) as cluster:
        yield cluster


def test_a_worker_that_is_killed(processes):
    """It dies with units in hand, and the worker that then joins does them."""
    search, running = processes.search(load(BB_360))
    worker = processes.worker()
    wait_until(lambda: running.done() or any(v.weight == 22 and v.count for v in search.snapshot().levels))
    worker.kill()
    assert not running.done()
    processes.cluster.scale(1)
    assert outcome(running.result(120)) == outcome(distance(load(BB_360)))


def test_a_worker_of_another_release_is_refused_whenever_it_joins(processes, tmp_path):
    copy = shutil.copytree(Path(core.__file__).parent, tmp_path / "other/linkedcluster/core")
    with (copy / "search/task.py").open("a") as file:
        file.write("# changed\n")
    _, running = processes.search(load(BB_360))
    processes.worker(env=os.environ | {"PYTHONPATH": str(tmp_path / "other")})
    with pytest.raises(InputError, match="same release"):
        running.result(120)
    with pytest.raises(InputError, match="same release"):
        distance(load("steane"), scheduler=processes.address)


def test_a_scheduler_that_dies_leaves_the_bounds_and_one_message(stack, tmp_path):
    scheduler = launch(stack, "scheduler", "--port", "0", "--scheduler-file", tmp_path / "scheduler.json")
    client = stack.enter_context(distributed.Client(scheduler_file=tmp_path / "scheduler.json", timeout=90))
    with start("distance", BB_360, "--json", "--scheduler", client.scheduler.address) as process:
        wait_until(lambda: client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))
        client.close()
        scheduler.kill()
        out, err = process.communicate(timeout=90)
    record = json.loads(out)
    assert (process.returncode, record["exact"], len(err.splitlines())) == (3, False, 1), err
    assert 10 < record["lower"] < 24 <= record["upper"]
    assert "Dask cluster" in err


def test_cheap_levels_stay_here_and_the_loggers_as_they_were(in_threads):
    before = loggers()
    result = distance(load("toric:6"), method="bipartition", scheduler=in_threads.scheduler_address)
    assert (result.upper, result.exact, loggers()) == (6, True, before)
    assert not in_threads.workers[0].state.executed_count


@pytest.mark.parametrize(("kernel", "lanes"), [("irreducible-cluster", 32), ("tanner-cluster", 1)])
def test_the_kernels_of_the_hardest_proofs_run_on_workers(in_threads, monkeypatch, kernel, lanes):
    monkeypatch.setattr(remote, "_WORTH_SENDING", 3e7)
    code, most = (load(BB_360), 20) if lanes > 1 else (quantum_tanner(5, 9), None)
    result = distance(code, sector="Z", max_weight=most, scheduler=in_threads.scheduler_address)
    assert (result.levels[-1].method, result.levels[-1].lanes) == (kernel, lanes)
    assert in_threads.workers[0].state.executed_count
    assert outcome(result) == outcome(distance(code, sector="Z", max_weight=most))


def test_a_worker_obeys_the_memory_and_drops_cancelled_units(in_threads, monkeypatch):
    running, most, stuck = [], [0], threading.Event()

    def endless_after_the_first(method, plan, unit, go_on):
        running.append(unit)
        most[0] = max(most[0], len(running))
        while unit and go_on(None):
            stuck.set()
            time.sleep(0.01)
        running.remove(unit)
        return None if unit else remote.Tally()

    monkeypatch.setattr(remote, "run_unit", endless_after_the_first)
    monkeypatch.setattr(remote, "_WORTH_SENDING", 0)
    monkeypatch.setattr(remote, "_BATCH_COST", 1)
    # Lists this short allow one thread, as lists do that would fill the memory.
    search = Search(load("toric:6"), method="bipartition", scheduler=in_threads.scheduler_address)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(search.run)
        wait_until(lambda: stuck.is_set() and in_threads.workers[0].state.executing_count > 1)
        search.stop()
    wait_until(lambda: not in_threads.workers[0].state.executing_count)
    assert (most, running) == ([1], [])


def test_no_scheduler_at_the_address(monkeypatch):
    monkeypatch.setattr(remote, "_PATIENCE", 0.2)
    before = loggers()
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="dask scheduler"):
            distance(load("steane"), scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
    assert loggers() == before


def test_a_discovery_is_the_same_on_a_cluster():
    with local_cluster(1) as cluster:
        afar = Discovering(72, scheduler=cluster.scheduler_address).run()
    here = Discovering(72).run()
    assert afar.complete and afar.notes == ("Dask has 1 worker.",)
    assert (afar.classes, [find.source for find in afar.best]) == (here.classes, [find.source for find in here.best])

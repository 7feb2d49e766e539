"""The machine round a search: forks, shared home folders and containers."""

import os
import subprocess
import sys

import pytest

from linkedcluster.core.runtime import cores, kernel_cache

FORKING = """
import os, signal, threading, time
from linkedcluster.core import Search, distance, load
from linkedcluster.core.runtime import jit

code, prepare, inside = load("steane"), jit._prepare, threading.Event()

def slowly(*arguments):
    jit._prepare = prepare
    inside.set()
    time.sleep(0.5)
    return prepare(*arguments)

jit._prepare = slowly
search = Search(code)
runner = threading.Thread(target=search.run)
runner.start()
inside.wait()
if {stopped}:
    search.stop()
    runner.join()
if not os.fork():
    signal.alarm(60)
    result = distance(load("hamming:3"), method="linked-cluster")
    os._exit(result.upper if result.seconds > 0 else 0)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""


@pytest.mark.parametrize("stopped", [True, False])
def test_a_child_that_is_forked_during_a_compilation_can_search(stopped):
    assert subprocess.check_output([sys.executable, "-c", FORKING.format(stopped=stopped)], text=True) == "3\n"


def test_each_processor_and_compiler_has_a_folder_of_its_own(monkeypatch):
    monkeypatch.setattr(kernel_cache, "_compiler", kernel_cache._compiler.__wrapped__)
    folders = [kernel_cache.folder()]
    for name, value in (
        ("llvmlite.binding.get_host_cpu_name", lambda: "another"),
        ("llvmlite.binding.targets.FeatureMap.flatten", lambda _: "+avx9"),
        ("importlib.metadata.version", lambda _: "99"),
        ("sys.implementation.cache_tag", "cpython-399"),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(name, value)
            folders.append(kernel_cache._compiler())
    assert len({kernel_cache._compiler(), *folders[1:]}) == 5
    assert kernel_cache._compiler() in folders[0].name


def test_folders_that_are_long_unused_are_removed(tmp_path, monkeypatch):
    monkeypatch.setenv("LINKEDCLUSTER_CACHE", str(tmp_path))
    own = kernel_cache.folder().name
    kernel_cache._in_use.cache_clear()
    for name in (own, "kernels-old", "kernels-of-another-machine", "thesis"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "file").touch()
        if "another" not in name:
            os.utime(tmp_path / name, (0, 0))
    kernel_cache.folder()
    assert {path.name for path in tmp_path.iterdir()} == {own, "kernels-of-another-machine", "thesis"}
    assert (tmp_path / own).stat().st_mtime > 0


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/job/step", {"job/cpu.max": "400000 100000", "job/step/cpu.max": "max 100000"}, 4),
        ("4:cpu,cpuacct:/box", {"cpu,cpuacct/cpu.cfs_quota_us": "50000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 1),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
        ("nonsense", {}, 64),
    ],
)
def test_the_threads_follow_a_quota(tmp_path, monkeypatch, groups, files, expected):
    for name, text in ({"proc/self/cgroup": groups} | {f"sys/fs/cgroup/{k}": v for k, v in files.items()}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    quota = cores.quota(tmp_path)
    monkeypatch.setattr(cores, "quota", lambda: quota)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert cores.usable_cores() == expected

"""The installed command where pipes close, disks fill and nothing can be written."""

import os
import resource
from pathlib import Path

import pytest
from processes import start

from linkedcluster.core.errors import InputError, import_extra
from linkedcluster.core.runtime.storage import state_folder


def test_a_closed_pipe_is_a_quiet_exit():
    with start("distance", "golay", "--all") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no device that is always full")
def test_output_to_a_full_disk_gets_a_message():
    with open("/dev/full", "w") as full, start("info", "steane", stdout=full) as process:
        (message,) = process.stderr.readlines()
        assert "The output cannot be written: No space left" in message
        assert process.wait() == 2


def test_a_file_that_cannot_be_finished_leaves_the_old_one(tmp_path):
    (target := tmp_path / "code.mtx").write_text("old")

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    quiet = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    with start("convert", "gross", "--output", target, preexec_fn=little_room, env=quiet) as process:
        assert "Cannot write" in process.stderr.read()
    assert (process.returncode, list(tmp_path.iterdir()), target.read_text()) == (2, [target], "old")


def test_no_writable_home(tmp_path):
    (tmp_path / "file").touch()
    environment = {"HOME": str(tmp_path / "file"), "TMPDIR": str(tmp_path), "LANG": "C"}
    with start("distance", "toric:4", "--draw", env=environment, cwd="/") as process:
        out, err = process.communicate()
    assert (process.returncode, err, "d = 4, proven" in out, out.isascii()) == (0, "", True, True)
    assert list(tmp_path.glob("linkedcluster-*/kernels-*/*"))


def test_an_input_is_not_written_over_by_another_of_its_names(cli):
    """A second link stands in for a name in other letters, on a disk that ignores case."""
    cli("convert", "steane", "--output", "code.json")
    os.link("code.json", "Code.json")
    for arguments in (("distance", "code.json", "--export"), ("convert", "code.json", "--output")):
        assert "would be lost" in cli(*arguments, "Code.json").err


def test_what_windows_lacks(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LINKEDCLUSTER_STATE", str(tmp_path / "file/state"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.delattr(os, "getuid")
    assert state_folder() == tmp_path / "linkedcluster"
    monkeypatch.setattr("sys.platform", "win32")
    monkeypatch.setattr("sys.executable", r"C:\Program Files\python.exe")
    with pytest.raises(InputError, match=r'"C:.Program Files.python.exe" -m pip'):
        import_extra("no_such_module", "extra", "this")


def test_a_fault_in_a_reader_is_one_message(cli, monkeypatch):
    monkeypatch.setattr("linkedcluster.core.formats.dense.read", lambda *_: 1 / 0)
    ran = cli("info", "hamming")
    assert (ran.status, "ZeroDivisionError" in ran.err, "another format" in ran.err) == (2, True, True)

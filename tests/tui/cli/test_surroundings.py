"""The installed command where pipes close, disks fill and nothing can be written."""

import os
import resource
from pathlib import Path

import pytest
from processes import start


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
    assert list(tmp_path.glob("linkedcluster-*/kernels-*/*/*.nbi"))

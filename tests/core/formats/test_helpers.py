"""A helper process ends with its parent, even while library code holds its GIL."""

import os
import select
import signal
import subprocess
import sys

import pytest

PARENT = """
import os, sys
from linkedcluster.core.runtime import isolation
helper = isolation.helper()
if not os.fork():
    sys.stdin.read()
    os._exit(0)
helper.call(exec, f"import os; os.write(os.open({sys.argv[1]!r}, os.O_WRONLY), b'!'); sum(range(10**13))", seconds=100)
"""


@pytest.mark.parametrize("ending", [signal.SIGHUP, signal.SIGKILL])
def test_a_busy_helper_ends_with_its_parent(tmp_path, ending):
    """The helper holds a pipe open for as long as it lives. A fork of the parent lives on."""
    os.mkfifo(pipe := tmp_path / "pipe")
    command = [sys.executable, "-c", PARENT, str(pipe)]
    with (
        open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0) as alive,
        subprocess.Popen(
            command, stdin=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
        ) as parent,
    ):
        assert select.select([alive], [], [], 60)[0]
        assert alive.read(1) == b"!"
        parent.send_signal(ending)
        assert select.select([alive], [], [], 30)[0]
        assert alive.read(1) == b""

"""The installed app in a real pseudo-terminal."""

import os
import re
import sys

from processes import COMMAND
from terminal import Terminal


def test_a_search_from_start_to_quit():
    with Terminal("toric:6") as terminal:
        terminal.press("", "1 Search")
        terminal.press("l", "d = 6, proven")
        assert "13,392" in terminal.read(0.3)
        terminal.press("o", "Open a code")
        terminal.listen(0.25)  # as long as a user takes to answer
        terminal.press("gross\r", "[[144,12]]")
        terminal.press("l", "2,174,256")
        terminal.press("q", "")
        assert terminal.exit_status() == 0


def test_the_search_survives_the_loss_of_its_terminal():
    with Terminal("gross") as terminal:
        terminal.press("", "1 Search")
        terminal.press("l", "2,174,256")
        os.close(terminal.master)
        assert terminal.process.wait(60) == 129
        terminal.master = os.open(os.devnull, os.O_RDONLY)
    with Terminal("gross") as terminal:
        terminal.press("", "Resume the search?")
        terminal.press("y", "2,174,256")


def test_a_plain_terminal_gets_ascii_and_no_colour():
    with Terminal("toric:4", LC_ALL="C", NO_COLOR="1", TERM="xterm") as terminal:
        terminal.press("", "1 Search")
        for key, text in (("r", "d = 4, proven"), ("2", "girth"), ("3", "root"), ("4", "measured"), ("?", "Keys")):
            terminal.press(key, text)
        assert terminal.raw.isascii()
        codes = {int(code) for codes in re.findall(rb"\x1b\[([\d;]+)m", terminal.raw) for code in codes.split(b";")}
        assert 7 in codes
        assert not codes & {*range(31, 37), 38, *range(41, 47), 48, *range(91, 97)}


def test_a_bad_code_at_the_start_ends_with_a_message():
    with Terminal("toric:x") as terminal:
        assert terminal.exit_status() == 2
        assert b"positive whole number" in terminal.raw


def test_it_ends_with_its_terminal_where_its_parent_keeps_the_hang_up():
    """As `make run` does, when it is the first process of a session."""
    with Terminal("-c", 'trap : HUP; "$0" steane; exit $?', COMMAND, command="sh") as terminal:
        terminal.press("", "1 Search")
        os.close(terminal.master)
        terminal.master = os.open(os.devnull, os.O_RDONLY)
        assert terminal.process.wait(20) == 129


def test_a_script_explores_a_code_in_memory_and_goes_on():
    script = """
import signal, sys
from linkedcluster.core import Code, distance
from linkedcluster.tui import explore
code = Code.stabilizer(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"], name="[b]mine")
def process(): return [signal.getsignal(number) for number in signal.Signals], sys.getswitchinterval()
before = process()
explore(code)
explore("toric:3")
print("afterwards", process() == before, distance(code).upper, input())
"""
    with Terminal("-c", script, command=sys.executable) as terminal:
        terminal.press("", "[b]mine")
        terminal.press("r", "d = 3, proven")
        terminal.press("q", "[[18,2]]")
        terminal.press("q", "")
        terminal.listen(0.5)
        terminal.press("typed\r", "afterwards True 3 typed")
        assert terminal.exit_status() == 0

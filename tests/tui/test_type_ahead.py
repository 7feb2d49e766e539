"""A burst of keys does what the same keys do slowly."""

import asyncio
import json
import os
import threading
from pathlib import Path

import pytest
from piloting import User, opened
from processes import wait_until
from terminal import Terminal
from textual import events

from linkedcluster.core import load
from linkedcluster.tui.app import Explorer, type_ahead
from linkedcluster.tui.app.packets import PacketParser

NAMED = {"right": "\x1b[C", "down": "\x1b[B", "enter": "\r", "escape": "\x1b", "space": " ", "ctrl+p": "\x10"}


def as_sent(keys):
    return [sent for key in keys.split() for sent in ([NAMED[key]] if key in NAMED else key)]


def press_slowly(terminal, key):
    """Until it has been answered, and the terminal has fallen silent. Some keys change nothing."""
    written = len(terminal.raw)
    os.write(terminal.master, key.encode())
    for _ in range(10):
        before = len(terminal.raw)
        terminal.listen(0.03)
        if written < before == len(terminal.raw):
            break
    if key == "o" and "Open a code" in terminal.read():
        # A key that came sooner would count as part of a burst, and wait for the list of files.
        terminal.listen(type_ahead._REACTION)


def test_bursts_in_a_real_terminal(tmp_path):
    """The first burst is sent before the app has started."""
    bursts = [
        ("2 3 Z right Z right Z right Z right Z right Z down down g D", "That is Theorem 1"),
        ("t . . . . j E F t E", "Done: 40 clusters"),
        ("o toric:6 enter 3 Z right Z right Z", "Weight 3, in 1 cluster"),
        ("/ 0 enter ? escape Y ctrl+p toggle space X enter", "Weight 4, in 2 clusters"),
    ]
    with (
        Terminal("toric:6", LINKEDCLUSTER_STATE=str(tmp_path / "quick")) as quick,
        Terminal("toric:6", LINKEDCLUSTER_STATE=str(tmp_path / "slow")) as slow,
    ):
        for keys, shown in bursts:
            os.write(quick.master, "".join(as_sent(keys)).encode())
            wait_until(lambda: quick.read() and "1 Search" in slow.read())
            for key in as_sent(keys):
                press_slowly(slow, key)
                quick.listen()
            slow.press("", shown)
            quick.press("", shown)
            wait_until(lambda: quick.read() == slow.read())
        # A search shows the time that it took, so these screens are never the same twice.
        quick.press("m2", "by linked-cluster")
        keys, shown = "o gross enter l s r", "d = 12, proven"
        assert "[[144,12]]" in quick.press("".join(as_sent(keys)), shown)


@pytest.fixture
def patient(monkeypatch):
    """So that a busy machine changes nothing, and a key that waits when it should not fails the test."""
    monkeypatch.setattr(type_ahead, "_WORKER_PATIENCE", 1000)


async def test_a_burst_waits_for_a_search_and_an_export(patient, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with opened("steane") as user:
        user.burst("re1sequel.json\r")
        await user.sees("Saved sequel.json")
    assert json.loads(Path("sequel.json").read_text())["upper"] == 3


async def test_a_long_search_holds_up_neither_a_later_key_nor_quitting(patient):
    async with opened("gross") as user:
        user.burst("l3")
        await until(lambda: user.bench.search)
        await asyncio.sleep(0.05)
        await user.press("Z", "Weight 1")
        user.burst("lq")
        await until(lambda: user.app._exit)


async def test_a_burst_outlasts_work_that_does_not_end(monkeypatch):
    monkeypatch.setattr(type_ahead, "_WORKER_PATIENCE", 0.1)
    async with opened("gross") as user:
        user.burst("l3Z")
        await user.sees("Weight 1")
        assert user.bench.running


@pytest.fixture
async def gate():
    """A load that lasts until the test lets it end."""
    event = threading.Event()
    event.load = lambda: event.wait(90) and load("toric:6")
    yield event
    event.set()


async def until(condition):
    async with asyncio.timeout(90):
        while not condition():
            await asyncio.sleep(0.01)


def key_at(key, time):
    event = events.Key(key, key)
    event.time = time
    return event


async def test_escape_stops_a_load_and_drops_the_keys_that_were_meant_for_it(gate):
    async with opened("steane") as user:
        user.app.open_code(gate.load, print)
        user.app.post_message(key_at("3", 0))
        await until(lambda: "Typed ahead: 3" in user.text)
        await user.press("escape")
        assert (user.app.is_loading, user.app.screen.pane.TAB, user.bench.code.n) == (False, "Search", 7)


async def test_q_quits_during_a_load_unless_it_is_part_of_a_word(gate):
    async with Explorer(gate.load).run_test() as pilot:
        user = User(pilot)
        for key in "oseq":
            user.app.post_message(key_at(key, 0))
        await until(lambda: "Typed ahead: oseq" in user.text)
        await asyncio.sleep(0.05)
        assert not user.app._exit
        user.burst("q")
        await until(lambda: user.app._exit)


async def test_only_a_key_that_is_held_down_loses_its_backlog():
    async with opened("toric:4") as user:
        await user.press("3", "Step 1")
        player, now = user.app.screen.pane.stepper.player, events.Event().time
        in_one_packet, tapped, held = (30, 0, 12), (20, 0.2, 12), (10, 0.03, 9)
        for age, gap, steps in (in_one_packet, tapped, held):
            before = player.step
            for count in range(12):
                user.app.post_message(key_at("full_stop", now - age + gap * count))
            await user.sees("")
            assert player.step - before == steps


@pytest.mark.parametrize(
    ("packets", "keys"),
    [
        (["?\x1b?\x1b2\x1b[C"], "question_mark escape question_mark escape 2 right"),
        (["\x1b", "2"], "escape 2"),
        (["\x1b", "[C\x1b\x1bOB"], "right escape down"),
        (["\x1bf", "a\n"], "ctrl+right a enter"),
    ],
)
def test_an_escape_in_a_packet_stays_an_escape(packets, keys):
    parser = PacketParser()
    assert [event.key for packet in packets for event in parser.feed(packet)] == keys.split()

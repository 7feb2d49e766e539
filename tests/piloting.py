"""Driving the app without a terminal, and reading its screen as text."""

import asyncio
import threading
import time
from contextlib import asynccontextmanager

import textual.app
import textual.pilot
from textual._wait import wait_for_idle

from linkedcluster.core import load
from linkedcluster.tui.app import Explorer
from linkedcluster.tui.app.packets import PacketParser

SLOW = "bb:30,24,x^9+y+y^2,y^3+x^25+x^26"


async def _wait_for_rest(min_sleep=0.02, max_sleep=1):
    """Textual's pilot waits up to a second for the process to rest, which it never does while a search runs."""
    is_searching = any(thread.name == "linkedcluster-search" for thread in threading.enumerate())
    await wait_for_idle(min_sleep, 0.05 if is_searching else max_sleep)


textual.app.wait_for_idle = textual.pilot.wait_for_idle = _wait_for_rest


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def bench(self):
        return self.app.bench

    @property
    def text(self):
        return "".join(strip.text.rstrip() + "\n" for strip in self.app.screen._compositor.render_strips())

    def shows(self, wanted):
        """On the screen, or in one panel however its lines are broken."""
        if wanted in self.text:
            return True
        sheets = (sheet for sheet in self.app.screen.query("Sheet") if sheet.region.area)
        panels = (" ".join(sheet.render_line(y).text for y in range(sheet.size.height)) for sheet in sheets)
        return any(wanted in " ".join(panel.split()) for panel in panels)

    async def press(self, keys, until=None):
        await self.pilot.press(*keys.split())
        await self.sees(until or "")

    def burst(self, keys):
        """Keys that arrive in one packet."""
        for message in PacketParser().feed(keys):
            self.app.post_message(message)

    async def type(self, text, until=None):
        await self.pilot.press("ctrl+e", "ctrl+u", *text)
        await self.press("enter", until)

    async def sees(self, wanted):
        """Wait for a text on the screen, or a condition. The deadline only ends a test that has failed."""
        deadline = time.monotonic() + 90
        await self.pilot.pause()
        while self.app.type_ahead.is_busy or not (wanted() if callable(wanted) else self.shows(wanted)):
            assert time.monotonic() < deadline, f"{wanted} never came:\n{self.text}"
            await asyncio.sleep(0.03)
        await self.pilot.pause()


@asynccontextmanager
async def opened(code=None, size=(80, 24)):
    app = Explorer(code and (lambda: load(code) if isinstance(code, str) else code))
    async with app.run_test(size=size, notifications=True) as pilot:
        user = User(pilot)
        await user.sees(lambda: "1 Search" in user.text or "Resume" in user.text or not code)
        yield user

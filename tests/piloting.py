"""Driving the app without a terminal, and reading its screen as text."""

import asyncio
import threading
import time
from contextlib import asynccontextmanager
from weakref import WeakSet

import textual.app
import textual.pilot
from textual._compositor import Compositor
from textual._context import active_app
from textual.css.model import RuleSet
from textual.css.stylesheet import Stylesheet

from linkedcluster.core import load
from linkedcluster.tui.app import Explorer, type_ahead
from linkedcluster.tui.app.packets import PacketParser

SLOW = "bb:30,24,x^9+y+y^2,y^3+x^25+x^26"
_outlasted = WeakSet()


async def _wait_for_rest(*_):
    """Until the app has nothing left to do. Textual's own wait takes naps, of 40 ms or more for each key.

    Work in a thread is waited for only once and not for long, as it may be meant to go on behind the next keys.
    """
    app, started = active_app.get(), time.monotonic()
    while True:
        await asyncio.sleep(0)
        screen = app.screen if app.screen_stack and not app._exit else None
        is_due = screen and (
            app._batch_count or screen._layout_required or screen._scroll_required or screen._callbacks
        )
        working = {w for w in app.workers if w._thread_worker and not w.is_finished and w not in _outlasted}
        is_searching = any(thread.name == "linkedcluster-search" for thread in threading.enumerate())
        is_late = time.monotonic() > started + (0.05 if is_searching else 1)
        if is_late or not (working or is_due or app.type_ahead.is_busy or asyncio.get_running_loop()._ready):
            return _outlasted.update(working)
        await asyncio.sleep(0.002)


textual.app.wait_for_idle = textual.pilot.wait_for_idle = _wait_for_rest
_render_update = Compositor.render_update


def _paint_on_demand(compositor, full=False, **options):
    """Frames that go to no terminal are not painted. `User.text` and screenshots paint what they read."""
    if full:
        return _render_update(compositor, full, **options)
    return compositor._dirty_regions.clear()


Compositor.render_update = _paint_on_demand
_parse_rules, _parsed = Stylesheet._parse_rules, {}


def _parse_once(sheet, css, **options):
    """Textual parses the same styles for each app that opens."""
    key = (css, *options.values(), *sheet._variables.items())
    if key not in _parsed:
        _parsed[key] = _parse_rules(sheet, css, **options)
    return _parsed[key]


Stylesheet._parse_rules = _parse_once
RuleSet.__hash__ = object.__hash__  # by identity, as before, but without a call into Python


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
        if not wanted or wanted in self.text:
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
            await asyncio.sleep(0.02)
        await self.pilot.pause()
        if callable(wanted) or not wanted:
            assert self.text  # whatever was awaited, the screen can be painted
        self.app.type_ahead._handed_at -= type_ahead._REACTION  # the next key answers the screen: it ends the burst


@asynccontextmanager
async def opened(code=None, size=(80, 24)):
    app = Explorer(code and (lambda: load(code) if isinstance(code, str) else code))
    async with app.run_test(size=size, notifications=True) as pilot:
        user = User(pilot)
        await user.sees(lambda: "1 Search" in user.text or "Resume" in user.text or not code)
        yield user

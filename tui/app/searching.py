"""Running one search at a time for the screen: a thread worker, and a timer that reads its snapshots."""

import threading
import time
from contextlib import suppress
from typing import TYPE_CHECKING, cast

from textual.message import Message
from textual.widget import Widget

from ...core.errors import InputError
from ...core.methods.table import proves
from ...core.results.result import Result
from ...core.runtime import clock
from ...core.search.handle import Search
from ..text.wording import duration
from .workbench import Closed, Workbench

if TYPE_CHECKING:
    from .explorer import Explorer

_REFRESH = 0.25
_LONG = 600
"""Seconds from which a forecast is worth a warning."""


class Searcher(Widget):
    """It shows nothing. Its timer runs only during a search, so an idle app does no work."""

    class Changed(Message):
        """`bench.result` is new."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench = bench
        self._one_at_a_time = threading.Lock()
        self._last: Result | None = None
        self._latest: object = None
        self._wanted: object = None
        """The ticket of the latest search, until that is stopped."""

    def on_mount(self) -> None:
        self._timer = self.set_interval(_REFRESH, self._look, pause=True)

    def start(self, method: str, list_all: bool = False) -> None:
        self.stop()
        bench, ticket = self.bench, object()
        bench.search, bench.warning = None, None
        self._latest = self._wanted = ticket
        bench.result = Search(bench.code, method=method).snapshot()
        self.run_worker(lambda: self._work(ticket, method, list_all), "search", "search", thread=True, exclusive=True)
        self.set_timer(0.06, self._look)
        self._timer.resume()

    def stop(self) -> None:
        self._wanted = None
        if self.bench.search:
            self.bench.search.stop()

    def stop_and_wait(self) -> None:
        """In a worker, so that keys typed ahead find the search ended."""

        def wait() -> None:
            with self._one_at_a_time:
                pass

        if self._wanted and self.bench.running:
            self.run_worker(wait, "stop", "stop", thread=True)
        self.stop()

    def _work(self, ticket: object, method: str, list_all: bool) -> None:
        bench = self.bench
        # The search before this one may still be saving the very checkpoint that this one resumes.
        with self._one_at_a_time, suppress(Closed):
            for path in (bench.saved.path(method, list_all), None):  # a checkpoint is not worth failing for
                try:
                    search = Search(bench.code, method=method, list_all=list_all, checkpoint=path)
                    self.call_later(self._adopt, ticket, search)
                    threading.Thread(target=self._advise, args=[search], daemon=True).start()
                    result = bench.run(search, keep=True)
                except InputError as error:
                    if path:
                        continue
                    bench.warning, result = str(error), None
                if result and result.state == "done":
                    bench.saved.discard(method, list_all)
                self.call_later(self._finish, ticket, result)  # not here, where a late snapshot could overwrite it
                return

    def _adopt(self, ticket: object, search: Search) -> None:
        if self._wanted is ticket:
            self.bench.search = search
        else:
            search.stop()

    def _finish(self, ticket: object, result: Result | None) -> None:
        if result:
            self.bench.results[result.method] = self._last = result
        if self._latest is ticket:
            # After a refusal, the last run is on view again.
            self.bench.result, self.bench.search = result or self._last, None
            self.bench.warning = None if result else self.bench.warning
            self.post_message(self.Changed())

    def _look(self) -> None:
        bench = self.bench
        if cast("Explorer", self.app).type_ahead.is_settling:
            return
        if not bench.running:
            self._timer.pause()
        elif search := bench.search:
            bench.result = search.snapshot()
            bench.learn(bench.result.sectors)
        self.post_message(self.Changed())

    def _advise(self, search: Search) -> None:
        """The best logical that `auto` knows stands for d, and gives the time that this search will take."""
        bench, due = self.bench, clock.now() + 0.4
        while clock.now() < due:
            time.sleep(0.1)
        with suppress(Closed, InputError):
            if (now := search.snapshot()).state != "running" or not proves(now.method):
                return
            if now.method != "auto":
                quick = bench.proven or bench.run(Search(bench.code, timeout=0.7))
                advice = f"r proves it in {duration(quick.seconds)}" if quick.exact else "r is quicker"
                self._warn(search, quick, advice)
            while now.method == "auto" and not bench.proven and (now := search.snapshot()).state == "running":
                if now.seconds > 1:
                    self._warn(search, now, "m has guided-window, for the upper bound alone")
                time.sleep(1)

    def _warn(self, search: Search, known: Result, advice: str) -> None:
        from ...core.search.forecast import seconds_for

        d = known.upper or known.lower or 1
        seconds, unless = seconds_for(search, d), "" if known.exact else f" if d is {d}"
        if self.bench.search is search:
            warning = f"This will take about {duration(seconds)}{unless}. The key {advice}."
            self.bench.warning = warning if seconds > _LONG else None

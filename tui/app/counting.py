"""Counting the light logicals for the screen: a thread worker, and a timer that reads its snapshots."""

from contextlib import suppress
from typing import TYPE_CHECKING

from textual.widget import Widget

from ...core.errors import InputError
from ...core.results.counts import Count
from .panes.pane import Pane
from .workbench import Closed, Workbench

if TYPE_CHECKING:
    from ...core.questions.count.counting import Counting

_REFRESH = 0.25


class Counter(Widget):
    """It shows nothing. `bench.count` is its latest snapshot."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench = bench
        self._work: Counting | None = None

    def on_mount(self) -> None:
        self._timer = self.set_interval(_REFRESH, self._look, pause=True)

    def start(self, max_weight: int | None = None) -> None:
        from ...core.questions.count.counting import Counting

        self.stop()
        bench = self.bench
        self._work = work = Counting(bench.code, max_weight=max_weight, sector=bench.chosen_sector)
        bench.count, bench.is_counting = work.snapshot(), True
        self.run_worker(lambda: self._run(work), "count", "search", thread=True)
        self._timer.resume()

    def stop(self) -> None:
        if self._work:
            self._work.stop()

    def _run(self, work: "Counting") -> None:
        with suppress(Closed):
            try:
                count = self.bench.run(work)
                self.bench.keep_count(count)
            except InputError as error:
                count = None
                self.notify(str(error), severity="warning")
            self.call_later(self._finish, work, count)

    def _finish(self, work: "Counting", count: Count | None) -> None:
        if work is self._work:
            self._work = None
            self._timer.pause()
            self._adopt(count)

    def _look(self) -> None:
        if self._work:
            self._adopt(self._work.snapshot())

    def _adopt(self, count: Count | None) -> None:
        bench = self.bench
        bench.count = count
        if count and count.proof:
            bench.learn(count.proof.sectors)
        if count and count.sector and bench.is_counting:
            bench.sector = bench.code.sectors[count.sector]
        self.post_message(Pane.Changed())

"""Keys typed ahead: one queue hands the app a key only when the key before it has had its effect.

Textual sends each key to whatever has the focus as it arrives, which in a burst is before the earlier keys have moved
the focus. Here a key waits for three things:

- for every message and layout that is under way;
- for a code that is loading, however long that takes. The keys q and Escape cut that short;
- for the workers that the key before it set going, but not for long, and not once the user types again.

A pane or a dialog need do nothing for this, as long as work that outlasts a key is in a worker and not on a timer.
"""

import asyncio
from collections import deque
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakSet

from textual import events
from textual._time import get_time
from textual.worker import Worker

from ...core.errors import printable

if TYPE_CHECKING:
    from .explorer import Explorer

_MESSAGE_PATIENCE, _WORKER_PATIENCE = 5.0, 2.0
"""Seconds after which a key goes ahead all the same."""
_AT_ONCE, _REACTION = 0.02, 0.25
"""Seconds between two keys of one burst, and those that a user needs to answer what the screen shows."""
_REPEAT_GAP, _LEAST_REPEATS = 0.1, 6
"""A key is being held down once it has come so often, with gaps as short as this, for longer than a reaction."""
_STALL = 0.5
"""It then counts as held through a gap this long, which may be the network's. Its late repeats are dropped."""
_LAYOUT_POLL, _WORKER_POLL = 0.002, 0.01


class _Typed(NamedTuple):
    event: events.Key | events.Paste
    key: str
    """Empty for pasted text."""
    is_held: bool
    is_deliberate: bool
    """There was a pause between the last different key and this one."""


class TypeAhead:
    def __init__(self, app: "Explorer") -> None:
        self._app = app
        self._waiting: deque[_Typed] = deque()
        self._task: asyncio.Task[None] | None = None
        self._handed: events.Event | None = None
        self._handed_at = self._typed_at = self._other_typed_at = self._run_began = 0.0
        self._key, self._repeats, self._is_held = "", 0, False
        self.is_settling = False
        """A timer that redraws much should skip its turn, or on a slow machine the app would never come to rest."""
        self._overtaken: WeakSet[Worker[object]] = WeakSet()
        """Workers that a key has gone ahead of. No later key waits for them."""

    @property
    def is_busy(self) -> bool:
        return self._task is not None and not self._task.done()

    @property
    def text(self) -> str:
        """The keys that wait, for the user to read."""
        keys = (typed.event for typed in self._waiting if isinstance(typed.event, events.Key))
        return printable("".join(str(key.character) if key.is_printable else f"<{key.key}>" for key in keys))

    def takes(self, event: events.Event) -> bool:
        """If so, the event comes to the app again when its turn has come."""
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded or event is self._handed:
            return False
        key = event.key if isinstance(event, events.Key) else ""
        if key in ("ctrl+c", "ctrl+q"):
            return False
        if key != self._key:
            self._other_typed_at = self._typed_at
        if key != self._key or event.time > self._typed_at + (_STALL if self._is_held else _REPEAT_GAP):
            self._run_began, self._repeats = event.time, 0
        self._key, self._typed_at, self._repeats = key, event.time, self._repeats + 1
        self._is_held = bool(key) and self._repeats > _LEAST_REPEATS and event.time > self._run_began + _REACTION
        self._waiting.append(_Typed(event, key, self._is_held, event.time > self._other_typed_at + _REACTION))
        if self._app.is_loading:
            self._app.say_loading()
        if not self.is_busy:
            self._task = asyncio.create_task(self._hand_over())
        return True

    def close(self) -> None:
        if self._task:
            self._task.cancel()

    async def _hand_over(self) -> None:
        if not self._handed:  # the first screen may not be up yet
            await self._settle()
        while self._waiting:
            if self._app.is_loading and not self._interrupts_loading():
                await asyncio.sleep(_WORKER_POLL)
                await self._settle()
                self._handed_at = get_time()
            elif self._waits_for_work():
                await asyncio.sleep(_WORKER_POLL)
                await self._settle()
            elif not (typed := self._waiting.popleft()).is_held or get_time() < typed.event.time + _REACTION:
                self._overtaken.update(self._workers())
                self._handed, self._handed_at = typed.event, get_time()
                self._app.post_message(typed.event)
                await self._settle()

    def _interrupts_loading(self) -> bool:
        """Behind other keys, q may be a letter of a name, and Escape may be meant for a dialog that they open."""
        first, last = self._waiting[0], self._waiting[-1]
        for typed in (first, last) if last.is_deliberate else (first,):
            if typed.key == "q":
                self._app.exit()
            elif typed.key == "escape" and self._app.stop_loading():
                while self._waiting[0] is not typed:  # they were meant for that code
                    self._waiting.popleft()
                return True
        return False

    def _waits_for_work(self) -> bool:
        """A thread computes behind the screen, so only a burst waits for it. Other workers may open a dialog."""
        if self._waiting[0].key == "q" and all(worker._thread_worker for worker in self._workers()):
            return False
        return get_time() < self._handed_at + _WORKER_PATIENCE and any(
            self._typed_at < self._handed_at + (_AT_ONCE if worker._thread_worker else _REACTION)
            for worker in self._workers()
        )

    def _workers(self) -> list[Worker[object]]:
        """Those of the screen on view. One beneath a dialog may itself be waiting for a key."""
        return [
            worker
            for worker in self._app.workers
            if not (worker.is_finished or worker.is_cancelled or worker in self._overtaken)
            and self._app.screen in worker.node.ancestors_with_self
        ]

    async def _settle(self) -> None:
        self.is_settling = True
        await self._come_to_rest()
        self.is_settling = False

    async def _come_to_rest(self) -> None:
        """Until nothing else can run, and no layout is due. Neither asyncio nor Textual has a public way to ask."""
        app, deadline = self._app, get_time() + _MESSAGE_PATIENCE
        while get_time() < deadline:
            await asyncio.sleep(0)
            if asyncio.get_running_loop()._ready:  # type: ignore[attr-defined]
                continue
            if not app.screen_stack or app._exit:
                self._waiting.clear()
                return
            screen = app.screen
            if not (app._batch_count or screen._layout_required or screen._scroll_required or screen._callbacks):
                return
            screen.check_idle()
            await asyncio.sleep(_LAYOUT_POLL)

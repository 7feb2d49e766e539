"""Where the learner is in the lesson. The app holds it, so it outlasts the screen of each code."""

import asyncio
from typing import TYPE_CHECKING

from textual.binding import Binding
from textual.keys import key_to_character

from ....core import load
from ....core.errors import InputError
from ..dialogs.simple import Menu
from ..main_screen import MainScreen
from ..panes.growth.pane import GrowthPane
from ..panes.picture_view import PictureView
from ..workbench import Workbench
from .bar import LessonBar
from .chapters import CHAPTERS
from .steps import Step

if TYPE_CHECKING:
    from ..explorer import Explorer

PLACES = [(number, index) for number, chapter in enumerate(CHAPTERS) for index in range(len(chapter.steps))]
"""The chapter of each step, and its place in that."""
STEPS = [step for chapter in CHAPTERS for step in chapter.steps]
_LEADING_AWAY = frozenset("12345rlbht")
"""A step with one of these keys changes the tab or the mode before it is done."""
_POLL = 0.02


class Guide:
    def __init__(self, app: "Explorer") -> None:
        self._app = app
        self._bench: Workbench | None = None
        """The code that the lesson has opened. On any other, the learner has wandered off."""
        self.here = 0
        self.is_ready = self.is_done = False
        self.guessed: str | None = None
        self.problem: str | None = None
        """Why the step's code cannot be opened."""
        self._view: tuple[str | None, ...] = ()

    @property
    def step(self) -> Step:
        return STEPS[self.here]

    @property
    def is_preparing(self) -> bool:
        return self._app.is_loading

    @property
    def is_asking(self) -> bool:
        return bool(self.step.guess) and self.is_ready and not (self.guessed or self.is_done)

    @property
    def is_astray(self) -> bool:
        """On another code, tab or mode than the one where the step began or was done."""
        if not self._screen:
            return True
        is_under_way = not self.is_done and any(key in _LEADING_AWAY for key in self.step.keys)
        return not is_under_way and _view_of(self._screen) != self._view

    @property
    def _screen(self) -> MainScreen | None:
        screens = (screen for screen in self._app.screen_stack if isinstance(screen, MainScreen))
        return next((screen for screen in screens if screen.bench is self._bench), None)

    def notice(self) -> None:
        """A step that was done stays done, so its meaning can be read while the learner plays on."""
        if self.is_ready and not self.is_done and self.step.is_done and self._is_reached() and self._screen:
            self.is_done, self._view = True, _view_of(self._screen)

    def forward(self) -> None:
        if self.is_asking and (guess := self.step.guess):
            menu = Menu("Your guess", {option: option for option in guess.options} | {"": "skip this step"})
            menu.add_class("-guess")
            self._app.push_screen(menu, self._take_guess)
        else:
            self._go_on()

    def back(self) -> None:
        self.go(max(0, self.here - 1))

    def choose(self) -> None:
        chapters = {str(PLACES.index((number, 0))): chapter.title for number, chapter in enumerate(CHAPTERS)}
        options = {"again": "Put this step back as it began", "leave": "Leave the lesson"}

        def chosen(name: str | None) -> None:
            if name == "leave":
                self.leave()
            elif name:
                self.go(self.here if name == "again" else int(name))

        self._app.push_screen(Menu("Lesson", chapters | options), chosen)

    def go(self, here: int) -> None:
        """To a step as it begins. Its worker counts as a load, so keys typed ahead wait for it, and Escape stops it."""
        self._app.run_worker(self._prepare(here), group="load", exclusive=True)
        self._begin(here, is_ready=False)

    def leave(self) -> None:
        """The lesson's own code goes too, as a search of it would not be kept."""
        self._app.lesson = None
        if self._screen:
            self._app.close_code()
        self._show()

    def _go_on(self) -> None:
        following = self.here + 1
        while self.problem and following < len(STEPS) and not STEPS[following].code:
            following += 1
        if following == len(STEPS):
            self.leave()
        elif STEPS[following].code or not self.is_ready or self.is_astray or not self._is_reached():
            self.go(following)
        else:
            self._begin(following, is_ready=True)

    def _take_guess(self, option: str | None) -> None:
        if option == "":
            self._go_on()
        else:
            self.guessed = option
            self._show()

    def _is_reached(self) -> bool:
        screen, is_done = self._screen, self.step.is_done
        return screen is not None and (is_done is None or is_done(screen))

    def _begin(self, here: int, is_ready: bool) -> None:
        self.here, self.is_ready, self.is_done = here, is_ready, False
        self.guessed = self.problem = None
        self._view = _view_of(self._screen) if self._screen else ()
        self._show()

    def _show(self) -> None:
        for screen in self._app.screen_stack:
            if isinstance(screen, MainScreen) and screen.is_mounted:
                screen.query_one(LessonBar).show()

    async def _prepare(self, here: int) -> None:
        try:
            await self._lead_up_to(here)
            self._begin(here, is_ready=True)
        except InputError as error:
            self.problem = str(error)
        finally:
            self._app.call_later(self._show)

    async def _lead_up_to(self, here: int) -> None:
        """Open the step's code afresh, and do the steps that lead from there to it."""
        first = max(index for index in range(here + 1) if STEPS[index].code)
        source, notebook = str(STEPS[first].code), self._app.notebook
        self._bench = bench = await asyncio.to_thread(lambda: Workbench(load(source), notebook, is_practice=True))
        screen = MainScreen(bench)
        await asyncio.shield(self._app.show_code(bench, lambda _: screen))
        await _press(screen, STEPS[first].setup.split())
        for step in STEPS[first:here]:
            await _press(screen, step.keys)
            while step.is_done and not step.is_done(screen):
                await asyncio.sleep(_POLL)


def _view_of(screen: MainScreen) -> tuple[str | None, ...]:
    pane = screen.pane
    return (pane.TAB, pane.mode if isinstance(pane, GrowthPane) and not screen.bench.is_circuit else None)


async def _press(screen: MainScreen, keys: list[str]) -> None:
    """Run what each key is bound to. As real keys, they would queue behind those that the learner has typed ahead."""
    for key in keys:
        owners = (*screen.pane.query(PictureView), screen.pane, screen)
        bound = ((owner, binding) for owner in owners for binding in Binding.make_bindings(type(owner).BINDINGS))
        for owner, binding in bound:
            if key in (binding.key, key_to_character(binding.key)) and await screen.app.run_action(
                binding.action, owner
            ):
                break

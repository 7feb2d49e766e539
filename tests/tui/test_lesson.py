"""The lesson can be followed, left and rejoined, and what it says is true."""

import math
import re
import sys

import pytest
from following import arrives, bar, follow, says, shows
from piloting import opened

from linkedcluster.core import Search, distance, load
from linkedcluster.core.questions.clusters import Census
from linkedcluster.core.runtime.storage import state_folder
from linkedcluster.tui.app.lesson.chapters import CHAPTERS
from linkedcluster.tui.app.lesson.guide import PLACES, STEPS
from linkedcluster.tui.app.lesson.words import styled
from linkedcluster.tui.app.saved_searches import SavedSearches
from linkedcluster.tui.cells import charset


def place(chapter, step):
    return PLACES.index((chapter - 1, step - 1))


def saved_searches():
    return {path.name: path.read_bytes() for path in state_folder().glob("*-*.json")}


def leave_a_search(source):
    code = load(source)
    path = SavedSearches(code).path("linked-cluster", False)
    Search(code, method="linked-cluster", max_weight=3, checkpoint=path).run()
    assert SavedSearches(code).longest()


async def test_it_can_be_followed_and_leaves_no_search_behind():
    """Each text is whole at 80×24, and each of its bold words and numbers is on the screen."""
    pytest.importorskip("stim")
    async with opened() as user:
        async for step in follow(user):
            if "over 10 times" in step.meaning:
                counts = Census(user.bench.sector, 5, 0).run()
                assert counts[4] > 10 * counts[3]
            if "string of 5" in step.meaning:
                assert shows(user, "X on data qubits 0, 5, 10, 15 and 20.")
        await user.sees("Samples and recipes")
        assert user.app.lesson is None
    assert not saved_searches()


def test_the_numbers_that_are_not_bold_are_the_engines():
    toric, gross, bicycle = (load(STEPS[place(*at)].code) for at in ((1, 1), (5, 1), (7, 2)))
    checks, d = toric.first_sector.incidence, distance(toric).upper
    (on_check,), (on_qubit,) = set(checks.sum(axis=1).flat), set(checks.sum(axis=0).flat)
    z, limit = on_qubit * (on_check - 1), 4
    *counts, fifth = Census(toric.first_sector, limit + 1, 0).run()
    assert (distance(bicycle).upper, bicycle.n, distance(gross).upper) == (d, toric.n, 2 * d)
    assert round(fifth, -2) == 900
    window, half = toric.n // 2, limit // 2
    facts = [
        {toric.n, on_check, on_qubit, on_check - 1, z},
        {d},
        {*counts, sum(counts), limit, limit + 1},
        {limit, half, half - 1, half + 1, window, math.comb(window, half)},
        {gross.n, gross.k, z, 2 * d, 10},  # the last is checked as the lesson is followed
        {distance(load("surface:5")).upper},
        {d, d // 2, bicycle.n, bicycle.k, toric.k, 744 // 120},  # these two are bold
    ]
    for chapter, known in zip(CHAPTERS, facts, strict=True):
        texts = [text for s in chapter.steps for text in (s.task, s.meaning, s.guess.question if s.guess else "")]
        plain = re.sub(r"`.*?`|\*\*.*?\*\*|G1|Theorem 1", "", " ".join(texts))
        assert set(map(int, re.findall(r"\d+", plain))) == known, chapter.title


def test_every_text_fits_in_ascii_after_any_guess(monkeypatch):
    from rich.console import Console

    monkeypatch.setattr(charset, "ascii_only", True)
    for step in STEPS:
        texts = [step.task, f"Not quite. {step.meaning}"]
        texts += [f"You guess: {option}. {step.task}" for option in (step.guess.options if step.guess else ())]
        for text in map(styled, texts):
            assert len(text.wrap(Console(), 78)) <= 3, text
            assert charset.to_cells(text.plain).count("?") == text.plain.count("?"), text


async def test_skipping_wandering_and_going_back_with_keys_typed_ahead():
    leave_a_search("toric:6")
    before = saved_searches()
    async with opened() as user:
        user.burst("\rL2NNN")
        await arrives(user, place(2, 4))
        assert shows(user, "Weight 6, in 1 cluster")
        user.burst("osteane\r")
        await user.sees("L then 8 restores the step")
        user.burst("L8\x1b[B\x1b[BgNN1D")
        await user.sees(lambda: "Not quite." in bar(user))
        await user.press("B")
        await arrives(user, place(2, 4))
        assert says(user, STEPS[place(2, 4)].task)
        await user.press("l", "d = 6, proven")
        await user.press("L 9", "Samples and recipes")
    assert saved_searches() == before


async def test_the_keys_of_a_step_can_be_pressed_for_the_learner():
    async with opened() as user:
        await user.press("enter")
        await arrives(user, 0)
        for here, shown in ((place(3, 7), "Done: 40 clusters"), (place(4, 5), "no left half")):
            user.app.lesson.go(here)
            await arrives(user, here)
            assert shows(user, shown)


async def test_without_stim_the_hook_says_why_and_is_passed_over(monkeypatch):
    monkeypatch.setitem(sys.modules, "stim", None)
    async with opened() as user:
        user.burst("\rL6")
        await user.sees("This chapter cannot be shown.")
        assert "stim" in bar(user).lower()
        await user.press("N")
        await arrives(user, place(7, 1))


async def test_no_search_of_a_proven_code_is_offered():
    leave_a_search("toric:6")
    async with opened("toric:6") as user:
        await user.sees("Resume the search?")
        await user.press("n r", "d = 6, proven")
    async with opened("toric:6") as user:
        await user.sees("d = 6 (remembered)")
        assert user.bench.saved.longest()
        assert "Resume" not in user.text


def test_the_command_needs_a_terminal(cli):
    assert "needs a terminal" in cli("lesson").err

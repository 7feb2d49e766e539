"""What the lesson's bar says: three rows of text, and one with the place and the keys."""

import re

from rich.text import Text

from ...cells import charset
from ...text.wording import raised
from .chapters import CHAPTERS
from .guide import PLACES, STEPS, Guide


def styled(text: str) -> Text:
    whole = Text()
    for part in re.split(r"(`.*?`|\*\*.*?\*\*)", charset.adapt(raised(text))):
        if part.startswith("`"):
            whole.append(f" {part[1:-1]} ", "bold reverse")
        elif part.startswith("**"):
            whole.append(part[2:-2], "bold")
        else:
            whole.append(part)
    return whole


def words(guide: Guide) -> Text:
    step = guide.step
    if guide.problem:
        return Text(f"This chapter cannot be shown. {guide.problem}")
    if not guide.is_ready:
        return styled("Setting the step up..." if guide.is_preparing else "The step is not set up. `L` `8` does that.")
    if step.guess and guide.is_asking:
        return styled(f"{step.guess.question} Press `N` to guess.")
    if not guide.is_done:
        return styled(f"You guess: {guide.guessed}. {step.task}" if guide.guessed else step.task)
    verdict = ("Done. ", "bold green")
    if step.guess and guide.guessed:
        verdict = ("Correct. ", "bold green") if guide.guessed == step.guess.right else ("Not quite. ", "bold yellow")
    return Text.assemble(verdict, styled(step.meaning))


def footing(guide: Guide, width: int) -> Text:
    number, index = PLACES[guide.here]
    chapter = CHAPTERS[number]
    if guide.is_asking:
        forward = "guess"
    elif guide.here == len(STEPS) - 1:
        forward = "finish"
    else:
        forward = "skip" if guide.step.is_done and not guide.is_done else "next"
    hints = {"N": forward, "B": "back", "L": "menu", "?": "help", "q": "quit"}
    if guide.is_ready and guide.is_astray:
        hints = {"L then 8": "restores the step", "N": forward, "B": "back"}
    keys = Text("  ").join(Text.assemble((key, "bold yellow"), f" {what}") for key, what in hints.items())
    steps = f", step {index + 1} of {len(chapter.steps)}"
    place = Text(f"{number + 1}. {chapter.title}", "bold")
    place.truncate(max(1, width - len(keys) - len(steps) - 2), overflow="ellipsis")
    gap = " " * max(2, width - len(place) - len(steps) - len(keys))
    return Text.assemble(place, steps, gap, keys)

"""lesson.md, written from the steps that the app shows."""

import textwrap

from linkedcluster.tui.app.lesson.chapters import CHAPTERS
from linkedcluster.tui.app.lesson.steps import Step
from linkedcluster.tui.text.wording import raised

_OPENING = """<!-- `make screenshots` writes this page from tui/app/lesson/chapters.py. -->
# The lesson

You build a logical by hand, find the paper's Theorem 1, watch both of its searches, and prove the distance of a code
that is used in practice. Those five chapters take about fifteen minutes. Two more show what d alone does not tell.

Run `linkedcluster lesson` or `make run CODE=lesson` in a terminal of at least 80×24, or choose the first entry of the
gallery. The rows at the foot of the screen say what to do, notice when it is done, and say what it meant.

| Key | Does |
|---|---|
| `N` | goes to the next step, or skips this one; where a step asks for a guess, takes that first |
| `B` | goes back a step |
| `L` | opens any chapter, puts the step back as it began, or leaves the lesson |

Every other key works as usual, so you may wander off. The lesson opens its codes afresh: it recalls nothing from the
notebook, and keeps no unfinished search. What it proves does go into the notebook. The chapter on hooks needs Stim.

The same steps follow, to read or to teach from. Text in bold is what the screen then shows."""


def _item(number: int, step: Step) -> str:
    parts = [f"Guess first: {step.guess.question} ({' / '.join(step.guess.options)})"] if step.guess else []
    parts += filter(None, [step.task, step.meaning])
    text = "\n\n".join(textwrap.fill(raised(part), 117, break_on_hyphens=False) for part in parts)
    if step.picture:
        text += f"\n\n![{step.picture[1]}](images/{step.picture[0]}.svg)"
    return f"{number}. " + textwrap.indent(text, "   ").lstrip()


def page() -> str:
    blocks = [_OPENING]
    for number, chapter in enumerate(CHAPTERS, 1):
        blocks.append(f"## {number}. {chapter.title}")
        for index, step in enumerate(chapter.steps, 1):
            if step.code:
                keys = " ".join(f"`{key}`" for key in step.setup.split())
                blocks.append(f"The lesson opens `{step.code}`" + (f" and presses {keys}." if keys else "."))
            blocks.append(_item(index, step))
    return "\n\n".join(blocks) + "\n"

"""Following the lesson key by key, for its test and for the manual's pictures."""

import re

from linkedcluster.tui.app.lesson.guide import STEPS
from linkedcluster.tui.app.lesson.words import styled
from linkedcluster.tui.text.wording import raised

BAR_ROWS = 4


def bar(user):
    return " ".join(" ".join(user.text.splitlines()[-BAR_ROWS:]).split())


def says(user, text):
    """All of it, so it has not been cut short."""
    return " ".join(styled(text).plain.split()) in bar(user)


def shows(user, wanted):
    """Above the lesson's own rows, in any panel, and never as part of a longer number."""
    sheets = [sheet for sheet in user.app.screen.query("Sheet") if sheet.region.area]
    lines = [sheet.render_line(y).text for sheet in sheets for y in range(sheet.size.height)]
    return re.search(rf"(?<![\d,.]){re.escape(wanted)}(?![,.]?\d)", " ".join(" ".join(lines).split()))


async def arrives(user, here):
    app = user.app
    await user.sees(lambda: app.lesson and app.lesson.here == here and not app.is_loading)


async def sees_the_bold(user, text):
    for wanted in re.findall(r"\*\*(.*?)\*\*", raised(text)):
        await user.sees(lambda wanted=wanted: shows(user, wanted))


async def follow(user):
    """From the gallery to the end. It yields each step once that is done, and its meaning is on the screen."""
    await user.press("enter")
    for here, step in enumerate(STEPS):
        await arrives(user, here)
        if guess := step.guess:
            assert says(user, guess.question), user.text
            await user.press(f"N {guess.options.index(guess.right) + 1}")
        assert says(user, step.task), user.text
        await sees_the_bold(user, step.task)
        for key in step.keys:
            assert not user.app.lesson.is_done, f"done before its last key: {step.task}"
            await user.pilot.press(key)
        if step.is_done:
            await user.sees(lambda: user.app.lesson.is_done)
            assert says(user, ("Correct. " if guess else "Done. ") + step.meaning), user.text
            await sees_the_bold(user, step.meaning)
        yield step
        await user.pilot.press("N")

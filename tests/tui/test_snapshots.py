"""Each tab at two sizes, as text. After a change that is meant, run with UPDATE_SNAPSHOTS=1 and read the diff."""

import os
from pathlib import Path

import pytest
from piloting import opened

from linkedcluster.tui.text import levels, theory_pages, wording

SCENES = {
    "search": ("l", "d = 6, proven"),
    "graph": ("2 right", "Tanner girth"),
    "growth": ("3 j", "only a product"),
    "sandbox": ("3 Z right Z d X", "Detected"),
    "theory": ("4", "should prove it first"),
}


@pytest.fixture(autouse=True)
def no_clock(monkeypatch):
    for module in (levels, theory_pages, wording):
        monkeypatch.setattr(module, "duration", lambda seconds: "# ms")


@pytest.mark.parametrize("size", [(80, 24), (160, 48)], ids=["80x24", "160x48"])
@pytest.mark.parametrize("scene", SCENES)
async def test_snapshot(scene, size):
    path = Path(__file__).with_name("snapshots") / "{}-{}x{}.txt".format(scene, *size)
    async with opened("toric:6", size) as user:
        await user.press(*SCENES[scene])
        await user.sees(lambda: not user.bench.running and not any(w.is_running for w in user.app.workers))
        if os.environ.get("UPDATE_SNAPSHOTS"):
            path.write_text(user.text, encoding="utf-8")
        assert user.text == path.read_text(encoding="utf-8")

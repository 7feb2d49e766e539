"""The thin lines of a frame, in box-drawing characters that join where they meet."""

from collections import defaultdict

import numpy as np

from ...core.pictures.figure import Rule
from .canvas import Canvas, Spot
from .view import View

_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
_JOINTS = " ───│┘└┴│┐┌┬│┤├┼"
"""By the sum of the ways in which lines leave a cell."""
_DASHED = {"─": "╌", "│": "╎"}


def draw_rules(canvas: Canvas, view: View, rules: list[Rule]) -> None:
    """Later inks lie on earlier ones. A label that its rule cannot hold is left out."""
    for ink, is_dashed in dict.fromkeys((rule.ink, rule.is_dashed) for rule in rules):
        ways: dict[Spot, int] = defaultdict(int)
        if not canvas.palette.colours and ink == "flat":  # it could not be told from the frame
            continue
        for rule in (rule for rule in rules if (rule.ink, rule.is_dashed) == (ink, is_dashed)):
            ends = view.project(np.array([rule.start, rule.end]))
            (left, top), (right, bottom) = np.sort(ends, axis=0).tolist()
            if top == bottom:
                for x in range(max(0, left), min(canvas.width, right + 1)):
                    ways[x, top] |= (_LEFT if x > left else 0) | (_RIGHT if x < right else 0)
            elif left == right:
                for y in range(max(0, top), min(canvas.height, bottom + 1)):
                    ways[left, y] |= (_UP if y > top else 0) | (_DOWN if y < bottom else 0)
            else:
                canvas.stroke(ends[0], ends[1], ink)
        for (x, y), way in ways.items():
            canvas.write(x, y, _DASHED.get(_JOINTS[way], _JOINTS[way]) if is_dashed else _JOINTS[way], ink)
    for rule in filter(lambda rule: rule.label, rules):
        (left, y), (right, _) = view.project(np.array([rule.start, rule.end])).tolist()
        left = max(-1, left)
        for text in (f" {rule.label} ", rule.label.replace(" = ", "=")):
            if len(text) < right - left:
                canvas.write(left + 1, y, text, "plain", bold=True)
                break

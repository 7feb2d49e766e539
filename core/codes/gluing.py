"""How the edges of a rectangle are glued into a torus. All arithmetic across a seam is here."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..algebra.arrays import Array


@dataclass(frozen=True)
class Gluing:
    """The rectangle starts half a cell before the origin, so no whole-number point lies on a seam."""

    period: tuple[int, int]
    twist: tuple[int, int] = (0, 0)
    """How far right the bottom edge is moved against the top, and how far down the right edge against the left.

    One of them is 0, and the other at most half its side.
    """

    @cached_property
    def turns(self) -> Array:
        """For each axis, the step that goes once round the torus."""
        return np.array([(self.period[0], self.twist[1]), (self.twist[0], self.period[1])])

    @property
    def axes(self) -> tuple[int, int]:
        """First the one whose turn also moves a place along the other."""
        return (1, 0) if self.twist[0] else (0, 1)

    @cached_property
    def copies(self) -> Array:
        """The steps to the copies of a shape that can reach into the rectangle."""
        return np.asarray([(x, y) for x in (0, -1, 1) for y in (0, -1, 1)] @ self.turns)

    def seen(self, points: Array) -> Array:
        """Those of `copies` with which the box round these points does reach into it."""
        low, high = points.min(axis=0) + self.copies, points.max(axis=0) + self.copies
        return np.asarray(self.copies[((high > -0.5) & (low + 0.5 < self.period)).all(axis=1)])

    def wrapped(self, places: Array) -> Array:
        """The same places, inside the rectangle."""
        for axis in self.axes:
            places = places - np.floor((places[..., [axis]] + 0.5) / self.period[axis]).astype(int) * self.turns[axis]
        return places

    def shortest(self, steps: Array) -> Array:
        """The shortest steps that lead to the same places."""
        first, second = self.axes
        best = steps = self._centred(self._centred(steps, first), second)
        if any(self.twist):  # a longer way along one axis may then save more along the other
            reach = math.ceil(self.period[second] / self.period[first] / 2)
            for count in range(-reach, reach + 1):
                other = self._centred(steps + count * self.turns[first], second)
                best = np.where((other**2 - best**2).sum(axis=-1, keepdims=True) < 0, other, best)
        return best

    def _centred(self, steps: Array, axis: int) -> Array:
        return np.asarray(steps - np.round(steps[..., [axis]] / self.period[axis]).astype(int) * self.turns[axis])

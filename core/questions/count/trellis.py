"""Words as the paths through a graph in layers, where they can be added up without being listed."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...runtime import progress


class Edges(NamedTuple):
    """From a state of one layer, by a position, to a state of the next."""

    start: Array
    position: Array
    end: Array


class Trellis:
    """Every edge lies on a path from a state of the first layer to one of the last."""

    def __init__(self, firsts: Iterable[Hashable], depth: int, moves: Callable[[int, Any], Iterable[Any]]) -> None:
        """`moves` gives the pairs of position and state that follow a state at some depth. All may end a path."""
        states = {state: number for number, state in enumerate(firsts)}
        self.layers: list[Edges] = []
        self.sizes = [len(states)]
        for step in range(depth):
            progress.check()
            after: dict[Hashable, int] = {}
            edges = [
                (number, position, after.setdefault(following, len(after)))
                for state, number in states.items()
                for position, following in moves(step, state)
            ]
            self.layers.append(Edges(*np.array(edges, np.int64).reshape(-1, 3).T))
            self.sizes.append(len(after))
            states = after
        for step in range(depth - 2, -1, -1):
            is_live = np.isin(self.layers[step].end, self.layers[step + 1].start)
            self.layers[step] = Edges(*(array[is_live] for array in self.layers[step]))

    def forwards(self, one: Array, extend: Callable[[Array, Array], Array]) -> list[Array]:
        """For each layer and state, the sum over the paths to it. `extend` adds positions to rows of such sums."""
        sums = [np.repeat(one[None], self.sizes[0], axis=0)]
        for (start, position, end), size in zip(self.layers, self.sizes[1:], strict=True):
            sums.append(np.zeros((size, *one.shape), one.dtype))
            np.add.at(sums[-1], end, extend(sums[-2][start], position))
        return sums

    def through(self, before: list[Array], factor: Callable[[Array], Array]) -> Iterator[tuple[Array, Array]]:
        """For each layer, its edges' positions, and the sum over the paths through each of the product of factors."""
        after = np.ones(self.sizes[-1], before[0].dtype)
        for (start, position, end), sums in zip(reversed(self.layers), reversed(before[:-1]), strict=True):
            onwards = factor(position) * after[end]
            yield position, sums[start] * onwards
            after = np.zeros(len(sums), sums.dtype)
            np.add.at(after, start, onwards)

    def paths(self) -> Array:
        states = np.arange(self.sizes[0])
        rows = np.zeros((len(states), 0), np.int64)
        for start, position, end in self.layers:
            first, stop = np.searchsorted(start, states), np.searchsorted(start, states, side="right")
            row = np.repeat(np.arange(len(states)), stop - first)
            edge = first[row] + np.arange(len(row)) - np.repeat(np.cumsum(stop - first) - (stop - first), stop - first)
            rows, states = np.column_stack([rows[row], position[edge]]), end[edge]
        return rows

    def paths_through(self, is_wanted: Array) -> Array:
        """One through each edge whose position is wanted."""
        found = []
        for step, layer in enumerate(self.layers):
            wanted = np.flatnonzero(is_wanted[layer.position])
            edges = wanted[np.unique(layer.position[wanted], return_index=True)[1]]
            columns, back, on = [layer.position[edges]], layer.start[edges], layer.end[edges]
            for other in reversed(self.layers[:step] if len(edges) else ()):
                edge = _one_with(other.end, back)
                columns, back = [other.position[edge], *columns], other.start[edge]
            for other in self.layers[step + 1 :] if len(edges) else ():
                edge = _one_with(other.start, on)
                columns, on = [*columns, other.position[edge]], other.end[edge]
            if len(edges):
                found.append(np.column_stack(columns))
                is_wanted[found[-1]] = False
        return np.vstack([*found, np.zeros((0, len(self.layers)), np.int64)])


def _one_with(states: Array, wanted: Array) -> Array:
    edge = np.zeros(states.max() + 1, np.int64)
    edge[states] = np.arange(len(states))
    chosen: Array = edge[wanted]
    return chosen

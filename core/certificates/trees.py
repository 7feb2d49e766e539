"""The steps of one binary problem's tree, as text, and a forecast of their size."""

from collections.abc import Callable, Iterator

import numpy as np

from ..algebra.arrays import Array, Matrix, column_weights
from ..codes.sector import Sector
from ..methods.columns import label_columns
from ..methods.tree import extrapolate
from ..methods.widths import as_indices
from ..runtime.jit import FOUND, PAUSED
from .kernel import BARS, FREE, IMAGE, NEXT, WRITTEN, Lists, Path, write_steps

_MOST_ELEMENTS, _MOST_ENTRIES = 4096, 2_000_000
_STEPS_AT_ONCE, _STEPS_A_LINE = 50_000, 40
_TRIAL_STEPS = 300_000
"""Trees are run for the forecast until one has so many steps."""


class Halted(Exception):
    """The certificate is no longer wanted."""


class Tree:
    def __init__(self, sector: Sector, generators: Array, halted: Callable[[], bool]) -> None:
        self.sector, self.generators, self._halted = sector, generators, halted
        self.products: list[tuple[int, int]] = []
        self._group = self._elements()
        labels = label_columns(sector)
        lists = (*_both_ways(sector.checks), *_both_ways(sector.stabilizers), labels.shape[1], labels.ravel())
        self._code = Lists._make([sector.n, *lists, self._group.ravel()])

    def forecast(self, lower: int) -> float:
        """The bytes that a proof of this bound will take, from the trees of lower ones."""
        counts, weight = [], self._weight(lower)
        for trial in range(2, weight - 1, 2 if self.sector.even else 1):
            counts.append((trial, float(sum(map(len, self._steps(trial))))))
            if counts[-1][1] > _TRIAL_STEPS:
                break
        growth = self.sector.checks.nnz / max(1, self.sector.checks.shape[0])
        steps = extrapolate(counts or [(1, 2.0 * self.sector.n)], max(1, weight), max(1, growth))
        return steps * (len(str(self.sector.n)) + 3) / 2

    def text(self, lower: int) -> Iterator[bytes]:
        # The negative steps count from the end of the names.
        names = [*map(str, range(self.sector.n)), *(f"g{g}" for g in reversed(range(len(self._group)))), "."]
        for steps in self._steps(self._weight(lower)):
            words = [names[step] for step in steps.tolist()]
            lines = (" ".join(words[start : start + _STEPS_A_LINE]) for start in range(0, len(words), _STEPS_A_LINE))
            yield "".join(line + "\n" for line in lines).encode()
        yield b"end\n"

    def _weight(self, lower: int) -> int:
        return (lower - 1) // 2 * 2 if self.sector.even else lower - 1

    def _steps(self, weight: int) -> Iterator[Array]:
        n, logicals, path = self.sector.n, self.sector.logicals, self._empty_path(weight)
        for root in range(n) if logicals is None else np.flatnonzero(column_weights(logicals)).tolist():
            if path.barred[root] != FREE:
                continue
            targets = self._group[:, root]
            path.mover_start[1:], path.movers[:] = np.bincount(targets, minlength=n).cumsum(), np.argsort(targets)
            path.cursor[NEXT], path.cursor[BARS], status = root, 0, PAUSED
            while status == PAUSED:
                if self._halted():
                    raise Halted
                path.cursor[WRITTEN] = 0
                status = write_steps(self._code, path, weight, _STEPS_AT_ONCE)
                yield path.steps[: path.cursor[WRITTEN]]
            if status == FOUND:
                raise RuntimeError(
                    "A certificate's tree met a logical below the bound. This is a fault in linkedcluster."
                )
            yield np.array(self._bar_orbit(root, path.barred), np.int64)

    def _bar_orbit(self, root: int, barred: Array) -> list[int]:
        orbit, steps = [root], []
        for position in orbit:
            for g, image in enumerate(self.generators[:, position].tolist()):
                if barred[image] == FREE:
                    barred[image] = 0
                    orbit.append(image)
                    steps += [IMAGE - g, position]
        return steps

    def _empty_path(self, weight: int) -> Path:
        n, sizes = self.sector.n, weight + 3
        syndrome = min(self.sector.checks.shape[0], sizes * int(column_weights(self.sector.checks).max()))
        return Path(
            cursor=np.zeros(4, np.int64),
            mover_start=np.zeros(n + 1, np.int64),
            movers=np.zeros(len(self._group), np.int64),
            cluster=np.zeros(sizes, np.int64),
            place=np.full(n, FREE),
            barred=np.full(n, FREE),
            bars=np.zeros(n + 1, np.int64),
            branching=np.zeros(sizes, np.int64),
            violated_start=np.zeros(sizes + 1, np.int64),
            violated=np.zeros(sizes * syndrome + 1, np.int64),
            touches=np.zeros(n, np.int64),
            load=np.zeros(n, np.int64),
            steps=np.zeros(_STEPS_AT_ONCE + 2 * n + 2, np.int64),
        )

    def _elements(self) -> Array:
        """The generators, and then their products, each made from an earlier element and a generator."""
        elements, most = list(self.generators), min(_MOST_ELEMENTS, _MOST_ENTRIES // self.sector.n)
        seen = {element.tobytes() for element in (*elements, np.arange(self.sector.n, dtype=np.int32))}
        for first, element in enumerate(elements):
            for second, generator in enumerate(self.generators):
                if len(elements) < most and (product := generator[element]).tobytes() not in seen:
                    seen.add(product.tobytes())
                    elements.append(product)
                    self.products.append((first, second))
        return np.array(elements, np.int32).reshape(-1, self.sector.n)


def _both_ways(matrix: Matrix) -> list[Array]:
    other = matrix.T.tocsr()
    return [as_indices(array) for array in (matrix.indptr, matrix.indices, other.indptr, other.indices)]

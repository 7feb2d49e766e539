"""The paper's random-window technique (Section III-B), with pairs of rows.

Gives upper bounds only. Each trial picks a random information set and weighs the codewords that have one
or two non-zero digits on it. A trial costs about k²·n/64 steps, and meets a given word of weight w with
probability about (1 − R)^w, where R is the effective rate.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...algebra.digits import digits_per_word, inverses, packing_of, unpack
from ...algebra.linear import dependencies
from ...algebra.packed import digit_bits
from ...codes.sector import Word
from ...results.result import Level
from ...runtime.jit import DONE, FOUND
from ..columns import label_columns, label_words
from ..method import SLICE_NS, Goal, LevelMethod, Plan, Step
from ..sampler import ENOUGH_NS, Batch, Sampler, Trials
from .kernel import WINDOWS, Generators, WindowTrial, try_windows

_WINDOW_NS, _BINARY_WORD_NS, _ODD_WORD_NS = 300, 0.6, 2
"""A window, and adding one word of a row to another; an odd field takes p more. Rough timings."""
_UNIT_NS, _BATCH_NS = 2e6, 2e8
_SURE, _ENOUGH_WINDOWS = 1e-6, 10_000
"""It stops at this chance of a miss, or with no timeout at this number."""


class RandomWindow(Sampler, LevelMethod):
    serves_auto = False
    lists_all = False
    by_levels = False

    def refusal(self) -> str | None:
        return self._over_memory(3 * self._bytes)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        """The windows that meet a given word once, on average."""
        return 1 / max(self.hit_chance(weight), 1e-200)

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return self.count(weight, history) * self.window_cost

    @cached_property
    def window_cost(self) -> float:
        sector = self.sector
        per_word = _BINARY_WORD_NS if sector.p == 2 else _ODD_WORD_NS + sector.p
        return _WINDOW_NS + sector.dimension * (sector.n * sector.width + per_word * self._bytes / 8)

    def hit_chance(self, weight: int) -> float:
        """The chance that a random window holds no more of a given word than a trial can find."""
        n, size = self.sector.n, -(-self.sector.dimension // self.sector.width)
        reach = 2 if self.sector.width == 1 else 1
        inside = range(min(reach, weight) + 1)
        return sum(math.comb(size, t) * math.comb(n - size, weight - t) for t in inside) / math.comb(n, weight)

    def miss_chance(self, weight: int, windows: int) -> float:
        return (1 - min(1.0, self.hit_chance(weight - 1))) ** windows if weight > 1 else 0.0

    def has_had_enough(self, trials: Trials, word: Word | None) -> bool:
        enough = min(_ENOUGH_WINDOWS, ENOUGH_NS / self.window_cost)
        is_weary = self.settings.timeout is None and trials.windows >= enough
        return word is not None and (is_weary or self.miss_chance(len(word), trials.windows) < _SURE)

    def next_batch(self, trials: Trials, word: Word | None, most: float) -> Batch:
        windows = int(min(trials.windows / 2 + 16, min(most, _BATCH_NS) / self.window_cost + 2))
        plan = self.batches(trials.sampled or self.sector.n, trials.windows, windows)
        return Batch(self, plan, windows * self.window_cost)

    def batches(self, limit: int, done: int, windows: int) -> Plan:
        """A plan for about `windows` more trials, after `done`."""
        size = max(1, min(windows, int(_UNIT_NS / self.window_cost)))
        most = max(1, self.settings.memory * 2**20 // (2 * self._bytes))
        return Plan(Goal(0, limit), -(-windows // size), 0, size, done, most_threads=most)

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        return self.batches(goal.limit, 0, int(self.count(goal.weight, history)))

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        sector, code = self.sector, self._generators
        code = code._replace(matrix=code.matrix.copy())
        seed = np.random.SeedSequence([self.settings.seed, ord(sector.name[0]), plan.start + unit * plan.cut])
        best, order = np.zeros(code.body_words, np.uint64), np.arange(sector.n)
        trial = WindowTrial(np.zeros(5, np.int64), seed.generate_state(1, np.uint64), sector.width, order, best)
        packing, limit, status = packing_of(sector.p, sector.width), plan.goal.limit, None
        while status != DONE:
            status = try_windows(code, trial, packing, plan.cut, limit, int(SLICE_NS))
            word = sector.word(unpack(best, code.columns, sector.p, sector.width)) if status == FOUND else None
            limit = len(word) if word else limit
            yield Step(int(trial.cursor[WINDOWS]), word, windows=[order[: -(-code.rows // sector.width)].copy()])

    @cached_property
    def _bytes(self) -> int:
        sector = self.sector
        body = -(-sector.n * sector.width // digits_per_word(sector.p, sector.width))
        return 8 * max(1, sector.dimension) * (body + label_words(sector))

    @cached_property
    def _generators(self) -> Generators:
        sector, p, bits = self.sector, self.sector.p, digit_bits(self.sector.p)
        word, offset = np.divmod(np.arange(sector.n * sector.width), digits_per_word(p, sector.width))
        body, labels = int(word[-1]) + 1, label_columns(sector)
        words = body + labels.shape[1]
        tags = (
            1 << place | int.from_bytes(label.astype("<u8").tobytes(), "little") << 64 * body
            for place, label in zip((64 * word + bits * offset).tolist(), labels, strict=True)
        )
        rows = dependencies(sector.checks, p, tags, 64 * words // bits)
        matrix = np.frombuffer(b"".join(row.to_bytes(8 * words, "little") for row in rows), "<u8").astype(np.uint64)
        return Generators(
            len(rows), words, body, matrix, len(word), word, (bits * offset).astype(np.uint64), inverses(p)
        )

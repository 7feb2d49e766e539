"""The definitions of a count, by listing words and errors. It shares no code with the engine."""

import math
from collections import defaultdict
from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np
from brute_force import null_space, product, row_reduce, span, twisted


class Listed:
    """One sector of a code. A word is a row of symbols, and `syndrome` and `label` are matrices on its digits."""

    def __init__(self, code, sector, probabilities=None):
        q, dense = code.q, {role: matrix.toarray().astype(np.uint8) for role, matrix in code.matrices.items()}
        if "H" in dense:
            self.syndrome, self.label = dense["H"], dense.get("L", np.eye(code.n, dtype=np.uint8))
        else:
            trivial = dense["XZ" if "XZ" in dense else sector]
            checks = twisted(trivial, q) if "XZ" in dense else dense["X" if sector == "Z" else "Z"]
            self.syndrome, self.label = (
                null_space(np.vstack([trivial, null_space(checks, q)]), q),
                null_space(trivial, q),
            )
        self.n, self.q, self.is_binary = code.n, q, q == 2 and "XZ" not in dense
        self.probabilities = [1] * code.n if probabilities is None else list(probabilities)
        self.reducible = 0
        """How many logicals were left out."""

    def logicals(self, most):
        """The supports of the irreducible ones by weight, once for each set of multiples."""
        words, is_logical = self._by_halves(most) if self.is_binary and self.n > 24 else self._by_span(most)
        weights, found = (words > 0).sum(axis=1), defaultdict(list)
        for word, weight in zip(words[is_logical], weights[is_logical].tolist(), strict=True):
            parts = words[(weights > 0) & (2 * weights <= weight)]
            if ((parts == 0) | (parts == word)).all(axis=1).any():
                self.reducible += 1
            else:
                found[weight].append(tuple(np.flatnonzero(word).tolist()))
        return defaultdict(list, {weight: sorted(supports)[:: self.q - 1] for weight, supports in found.items()})

    def _by_span(self, most):
        digits = span(row_reduce(null_space(self.syndrome, self.q), self.q)[0], self.q)
        words = digits if digits.shape[1] == self.n else digits[:, : self.n] + self.q * digits[:, self.n :]
        is_light = (words > 0).sum(axis=1) <= most
        return words[is_light], product(digits[is_light], self.label.T, self.q).any(axis=1)

    def _by_halves(self, most):
        by_syndrome = self._errors(-(-most // 2))
        supports = {
            (*a, *b)
            for errors in by_syndrome.values()
            for a in errors
            for b in errors
            if 0 <= len(a) - len(b) <= 1 and 0 < len(a) + len(b) <= most and (not b or a[-1] < b[0])
        }
        words = np.zeros((len(supports), self.n), np.uint8)
        for word, support in zip(words, supports, strict=True):
            word[list(support)] = 1
        return words, product(words, self.label.T, 2).any(axis=1)

    def _errors(self, most):
        """By syndrome, the lightest first."""
        columns, by_syndrome = _as_numbers(self.syndrome), defaultdict(list)
        for weight in range(most + 1):
            for error in combinations(range(self.n), weight):
                by_syndrome[_sum(columns, error)].append(error)
        return by_syndrome

    def chance(self, support):
        return math.prod(self.probabilities[position] for position in support)

    def failure(self, order):
        """For each syndrome the decoder takes the likeliest class among the lightest errors."""
        labels, total = _as_numbers(self.label), 0
        for errors in self._errors(order).values():
            lightest = defaultdict(int)
            for error in errors:
                if len(error) == len(errors[0]):
                    lightest[_sum(labels, error)] += self.chance(error)
            taken = max(lightest, key=lightest.get)
            total += sum(self.chance(error) for error in errors if len(error) == order and _sum(labels, error) != taken)
        return total


def _as_numbers(matrix):
    return [sum(1 << row for row in np.flatnonzero(column).tolist()) for column in matrix.T]


def _sum(columns, error):
    return reduce(xor, map(columns.__getitem__, error), 0)

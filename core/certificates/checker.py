"""Checks a linkedcluster certificate, format 1. Run it as: python -I -S checker.py FILE

A *problem* has n positions, checks H and observables L, all over GF(2). A *logical* is a set of positions that meets
every check evenly and some observable oddly. Vectors are integers, with bit q for position q.
"""

import hashlib
import json
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any

WHOLE = 720720
where = ["the code", ""]  # the part of the file that is being checked, and the step


def need(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"REJECTED at {''.join(where)}: {complaint}")


def number(value: Any, end: int) -> int:
    need(type(value) is int and 0 <= value < end, "a number is out of range")
    return int(value)


def vector(support: list[Any], n: int) -> int:
    need(len(set(support)) == len(support), "a position is repeated")
    return sum(1 << number(q, n) for q in support)


def members(row: int) -> list[int]:
    return [match.start() for match in re.finditer("1", bin(row)[::-1])]


def transposed(rows: list[int], n: int) -> list[int]:
    columns = [0] * n
    for index, row in enumerate(rows):
        for q in members(row):
            columns[q] |= 1 << index
    return columns


def total(vectors: list[int], chosen: Iterable[int]) -> int:
    return reduce(int.__xor__, (vectors[index] for index in chosen), 0)


def eliminate(rows: list[int], tags: list[int]) -> tuple[int, list[int]]:
    """Gauss: the rank, and for each of a basis of the vanishing sums of rows, the same sum of their tags."""
    basis: dict[int, tuple[int, int]] = {}
    vanishing = []
    for row, tag in zip(rows, tags, strict=True):
        while row.bit_length() in basis:
            other, other_tag = basis[row.bit_length()]
            row, tag = row ^ other, tag ^ other_tag
        if row:
            basis[row.bit_length()] = row, tag
        else:
            vanishing.append(tag)
    return len(basis), vanishing


def rank(rows: list[int]) -> int:
    return eliminate(rows, [0] * len(rows))[0]


def spans(rows: list[int], others: list[int]) -> bool:
    return set(others) <= set(rows) or rank(rows + others) == rank(rows)


class Problem:
    def __init__(self, n: int, checks: list[int], observables: list[int]) -> None:
        self.n, self.checks, self.observables, self.lower = n, checks, observables, 1


def quantum(n: int, measured: list[int], trivial: list[int], must_commute: bool) -> Problem:
    """The checks are the sums of `measured` that are orthogonal to `trivial`; any vector that is, is an observable."""
    columns = transposed(trivial, n)
    products = [total(columns, members(row)) for row in measured]
    need(not (must_commute and any(products)), "the checks do not commute")
    return Problem(n, eliminate(products, measured)[1], eliminate(columns, [1 << q for q in range(n)])[1])


def sectors_of(code: dict[str, Any]) -> dict[str, Problem]:
    """A code that is not CSS has the positions X, Z and Y for each qubit; a lightest logical uses one at most."""
    n, form = number(code["n"], 10**7), (code["kind"], *sorted(code["matrices"]))
    rows = {role: [vector(s, n * len(role)) for s in supports] for role, supports in code["matrices"].items()}
    if form == ("classical", "H"):
        return {"all": Problem(n, rows["H"], [1 << q for q in range(n)])}
    if form == ("detector-model", "H", "L"):
        return {"all": Problem(n, rows["H"], rows["L"])}
    if form in (("css", "X", "Z"), ("subsystem", "X", "Z")):
        return {a: quantum(n, rows[b], rows[a], form[0] == "css") for a, b in ("XZ", "ZX")}
    need(form in (("stabilizer", "XZ"), ("subsystem", "XZ")), "the kind of code is unknown")
    twisted = [(row >> n) | (row % 2**n << n) for row in rows["XZ"]]
    pauli = quantum(2 * n, twisted, rows["XZ"], form[0] == "stabilizer")
    checks, labels = ([v | ((v >> n) ^ (v % 2**n)) << (2 * n) for v in vs] for vs in (pauli.checks, pauli.observables))
    return {"all": Problem(3 * n, checks, labels)}


def check_maps(source: Problem, maps: list[tuple[Problem, list[Any]]]) -> None:
    """If each piece's checks pull back to sums of ours, and their observables and our checks span our observables, then
    each logical is sent to a logical of some piece, and gets no heavier. A position with the image -1 is dropped."""
    observables = []
    for piece, image in maps:
        need(len(image) == source.n, "a map has the wrong length")
        preimages = [0] * piece.n
        for q, target in enumerate(image):
            if target != -1:
                preimages[number(target, piece.n)] |= 1 << q
        checks = [total(preimages, members(row)) for row in piece.checks]
        need(spans(source.checks, checks), "a map does not keep the checks")
        observables += [total(preimages, members(row)) for row in piece.observables]
    need(spans(source.checks + observables, source.observables), "the maps lose an observable")


def check_graph(problem: Problem, lower: int) -> None:
    """With checks as vertices, a lightest logical is a cycle with a labelled edge. The breadth-first tree from an end
    of that edge splits it into cycles that are no longer, each with one edge outside the tree, and one is labelled."""
    boundary, labels = len(problem.checks), transposed(problem.observables, problem.n)
    edges: list[list[tuple[int, int]]] = [[] for _ in range(boundary + 1)]
    sources = set()
    for column, label in zip(transposed(problem.checks, problem.n), labels, strict=True):
        need(column.bit_count() <= 2, "a position of a graph has more than two checks")
        a, b, *_ = *members(column), boundary, boundary  # a missing end is at the boundary
        edges[a].append((b, label))
        edges[b].append((a, label))
        sources.update([b] if label else [])
    for source in sources:
        queue, seen = [source], {source: (0, 0)}
        for vertex in queue:
            steps, path = seen[vertex]
            for other, label in edges[vertex]:
                if other not in seen:
                    seen[other] = steps + 1, path ^ label
                    queue.append(other)
                need(seen[other][1] == path ^ label or steps + 1 + seen[other][0] >= lower, "a cycle is too short")


class Tree:
    """Suppose that the lightest logicals weigh at most `weight`. Then `barred[q] = j` always means: none of them holds
    both q and the first j positions of the cluster. Each step keeps that true."""

    def __init__(self, problem: Problem, weight: int, trivial: list[Any]) -> None:
        self.weight, self.rows = weight, [members(row) for row in problem.checks]
        self.columns, self.labels = transposed(problem.checks, problem.n), transposed(problem.observables, problem.n)
        self.checks_on = [set(members(column)) for column in self.columns]
        self.trivial_on: list[list[list[int]]] = [[] for _ in range(problem.n)]
        for word in trivial:
            vector(word, problem.n)
            need(not total(self.columns, word) and not total(self.labels, word), "a stabilizer is not trivial")
            for q in word:
                self.trivial_on[q].append(word)
        self.cluster: dict[int, int] = {}  # each position, with how many came before it
        self.barred: dict[int, int] = {}  # in the order of their making, and so of j
        self.violated: set[int] = set()

    def bar(self, q: int) -> None:
        self.barred.setdefault(q, len(self.cluster))

    def enter(self, q: int) -> None:
        """A logical gets lighter by adding a trivial word of which it holds more than half. With just half it stays as
        light, and gains the rest of the word: so not if one of those was barred before the cluster met the word."""
        need(q not in self.cluster, "a position is entered twice")
        self.cluster[q] = len(self.cluster)
        self.violated ^= self.checks_on[q]
        for word in self.trivial_on[q]:
            held = [self.cluster[p] for p in word if p in self.cluster]
            is_tied = any(self.barred[p] <= min(held) for p in word if p in self.barred)
            most = (len(word) - 1) // 2 if is_tied else len(word) // 2
            for p in word:
                if len(held) > most or (len(held) == most and p not in self.cluster):
                    self.bar(p)

    def bar_image(self, automorphism: list[int], q: int) -> None:
        """An automorphism permutes the lightest logicals, so none holds the image of a set that none holds."""
        need(q in self.barred, "the image of a position that is not barred")
        start = list(self.cluster)[: self.barred[q]]
        need(all(automorphism[p] in self.cluster for p in start), "an image does not lie in the cluster")
        self.bar(automorphism[q])

    def is_hopeless(self) -> bool:
        """A lightest logical has no proper part that violates no check, or that part or the rest would be lighter."""
        if any(q in self.barred for q in self.cluster):
            return True
        if not self.violated:
            return len(self.cluster) > self.weight or not total(self.labels, self.cluster)
        return self.charges() > (self.weight - len(self.cluster)) * WHOLE

    def charges(self) -> int:
        """Each violated check needs one more free position. If the charges on no free position's checks add up to more
        than WHOLE, then their total, over WHOLE, counts no more than the positions still to come."""
        rows = (self.rows[check] for check in sorted(self.violated))
        free = [[q for q in row if q not in self.barred and q not in self.cluster] for row in rows]
        if not all(free):
            return (self.weight + 1) * WHOLE
        touches = Counter(q for row in free for q in row)
        load, charged = dict.fromkeys(touches, 0), 0
        for is_first in (True, False):
            for row in free:
                charge = WHOLE // max(touches[q] for q in row) if is_first else WHOLE - max(load[q] for q in row)
                charged += charge
                for q in row:
                    load[q] += charge
        return charged

    def leave(self) -> None:
        """No lightest logical holds the cluster, so none holds its last position with the others."""
        need(self.cluster and self.is_hopeless(), "a branch is cut with no reason")
        while self.barred and self.barred[next(reversed(self.barred))] == len(self.cluster):
            self.barred.popitem()
        q, _ = self.cluster.popitem()
        self.violated ^= self.checks_on[q]
        self.bar(q)


def check_tree(problem: Problem, lower: int, given: dict[str, Any], steps: Iterator[str]) -> None:
    """If a sum of checks holds every position, all logicals are even. Each logical holds a labelled position."""
    is_even = spans(problem.checks, [2**problem.n - 1])
    tree = Tree(problem, (lower - 1) // 2 * 2 if is_even else lower - 1, given["trivial"])
    group = list(given["generators"])
    for image in group:
        vector(image, problem.n)
        check_maps(problem, [(problem, image)])
    for first, second in given["products"]:
        group.append([group[number(second, len(group))][q] for q in group[number(first, len(group))]])
    for count, step in enumerate(iter(lambda: next(steps, "no more steps"), "end"), 1):
        where[1] = f", step {count}"
        if step == ".":
            tree.leave()
        elif step[0] == "g":
            tree.bar_image(group[number(int(step[1:]), len(group))], int(next(steps)))
        else:
            tree.enter(number(int(step), problem.n))
    need(all(tree.barred.get(q) == 0 for q in range(problem.n) if tree.labels[q]), "a root is missing")


def by_pieces(source: Problem, pieces: list[Any], proven: list[Problem]) -> int:
    maps = [(proven[number(piece["problem"], len(proven))], piece["image"]) for piece in pieces]
    check_maps(source, maps)
    return min(piece.lower for piece, _ in maps)


def record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)


def digest(code: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps([code["kind"], code["n"], sorted(code["matrices"].items())]).encode()).hexdigest()


def check(lines: Iterator[str]) -> str:
    header, steps = json.loads(next(lines), object_pairs_hook=record), (s for line in lines for s in line.split())
    need(
        (header["format"], number(header["version"], 10**8)) == ("linkedcluster certificate", 1),
        "the format is unknown",
    )
    code, sectors, proven = header["code"], sectors_of(header["code"]), list[Problem]()
    for given in header["problems"]:
        where[:] = f"problem {len(proven)}", ""
        n, lower = number(given["n"], 10**8), number(given["lower"], 10**8)
        problem = Problem(n, *([vector(row, n) for row in given[role]] for role in ("checks", "observables")))
        if given["proof"] == "graph":
            check_graph(problem, lower)
        elif given["proof"] == "tree":
            check_tree(problem, lower, given, steps)
        else:
            need(by_pieces(problem, given["pieces"], proven) >= lower, "a piece's bound is too low")
        problem.lower = lower
        proven.append(problem)
    where[:] = "the sectors and witnesses", ""
    for name, pieces in header["sectors"].items():
        sectors[name].lower = by_pieces(sectors[name], pieces, proven)
    one, upper = next(iter(sectors.values())), {}
    k = (rank(one.checks + one.observables) - rank(one.checks)) // (2 if "XZ" in code["matrices"] else 1)
    need(k, "with k = 0 there is no distance")
    for name, support in header["witnesses"].items():
        word, rows = vector(support, sectors[name].n), (sectors[name].checks, sectors[name].observables)
        is_seen, is_flipped = (any((row & word).bit_count() % 2 for row in some) for some in rows)
        need(is_flipped and not is_seen, "a witness is no logical")
        upper[name] = len(support)
    report = [f"{code['kind']} code with n = {code['n']} and k = {k}", f"matrices: {digest(code)}"]
    bounds = [(f"d{name}", sector.lower, upper.get(name)) for name, sector in sectors.items() if name != "all"]
    bounds.append(("d", min(sector.lower for sector in sectors.values()), min(upper.values(), default=None)))
    for name, low, high in bounds:
        report.append(f"{name} = {low}" if low == high else f"{low} <= {name}" + (f" <= {high}" if high else ""))
    return "\n".join(report)


if __name__ == "__main__":
    try:
        with open(sys.argv[1], encoding="ascii") as file:
            print(check(file))
    except Exception as error:
        need(False, f"the file is damaged or cut short ({error!r:.80})")

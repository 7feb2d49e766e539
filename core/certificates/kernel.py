"""The tree of a certificate. It takes just the steps that the checker takes, so each of its cuts is one there too."""

from typing import NamedTuple

from ..algebra.arrays import Array
from ..methods.labels import is_labelled
from ..methods.widths import WHOLE
from ..runtime.jit import DONE, FOUND, PAUSED, bare, inline, kernel, routine

SIZE, BARS, WRITTEN, NEXT = range(4)
"""NEXT is the position to enter, or −1."""
FREE = 2**30
LEAVE, IMAGE = -1, -2
"""A step is a position to enter, or LEAVE, or IMAGE − g and then the position whose image under g is barred."""


class Lists(NamedTuple):
    """The positions of each check and trivial word, and the other way round, as in `Tanner`."""

    n: int
    check_start: Array
    positions: Array
    position_start: Array
    checks: Array
    word_start: Array
    members: Array
    member_start: Array
    words: Array
    label_words: int
    labels: Array
    group: Array
    """Element g sends q to `group[g·n + q]`."""


class Path(NamedTuple):
    cursor: Array
    mover_start: Array
    movers: Array
    """The elements that send the root to each position."""
    cluster: Array
    place: Array
    barred: Array
    """For each position, its place in the cluster and the size of the cluster when it was barred, or FREE."""
    bars: Array
    branching: Array
    violated_start: Array
    violated: Array
    """The violated checks of each size of the cluster, in order."""
    touches: Array
    load: Array
    steps: Array


@kernel
def write_steps(code: Lists, path: Path, weight: int, room: int) -> int:
    """Go on until the root is barred, or `room` steps are written. FOUND means a logical, and so a false claim."""
    code, path = bare(code), bare(path)
    cursor = path.cursor
    while cursor[WRITTEN] < room:
        if cursor[NEXT] >= 0:
            _enter(code, path, cursor[NEXT])
            if _is_hopeless(code, path, weight) or (_bar_images(code, path) and _is_hopeless(code, path, weight)):
                _leave(path)
            elif path.violated_start[cursor[SIZE]] == path.violated_start[cursor[SIZE] + 1]:
                return FOUND
        else:
            _leave(path)
        if cursor[SIZE] == 0:
            return DONE
        check, cursor[NEXT] = path.branching[cursor[SIZE]], -1
        for index in range(code.check_start[check], code.check_start[check + 1]):
            if _is_free(path, code.positions[index]):
                cursor[NEXT] = code.positions[index]
                break
    return PAUSED


@inline
def _write(path: Path, step: int) -> None:
    path.steps[path.cursor[WRITTEN]] = step
    path.cursor[WRITTEN] += 1


@inline
def _is_free(path: Path, q: int) -> bool:
    return bool(path.barred[q] == FREE and path.place[q] == FREE)


@inline
def _bar(path: Path, q: int) -> None:
    if path.barred[q] == FREE:
        path.barred[q], path.bars[path.cursor[BARS]] = path.cursor[SIZE], q
        path.cursor[BARS] += 1


@inline
def _enter(code: Lists, path: Path, q: int) -> None:
    _write(path, q)
    size = path.cursor[SIZE]
    path.cluster[size], path.place[q] = q, size
    path.cursor[SIZE] += 1
    old, own, end = path.violated_start[size], int(code.position_start[q]), path.violated_start[size + 1]
    while old < path.violated_start[size + 1] or own < code.position_start[q + 1]:
        a = path.violated[old] if old < path.violated_start[size + 1] else FREE
        b = code.checks[own] if own < code.position_start[q + 1] else FREE
        path.violated[end] = min(a, b)
        old, own, end = old + (a <= b), own + (b <= a), end + (a != b)
    path.violated_start[size + 2] = end
    for index in range(code.member_start[q], code.member_start[q + 1]):
        start, stop = code.word_start[code.words[index]], code.word_start[code.words[index] + 1]
        held, first_held, first_bar = 0, FREE, FREE
        for member in range(start, stop):
            p = code.members[member]
            held += path.place[p] != FREE
            first_held, first_bar = min(first_held, path.place[p]), min(first_bar, path.barred[p])
        most = (stop - start - (first_bar <= first_held)) // 2
        if held >= most:
            for member in range(start, stop):
                if held > most or path.place[code.members[member]] == FREE:
                    _bar(path, code.members[member])


@inline
def _leave(path: Path) -> None:
    _write(path, LEAVE)
    cursor = path.cursor
    while cursor[BARS] and path.barred[path.bars[cursor[BARS] - 1]] == cursor[SIZE]:
        cursor[BARS] -= 1
        path.barred[path.bars[cursor[BARS]]] = FREE
    cursor[SIZE] -= 1
    path.place[path.cluster[cursor[SIZE]]] = FREE
    _bar(path, path.cluster[cursor[SIZE]])


@inline
def _bar_images(code: Lists, path: Path) -> bool:
    """Returns whether anything was barred. The root's own orbit is barred outside, and is not in `bars`."""
    size, before = path.cursor[SIZE], path.cursor[BARS]
    for member in range(size):
        for index in range(path.mover_start[path.cluster[member]], path.mover_start[path.cluster[member] + 1]):
            g, reach = path.movers[index], 1
            while reach < size and path.place[code.group[g * code.n + path.cluster[reach]]] != FREE:
                reach += 1
            for bar in range(before):
                q = path.bars[bar]
                if path.barred[q] > reach:
                    break
                if path.barred[code.group[g * code.n + q]] == FREE:
                    _write(path, IMAGE - g)
                    _write(path, q)
                    _bar(path, code.group[g * code.n + q])
    return bool(path.cursor[BARS] > before)


@routine
def _is_hopeless(code: Lists, path: Path, weight: int) -> bool:
    """If it is not, the violated check with the fewest free positions is chosen to branch on."""
    size = path.cursor[SIZE]
    first, end = path.violated_start[size], path.violated_start[size + 1]
    for member in range(size):
        if path.barred[path.cluster[member]] != FREE:
            return True
    if first == end:
        return size > weight or not is_labelled(code, path.cluster, 0, size)
    total, fewest = 0, FREE
    for stage in range(4):  # clear, count the touches, share, raise
        for place in range(first, end):
            check, free, most = path.violated[place], 0, 0
            for index in range(code.check_start[check], code.check_start[check + 1]):
                q = code.positions[index]
                if stage == 0:
                    path.touches[q] = path.load[q] = 0
                elif _is_free(path, q):
                    free += 1
                    path.touches[q] += stage == 1
                    most = max(most, path.load[q] if stage == 3 else path.touches[q])
            if stage == 1 and free < fewest:
                if not free:
                    return True
                path.branching[size], fewest = check, free
            if stage >= 2:
                charge = WHOLE // most if stage == 2 else WHOLE - most
                total += charge
                for index in range(code.check_start[check], code.check_start[check + 1]):
                    path.load[code.positions[index]] += charge
        if total > (weight - size) * WHOLE and stage >= 2:
            return True
    return False

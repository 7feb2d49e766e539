"""One walk of the tree in each lane of `dual`. A lane with no work takes half of another's.

It keeps rules 1 (siblings), 4 (overlap), 8 (images) and 9 (ties). The lanes, their order and their arithmetic are the
same on every processor, and so are the counts.
"""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...runtime.jit import DONE, FOUND, PAUSED, bare, heavy_kernel, inline, routine
from ..labels import is_labelled
from .branch import Images, Overlaps, Rules, Tanner
from .dual import DISCARD, FREE, GO_ON, LANES, ONE, SAVE, Duals, Edges, raise_bounds

JOB, LANE, CLUSTERS = range(3)
"""Cells of the cursor: the next job, the next lane to move, and the count."""
IDLE, WAITING, MOVING = range(3)
HOPES = 64
_MOST_TRIES, _FIRST_REACH, _REACH = 8, 3 * ONE, 4
"""A cluster gets a second round if its slack is within the second, and more while it is within so many of the last
round's gains. Tuned on bicycle codes and lifted products, where anything near these does as well."""


class Walks(NamedTuple):
    """The middle group has a cell for each lane, and the last an entry for each list's place and lane, like `Duals`."""

    cursor: Array
    weight: int
    n: int
    cut: int
    jobs: int
    job_clusters: Array
    job_bars: Array
    """For each job and position, the size at which it was barred, or FREE."""
    hopes: Array
    """What a free position adds to its check's hope, by its `extra` in eighths of ONE."""

    state: Array
    size: Array
    floor: Array
    """A walk ends when it leaves the cluster of this size."""
    bar_count: Array
    tries: Array
    """The rounds that the cluster has had, and then its slack after the last."""
    slack: Array

    cluster: Array
    next_child: Array
    first_child: Array
    children: Array
    bars: Array
    word: Array
    """The cluster of one lane in a row, where it has zero syndrome."""


@heavy_kernel
def walk_lanes(
    code: Tanner,
    overlaps: Overlaps,
    images: Images,
    rules: Rules,
    edges: Edges,
    duals: Duals,
    walks: Walks,
    budget: int,
) -> int:
    """On FOUND, the cluster of lane `cursor[LANE]` is a logical."""
    code, overlaps, images = bare(code), bare(overlaps), bare(images)
    edges, duals, walks = bare(edges), bare(duals), bare(walks)
    cursor = walks.cursor
    for _ in range(budget):
        while cursor[LANE] < LANES:
            lane = cursor[LANE]
            if walks.state[lane] == WAITING:
                _judge(code, duals, walks, lane)
            if walks.state[lane] == IDLE:
                _find_work(code, edges, duals, walks, lane)
            if walks.state[lane] == MOVING and _move(code, overlaps, images, rules, duals, walks, lane):
                return FOUND
            duals.size[lane], duals.slack[lane] = walks.size[lane], (walks.weight - walks.size[lane]) * ONE
            cursor[LANE] += 1
        cursor[LANE], is_busy = 0, False
        for lane in range(LANES):
            is_busy |= walks.state[lane] != IDLE
        if not is_busy and cursor[JOB] == walks.jobs:
            return DONE
        raise_bounds(edges, duals)
    return PAUSED


@inline
def _barred_at(duals: Duals, lane: int, q: int) -> int:
    far = duals.far[q * LANES + lane]
    return int(min(duals.near[q * LANES + lane], far if far <= duals.kept[lane] else FREE))


@inline
def _is_free(duals: Duals, lane: int, q: int) -> bool:
    return bool(min(_barred_at(duals, lane, q), duals.place[q * LANES + lane]) == FREE)


@inline
def _bar(duals: Duals, walks: Walks, lane: int, q: int) -> None:
    if duals.near[q * LANES + lane] == FREE:
        duals.near[q * LANES + lane] = walks.size[lane]
        walks.bars[walks.bar_count[lane] * LANES + lane] = q
        walks.bar_count[lane] += 1


@inline
def _flip(code: Tanner, duals: Duals, lane: int, q: int) -> None:
    for index in range(code.item_start[q], code.item_start[q + 1]):
        duals.syndrome[code.checks[index] * LANES + lane] ^= 1


@routine
def _leave(code: Tanner, duals: Duals, walks: Walks, lane: int) -> None:
    size = walks.size[lane]
    if size == walks.floor[lane]:
        walks.state[lane] = IDLE
        return
    while walks.bar_count[lane]:
        q = walks.bars[(walks.bar_count[lane] - 1) * LANES + lane]
        if duals.near[q * LANES + lane] != size:
            break
        walks.bar_count[lane] -= 1
        duals.near[q * LANES + lane] = FREE
    q = walks.cluster[(size - 1) * LANES + lane]
    walks.size[lane], walks.state[lane], duals.place[q * LANES + lane] = size - 1, MOVING, FREE
    duals.kept[lane] = min(duals.kept[lane], size - 1)
    _flip(code, duals, lane, q)
    _bar(duals, walks, lane, q)


@inline
def _judge(code: Tanner, duals: Duals, walks: Walks, lane: int) -> None:
    """After a round: cut the cluster, give it another round, or branch."""
    check = _least_hopeful(code, duals, walks, lane) if duals.slack[lane] >= 0 else -1
    if check < 0:
        duals.fate[lane] = DISCARD
        _leave(code, duals, walks, lane)
    elif _is_worth_a_round(walks, lane, duals.slack[lane]):
        duals.fate[lane] = GO_ON
    else:
        duals.fate[lane], walks.state[lane] = SAVE, MOVING
        _list_children(code, duals, walks, lane, check)


@inline
def _least_hopeful(code: Tanner, duals: Duals, walks: Walks, lane: int) -> int:
    """The violated check to branch on, or −1 if one has no hope at all."""
    chosen, least_hope = -1, 0
    for member in range(walks.size[lane]):
        q = walks.cluster[member * LANES + lane]
        for edge in range(code.item_start[q], code.item_start[q + 1]):
            check, hope = code.checks[edge], 0
            if duals.syndrome[check * LANES + lane]:
                for index in range(code.check_start[check], code.check_start[check + 1]):
                    if _is_free(duals, lane, code.items[index]):
                        hope += walks.hopes[min(HOPES - 1, duals.extra[code.items[index] * LANES + lane] // (ONE // 8))]
                if chosen < 0 or hope < least_hope:
                    chosen, least_hope = check, hope
    return chosen if least_hope else -1


@inline
def _is_worth_a_round(walks: Walks, lane: int, slack: int) -> bool:
    within = (walks.slack[lane] - slack) * _REACH if walks.tries[lane] else _FIRST_REACH
    walks.tries[lane], walks.slack[lane] = walks.tries[lane] + 1, slack
    return bool(walks.tries[lane] < _MOST_TRIES and slack < within)


@inline
def _list_children(code: Tanner, duals: Duals, walks: Walks, lane: int, check: int) -> None:
    """The free positions of a check, in the order of what they would add to the bound."""
    size, children = walks.size[lane], walks.children
    first = end = walks.next_child[size * LANES + lane] = walks.first_child[size * LANES + lane]
    for index in range(code.check_start[check], code.check_start[check + 1]):
        q, place = code.items[index], end
        if _is_free(duals, lane, q):
            extra = duals.extra[q * LANES + lane]
            while place > first and duals.extra[children[(place - 1) * LANES + lane] * LANES + lane] > extra:
                children[place * LANES + lane] = children[(place - 1) * LANES + lane]
                place -= 1
            children[place * LANES + lane] = q
            end += 1
    walks.first_child[(size + 1) * LANES + lane] = end


@inline
def _move(
    code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, duals: Duals, walks: Walks, lane: int
) -> bool:
    """Go on to the next cluster that needs a bound. Returns True at a logical."""
    while walks.state[lane] == MOVING:
        size = walks.size[lane]
        child, end = walks.next_child[size * LANES + lane], walks.first_child[(size + 1) * LANES + lane]
        if child == end:
            _leave(code, duals, walks, lane)
            continue
        walks.next_child[size * LANES + lane] += 1
        q = walks.children[child * LANES + lane]
        if not _is_free(duals, lane, q):
            continue
        walks.cursor[CLUSTERS] += 1
        walks.cluster[size * LANES + lane], duals.place[q * LANES + lane], walks.size[lane] = q, size, size + 1
        walks.next_child[(size + 1) * LANES + lane] = walks.first_child[(size + 2) * LANES + lane] = end
        _flip(code, duals, lane, q)
        if not (_take_room(overlaps, rules, duals, walks, lane, q) and _bar_images(images, duals, walks, lane, q)):
            continue
        if _is_word(code, duals, walks, lane):
            for member in range(size + 1):
                walks.word[member] = walks.cluster[member * LANES + lane]
            if is_labelled(code, walks.word, 0, size + 1):
                return True
        elif size + 1 < walks.weight:
            walks.state[lane], walks.tries[lane] = WAITING, 0
    return False


@inline
def _take_room(overlaps: Overlaps, rules: Rules, duals: Duals, walks: Walks, lane: int, q: int) -> bool:
    """Rules 4 (overlap) and 9 (ties). A stabilizer is tied if it has a bar from before the cluster met it."""
    for index in range(overlaps.item_start[q], overlaps.item_start[q + 1]):
        start = overlaps.member_start[overlaps.stabilizers[index]]
        end, held, first_held, first_bar = overlaps.member_start[overlaps.stabilizers[index] + 1], 0, FREE, FREE
        for member in range(start, end):
            place = duals.place[overlaps.members[member] * LANES + lane]
            held, first_held = held + (place != FREE), min(first_held, place)
            first_bar = min(first_bar, _barred_at(duals, lane, overlaps.members[member]))
        most = (end - start - (rules.ties and first_bar <= first_held)) // 2
        if held > most:
            return False
        for member in range(start, end if held == most else start):
            if duals.place[overlaps.members[member] * LANES + lane] == FREE:
                _bar(duals, walks, lane, overlaps.members[member])
    return True


@inline
def _bar_images(images: Images, duals: Duals, walks: Walks, lane: int, q: int) -> bool:
    """Rule 8, images, for the automorphisms that send a longer start of the cluster into it now that it has q."""
    size, bars = walks.size[lane], walks.bar_count[lane]
    for member in range(size):
        item = walks.cluster[member * LANES + lane]
        for index in range(images.mover_start[item], images.mover_start[item + 1]):
            mover, reach, before = images.movers[index], 0, FREE
            while reach < size:
                image = images.table[mover + walks.cluster[reach * LANES + lane]]
                if duals.place[image * LANES + lane] == FREE:
                    break
                before = reach if image == q else before
                reach += 1
            for bar in range(bars if before != FREE else 0):
                barred = walks.bars[bar * LANES + lane]
                if duals.near[barred * LANES + lane] > reach:
                    break
                if duals.near[barred * LANES + lane] > before:
                    if duals.place[images.table[mover + barred] * LANES + lane] != FREE:
                        return False
                    _bar(duals, walks, lane, images.table[mover + barred])
    return True


@inline
def _is_word(code: Tanner, duals: Duals, walks: Walks, lane: int) -> bool:
    for member in range(walks.size[lane] - 1, -1, -1):
        q = walks.cluster[member * LANES + lane]
        for edge in range(code.item_start[q], code.item_start[q + 1]):
            if duals.syndrome[code.checks[edge] * LANES + lane]:
                return False
    return True


@routine
def _find_work(code: Tanner, edges: Edges, duals: Duals, walks: Walks, lane: int) -> None:
    """The next job, or else the later children of the smallest cluster of any lane that has some left."""
    donor, size = -1, FREE
    if walks.cursor[JOB] < walks.jobs:
        _take_job(code, edges, duals, walks, lane)
        return
    for other in range(LANES):
        for smaller in range(walks.floor[other], min(size, walks.size[other]) if walks.state[other] != IDLE else 0):
            if walks.next_child[smaller * LANES + other] < walks.first_child[(smaller + 1) * LANES + other]:
                donor, size = other, smaller
                break
    if donor < 0:
        return
    walks.size[lane], walks.bar_count[lane] = walks.size[donor], walks.bar_count[donor]
    _copy_lane(walks.cluster, walks.size[donor], donor, lane)
    _copy_lane(walks.next_child, size + 1, donor, lane)
    _copy_lane(walks.first_child, size + 2, donor, lane)
    _copy_lane(walks.children, walks.first_child[(size + 1) * LANES + donor], donor, lane)
    _copy_lane(walks.bars, walks.bar_count[donor], donor, lane)
    _copy_lane(duals.beside, edges.start[edges.n], donor, lane)
    _copy_lane(duals.place, walks.n, donor, lane)
    _copy_lane(duals.near, walks.n, donor, lane)
    _copy_cells(duals.syndrome, edges.rows, edges.checks, donor, lane)
    _copy_cells(duals.far, edges.positions, edges.n, donor, lane)
    duals.kept[lane], duals.fate[lane] = duals.kept[donor], SAVE
    walks.floor[donor], walks.floor[lane] = size + 1, size
    while walks.size[lane] > size:
        _leave(code, duals, walks, lane)


@inline
def _copy_lane(vectors: Array, count: int, source: int, target: int) -> None:
    for index in range(count):
        vectors[index * LANES + target] = vectors[index * LANES + source]


@inline
def _copy_cells(vectors: Array, places: Array, count: int, source: int, target: int) -> None:
    for index in range(count):
        vectors[places[index] * LANES + target] = vectors[places[index] * LANES + source]


@inline
def _take_job(code: Tanner, edges: Edges, duals: Duals, walks: Walks, lane: int) -> None:
    job = walks.cursor[JOB]
    walks.cursor[JOB] += 1
    for edge in range(edges.start[edges.n]):
        duals.beside[edge * LANES + lane] = ONE // 2
    for check in range(edges.checks):
        duals.syndrome[edges.rows[check] * LANES + lane] = 0
    for q in range(walks.n):
        duals.place[q * LANES + lane] = duals.far[q * LANES + lane] = FREE
        duals.near[q * LANES + lane] = FREE if walks.job_bars[job * walks.n + q] else 0
    walks.bar_count[lane] = walks.tries[lane] = walks.first_child[walks.cut * LANES + lane] = 0
    for size in range(1, walks.cut + 1):
        q = walks.job_clusters[job * walks.cut + size - 1]
        walks.cluster[(size - 1) * LANES + lane], duals.place[q * LANES + lane], walks.size[lane] = q, size - 1, size
        _flip(code, duals, lane, q)
        for other in range(walks.n):
            if walks.job_bars[job * walks.n + other] == size:
                _bar(duals, walks, lane, other)
    walks.floor[lane], walks.state[lane] = walks.cut, WAITING
    duals.fate[lane] = SAVE

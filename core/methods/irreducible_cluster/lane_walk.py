"""One walk of the tree in each lane of `dual`, under rules 1, 4, 8 and 9. A lane with no work takes half of another's.

The lanes, their order and their arithmetic are the same on every processor, and so are the counts.
"""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...runtime.jit import DONE, FOUND, PAUSED, bare, heavy_kernel, inline, routine
from ..labels import is_labelled
from .branch import Images, Overlaps, Rules, Tanner
from .dual import CLOSED, DISCARD, FREE, GO_ON, LANES, ONE, SAVE, Duals, Edges, raise_bounds

JOB, LANE, CLUSTERS = range(3)
"""Cells of the cursor: the next job, the next lane to move, and the count."""
SIZE, FLOOR, BARS, TRIES, SLACK, STATE = range(6)
"""Cells of a lane's record. It ends when it leaves the cluster of size FLOOR. TRIES counts a cluster's rounds."""
IDLE, WAITING, MOVING = range(3)
HEAD, HOPES = 6, 64
_MOST_TRIES, _FIRST_REACH, _REACH = 8, 4 * ONE, 6
"""A cluster gets a second round if its slack is within the second, and more while it is within so many of the last
round's gains. Tuned on the bicycle codes, where anything near these does as well."""


class Walks(NamedTuple):
    """A lane's record is `stride` numbers: the cells, and then at these offsets its lists."""

    cursor: Array
    weight: int
    cut: int
    jobs: int
    job_clusters: Array
    job_bars: Array
    """For each job and position, the size at which it was barred, or FREE."""
    stride: int
    records: Array
    cluster: int
    next_child: int
    first_child: int
    children: int
    bars: int
    hopes: Array
    """What a free position adds to its check's hope, by its `extra` in eighths of ONE."""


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
    cursor, records = walks.cursor, walks.records
    for _ in range(budget):
        while cursor[LANE] < LANES:
            lane = cursor[LANE]
            at = lane * walks.stride
            if records[at + STATE] == WAITING:
                _judge(code, duals, walks, lane)
            if records[at + STATE] == IDLE:
                _find_work(code, edges, duals, walks, lane)
            if records[at + STATE] == MOVING and _move(code, overlaps, images, rules, duals, walks, lane):
                return FOUND
            duals.size[lane], duals.slack[lane] = records[at + SIZE], (walks.weight - records[at + SIZE]) * ONE
            cursor[LANE] += 1
        cursor[LANE], is_busy = 0, False
        for lane in range(LANES):
            is_busy |= records[lane * walks.stride + STATE] != IDLE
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
    at = lane * walks.stride
    if duals.near[q * LANES + lane] == FREE:
        duals.near[q * LANES + lane] = walks.records[at + SIZE]
        walks.records[at + walks.bars + walks.records[at + BARS]] = q
        walks.records[at + BARS] += 1


@inline
def _flip(code: Tanner, duals: Duals, lane: int, q: int) -> None:
    for index in range(code.item_start[q], code.item_start[q + 1]):
        duals.syndrome[code.checks[index] * LANES + lane] ^= 1


@routine
def _leave(code: Tanner, duals: Duals, walks: Walks, lane: int) -> None:
    records, at = walks.records, lane * walks.stride
    size = records[at + SIZE]
    if size == records[at + FLOOR]:
        records[at + STATE] = IDLE
        return
    while records[at + BARS] and duals.near[records[at + walks.bars + records[at + BARS] - 1] * LANES + lane] == size:
        records[at + BARS] -= 1
        duals.near[records[at + walks.bars + records[at + BARS]] * LANES + lane] = FREE
    q = records[at + walks.cluster + size - 1]
    records[at + SIZE], records[at + STATE], duals.place[q * LANES + lane] = size - 1, MOVING, FREE
    duals.kept[lane] = min(duals.kept[lane], size - 1)
    _flip(code, duals, lane, q)
    _bar(duals, walks, lane, q)


@inline
def _judge(code: Tanner, duals: Duals, walks: Walks, lane: int) -> None:
    """After a round: cut, wait for another, or list the free positions of the violated check with the least hope."""
    records, at, slack = walks.records, lane * walks.stride, duals.slack[lane]
    size, chosen, least_hope = records[at + SIZE], -1, 0
    records[at + TRIES] += 1
    if slack < 0:
        size = 0
    for member in range(size):
        q = records[at + walks.cluster + member]
        for edge in range(code.item_start[q], code.item_start[q + 1]):
            check, hope = code.checks[edge], 0
            if duals.syndrome[check * LANES + lane]:
                for index in range(code.check_start[check], code.check_start[check + 1]):
                    if _is_free(duals, lane, code.items[index]):
                        hope += walks.hopes[min(HOPES - 1, duals.extra[code.items[index] * LANES + lane] // (ONE // 8))]
                if chosen < 0 or hope < least_hope:
                    chosen, least_hope = check, hope
    duals.fate[lane] = GO_ON
    if not least_hope:
        duals.fate[lane] = DISCARD
        _leave(code, duals, walks, lane)
        return
    within = _FIRST_REACH if records[at + TRIES] == 1 else (records[at + SLACK] - slack) * _REACH
    records[at + SLACK] = slack
    if records[at + TRIES] < _MOST_TRIES and slack < within:
        return
    duals.fate[lane] = SAVE
    first = end = records[at + walks.next_child + size] = records[at + walks.first_child + size]
    for index in range(code.check_start[chosen], code.check_start[chosen + 1]):
        q, place = code.items[index], at + walks.children + end
        if _is_free(duals, lane, q):
            extra = duals.extra[q * LANES + lane]
            while place > at + walks.children + first and duals.extra[records[place - 1] * LANES + lane] > extra:
                records[place] = records[place - 1]
                place -= 1
            records[place] = q
            end += 1
    records[at + walks.first_child + size + 1], records[at + STATE] = end, MOVING


@inline
def _move(
    code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, duals: Duals, walks: Walks, lane: int
) -> bool:
    """Go on to the next cluster that needs a bound. Returns True at a logical."""
    records, at = walks.records, lane * walks.stride
    while records[at + STATE] == MOVING:
        size = records[at + SIZE]
        child, end = records[at + walks.next_child + size], records[at + walks.first_child + size + 1]
        if child == end:
            _leave(code, duals, walks, lane)
            continue
        records[at + walks.next_child + size] += 1
        q = records[at + walks.children + child]
        if not _is_free(duals, lane, q):
            continue
        walks.cursor[CLUSTERS] += 1
        records[at + walks.cluster + size], duals.place[q * LANES + lane], records[at + SIZE] = q, size, size + 1
        records[at + walks.next_child + size + 1] = records[at + walks.first_child + size + 2] = end
        _flip(code, duals, lane, q)
        if not (_take_room(overlaps, rules, duals, walks, lane, q) and _bar_images(images, duals, walks, lane, q)):
            continue
        if _is_word(code, duals, walks, lane):
            if is_labelled(code, records, at + walks.cluster, size + 1):
                return True
        elif size + 1 < walks.weight:
            records[at + STATE], records[at + TRIES] = WAITING, 0
    return False


@inline
def _take_room(overlaps: Overlaps, rules: Rules, duals: Duals, walks: Walks, lane: int, q: int) -> bool:
    """Rules 4 and 9. A stabilizer is tied if it has a bar from before the cluster met it."""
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
    """Rule 8, for the automorphisms that send a longer start of the cluster into it now that it has q."""
    records, at = walks.records, lane * walks.stride
    size, bars, cluster = records[at + SIZE], records[at + BARS], at + walks.cluster
    for member in range(size):
        item = records[cluster + member]
        for index in range(images.mover_start[item], images.mover_start[item + 1]):
            mover, reach, before = images.movers[index], 0, FREE
            while reach < size and duals.place[images.table[mover + records[cluster + reach]] * LANES + lane] != FREE:
                before = reach if images.table[mover + records[cluster + reach]] == q else before
                reach += 1
            for bar in range(bars if before != FREE else 0):
                barred = records[at + walks.bars + bar]
                if duals.near[barred * LANES + lane] > reach:
                    break
                if duals.near[barred * LANES + lane] > before:
                    if duals.place[images.table[mover + barred] * LANES + lane] != FREE:
                        return False
                    _bar(duals, walks, lane, images.table[mover + barred])
    return True


@inline
def _is_word(code: Tanner, duals: Duals, walks: Walks, lane: int) -> bool:
    for member in range(walks.records[lane * walks.stride + SIZE] - 1, -1, -1):
        q = walks.records[lane * walks.stride + walks.cluster + member]
        for edge in range(code.item_start[q], code.item_start[q + 1]):
            if duals.syndrome[code.checks[edge] * LANES + lane]:
                return False
    return True


@routine
def _find_work(code: Tanner, edges: Edges, duals: Duals, walks: Walks, lane: int) -> None:
    """The next job, or else the later children of the smallest cluster of any lane that has some left."""
    records, at, donor, size = walks.records, lane * walks.stride, -1, FREE
    if walks.cursor[JOB] < walks.jobs:
        _take_job(code, edges, duals, walks, lane)
        return
    for other in range(LANES):
        start = other * walks.stride
        for smaller in range(records[start + FLOOR], min(size, records[start + SIZE]) if records[start + STATE] else 0):
            if records[start + walks.next_child + smaller] < records[start + walks.first_child + smaller + 1]:
                donor, size = other, smaller
                break
    if donor < 0:
        return
    start = donor * walks.stride
    for cell in range(walks.bars + records[start + BARS]):
        records[at + cell] = records[start + cell]
    _copy_lane(duals.weights, edges.start[edges.n], donor, lane)
    _copy_lane(duals.syndrome, edges.checks, donor, lane)
    _copy_lane(duals.place, edges.n, donor, lane)
    _copy_lane(duals.near, edges.n, donor, lane)
    _copy_lane(duals.far, edges.n, donor, lane)
    duals.kept[lane], duals.fate[lane] = duals.kept[donor], SAVE
    records[start + FLOOR], records[at + FLOOR] = size + 1, size
    while records[at + SIZE] > size:
        _leave(code, duals, walks, lane)


@inline
def _copy_lane(vectors: Array, count: int, source: int, target: int) -> None:
    for index in range(count):
        vectors[index * LANES + target] = vectors[index * LANES + source]


@inline
def _take_job(code: Tanner, edges: Edges, duals: Duals, walks: Walks, lane: int) -> None:
    records, at, job = walks.records, lane * walks.stride, walks.cursor[JOB]
    walks.cursor[JOB] += 1
    for edge in range(edges.start[edges.n]):
        duals.weights[edge * LANES + lane] = CLOSED
    for check in range(edges.checks):
        duals.syndrome[check * LANES + lane] = 0
    for q in range(edges.n):
        duals.place[q * LANES + lane] = duals.far[q * LANES + lane] = FREE
        duals.near[q * LANES + lane] = FREE if walks.job_bars[job * edges.n + q] else 0
    records[at + BARS] = records[at + TRIES] = records[at + walks.first_child + walks.cut] = 0
    for size in range(1, walks.cut + 1):
        q = walks.job_clusters[job * walks.cut + size - 1]
        records[at + walks.cluster + size - 1], duals.place[q * LANES + lane], records[at + SIZE] = q, size - 1, size
        _flip(code, duals, lane, q)
        for other in range(edges.n):
            if walks.job_bars[job * edges.n + other] == size:
                _bar(duals, walks, lane, other)
    records[at + FLOOR], records[at + STATE] = walks.cut, WAITING
    duals.fate[lane] = SAVE

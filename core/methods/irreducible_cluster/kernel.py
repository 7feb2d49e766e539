"""Growing clusters through violated checks only, under the rules of `bounds` and `exclusions`."""

from ...algebra.digits import ZERO, add
from ...runtime.jit import DONE, FOUND, HANDED, PAUSED, bare, inline, kernel
from ..share import BARS, COUNT, DEPTH, Share, is_ours
from ..widths import TOUCH, WHOLE
from .bounds import foresee, load_charges, raise_charges, share_charges, too_heavy
from .branch import Branch, Images, Overlaps, Rules, Tanner, added, bar, lift_bars, spread
from .exclusions import bar_images, break_ties, return_room, rewind_images, take_room


@kernel
def explore(
    code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, branch: Branch, share: Share, budget: int
) -> int:
    """Count the clusters entered. On FOUND, the first `cursor[DEPTH]` items of `branch.cluster` are a logical.

    If they are bare positions, they only violate no check, and `ranks.py` goes on from there.
    """
    code, overlaps, images, branch = bare(code), bare(overlaps), bare(images), bare(branch)
    size, count, status = branch.cursor[DEPTH], 0, PAUSED
    while budget > 0 and status == PAUSED:
        if branch.next_child[size] == branch.first_child[size + 1]:
            if size == 0:
                status = DONE
                break
            _leave(code, overlaps, images, rules, branch, size)
            size -= 1
            _retire(images, rules, branch, size)
            continue
        budget -= 1
        branch.cluster[size] = branch.children[branch.next_child[size]]
        branch.next_child[size] += 1
        if not is_ours(share, branch.cursor, size + 1, branch.cluster[size]):
            _retire(images, rules, branch, size)
            continue
        size += 1
        count += size >= share.cut or share.unit == 0
        if not _enter(code, overlaps, images, rules, branch, size):
            continue
        if branch.syndrome_start[size] == branch.syndrome_start[size + 1]:
            # No proper part of a lightest logical has zero syndrome, so the branch ends here either way.
            status = FOUND if _is_labelled(code, branch, size) else PAUSED
        elif share.hands_over and size == share.cut:
            status = HANDED
        elif size < share.weight:
            _choose_children(code, rules, branch, size, share.weight - size)
    branch.cursor[DEPTH] = size
    branch.cursor[COUNT] += count
    return status


@inline
def _enter(code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, branch: Branch, size: int) -> bool:
    """Add `cluster[size − 1]`, as yet with no children. Returns False if a rule cuts the branch."""
    item = branch.cluster[size - 1]
    branch.first_child[size + 1] = branch.next_child[size] = branch.first_child[size]
    branch.bars_before[size], branch.changes[size] = branch.cursor[BARS], branch.changes[size - 1]
    branch.in_cluster[item] = 1
    if rules.ties:
        break_ties(overlaps, branch, item)
    first = item if code.symbols == 1 else item - item % code.symbols
    for same_position in range(first, first + code.symbols):
        bar(branch, same_position)
    _flip(code, branch, item, True)
    end = branch.syndrome_start[size]
    for index in range(branch.syndrome_start[size - 1], branch.syndrome_start[size]):
        branch.syndromes[end] = branch.syndromes[index]
        end += branch.violated[branch.syndromes[index]]
    for index in range(code.item_start[item], code.item_start[item + 1]):
        branch.syndromes[end] = code.checks[index]
        end += branch.violated[code.checks[index]] & (branch.sums[code.checks[index]] == code.values[index])
    branch.syndrome_start[size + 1] = end
    return take_room(overlaps, branch, item) and bar_images(images, branch, size)


@inline
def _leave(code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, branch: Branch, size: int) -> None:
    item = branch.cluster[size - 1]
    rewind_images(images, branch, size)
    return_room(overlaps, branch, item, rules.ties)
    _flip(code, branch, item, False)
    lift_bars(branch, branch.bars_before[size])
    branch.in_cluster[item] = 0


@inline
def _retire(images: Images, rules: Rules, branch: Branch, size: int) -> None:
    """Rules 1 (siblings) and 6 (orbits): each lightest logical through this child is met, so bar it, or its orbit."""
    if size == 0:
        root = branch.next_child[0] - 1
        for index in range(images.orbit_start[root], images.orbit_start[root + 1]):
            bar(branch, images.orbit_items[index])
    elif rules.siblings:
        bar(branch, branch.cluster[size])


@inline
def _flip(code: Tanner, branch: Branch, item: int, joins: bool) -> None:
    for index in range(code.item_start[item], code.item_start[item + 1]):
        check, value = code.checks[index], code.values[index]
        branch.sums[check] = total = added(code, branch.sums[check], value if joins else code.modulus - value)
        change = (0 < total <= code.most) - branch.violated[check]
        if change:
            branch.violated[check] += change
            spread(code, branch, check, TOUCH * change)


@inline
def _is_labelled(code: Tanner, branch: Branch, size: int) -> bool:
    for word in range(code.label_words):
        label = ZERO
        for member in range(size):
            label = add(code.packing, label, code.labels[branch.cluster[member] * code.label_words + word])
        if label:
            return True
    return code.label_words == 0


@inline
def _choose_children(code: Tanner, rules: Rules, branch: Branch, size: int, left: int) -> None:
    """Unless `left` more items are too few, list the free items of one check, the hopeless ones first."""
    first, end = branch.syndrome_start[size], branch.syndrome_start[size + 1]
    total = 0
    if rules.charges:
        total = share_charges(code, branch, first, end)
        if total > left * WHOLE:
            return
    else:
        for index in range(first, end):
            branch.charge[branch.syndromes[index]] = 0
    load_charges(code, branch, first, end, 1)
    if rules.packing:
        total += raise_charges(code, branch, first, end)
    if total <= left * WHOLE:
        check = _tightest_check(code, branch, first, end)
        live = last = branch.first_child[size]
        for index in range(code.check_start[check], code.check_start[check + 1]):
            item = code.items[index]
            if branch.score[item] < 0:
                continue
            branch.children[last] = item
            if (rules.packing and too_heavy(code, branch, item, end - first, left)) or (
                rules.foresight and foresee(code, branch, item, total) > (left - 1) * WHOLE
            ):
                branch.children[last], branch.children[live] = branch.children[live], item
                live += 1
                bar(branch, item)
            last += 1
        branch.next_child[size], branch.first_child[size + 1] = live, last
    load_charges(code, branch, first, end, -1)


@inline
def _tightest_check(code: Tanner, branch: Branch, first: int, end: int) -> int:
    """Rule 1, siblings: the violated check with the fewest free items."""
    tightest, fewest = 0, 0
    for place in range(first, end):
        check, free = branch.syndromes[place], 0
        for index in range(code.check_start[check], code.check_start[check + 1]):
            free += branch.score[code.items[index]] >= 0
        if place == first or free < fewest:
            tightest, fewest = check, free
    return tightest

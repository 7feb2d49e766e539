"""The rules that bar items because of stabilizers (4, overlap; 9, ties) and of symmetry (8, images)."""

from ...runtime.jit import inline
from .branch import Branch, Images, Overlaps, bar


@inline
def break_ties(overlaps: Overlaps, branch: Branch, item: int) -> None:
    """Rule 9, ties: a stabilizer that misses the cluster and has a barred item holds less than half.

    A lightest logical with exactly half, times the stabilizer, is as light, and has the cluster and that item.
    """
    for index in range(overlaps.item_start[item], overlaps.item_start[item + 1]):
        stabilizer = overlaps.stabilizers[index]
        if branch.room[stabilizer] == overlaps.size[stabilizer]:
            lowest = 0
            for member in range(overlaps.member_start[stabilizer], overlaps.member_start[stabilizer + 1]):
                lowest = min(lowest, branch.score[overlaps.members[member]])
            branch.room[stabilizer] -= lowest < 0


@inline
def take_room(overlaps: Overlaps, branch: Branch, item: int) -> bool:
    """Rule 4, overlap: a logical with more than half of a stabilizer gets lighter when multiplied by it."""
    fits = True
    for index in range(overlaps.item_start[item], overlaps.item_start[item + 1]):
        stabilizer = overlaps.stabilizers[index]
        branch.room[stabilizer] -= overlaps.stabilizer_takes[index]
        room = branch.room[stabilizer]
        if room < 2:
            fits &= room >= 0
            for member in range(overlaps.member_start[stabilizer], overlaps.member_start[stabilizer + 1]):
                if overlaps.member_takes[member] > room:
                    bar(branch, overlaps.members[member])
    return fits


@inline
def return_room(overlaps: Overlaps, branch: Branch, item: int, ties: bool) -> None:
    for index in range(overlaps.item_start[item], overlaps.item_start[item + 1]):
        stabilizer = overlaps.stabilizers[index]
        room = branch.room[stabilizer] + overlaps.stabilizer_takes[index]
        branch.room[stabilizer] = room + (ties & (room + 1 == overlaps.size[stabilizer]))


@inline
def bar_images(images: Images, branch: Branch, size: int) -> bool:
    """Rule 8, images: no lightest logical holds an exhausted branch, so none holds an image of one.

    Returns False if the cluster, of `size` items, holds such an image already.
    """
    item, watches = branch.cluster[size - 1], branch.watches[size - 1]
    for index in range(images.mover_start[item], images.mover_start[item + 1]):
        if watches < images.capacity and images.table[images.movers[index] + branch.cluster[0]] == item:
            branch.mover[watches], branch.reach[watches], branch.awaited[watches] = (images.movers[index], 1, item)
            watches += 1
    branch.watches[size] = watches
    for watch in range(watches):
        if not branch.in_cluster[branch.awaited[watch]]:
            continue
        mover, reach = branch.mover[watch], branch.reach[watch]
        branch.changed_watch[branch.changes[size]], branch.changed_reach[branch.changes[size]] = watch, reach
        branch.changes[size] += 1
        while reach < size and branch.in_cluster[branch.awaited[watch]]:
            for sibling in range(branch.first_child[reach], branch.next_child[reach] - 1):
                image = images.table[mover + branch.children[sibling]]
                if branch.in_cluster[image]:
                    return False
                bar(branch, image)
            branch.awaited[watch] = images.table[mover + branch.cluster[reach]]
            reach += 1
        branch.reach[watch] = reach
    return True


@inline
def rewind_images(images: Images, branch: Branch, size: int) -> None:
    for change in range(branch.changes[size - 1], branch.changes[size]):
        watch, reach = branch.changed_watch[change], branch.changed_reach[change]
        branch.reach[watch] = reach
        branch.awaited[watch] = images.table[branch.mover[watch] + branch.cluster[reach - 1]]

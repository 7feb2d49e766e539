"""One explained step of a search, and a player that moves back and forth through them."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ..codes.sector import Sector, Word
from .table import TableView

_REMEMBERED = 5000


class Frame(NamedTuple):
    sentence: str
    cluster: tuple[int, ...] = ()
    """In the order of growth. For bipartition, the left half-error."""
    candidates: tuple[int, ...] = ()
    barred: tuple[int, ...] = ()
    violated: frozenset[int] = frozenset()
    stack: tuple[tuple[int, int], ...] = ()
    """For each member, which of how many choices it was."""
    counts: tuple[int, ...] = ()
    """Clusters of each weight so far. For bipartition: stored, looked up, matched."""
    verdict: str | None = None
    """`stabilizer` or `logical`, on a step that reaches zero syndrome."""
    word: Word = ()
    is_new: bool = False
    """Whether this step forms something that the engine counts."""
    right: tuple[int, ...] = ()
    window: tuple[int, ...] = ()
    turn: int = 0
    """How far the window has slid."""
    table: TableView | None = None
    """Given on every step of bipartition, and on no other."""
    reached: tuple[int, ...] = ()
    """On the last step, every position that was in some cluster."""


def judge(sector: Sector, word: Word) -> tuple[str, str]:
    """The verdict on a word with zero syndrome, and the reason."""
    if sector.is_logical(word):
        has_trivial = sector.stabilizers.nnz or sector.observables is not None
        why = "it flips an observable" if sector.observables is not None else "no product of stabilizers equals it"
        what = f"{why}: a logical" if has_trivial else "it is a codeword"
        return "logical", f"{what} of weight {len(word)}"
    why = "it flips no observable" if sector.observables is not None else "it is only a product of stabilizers"
    return "stabilizer", f"{why}, which leaves the stored state as it was"


class Player:
    def __init__(self, frames: Iterator[Frame]) -> None:
        self._frames = frames
        self._past: deque[Frame] = deque(maxlen=_REMEMBERED)
        self._future: list[Frame] = []
        self.frame = next(frames)
        self.step = 0

    def forward(self) -> bool:
        following = self._future.pop() if self._future else next(self._frames, None)
        if following:
            self._past.append(self.frame)
            self.frame, self.step = following, self.step + 1
        return following is not None

    def latest(self, most: int) -> dict[int, Frame]:
        """The last steps up to the one on view, by their numbers from 1."""
        frames = [*self._past, self.frame][-most:]
        return dict(enumerate(frames, self.step + 2 - len(frames)))

    def back(self) -> bool:
        if not self._past:
            return False
        self._future.append(self.frame)
        self.frame, self.step = self._past.pop(), self.step - 1
        return True

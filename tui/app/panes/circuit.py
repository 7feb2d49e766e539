"""Tab 1 for a circuit: its faults on the chip, beside the lines of its source that are to blame."""

from rich.text import Text

from ....core.errors import counted, listed
from ....core.pictures.figure import Figure
from ....core.pictures.kinds import qubits
from ....core.results.counts import Count
from ....core.teaching.spreading import fault_sentence, hook_sentences
from ...text.counts import blame_lines
from ...text.source import source_lines
from .circuit_view import CircuitView
from .picture_view import PictureView
from .search import SearchPane

_SOURCE_WIDTH, _MOST_BLAMED = 36, 5


class CircuitPane(SearchPane):
    PICTURE_WANTS = 44

    def make_view(self) -> PictureView:
        assert self.bench.board.chip
        self._circuit_view = CircuitView(self.bench, self.bench.board.chip)
        return self._circuit_view

    @property
    def frame(self) -> Figure:
        return qubits.frame(self._circuit_view.chip)

    def side_needs(self) -> int:
        return max(_SOURCE_WIDTH, super().side_needs(), self.screen.size.width * 2 // 5)

    def show(self) -> None:
        self._circuit_view.follow_the_witness()
        super().show()

    def leave(self) -> None:
        self._circuit_view.pause()

    def stop(self) -> None:
        self._circuit_view.pause()
        self.show()

    def weakness(self, count: Count, width: int) -> list[Text]:
        blamed = self._circuit_view.step.blame
        return blame_lines(self.bench.code, count, width, _MOST_BLAMED, blamed[0][0] if blamed else None)

    def explanation(self, width: int) -> list[Text]:
        view, origins = self._circuit_view, self.bench.code.origins
        story, step = view.story, view.step
        if not origins or not story.courses or view.witness != self.bench.witness:
            return []
        courses = [story.courses[number] for number in step.subject]
        numbers = listed(sorted(number + 1 for number in step.subject))
        name = f"Fault {numbers} of {len(story.courses)}" if len(courses) == 1 else f"Faults {numbers}"
        if len(courses) == len(story.courses):
            name = counted(len(courses), "fault") + ", each at its gate"
        lines = [Text(name + (": a hook" if len(courses) == 1 and courses[0].is_hook else ""), "bold cyan")]
        lines += source_lines(origins, story, step, width)
        lines += [Text(hook_sentences(story, course)) for course in courses if course.is_hook][:1]
        lines.append(Text())
        for number, course in enumerate(story.courses):
            fault, hook = course.fault, ", a hook" if course.is_hook else ""
            when = f"round {fault.during}, tick {fault.tick}, {fault.place}" if fault.tick is not None else fault.place
            text = Text.assemble(
                (f"{number + 1} ", "bold"), f"{fault_sentence(story.circuit, fault)}{hook}: ", (when, "dim")
            )
            lines.append(text)
        return [*lines, Text()]

"""The notebook's table, with the columns that fit the screen."""

from collections.abc import Mapping, Sequence

from rich.text import Text
from textual.widgets import DataTable

from ....core.results.notebook.entry import Entry
from ...text.entries import COLUMNS, COUNTED

_WIDE = 130
_LEAST_ROOM = 20
"""For the name and the remark."""


class NotebookTable(DataTable[Text]):
    def fill(
        self, entries: Sequence[Entry], marks: Mapping[str, str], order: str, is_falling: bool, has_counts: bool
    ) -> None:
        """A mark, by fingerprint, stands before the name, where it is never cut off."""
        width = self.screen.size.width
        counts = COUNTED if has_counts else ()
        run = ("method", "time", "date") if width >= _WIDE else ()
        names = ["code", "n", "k", "d", "kd²/n", *counts, *run, "remark"]
        cells = {name: [COLUMNS[name].text(entry) for entry in entries] for name in names}
        for row, entry in enumerate(entries):
            if mark := marks.get(entry.fingerprint):
                cells["code"][row] = f"{mark} {cells['code'][row]}"
        widths = {name: max(map(len, [f"{name} ", *cells[name]])) for name in names}
        room = width - 1 - sum(widths[name] for name in names[1:-1]) - 2 * len(names)
        for spare in ("time", "method", "kd²/n", "at d", "failure") if counts else ():
            if room < _LEAST_ROOM and spare in names and spare != order:
                names.remove(spare)
                del cells[spare]
                room += widths[spare] + 2
        widths["code"] = min(widths["code"], room - min(widths["remark"], room // 3))
        widths["remark"] = room - widths["code"]
        self.clear(columns=True)
        for name in names:
            arrow = ""
            if name == order:
                arrow = "↓" if is_falling else "↑"
            self.add_column(name + arrow, width=max(4, widths[name]) if name == "code" else widths[name], key=name)
        self.add_rows(
            [Text(cell, no_wrap=True, overflow="ellipsis") for cell in row] for row in zip(*cells.values(), strict=True)
        )

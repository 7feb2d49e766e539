"""Every key and every symbol, one key away."""

from typing import ClassVar

from rich.console import Group
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from ..drawing.charset import adapt
from .simple import Dialog

TOPICS = {
    "Keys": {
        "1 2 3 4": "the tabs: Search, Graph, Growth, Theory",
        "r": "prove the distance by the quickest way (auto)",
        "l b m": "run linked-cluster, bipartition, or any method",
        "s": "stop the search; the key that started it resumes it",
        "a n p": "list all lightest logicals; show the next, the previous",
        "x": "show the other sector",
        "o e": "open a code; export, or copy the operator",
        "ctrl+p": "the command palette, with every action and the themes",
        "? q": "this help; quit, keeping an unfinished search",
    },
    "Keys on a layout": {
        "arrows": "move the cursor; so does a click",
        "+ - 0": "zoom in, zoom out, fit the whole layout",
        "shift+arrows": "pan",
        "f v": "frame the logical; draw it alone, with its checks",
        "c": "show or hide this sector's checks",
        "pageup pagedown": "scroll the text beside it",
    },
    "Keys in Growth": {
        "t": "switch: linked-cluster, irreducible-cluster, bipartition, sandbox",
        "space . ,": "play or pause; step forward; step back",
        "j J E": "jump to the next zero syndrome, the next logical, the end",
        "< >": "play slower, faster",
        "[ ]": "lower, raise the weight limit",
        "enter": "start again from the cursor; in the sandbox, toggle",
        "X Y Z": "sandbox: toggle that Pauli (capitals; a click repeats the last)",
        "w g backspace": "sandbox: load the logical; multiply by a stabilizer; clear",
    },
    "On the layout": {
        "·": "a qubit; the one in [ ] is under the cursor",
        "X Y Z": "the logical's letters, joined where they share a check; digits are field elements, and * one above 9",
        "← → ↑ ↓": "a link that wraps round the torus",
        "o": "the cluster, or the half-errors, being tried",
        "◂ ▸": "the left and the right window",
        "@ 1 2 3": "a qubit, and those at that distance from it in G1",
        "@ ● ○ ×": "Growth: root, cluster, candidate, barred (already tried)",
        "L R": "Growth: the left and the right half-error",
        "□ ■ ▲ ◆": "a check; a violated one; one violated by R, or by an X error; one violated by both halves",
    },
    "Words and symbols": {
        "[[n,k,d]]": "n qubits encode k, and the lightest logical has weight d",
        "d = 6": "proven. 5 ≤ d ≤ 6 means that only these bounds are",
        "sector Z": "errors made of Z, seen by the X checks; dZ is its distance, and d the lesser of dX and dZ",
        "syndrome": "the checks that an error violates",
        "stabilizer": "an error with zero syndrome that does no harm",
        "logical": "an error with zero syndrome that is not a stabilizer",
        "G1": "the graph that joins two qubits if they share a check",
        "cluster": "a connected set of G1; w is its weight, or size",
        "(j,ℓ)": "checks on a qubit, and qubits in a check: exactly (regular) or at most (limited)",
        "z": "(ℓ − 1)j, the most neighbours that a qubit can have",
        "×": "in a table, a count over the one above it",
        "+": "after a count, the level is not whole: it is running, was stopped, or found the logical",
        "tree bound": "n N_w / w, where N_w counts the clusters on one vertex of a z-regular tree; G1 has no more",
        "all subsets": "n choose w, what brute force would try",
        "steps": "what a method counts: clusters, half-errors, vectors or vertices",
        "window": "a set of qubits on which a method tries every light error",
        "even weights": "every word has even weight, so odd levels are skipped",
        "symmetries": "renumberings of the qubits that keep the code; equivalent clusters are tried once",
        "lighter checks": "auto found sparser or more symmetric rows for the same code",
        "matches": "pairs of half-errors with one syndrome",
        "clustering": "the share of a qubit's pairs of neighbours that are joined",
        "diameter": "the greatest distance in G1",
        "Tanner girth": "the shortest cycle through qubits and checks",
        "structure": "two qubits share one if they agree in their checks' weights, triangles and shell sizes",
        "R R′ δ": "the rate k/n; the share of qubits that fix a word; d/n",
        "A y z_eff": "the fit N = A y^w to the clusters on one qubit, with y = e(z_eff − 1)",
        "F": "an exponent: a method takes about 2^(Fn) steps",
        "GV": "the Gilbert-Varshamov distance, which a random code reaches",
    },
}


class HelpDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark", "dismiss(None)")]

    def compose(self) -> ComposeResult:
        parts: list[Text | Table] = []
        for topic, entries in TOPICS.items():
            table = Table.grid(padding=(0, 1))
            table.add_column(style="bold cyan", width=15)
            for symbol, meaning in entries.items():
                table.add_row(Text(adapt(symbol)), Text(adapt(meaning)))
            parts += [Text(topic, "bold"), table, Text()]
        with self.box("Help", "↓ symbols and words  esc close", tall=True), VerticalScroll():
            yield Static(Group(*parts[:-1]))

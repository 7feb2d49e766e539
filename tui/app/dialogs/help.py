"""Every key and every symbol, one key away."""

from typing import TYPE_CHECKING, ClassVar, cast

from rich.console import Group
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from ...cells.charset import adapt
from ..panes.circuit_view import CircuitView
from ..panes.growth.pane import GrowthPane
from .simple import Dialog

if TYPE_CHECKING:
    from ..explorer import Explorer

TOPICS = {
    "Keys": {
        "1 2 3 4 5": "the tabs: Search, Graph, Growth, Theory, Notebook",
        "r": "prove the distance by the quickest way (auto)",
        "l b m": "run linked-cluster, bipartition, or any method",
        "s": "stop a search, a jump or play; the key that started a search resumes it",
        "h ]": "count the light logicals and draw their heat map, or go back; count one weight further",
        "a n p": "list all lightest logicals; show the next, the previous",
        "T": "in Search, plot the weight of the lightest logical against time",
        "k": "in Search, compare the runs of several methods",
        "C": "in Graph, the confinement profile; [ and ] choose the weight",
        "R": "read the file again, if it has changed, and show the distance before and after",
        "V": "try all two-block codes that differ from this one in one term, and list the better ones",
        "x": "show the other sector; with several observables, prove each in turn",
        "o e": "open a code; export, or copy the operator",
        "ctrl+p": "the command palette, with every action and the themes",
        "? q": "this help; quit, keeping an unfinished search (so does ctrl+c, also in a dialog)",
    },
    "Keys on a picture": {
        "arrows d": "move the cursor straight on, or diagonally; so does a click",
        "/ #": "go to a qubit by its number; show the numbers",
        "z": "give the picture the whole screen, or take it back",
        "+ - 0": "zoom in, zoom out, fit the whole layout",
        "shift+arrows": "pan",
        "f v": "frame the logical; draw it alone, with its checks",
        "t": "in Search, turn the box of a 3D code; 0 or an arrow shows its planes, and t comes back",
        "c": "hide the faces, which in Graph shows all of G1; with no faces, mark every check",
        "pageup pagedown": "scroll the text beside it",
    },
    "In a circuit": {
        "left right": "the layer before, the next layer; home and end go to the first and the last",
        "f up down": "the next fault; the one before, the next",
        "space": "play or pause",
        "# + - 0": "number all qubits; zoom in, zoom out, fit the whole chip; shift+arrows pan",
        "● □": "data qubits, and ancillas, which are measured along the way",
        "X Y Z M": "the error that the faults have made so far; M is a wrong outcome",
        "━": "the gate that a fault follows (guilty), or one that is spreading the error",
        "▲": "a detector that would fire if no later fault came",
        "◆": "at the end, the qubits of the observable that is flipped",
        "the strip": "the whole circuit: ┼ starts a round, a digit is a fault, and * is several",
        "the source": "the lines to blame, with the targets in [ ]; ▶ marks those of this layer",
        "pass": "which turn of a REPEAT block, from 1; a layer may stand both before the block and in it",
        "hook": "one fault on an ancilla that spreads to several data qubits",
        "tick": "how many TICKs come before a fault; rounds count from 0, and layers from 1",
        "a bare model": "has no qubits, so its faults ! are drawn with the detectors ■ that they flip",
    },
    "Keys in Growth": {
        "t": "switch: linked-cluster, irreducible-cluster, bipartition, sandbox",
        "space . ,": "play or pause; step forward; step back",
        "j J E": "jump to the next zero syndrome, the next logical, the end",
        "F": "count further with the fast engine, and fit N = A y^w",
        "< >": "play slower, faster",
        "[ ]": "lower, raise the weight limit",
        "enter": "start again from the cursor; in the sandbox, toggle",
        "e z": "export the step on view (8) or the steps so far (d); enlarge the picture over its sentence",
        "X Y Z": "sandbox: toggle that Pauli (capitals; a click repeats the last)",
        "w": "put the cluster on view, or else the logical, into the sandbox",
        "W": "sandbox: replace the error by the lightest that differs from it by a stabilizer",
        "g D backspace": "sandbox: multiply by a stabilizer; drop the cluster under the cursor; clear",
    },
    "Keys in Notebook": {
        "enter": "open the code again",
        "f": "find the best two-block codes of a size, for each k",
        "P s": "prove every row on view whose d is open; stop",
        "S /": "sort; filter by words, or by tests such as d>=10 n<200",
        "w D": "write a remark; delete the entry",
        "p": "plot d against n",
        "e i": "export the table; import the output of discover, screen or distance --json",
    },
    "In a picture": {
        "faces": "checks, each on the qubits at its corners; a violated one lights up",
        "● ○": "qubits; the one in [ ] is under the cursor",
        "X Y Z": "the logical's letters; a number is a field element, X2Z is a qudit's X(2)Z(1), and ! a fault",
        "lines": "edges of G1: just enough of them to show that a cluster is connected",
        "▶ ▲": "edges with the same arrow are glued, which makes a torus",
        "blocks": "a product's qubits, as bits × bits and checks × checks; w is the logical's weight in a block",
        "Z(u | v)": "a two-block code's logical as polynomials: each term is a qubit of the left or the right block",
        "Membrane": "a 3D logical that is a surface, with a tile for each qubit; dashes drop from a String",
        "Close-up": "a part of the layout; Overview is all of it, too small to show each qubit",
    },
    "Words and symbols": {
        "[[n,k,d]]": "n qubits encode k, and the lightest logical has weight d",
        "d = 6": "proven. 5 ≤ d ≤ 6 means that only these bounds are",
        "sector Z": "errors made of Z, seen by the X checks; dZ is its distance, and d the lesser of dX and dZ",
        "syndrome": "the checks that an error violates",
        "stabilizer": "an error with zero syndrome that leaves the stored state as it was",
        "logical": "an error with zero syndrome that is not a stabilizer",
        "G1": "the graph that joins two qubits if they share a check",
        "cluster": "a connected set of G1; w is its weight, or size",
        "(j,ℓ)": "checks on a qubit, and qubits in a check: exactly (regular) or at most (limited)",
        "z": "(ℓ − 1)j, the most neighbours that a qubit can have",
    },
    "Numbers in Search": {
        "clusters": "all of that weight in one sector; auto counts only those that its rules leave",
        "×": "a count over the one above it",
        "+": "after a count, the level is not whole: it is running, was stopped, or found the logical",
        "tree bound": "n N_w / w, where N_w counts the clusters on one vertex of a z-regular tree; G1 has no more",
        "all subsets": "n choose w, what brute force would try",
        "vertices": "the checks that shortest-cycle visits",
        "up to weight d": "after a short proof: its steps, a bound on the clusters of l, and what brute force tries",
        "left, right list": "the half-errors on one window of half the qubits, and on the rest",
        "matches": "pairs of half-errors with one syndrome; most are stabilizers, which do not count",
        "separate start": "a walk from window to window, begun afresh; many that end at one weight are no proof",
        "window": "a set of qubits on which a method tries every light error",
        "even weights": "every word has even weight, so odd levels are skipped",
        "symmetries": "renumberings of the qubits that keep the code; equivalent clusters are tried once",
        "lighter checks": "auto found sparser or more symmetric rows for the same code",
    },
    "Numbers in a count": {
        "logicals": "the irreducible ones of that weight in one sector: no part of one has zero syndrome",
        "+": "so many have been met; the weight is not whole",
        "░ ▒ ▓ █": "how many of the lightest lie on a qubit, or a gate's blame, from the least to the most",
        "best decoder": "its failure rate's leading term as p falls; no prediction at a large p or for a real decoder",
        "chance": "that exactly the errors of some logical of this weight happen, which no detector sees",
        "blame": "a gate's share of the chance at weight d, with all passes through a loop added up",
    },
    "Numbers in Graph": {
        "small graph": "the cursor's qubit @ and its neighbours; each check joins all of its qubits, in one colour",
        "1 2 3": "a qubit's distance from the cursor in G1",
        "degree": "how many neighbours a qubit has; a bar counts the qubits of one degree",
        "clustering": "the share of a qubit's pairs of neighbours that are joined",
        "diameter": "the greatest distance in G1",
        "Tanner girth": "the shortest cycle through qubits and checks",
        "structure": "two qubits share one if they agree in their checks' weights, triangles and shell sizes",
    },
    "Numbers in Growth": {
        "clusters": "those that hold the root. Search counts each cluster of the code once: n/w times as many",
        "choice": "which of its candidates the member at that depth is",
        "barred": "already tried here, so that no cluster is listed twice",
        "A y": "the fit N = A y^w: y is how many times the count grows with each weight",
    },
    "Numbers in bipartition": {
        "window": "half of the qubits, in a row by their numbers; the bar shows them, and wraps round",
        "1 of 17": "which window this is. A slide changes an error's weight in it by at most 1, so none is missed",
        "L R": "a left half lies in the window and a right half outside; an odd weight gives R one more",
        "syndrome": "the checks that a half violates, which sort the table; 3:2 is check 3 with the value 2",
        "left halves": "the qubits of each half with that syndrome, the latest first; the row R is the look-up",
        "stored": "left halves put in a table so far, over all windows; each window has a new table",
        "looked up": "right halves so far; one look-up tries a half against the whole table",
        "matches": "pairs whose syndromes cancel: stabilizers or logicals. Several windows may meet the same one",
        "halves in all": "stored and looked up by the end. It grows like the square root of all subsets, times n",
        "all subsets": "n choose w, what brute force would try; all errors counts their letters too",
    },
    "Numbers in Notebook": {
        "=1": "rows with the same mark are one code, with its qubits and checks renumbered",
        "10 to 12": "only these bounds on d are proven",
        "kd²/n": "a figure of merit, 1 for the rotated surface code; a range where d is not proven",
        "at d": "after h: how many logicals of weight d one sector has",
        "failure": "that sector's leading failure term as p falls; ≤ marks an upper bound",
        "remembered": "in the header: the bounds come from the notebook, and r proves them afresh",
    },
    "Numbers in Theory": {
        "steps": "what a method counts, added up over all weights and both sectors",
        "R R′ δ": "the rate k/n; the share of qubits that fix a word; d/n",
        "y z_eff": "the growth of the clusters on one qubit, and the degree of a tree with it: y = e(z_eff − 1)",
        "F": "an exponent: a method takes about 2^(Fn) steps",
        "GV": "the Gilbert-Varshamov distance, which a random code reaches",
    },
}


class HelpDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark", "dismiss(None)")]

    def __init__(self, tab: str | None) -> None:
        super().__init__()
        self._tab = tab

    def compose(self) -> ComposeResult:
        """The numbers of the tab on view come first, and before them what a circuit's picture shows."""
        first = [f"Numbers in {self._tab}"]
        if self._tab == "Search" and self.app.screen_stack[-2].query(CircuitView):
            first.insert(0, "In a circuit")
        if self._tab == "Search" and (bench := cast("Explorer", self.app).bench) and bench.count_on_view:
            first.insert(0, "Numbers in a count")
        if self._tab == "Growth" and self.app.screen_stack[-2].query_one(GrowthPane).is_halving:
            first.insert(0, "Numbers in bipartition")
        parts: list[Text | Table] = []
        for topic in dict.fromkeys(topic for topic in (*first, *TOPICS) if topic in TOPICS):
            table = Table.grid(padding=(0, 1))
            table.add_column(style="bold cyan", width=16)
            for symbol, meaning in TOPICS[topic].items():
                table.add_row(Text(adapt(symbol)), Text(adapt(meaning)))
            parts += [Text(topic, "bold"), table, Text()]
        with self.box("Help", "↓ keys, symbols and words  esc close", tall=True), VerticalScroll():
            yield Static(Group(*parts[:-1]))

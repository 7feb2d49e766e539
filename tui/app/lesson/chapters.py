"""The text of the lesson: the one source of the app's bar, of docs/lesson.md, and of the test that follows it.

A text must fit three rows of an 80-column terminal. The test checks that, and each number.
"""

from . import signs
from .signs import frame_on_view, sandbox_holds
from .steps import Chapter, Guess, Step

_TORUS, _BICYCLE = "toric:6", "bb:6,6,x^3+y+y^2,y^3+x+x^2"
_LINKED, _HALVES = "linked-cluster", "bipartition"

_GRAPH = (
    Step(
        "A logical is an error that no check detects, and that still changes the stored state. Its weight is how many "
        "qubits it touches, and the distance d is the least such weight. Let us find d. A capital `N` goes on.",
        code=_TORUS,
    ),
    Step(
        "Each dot is one of 72 qubits, and each tile is a check on the 4 qubits round it. Edges with the same arrow "
        "are glued, which makes a torus. We look at errors made of Z, which the X checks see."
    ),
    Step(
        "Press `2` for the Graph tab.",
        signs.on_tab("Graph"),
        "The qubit @ has 2 X checks, and each joins it to 3 others: **z = 6** neighbours. A cluster is a set of "
        "qubits that is connected in this graph.",
        Guess(
            "The graph G1 joins two qubits if they share an X check. How many neighbours has each qubit?",
            ("4 neighbours", "6 neighbours", "8 neighbours"),
            "6 neighbours",
        ),
        picture=("graph", "The neighbourhood of a qubit"),
    ),
    Step(
        "The digits on the torus count steps from @ in G1. Move to another qubit with `Right`.",
        signs.cursor_moved,
        "It has 6 neighbours too, as it would on a torus of any size. Checks are small and each qubit is in few: "
        "that is what LDPC means, and it keeps the clusters few.",
    ),
)

_THEOREM = (
    Step(
        "Build a logical by hand. Press `3` for the Growth tab, and a capital `Z` to put an error under the cursor.",
        sandbox_holds("detected", weight=1),
        "**Detected: it violates 2 checks**, and they light up. The set of checks that an error violates is its "
        "syndrome. A logical must have none.",
        code=_TORUS,
    ),
    Step(
        "Put a second error beside the first: `Right` `Z`.",
        sandbox_holds("detected", weight=2),
        "The second Z mends the check between them and breaks the next: **Weight 2, in 1 cluster**. Only a neighbour "
        "in G1 can mend a check, and only the two ends of a string are ever seen.",
    ),
    Step(
        "Go on until the ends meet: `Right` `Z` `Right` `Z` `Right` `Z` `Right` `Z`.",
        sandbox_holds("logical", weight=6),
        "The string closes round the torus. **Logical: it violates no check**, yet it changes the stored state. "
        "So d is at most 6.",
    ),
    Step(
        "A stabilizer is an error that violates no check and changes nothing. Add one further down: `Down` `Down` `g`.",
        sandbox_holds("logical", "stabilizer"),
        "The error is still a logical, but **in 2 clusters**. They share no X check, so neither can mend the other: "
        "each must pass every check by itself.",
        picture=("sandbox", "A logical beside a stabilizer"),
    ),
    Step(
        "Press `D` to drop the cluster under the cursor, the small loop.",
        sandbox_holds("logical", dropped=True),
        "It is a logical **still, and lighter**. Had both clusters been stabilizers, the whole would have been one "
        "too. So one cluster had to be a logical by itself.",
        Guess("If the small loop is taken away, what is left?", ("a detected error", "a logical"), "a logical"),
    ),
    Step(
        "That is Theorem 1: a lightest logical is one cluster. If it had several, one of them would be a lighter "
        "logical. So a search may skip every error that is not connected, and that is nearly all of them."
    ),
)

_GROWTH = (
    Step(
        "How many clusters are there? The paper grows them from a root @, whose neighbours ◇ are the candidates. "
        "Take three steps: `.` `.` `.`",
        lambda screen: len(frame_on_view(screen, _LINKED).cluster) == 4,
        "Each step added a candidate, and that qubit's neighbours became candidates too. The cluster now has "
        "**the weight limit** of 4.",
        code=_TORUS,
        setup="3",
    ),
    Step(
        "Press `.` once more.",
        lambda screen: bool(frame_on_view(screen, _LINKED).barred),
        "It backtracks. The qubit is barred ×, **so that no cluster is listed twice**. The key `,` steps back, and "
        "`Space` plays.",
    ),
    Step(
        "Press `j` to jump to the first cluster that violates no check.",
        lambda screen: frame_on_view(screen, _LINKED).verdict == "stabilizer",
        "It is **only a product of stabilizers**, so the search goes on. A real search takes the weights in "
        "turn, so the first logical that it meets is a lightest one.",
        picture=("growth", "A cluster that is only a stabilizer"),
    ),
    Step(
        "Press `E` to run to the end.",
        signs.ended(_LINKED),
        "In all, **216 clusters** hold this qubit: **1**, **6**, **33** and **176** of weights 1 to 4.",
    ),
    Step(
        "Press `F`, and the engine counts on.",
        signs.fitted,
        "Weight 5 has **930**. On a log scale the counts lie on a line: each is **y = 5.2** times the last, as in the "
        "paper. A larger torus has the same y, while brute force pays a factor that grows with the code.",
        Guess(
            "The counts are 1, 6, 33 and 176. Each is a few times the one before. What is the next count?",
            ("about 350", "about 900", "about 3,000"),
            "about 900",
        ),
        picture=("fit", "The fit of the counts"),
    ),
    Step(
        "A newer search than the paper's adds a qubit only to mend a violated check. "
        "Press `t` for it, and `E` to run it.",
        signs.ended("irreducible-cluster"),
        "It lists **40 clusters** in place of 216. A logical must mend every check in the end, so this "
        "irreducible-cluster search misses no lightest one.",
    ),
    Step(
        "Now press `l`, a small L, for the paper's whole search, from every root. On the very first start it may "
        "wait some seconds to be compiled.",
        signs.proven_by(_LINKED),
        "**d = 6, proven**. Weight 5 has **13,392** clusters, where brute force would try **13,991,544** subsets. "
        "Each cluster counts once here, and not once for each of its qubits, so the ratios start lower.",
        picture=("search", "The counts for each weight, and the logical"),
    ),
)

_BIPARTITION = (
    Step(
        "The paper's other search needs no graph. Cut an undetected error in two. The halves must violate the very "
        "same checks, or they would not cancel. So bipartition lists halves, and looks for two with one syndrome.",
        code=_TORUS,
        setup="3 t t",
    ),
    Step(
        "The window ◂ is half of the qubits, by their numbers. We look for weight 4: a left half L of 2 qubits in "
        "the window, and a right half R of 2 outside it. List some left halves: `.` `.` `.`",
        lambda screen: frame_on_view(screen, _HALVES).counts[:1] >= (3,),
        "Each left half goes into a table, which is sorted by syndrome: **3 stored** so far. The window has 36 "
        "qubits, so the table will hold 630 pairs.",
    ),
    Step(
        "Once the table is full, each right half is looked up by its own syndrome. Press `j` for the first match.",
        lambda screen: frame_on_view(screen, _HALVES).verdict is not None,
        "L and R have one syndrome, so together they violate no check. This error is only a stabilizer; a logical "
        "is found the same way. One look-up has tried R against all **630 stored** halves.",
        picture=("halves", "A right half meets a left half in the table"),
    ),
    Step(
        "Press `,` `,` to step back to the look-up before it.",
        signs.missed,
        "The table has **no left half** in that row, which rules out 630 errors at once. So a window costs "
        "630 + 630 halves, where trying each pair would cost 630 × 630.",
    ),
    Step(
        "But an error with 3 qubits in the window and 1 outside is no pair of such halves. So the window slides "
        "round the ring of qubit numbers, with a new table at each place. Press `E`: the bar shows that ring.",
        lambda screen: frame_on_view(screen, _HALVES).turn >= 2,
        "Halfway round the ring, inside and outside have swapped, so 3 + 1 has become 1 + 3. Each move changes the "
        "split by at most 1, so on the way it is 2 + 2. No error is missed. An odd weight is split nearly evenly.",
    ),
    Step(
        "All windows together list **46,620** halves, where brute force tries **1,028,790** subsets. The saving "
        "grows fast with the weight, and the price is the table's memory. Press `b` for the whole search.",
        signs.proven_by(_HALVES),
        "**d = 6, proven** again. In each window it lists about the square root of what brute force would, on any "
        "code. Clusters gain more where the checks are small and the code is large.",
    ),
)

_GROSS = (
    Step(
        "The gross code stores 12 qubits in 144. Its checks reach far across its torus, so they have no tiles. "
        "Press `2` for its graph.",
        signs.on_tab("Graph"),
        "Each qubit has **z = 15** neighbours, where the toric code has 6. So its clusters will multiply faster.",
        code="gross",
    ),
    Step(
        "Press `l` to start the paper's search, and wait for its forecast.",
        signs.warned,
        "Each weight now costs over 10 times the last, and d is twice as high. So the forecast beside the "
        "picture, **This will take about**, names a very long time.",
        Guess(
            "The paper's search proved the toric code at once. How long will it need here, where d is 12?",
            ("a second", "a minute", "far longer"),
            "far longer",
        ),
    ),
    Step(
        "Press `s` to stop it.",
        signs.stopped,
        "Every weight that it finished holds no logical. That gives a lower bound, which is **not proven** to be "
        "the distance. The lesson keeps no stopped search; your own can be resumed.",
    ),
    Step(
        "Press `r` for the quickest way that the app knows.",
        signs.proven_by("auto"),
        "**d = 12, proven**. It still rests on Theorem 1. But it grows only to mend a check, drops clusters that "
        "cannot close in time, and skips roots that a symmetry makes alike.",
    ),
    Step(
        "Press `4` for the Theory tab.",
        signs.on_tab("Theory"),
        "It predicts what each method costs, and which **should prove it first**. That ends the paper's part. The "
        "last two chapters show what d alone does not tell.",
    ),
)

_HOOK = (
    Step(
        "Press `r` to find the fewest faults that flip the stored bit unseen.",
        signs.faults_found,
        "**d = 3, proven**, though the code has distance 5. The first fault is an X on an ancilla, halfway through "
        "its gates.",
        Guess(
            "This circuit measures the checks of a surface code of distance 5, each through a helper qubit, "
            "its ancilla □. Any gate may fail. How few faults can flip the stored bit unseen?",
            ("3", "5", "7"),
            "3",
        ),
        code="hook",
    ),
    Step(
        "Follow that X through the next two layers of gates: `Right` `Right`.",
        signs.hook_spread,
        "Each gate copied the X to a data qubit, so one fault made two errors. **That is a hook**. It does harm "
        "here because the two lie along a logical.",
        picture=("hook", "One fault has spread to two data qubits"),
    ),
    Step(
        "Press `End` to see what all the faults leave behind.",
        signs.circuit_ended,
        "**After 3 faults** a string of 5 errors crosses the code. **No detector has fired**: no check ever changed. "
        "Another order of the gates can lay each hook across the string, where it gains nothing.",
    ),
)

_NUMBER = (
    Step(
        "Is d all that matters? Back on the toric code, press `h` to count its lightest logicals.",
        signs.counted,
        "There are **12** of weight 6. Let each qubit have a Z error with a small chance p. Half a logical has the "
        "syndrome of its other half, so 3 errors can mislead a decoder, which must guess: "
        "**Best decoder fails: 120 p^3**.",
        code=_TORUS,
    ),
    Step(
        "Press `h` to count this code's logicals.",
        signs.counted,
        "Its **84** lightest logicals give **744 p^3**, over 6 times the toric code's rate. So d sets the power of p, "
        "and the number of logicals drives the factor before it.",
        Guess(
            "This bicycle code also has 72 qubits and d = 6. At a small p, how often will it fail, beside the toric "
            "code?",
            ("less often", "as often", "more often"),
            "more often",
        ),
        code=_BICYCLE,
        picture=("count", "The lightest logicals of a bicycle code"),
    ),
    Step(
        "In return it stores 12 qubits, and the toric code only 2. So compare codes by that k, by d and by the count. "
        "That is the end: `o` opens a code of your own, and `?` explains every number on view."
    ),
)

CHAPTERS = (
    Chapter("The graph", _GRAPH),
    Chapter("Theorem 1", _THEOREM),
    Chapter("Growth, and y = 5.2", _GROWTH),
    Chapter("Bipartition", _BIPARTITION),
    Chapter("The gross code", _GROSS),
    Chapter("A hook error", _HOOK),
    Chapter("Counting logicals", _NUMBER),
)

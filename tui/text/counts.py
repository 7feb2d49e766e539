"""A count of the light logicals as a table and as sentences. A count that is not whole is never shown as the number."""

from collections import defaultdict

from rich.text import Text

from ...core.codes.code import Code
from ...core.codes.faults import Gate
from ...core.errors import counted
from ...core.pictures.heat import share_text
from ...core.pictures.names import logical_name
from ...core.results.counts import Count, Weight, failure_text
from . import wording
from .levels import aligned
from .source import Quote, quoted

_MOST_ROWS = 40


def proof_text(count: Count) -> str:
    if count.proof and (count.proof.exact or count.lower is None):
        return wording.verdict(count.proof)
    bounds = wording.answer(count.proof) if count.proof else "d unknown"
    if count.state == "running":
        return f"Proving d first: {bounds} so far."
    why = "The time ran out" if count.state == "timeout" else "It was stopped"
    return f"Nothing was counted. {why} before d was proven: {bounds}."


def count_table(count: Count, width: int) -> list[Text]:
    """As many columns as fit. The weights that have not been begun share one line."""
    begun = [one for one in count.weights if one.complete or one.method]
    if not begun:
        return []
    steps = "clusters" if all("cluster" in one.method for one in begun if one.method) else "steps"
    noun = "errors" if count.code.kind == "detector-model" else "logicals" if count.code.quantum else "words"
    for room, dropped in ((width, ()), (width, ("time",)), (11, ("time",)), (7, ("time", steps))):
        rows = [_row(one, noun, steps, room) for one in begun[-_MOST_ROWS:]]
        names = [name for name in rows[0] if name not in dropped]
        lines = aligned([names, *([row[name] for name in names] for row in rows)])
        if max(map(len, lines)) <= width:
            break
    if len(begun) > _MOST_ROWS:
        lines.insert(1, Text("⋮", "dim"))
    return lines


def _row(one: Weight, noun: str, steps: str, room: int) -> dict[str, str]:
    more = "" if one.complete else "+"
    row = {"w": str(one.weight), noun: wording.number(one.count, room) + more}
    if one.chance is not None:
        row["chance"] = f"{one.chance:.3g}{more}"
    row[steps] = wording.number(one.steps, min(room, 11)) + more if one.method else ""
    return row | {"time": wording.duration(one.seconds) if one.method else ""}


def count_lines(count: Count) -> list[str]:
    """For a command, where a number of any size is written out."""
    lines = []
    for one in count.weights:
        chance = f", chance {one.chance:.5g}" if one.chance else ""
        if one.complete:
            lines.append(f"  weight {one.weight}: {one.count:,}{chance}")
        elif one.method:
            lines.append(f"  weight {one.weight}: at least {one.count:,}, not whole")
    return [f"Irreducible {logical_name(count.code, count.sector)}s:", *lines] if lines else []


def progress_text(count: Count) -> str | None:
    """What is left to do."""
    left = [one for one in count.weights if not one.complete]
    if count.proof and count.proof.exact and count.complete and not count.weights:
        return "No logical is as light as the maximum weight, so there is nothing to count."
    if count.complete or not count.weights:
        return None
    if not left:
        return "Working out what follows..." if count.state == "running" else "Stopped before all that follows from it."
    ahead = f"about {wording.duration(count.seconds_left)} more" if count.seconds_left else ""
    if count.state == "running":
        return f"Weight {left[0].weight}: {left[0].progress:.0%}" + (f", {ahead}." if ahead else ".")
    why = "the time ran out" if count.state == "timeout" else "it was stopped"
    rest = f"Weights {left[0].weight} to {left[-1].weight} are" if len(left) > 1 else f"Weight {left[0].weight} is"
    return f"{rest} not whole: {why}." + (f" Weight {left[0].weight} needed {ahead}." if ahead else "")


def spread_text(count: Count) -> str | None:
    """Where the lightest logicals lie, unless the blame tells that."""
    if count.blame or not (on := count.on_position):
        return None
    unit, least, most = count.code.unit, min(on), max(on)
    if least == most:
        return f"Every {unit} lies on {most:,} of the lightest."
    ties = on.count(most) - 1
    others = f", as {'does' if ties == 1 else 'do'} {counted(ties, 'other')}" if ties else ""
    cold = f" {counted(on.count(0), unit)} {'lies' if on.count(0) == 1 else 'lie'} on none." if not least else ""
    return f"{unit.capitalize()} {on.index(most)} lies on the most of the lightest, {most:,}{others}.{cold}"


def failure_lines(count: Count) -> list[str]:
    """The term, and then what it does and does not mean."""
    if not count.failure:
        return []
    term = wording.raised(failure_text(*count.failure, count.has_probabilities))
    if count.has_probabilities:
        limit = f"from {counted(count.failure.order, 'fault')}, as all probabilities fall"
    else:
        wrong = {"X": "has an X error", "Z": "has a Z error"}.get(count.sector or "", "is wrong")
        limit = f"where each {count.code.unit} {wrong} with a small chance p"
    what = "The leading term" if count.failure.exact else "An upper bound on the leading term"
    return [f"Best decoder fails: {term}", f"{what}, {limit}. It is no prediction at a large p, or for a real decoder."]


def blame_lines(code: Code, count: Count, width: int, most: int, current: Gate | None = None) -> list[Text]:
    """The lines of the circuit by their share, each with its heaviest gate marked; and then the heaviest gates."""
    if not (count.blame and code.origins):
        return []
    shares: dict[int, float] = defaultdict(float)
    heaviest: dict[int, Gate] = {}
    for gate, share in count.blame:
        shares[gate.line] += share
        heaviest.setdefault(gate.line, gate)
    ranked = sorted(shares, key=lambda line: -shares[line])
    here = [current.line] if current else []
    lines = [Text("Blame by line", "bold")]
    for line in dict.fromkeys([*ranked[:most], *here]):
        label = f"{share_text(shares[line]):>5}"
        first, *rest = quoted(code.origins, [Quote(heaviest[line])], width - len(label) - 1, here)
        lines += [Text.assemble((label, "bold cyan"), " ", first), *rest]
    lines.append(Text("Blame by gate", "bold"))
    for gate, share in count.blame[:most]:
        lines.append(Text.assemble((f"{share_text(share):>5}", "bold cyan"), f"  {gate}, line {gate.line}"))
    return lines

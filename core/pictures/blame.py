"""A circuit's blame as steps to look through: each layer of its text once, with all passes through a loop added up."""

from collections.abc import Sequence

from ..codes.circuit import Circuit
from ..results.counts import Blame
from ..teaching.spreading import Step, Story, quiet_story, title
from .heat import share_text

_MOST_PANELS = 4


def blame_story(circuit: Circuit, blame: Sequence[Blame]) -> Story:
    """The layers that have any, the heaviest first. The first few matter."""
    shares, scale = dict(blame), tuple(share for _, share in blame)
    steps = []
    for layer in circuit.layers:
        own = [(gate, shares.pop(gate)) for gate in layer.gates if gate in shares]
        if own:
            own.sort(key=lambda pair: -pair[1])
            (gate, share), total = own[0], sum(share for _, share in own)
            name = gate if len(gate.qubits) <= 2 else gate.name
            sentence = f"These gates have {share_text(total)} of the blame. {name} has {share_text(share)}."
            heading = f"Line {gate.line}, {title(circuit, layer).partition(', ')[2] or gate.name}"
            steps.append(Step(heading, sentence, layer, {}, blame=tuple(own), all_shares=scale))
    steps.sort(key=lambda step: -sum(share for _, share in step.blame))
    steps = [step._replace(matters=rank < _MOST_PANELS) for rank, step in enumerate(steps)]
    return Story(circuit, steps, [], []) if steps else quiet_story(circuit)

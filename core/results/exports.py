"""What a search found, in forms that other tools read."""

import csv
import io
import json

from ..algebra.arrays import Array
from ..codes.code import Code
from ..codes.sector import Sector
from ..errors import InputError
from ..graph.g1 import adjacency, too_dense
from .counts import Count
from .result import Result, Witness


def result_json(result: Result | Count) -> str:
    return json.dumps(result.to_json()) + "\n"


def spreadsheet_text(text: str) -> str:
    """A spreadsheet runs a cell that starts with one of these as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def counts_csv(result: Result) -> str:
    name = spreadsheet_text(result.code.name)
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(["code", "sector", "weight", "method", "count", "complete", "seconds"])
    for level in result.levels:
        writer.writerow(
            [name, level.sector, level.weight, level.method, level.count, level.complete, f"{level.seconds:.6f}"]
        )
    return buffer.getvalue()


def logicals_csv(count: Count) -> str:
    name = spreadsheet_text(count.code.name)
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(["code", "sector", "weight", "count", "complete", "chance"])
    for one in count.weights:
        writer.writerow([name, count.sector, one.weight, one.count, one.complete, one.chance])
    return buffer.getvalue()


def operator_text(code: Code, witness: Witness) -> str:
    """A sparse Pauli string as Stim reads it, or the positions with their values."""
    if witness.pauli:
        return "*".join(f"{letter}{qubit}" for letter, qubit in zip(witness.pauli, witness.support, strict=True))
    if code.q == 2:
        return " ".join(map(str, witness.support))
    pairs = zip(witness.support, witness.values or (), strict=True)
    return " ".join(f"{position}:{str(value).replace(' ', '')}" for position, value in pairs)


def pauli_lines(result: Result) -> str:
    """Dense strings, which keep the number of qubits."""
    lines = []
    for witness in _witnesses(result):
        if not witness.pauli:
            raise InputError("Pauli strings describe qubit codes only. Export this witness as .nz or .json.")
        letters = dict(zip(witness.support, witness.pauli, strict=True))
        lines.append("".join(letters.get(qubit, "I") for qubit in range(result.code.n)) + "\n")
    return "".join(lines)


def nzlist(result: Result) -> str:
    """dist-m4ri's list of supports, counted from 1."""
    if result.code.q > 2:
        raise InputError("NZLIST holds no field elements. Export this witness as .json.")
    lines, sector, n = ["%% NZLIST"], None, result.code.n
    if not result.exact:
        lines.append("% not proven to be the lightest: an upper bound only")
    if any(bounds.cut_short or bounds.capped for bounds in result.sectors.values()):
        lines.append("% not all of the lightest: the list was cut short")
    for witness in _witnesses(result):
        columns = list(witness.support)
        is_mixed = witness.pauli and witness.sector == "all"
        if witness.pauli and is_mixed:
            letters = list(zip(witness.support, witness.pauli, strict=True))
            columns = [i for i, letter in letters if letter in "XY"]
            columns += [n + i for i, letter in letters if letter in "ZY"]
        if sector != (sector := witness.sector):
            lines.append(f"% columns of (x | z), n = {n}" if is_mixed else f"% sector {sector}, n = {n}")
        lines.append(" ".join(map(str, [len(columns), *(column + 1 for column in columns)])))
    return "\n".join([*lines, ""])


def graphml(sector: Sector, points: Array) -> str:
    """`points` are where the positions are drawn."""
    import networkx

    if reason := too_dense(sector):
        raise InputError(f"G1 cannot be exported: {reason}. Export the code with convert.")
    graph = networkx.from_scipy_sparse_array(adjacency(sector), edge_attribute="shared_checks")
    for axis, name in enumerate("xy"):
        networkx.set_node_attributes(graph, dict(enumerate(points[:, axis].astype(float).tolist())), name)
    return "\n".join(networkx.generate_graphml(graph)) + "\n"


BY_SUFFIX = {".json": result_json, ".csv": counts_csv, ".nz": nzlist, ".txt": pauli_lines}


def result_suffixes(code: Code) -> list[str]:
    """Those of `BY_SUFFIX` that can hold a result for this code."""
    suffixes = [".json", ".csv"]
    if code.q == 2:
        suffixes += [".nz", ".txt"] if code.quantum else [".nz"]
    return suffixes


def _witnesses(result: Result) -> tuple[Witness, ...]:
    if not result.witness:
        raise InputError("No logical has been found, so there is none to export. Let a search run first.")
    return result.lightest or (result.witness,)

"""The paper's theory in numbers, for its own figures and for one code. Each function returns plain JSON data."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ..codes.code import Code
from ..codes.recipes import build
from ..codes.sector import Sector
from ..graph.g1 import degree_bound, too_dense
from ..questions.clusters import Census
from ..results.result import Bounds, Result
from ..runtime.cores import usable_cores
from ..search.forecast import predict
from ..search.handle import Search
from . import formulas as theory
from .formulas import fit_record


def cluster_record(code: Code, sector: Sector, counts: Sequence[int], root: int | None) -> dict[str, Any]:
    z, weights = degree_bound(sector), range(1, len(counts) + 1)
    fit = theory.sound_fit(counts, code.n, are_totals=root is None)
    # Past 10^300 a bound says nothing, and few readers of JSON could hold it.
    bounds = [theory.tree_bound(code.n, z, w) if root is None else theory.tree_count(z, w) for w in weights[:1000]]
    subsets = [math.comb(code.n, w) if root is None else math.comb(code.n - 1, w - 1) for w in weights[:1000]]
    padding = [10**300] * (len(counts) - len(bounds))
    return {
        "code": code.to_json(),
        "sector": sector.name,
        "root": root,
        "counts": list(counts),
        "tree_bound": [bound if bound < 10**300 else None for bound in bounds + padding],
        "subsets": [number if number < 10**300 else None for number in subsets + padding],
        "degree_bound": z,
        "growth": fit and fit.y,
        "fit": fit_record(fit),
    }


def curve_record(family: theory.Family, counts: Sequence[int]) -> dict[str, Any]:
    """One curve of Fig. 2, as far as it has been counted."""
    return {
        "recipe": family.recipe,
        "polynomial": family.polynomial,
        "degree": counts[1] if len(counts) > 1 else None,
        "counts": list(counts),
        "fit": fit_record(theory.fit_growth(counts)),
        "paper_y": family.paper_y,
    }


def code_record(code: Code, bounds: Result | Bounds, counts: Sequence[int]) -> dict[str, Any]:
    """The formulas at this code's rate and distance. `counts` are the totals of its first sector."""
    sector, rate, d = code.first_sector, code.k / code.n, bounds.upper or bounds.lower or 0
    z, delta, alphabet = degree_bound(sector), d / code.n, sector.symbols + 1
    fit = theory.sound_fit(counts, code.n, are_totals=True)
    effective = sector.dimension / sector.width / code.n
    weights = range(1, len(counts) + 1)
    printed = code.quantum and code.q == 2
    return {
        "code": code.to_json(),
        "sectors": list(code.sectors),
        "lower": bounds.lower,
        "upper": bounds.upper,
        "exact": bounds.exact,
        "rate": rate,
        "effective_rate": effective,
        "delta": delta,
        "gv_delta": theory.gv_distance(rate, alphabet, code.quantum),
        "degree_bound": z,
        "mean_counts": [w * count / code.n for w, count in zip(weights, counts, strict=True)],
        "tree_counts": [theory.tree_count(z, w) for w in weights],
        "tree_counts_asymptotic": [theory.tree_count_asymptotic(z, w) if z > 2 else None for w in weights],
        "fit": fit_record(fit),
        "crossover_rate": fit and theory.crossover_rate(fit.z_eff),
        "F_LC": theory.linked_cluster_exponent(delta, fit.z_eff) if fit and fit.z_eff > 2 else None,
        "F_LC_asymptotic": theory.linked_cluster_exponent_asymptotic(delta, fit.z_eff) if fit and fit.y > 1 else None,
        "exponents": theory.classical_exponents(effective, delta, alphabet),
        "printed_exponents": theory.quantum_exponents(rate, delta, css=len(code.sectors) == 2) if printed else None,
    }


def survey(
    code: Code | None, run: Callable[[Search | Census], Any], known: Result | Bounds | None = None
) -> Iterator[dict[str, Any]]:
    """Everything that `linkedcluster theory` shows, again after each piece that has been worked out.

    `run` runs a search or a census, so that the caller can stop it. `known` spares a search for the distance.
    """
    at_zero = theory.gv_distance(0, 4, quantum=True)
    record: dict[str, Any] = {
        "gv_delta_at_rate_0": at_zero,
        "exponents_at_rate_0": theory.quantum_exponents(0, at_zero),
        "figure_1": theory.figure_1(),
        "figure_2": [curve_record(family, []) for family in theory.FIGURE_2],
    }
    yield record
    threads = usable_cores()
    if code and code.k:
        bounds = known or run(Search(code, timeout=2))
        sector = code.first_sector
        counts = [] if too_dense(sector) else run(Census(sector, min(code.n, 12), threads=threads, most=2e7))
        yield (record := record | code_record(code, bounds, counts))
        predictions = predict(code, bounds.upper or bounds.lower or 1, run)
        yield (record := record | {"predicted": {name: cost._asdict() for name, cost in predictions.items()}})
    for index, family in enumerate(theory.FIGURE_2):
        sector = build(family.recipe).first_sector
        for weight in range(family.max_weight - 2, family.max_weight + 1):
            curves = list(record["figure_2"])
            curves[index] = curve_record(family, run(Census(sector, weight, root=0, threads=threads)))
            yield (record := record | {"figure_2": curves})


def measured_record(results: Iterable[Result]) -> dict[str, dict[str, Any]]:
    """For each method, what its last run took."""
    return {
        result.method: {
            "steps": sum(level.count for level in result.levels)
            or sum(b.sampling.windows for b in result.sectors.values() if b.sampling),
            "seconds": result.seconds,
            "finished": result.state == "done",
        }
        for result in results
    }

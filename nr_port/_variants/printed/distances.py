"""What is printed about the Kolmogorov-Smirnov tests, on a line and in the plane."""

import math
import warnings
from collections.abc import Callable, Iterator
from fractions import Fraction
from statistics import NormalDist
from typing import Any

from nr_port import oracle
from nr_port._variants import measures
from nr_port._variants.conventions import pvalues
from nr_port._variants.conventions.catalogue import BORDER_RULES, IN_THE_PLANE, SCALED, rules_for
from nr_port._variants.conventions.exact_p import relabelled
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.distances import OF_DISTANCE
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.printed.candidate import (
    ROUGHLY,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    attempt,
    by_the_book,
    in_order,
    mistaken,
)
from nr_port._variants.rarity import CONVENTION
from nr_port._variants.shapes import Line, Plane

STATAS = "Stata's corrected p"
_LIMIT = "asymptotic p from √N·D alone"
_ONE_SIDED_LIMIT = Choice("one-sided, from exp(−2·N·D²)")
_ONE_SIDED_EXACT = Choice("one-sided and exact", 1.5 * CONVENTION)
_BY_THE_ROOT = Choice("times √N, where N is the effective n")
_MOST_COUNTED = 1000


def usual_figures(truth: Line | Plane) -> Iterator[Candidate]:
    if isinstance(truth, Plane):
        yield from _in_the_plane(truth, USUAL, truth.distance("lower"))
        return
    d = float(true_outputs(truth)["d"])
    yield from _scalings(truth, Candidate("D", d))
    yield from _line_p(truth, lambda place, _: place < 2)


def all_figures(truth: Line | Plane, wanted: Wanted) -> Iterator[Candidate]:
    return _plane_figures(truth, wanted) if isinstance(truth, Plane) else _line_figures(truth)


def _scalings(truth: Line | Plane, d: Candidate) -> Iterator[Candidate]:
    sizes, n = truth.sizes, float(truth.effective_n)
    yield d
    yield d.also(_BY_THE_ROOT, d.value * math.sqrt(n))
    yield d.also(
        Choice("times n1·n2" if len(sizes) == 2 else "times n"), d.value * math.prod(sizes)
    )
    if isinstance(truth, Plane):
        yield d.also(Choice("times 2·n1·n2"), 2 * d.value * math.prod(sizes))
    else:
        factor = math.sqrt(n) + 0.12 + 0.11 / math.sqrt(n)
        yield d.also(Choice("times √N + 0.12 + 0.11/√N", 2 * CONVENTION), d.value * factor)


def _line_p(truth: Line, is_taken: Callable[[int, str], bool]) -> Iterator[Candidate]:
    conventions = rules_for(truth.target)["prob"].conventions
    for place, method in enumerate(in_order(conventions)):
        if is_taken(place, method.words):
            yield Candidate("p", attempt(conventions[method.words], truth), method=method)


def _line_figures(truth: Line) -> Iterator[Candidate]:
    routine, sizes, n = truth.target, truth.sizes, float(truth.effective_n)
    yield from _scalings(truth, Candidate("D", float(true_outputs(truth)["d"])))
    two_sided = list(_line_p(truth, lambda *_: True))
    yield from two_sided
    limit = next(each.value for each in two_sided if each.method.words == _LIMIT)
    yield Candidate("p", attempt(_as_stata_corrects, limit, sizes, n), method=Choice(STATAS))
    yield from by_the_book(routine, list(truth.arguments.values()), {"d": "D", "prob": "p"})

    for quantity, d, side in zip(
        ("D+", "D−"), measures.one_sided_distances(truth), ("greater", "less"), strict=True
    ):
        of_it = (Choice(f"for {quantity}", 0),)
        yield from _scalings(truth, Candidate(quantity, d, details=(Choice("", CONVENTION / 2),)))
        yield Candidate("p", math.exp(-2 * n * d * d), method=_ONE_SIDED_LIMIT, details=of_it)
        if max(sizes) <= _MOST_COUNTED:
            yield Candidate(
                "p",
                attempt(_one_sided_exact, truth, d, side),
                method=_ONE_SIDED_EXACT,
                details=of_it,
            )
        if quantity == "D−":
            yield Candidate(quantity, -d, details=(Choice("with its sign"),))
    for basis, d in mistaken(OF_ROUTINE[routine, "d"], truth):
        yield from _scalings(truth, Candidate("D", d, basis))
        for method, factor in (
            (
                Choice("asymptotic p by equation 14.3.9", 0),
                math.sqrt(n) + 0.12 + 0.11 / math.sqrt(n),
            ),
            (Choice(_LIMIT), math.sqrt(n)),
        ):
            yield Candidate("p", attempt(oracle.probks, factor * d), basis, method)
    for method, p in mistaken(OF_ROUTINE.get((routine, "prob"), []), truth):
        yield Candidate("p", p, method=method)


def _as_stata_corrects(p: float, sizes: list[int], n: float) -> float | None:
    if len(sizes) == 1:
        return None
    shift = 1.04 / min(sizes) + 2.09 / max(sizes) - 1.35 / math.sqrt(n)
    return NormalDist().cdf(NormalDist().inv_cdf(p) + shift)


def _one_sided_exact(truth: Line, d: float, side: str) -> Any:
    """The oracle has neither distribution, so these are SciPy's."""
    from scipy import stats

    if truth.is_one_sample:
        return stats.ksone.sf(d, len(truth.arguments["x"]))
    with warnings.catch_warnings(action="ignore"):  # of a p that rounds to just over 1
        return stats.ks_2samp(*truth.arguments.values(), alternative=side, method="exact").pvalue


def _plane_figures(truth: Plane, wanted: Wanted) -> Iterator[Candidate]:
    rules = {name: rule for name, rule in BORDER_RULES.items() if name != SCALED}
    for basis, rule in zip(in_order(rules), rules.values(), strict=True):
        figures = list(_in_the_plane(truth, basis, truth.distance(rule)))
        yield from figures
        for quantity, gap in zip(("D1", "D2"), truth.gaps(rule), strict=True):
            yield from _scalings(
                truth, Candidate(quantity, float(gap), basis, details=(Choice(""),))
            )
        if wanted("p", figures[-1].value, ROUGHLY):
            yield Candidate(
                "p", attempt(relabelled, truth.under(borders=rule)), basis, Choice("exact p")
            )
    (a, b) = truth.points
    yield from by_the_book("ks2d2s", [*a.T, *b.T], {"d": "D", "prob": "p"})
    for basis, d in mistaken(OF_DISTANCE, truth):
        yield from _in_the_plane(truth, basis, Fraction(d))


def _in_the_plane(truth: Plane, basis: Choice, d: Fraction) -> Iterator[Candidate]:
    yield from _scalings(truth, Candidate("D", float(d), basis))
    yield Candidate("p", attempt(pvalues.kolmogorov, truth, d), basis, Choice(IN_THE_PLANE, 0))

"""What is printed about the Kolmogorov-Smirnov tests, on a line and in the plane."""

import math
import warnings
from collections.abc import Iterator
from fractions import Fraction
from statistics import NormalDist
from typing import Any

from nr_port import oracle
from nr_port._variants import measures
from nr_port._variants.conventions import line, plane, pvalues
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.distances import OF_DISTANCE
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    ROUGHLY,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    attempt,
    by_convention,
    by_the_book,
    in_order,
    mistaken,
)
from nr_port._variants.rarity import CONVENTION
from nr_port._variants.shapes import Line, Plane
from nr_port._variants.stephens import stephens_factor

_STATAS = Choice("Stata's corrected p", programs=("Stata's ksmirnov",))
_ONE_SIDED_LIMIT = Choice("one-sided, from exp(−2·N·D²)", programs=("Stata's ksmirnov",))
_ONE_SIDED_EXACT = Choice("one-sided and exact", 1.5 * CONVENTION)
_BY_THE_ROOT = Choice("times √N, where N is the effective n")
_MOST_COUNTED = 1000


def usual_figures(truth: Line | Plane) -> Iterator[Candidate]:
    if isinstance(truth, Plane):
        yield from _in_the_plane(truth, USUAL, truth.distance("lower"))
        return
    d = float(true_outputs(truth)["d"])
    yield from _scalings(truth, Candidate(q.D, d))
    yield from _line_p(truth, line.P_VALUES[:2])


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
        programs = plane.SCALED.programs if truth.borders == plane.SCALED.borders else ()
        yield d.also(Choice("times 2·n1·n2", programs=programs), 2 * d.value * math.prod(sizes))
    else:
        factor = stephens_factor(math.sqrt(n))
        yield d.also(Choice("times √N + 0.12 + 0.11/√N", 2 * CONVENTION), d.value * factor)


def _line_p(truth: Line, conventions: list[Convention]) -> Iterator[Candidate]:
    for convention, method in in_order(conventions).items():
        yield Candidate(q.P, attempt(convention.formula, truth), method=method)


def _line_figures(truth: Line) -> Iterator[Candidate]:
    routine, sizes, n = truth.target, truth.sizes, float(truth.effective_n)
    yield from _scalings(truth, Candidate(q.D, float(true_outputs(truth)["d"])))
    yield from _line_p(truth, line.P_VALUES)
    limit = attempt(line.BY_THE_LIMIT.formula, truth)
    yield Candidate(q.P, attempt(_as_stata_corrects, limit, sizes, n), method=_STATAS)
    yield from by_the_book(routine, list(truth.arguments.values()), {"d": q.D, "prob": q.P})

    for quantity, d, side in zip(
        (q.D_PLUS, q.D_MINUS), measures.one_sided_distances(truth), ("greater", "less"), strict=True
    ):
        of_it = (Choice(f"for {quantity.name}", 0),)
        yield from _scalings(truth, Candidate(quantity, d, details=(Choice("", CONVENTION / 2),)))
        yield Candidate(q.P, math.exp(-2 * n * d * d), method=_ONE_SIDED_LIMIT, details=of_it)
        if max(sizes) <= _MOST_COUNTED:
            yield Candidate(
                q.P,
                attempt(_one_sided_exact, truth, d, side),
                method=_ONE_SIDED_EXACT,
                details=of_it,
            )
        if quantity == q.D_MINUS:
            yield Candidate(quantity, -d, details=(Choice("with its sign"),))
    for basis, d in mistaken(OF_ROUTINE[routine, "d"], truth):
        yield from _scalings(truth, Candidate(q.D, d, basis))
        root = math.sqrt(n)
        for known, factor in (
            (line.BY_STEPHENS, stephens_factor(root)),
            (line.BY_THE_LIMIT, root),
        ):
            yield Candidate(q.P, attempt(oracle.probks, factor * d), basis, by_convention(known))
    for method, p in mistaken(OF_ROUTINE.get((routine, "prob"), []), truth):
        yield Candidate(q.P, p, method=method)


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
    for rule, basis in in_order(plane.BORDER_RULES).items():
        own = truth.under(borders=rule.borders)
        figures = list(_in_the_plane(own, basis, own.distance(own.borders)))
        yield from figures
        for quantity, gap in zip((q.D1, q.D2), own.gaps(own.borders), strict=True):
            yield from _scalings(own, Candidate(quantity, float(gap), basis, details=(Choice(""),)))
        if wanted(q.P, figures[-1].value, ROUGHLY):
            exact = plane.RELABELLED
            yield Candidate(q.P, attempt(exact.formula, own), basis, by_convention(exact))
    (a, b) = truth.points
    yield from by_the_book("ks2d2s", [*a.T, *b.T], {"d": q.D, "prob": q.P})
    for basis, d in mistaken(OF_DISTANCE, truth):
        yield from _in_the_plane(truth, basis, Fraction(d))


def _in_the_plane(truth: Plane, basis: Choice, d: Fraction) -> Iterator[Candidate]:
    yield from _scalings(truth, Candidate(q.D, float(d), basis))
    yield Candidate(
        q.P, attempt(pvalues.kolmogorov, truth, d), basis, by_convention(plane.BY_THE_FORMULA)
    )

"""What is printed about the Kolmogorov-Smirnov tests, on a line and in the plane."""

import math
import warnings
from collections.abc import Iterator
from fractions import Fraction
from statistics import NormalDist
from typing import Any

import numpy as np

from nr_port import oracle
from nr_port._variants import measures
from nr_port._variants.conventions import line, plane, pvalues
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.distances import OF_DISTANCE
from nr_port._variants.mistakes.routines import OF_ROUTINE
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    HAS_ONE_SIDE,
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
_LILLIEFORS = Choice(
    "Lilliefors's p, which allows for the fitting", programs=("lillie.test in R's nortest",)
)
_HALVED = Choice("half of the exact two-sided p", 2 * CONVENTION, says=HAS_ONE_SIDE)
_BY_THE_ROOT = Choice("times √N, where N is the effective n")
_MOST_COUNTED = 1000
# Lilliefors's p above 0.1: up to each value of Stephens's modified D, a polynomial in it.
_LILLIEFORS_CURVE: dict[float, list[float]] = {
    0.302: [1],
    0.5: [2.76773, -19.828315, 80.709644, -138.55152, 81.218052],
    0.9: [-4.901232, 40.662806, -97.490286, 94.029866, -32.355711],
    1.31: [6.198765, -19.558097, 23.186922, -12.234627, 2.423045],
    math.inf: [0],
}


def _one_sided(words: str, cost: float, *programs: str) -> Choice:
    return Choice(words, cost, programs=programs, says=HAS_ONE_SIDE)


_ONE_SIDED_LIMIT = _one_sided(
    "one-sided, from exp(−2·N·D²)", CONVENTION, "Stata's ksmirnov", "R with exact=FALSE"
)
_ONE_SIDED_EXACT = _one_sided("one-sided and exact", 1.5 * CONVENTION, "SciPy", "R without ties")
_ONE_SIDED_WITH_TIES = _one_sided(
    "one-sided and exact, allowing for ties", 1.6 * CONVENTION, "R, for D+"
)
_AS_IF_D_PLUS = _one_sided(
    "one-sided and exact, but with D− referred to the distribution of D+, which ties make differ",
    2 * CONVENTION,
    "R 4.2",
)
_HODGES = _one_sided("one-sided, by Hodges's formula", 2 * CONVENTION, "SciPy with method='asymp'")


def usual_figures(truth: Line | Plane) -> Iterator[Candidate]:
    if isinstance(truth, Plane):
        yield from _in_the_plane(truth, USUAL, truth.distance("lower"))
        return
    d = float(true_outputs(truth)["d"])
    yield from _scalings(truth, Candidate(q.D, d))
    yield from _line_p(truth, line.P_VALUES[:2])


def all_figures(truth: Line | Plane, wanted: Wanted) -> Iterator[Candidate]:
    for size in truth.sizes:
        yield Candidate(q.N, size)
    if len(truth.sizes) == 2:
        yield Candidate(q.N, sum(truth.sizes), details=(Choice("of both samples together", 0),))
    else:  # it has none, but SPSS prints n under that name
        yield Candidate(q.DF, truth.sizes[0])
    yield from _plane_figures(truth) if isinstance(truth, Plane) else _line_figures(truth, wanted)


def costly_figures(truth: Line | Plane, wanted: Wanted) -> Iterator[Candidate]:
    if not wanted.has(q.P, 0, 1):
        return
    if isinstance(truth, Line):
        yield from _counted_on_a_line(truth)
        return
    for rule, basis in in_order(plane.BORDER_RULES).items():
        own = truth.under(borders=rule.borders)
        for known in (plane.RELABELLED, plane.CALIBRATED):
            # Calibrating is slow, so it is tried only under the library's usual rule.
            if known.is_counted or not basis.cost:
                yield Candidate(q.P, attempt(known.formula, own), basis, by_convention(known))


def step_of(truth: Line | Plane) -> float:
    """Return the spacing of the values that D can take, as a share of D. One sample has none."""
    if len(truth.sizes) == 1:
        return 0
    d = next(usual_figures(truth)).value
    step = 1 / math.lcm(*truth.sizes) / (2 if isinstance(truth, Plane) else 1)
    return step / max(d, step)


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


def _line_figures(truth: Line, wanted: Wanted) -> Iterator[Candidate]:
    routine, sizes, n = truth.target, truth.sizes, float(truth.effective_n)
    true, root = float(true_outputs(truth)["d"]), math.sqrt(n)
    yield from _scalings(truth, Candidate(q.D, true))
    yield from _line_p(truth, line.P_VALUES)
    yield Candidate(q.P, attempt(_lilliefors, truth, true), method=_LILLIEFORS)
    yield from _largest_gaps(truth, wanted)
    yield Candidate(q.DISTINCT, len(set().union(*truth.samples.values())))
    for words, factor in (("√N + 0.12 + 0.11/√N", stephens_factor(root)), ("√N", root)):
        detail = Choice(f"as D times {words}", 2.1 * CONVENTION)
        yield Candidate(q.KOLMOGOROVS_ARGUMENT, factor * true, details=(detail,))
    limit = attempt(line.BY_THE_LIMIT.formula, truth)
    yield Candidate(q.P, attempt(_as_stata_corrects, limit, sizes, n), method=_STATAS)
    books = list(by_the_book(routine, list(truth.arguments.values()), {"d": q.D, "prob": q.P}))
    # Where ties make the book's D wrong, its figures are among the mistakes.
    if all(abs(each.value - true) < 1e-4 for each in books if each.quantity == q.D):
        yield from books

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
        if len(sizes) == 2:
            yield Candidate(q.P, _hodges(sizes, d), method=_HODGES, details=of_it)
        if quantity == q.D_MINUS:
            yield Candidate(quantity, -d, details=(Choice("with its sign"),))
    for basis, d in mistaken(OF_ROUTINE[routine, "d"], truth):
        yield from _scalings(truth, Candidate(q.D, d, basis))
        for known, factor in (
            (line.BY_STEPHENS, stephens_factor(root)),
            (line.BY_THE_LIMIT, root),
        ):
            yield Candidate(q.P, attempt(oracle.probks, factor * d), basis, by_convention(known))
    for method, p in mistaken(OF_ROUTINE.get((routine, "prob"), []), truth):
        yield Candidate(q.P, p, method=method)


def _counted_on_a_line(truth: Line) -> Iterator[Candidate]:
    if truth.is_one_sample:
        return
    gaps = measures.one_sided_distances(truth)
    for quantity, d, sign in zip((q.D_PLUS, q.D_MINUS), gaps, (1, -1), strict=True):
        of_it = (Choice(f"for {quantity.name}", 0),)
        one, both = (attempt(line.share_of_relabellings, truth, d, each) for each in (sign, 0))
        yield Candidate(q.P, one, method=_ONE_SIDED_WITH_TIES, details=of_it)
        yield Candidate(q.P, both / 2, method=_HALVED, details=of_it)
    p = attempt(line.share_of_relabellings, truth, gaps[1], 1)
    yield Candidate(q.P, p, method=_AS_IF_D_PLUS)


def _largest_gaps(truth: Line, wanted: Wanted) -> Iterator[Candidate]:
    """Yield where D+ and D− are reached, and their signs, which SciPy prints."""
    if not any(wanted.has(each, -math.inf, math.inf) for each in (q.LOCATION, q.SIGN)):
        return
    x = np.sort(truth.arguments["x"])
    places = np.unique(np.concatenate(list(truth.samples.values())))
    up_to, below = (np.searchsorted(x, places, side) / len(x) for side in ("right", "left"))
    if truth.is_one_sample:
        expected = np.array([float(truth.arguments["cdf"](place)) for place in places])
        leads = {1: up_to - expected, -1: expected - below}
    else:
        y = np.sort(truth.arguments["y"])
        ahead = up_to - np.searchsorted(y, places, "right") / len(y)
        leads = {1: ahead, -1: -ahead}
    most = max(each.max() for each in leads.values())
    for sign, lead in leads.items():
        details = () if math.isclose(lead.max(), most) else (Choice("in a one-sided test"),)
        yield Candidate(q.SIGN, sign, details=details)
        for place in places[lead > lead.max() - 1e-12]:
            yield Candidate(q.LOCATION, place, details=details)


def _hodges(sizes: list[int], d: float) -> float:
    n, m = sorted(sizes)
    z = math.sqrt(m * n / (m + n)) * d
    return math.exp(-2 * z * z - 2 * z * (m + 2 * n) / math.sqrt(m * n * (m + n)) / 3)


def _lilliefors(truth: Line, d: float) -> float | None:
    """Dallal and Wilkinson's approximation. It applies if the cdf is the normal that was fitted."""
    x = np.array(truth.arguments["x"], float)
    if not truth.is_one_sample or len(x) < 5 or not np.ptp(x):
        return None
    n, fitted = len(x), NormalDist(x.mean(), x.std(ddof=1))
    places = fitted.mean + fitted.stdev * np.array([-1, 0, 1])
    if any(abs(truth.arguments["cdf"](at) - fitted.cdf(at)) > 1e-3 for at in places):
        return None
    rows = min(n, 100)
    z = d * (n / rows) ** 0.49 * math.sqrt(rows + 2.78019)
    of_rows = 0.974598 / math.sqrt(rows) + 1.67997 / rows
    if (p := math.exp(-7.01256 * z * z + 2.99587 * z - 0.122119 + of_rows)) <= 0.1:
        return p
    modified = (math.sqrt(n) - 0.01 + 0.85 / math.sqrt(n)) * d
    curve = next(each for most, each in _LILLIEFORS_CURVE.items() if modified <= most)
    return float(np.polynomial.polynomial.polyval(modified, curve))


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


def _plane_figures(truth: Plane) -> Iterator[Candidate]:
    for rule, basis in in_order(plane.BORDER_RULES).items():
        own = truth.under(borders=rule.borders)
        d = own.distance(own.borders)
        yield from _in_the_plane(own, basis, d)
        argument = attempt(pvalues.kolmogorovs_argument, own, d)
        yield Candidate(q.KOLMOGOROVS_ARGUMENT, argument, basis, details=(Choice(""),))
        for quantity, gap in zip((q.D1, q.D2), own.gaps(own.borders), strict=True):
            yield from _scalings(own, Candidate(quantity, float(gap), basis, details=(Choice(""),)))
    (a, b) = truth.points
    yield from by_the_book("ks2d2s", [*a.T, *b.T], {"d": q.D, "prob": q.P})
    for basis, wrong in mistaken(OF_DISTANCE, truth):
        yield from _in_the_plane(truth, basis, Fraction(wrong))


def _in_the_plane(truth: Plane, basis: Choice, d: Fraction) -> Iterator[Candidate]:
    yield from _scalings(truth, Candidate(q.D, float(d), basis))
    yield Candidate(
        q.P, attempt(pvalues.kolmogorov, truth, d), basis, by_convention(plane.BY_THE_FORMULA)
    )

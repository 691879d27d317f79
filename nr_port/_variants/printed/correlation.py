"""What is printed about Pearson's r, Spearman's rho and Kendall's tau."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import chain
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from nr_port._variants import measures
from nr_port._variants.conventions import exact_p, intervals, pvalues
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.conventions.correlations import (
    EDGEWORTH,
    OF_THE_SCORE,
    P_VALUES,
    TIE_FREE,
    WITH_TIES,
)
from nr_port._variants.counting import tie_sizes
from nr_port._variants.mistakes.coefficients import OF_COEFFICIENT
from nr_port._variants.mistakes.pvalues import (
    COMPLEMENTED,
    DOUBLED,
    OBSERVED_LEFT_OUT,
    OF_INTERVAL,
    OF_P,
)
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed import standard_errors
from nr_port._variants.printed.candidate import (
    FAR_SIDE,
    HAS_ONE_SIDE,
    ONE_SIDED,
    OPEN_ENDED,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    at_each_level,
    attempt,
    by_convention,
    by_mistake,
    by_the_book,
    in_order,
    mistake,
    mistaken,
    over_a_range,
    with_sides,
)
from nr_port._variants.rarity import COMMONEST, CONVENTION, PLACES_FOR_A_POINT, SLIP
from nr_port._variants.shapes import Correlated, Paired

COEFFICIENT = {"pearson": q.R, "spearman": q.RHO, "kendall": q.TAU_B}
_SQUARE = {"pearson": q.R_SQUARED, "spearman": q.RHO_SQUARED, "kendall": q.TAU_B_SQUARED}
_BOOKS = {
    "pearson": ("pearsn", {"r": q.R, "prob": q.P, "z": q.FISHERS_Z}),
    "spearman": ("spear", {"rs": q.RHO, "probrs": q.P, "probd": q.P, "zd": q.Z}),
    "kendall": ("kendl1", {"tau": q.TAU_B, "z": q.Z, "prob": q.P}),
}
_FROM_A_TABLE = Choice("exact p from the table for untied ranks", 2 * CONVENTION)
_RS_CONTINUITY = Choice(
    "asymptotic p from Student's t, with a continuity correction",
    2 * CONVENTION,
    programs=("R with continuity=TRUE",),
)
_REST_OF_THE_TAIL = Choice(
    "one-sided, as 1 less the nearer tail", 2 * CONVENTION, says=HAS_ONE_SIDE
)
_CORRECTED_SHORTCUT = Choice(
    "the shortcut with (m³ − m)/12 added to Σd² for each run of m ties", 1.5 * CONVENTION
)
_ROBUST = Choice("a robust interval", 2 * CONVENTION, programs=("nr_port.stats",))
# Beyond so many tied rows, an exact p may take a second.
_QUICKLY_COUNTED = 16
_MOST_TABULATED = 60
# So near to ±1, the last bits of a program's coefficient show in its t, S and p.
_NEARLY_PERFECT, _LAST_BITS = 1e-6, 2e-15


class _Interval(NamedTuple):
    """An interval for which atanh of the coefficient is taken to be normal."""

    name: str
    # Of the coefficient and n: the variance of that atanh, times n − 3.
    variance: Callable[[float, int], float]
    rarity: float = CONVENTION
    programs: tuple[str, ...] = ()


# From the commonest.
_INTERVALS = {
    "pearson": [_Interval(intervals.FISHERS.name, lambda r, n: 1, COMMONEST, ("R", "SciPy"))],
    "spearman": [
        _Interval("Bonett and Wright's interval", lambda r, n: 1 + r * r / 2, COMMONEST),
        _Interval(intervals.FISHERS.name, lambda r, n: 1),
        _Interval("Fieller's interval", lambda r, n: 1.06),
    ],
    "kendall": [_Interval("Fieller's interval", lambda r, n: 0.437 * (n - 3) / (n - 4), COMMONEST)],
}


def usual_figures(truth: Correlated) -> Iterator[Candidate]:
    """The quick ones that most sources print."""
    if truth.correlation is not None:
        yield Candidate(q.N, float(truth.n))
        yield from _from_the_coefficient(truth, USUAL, all_methods=False)
        yield from _from_the_pairs(truth)


def all_figures(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    family, name = truth.statistic, COEFFICIENT[truth.statistic]
    yield from _tests_and_intervals(truth, wanted)
    yield from _from_the_pairs(truth)
    yield from _as_from_a_cross_table(truth, wanted)
    routine, outputs = _BOOKS[family]
    yield from by_the_book(routine, (truth.x, truth.y), outputs)

    true = float(truth.coefficient)
    if 1 - abs(true) < _NEARLY_PERFECT and family != "kendall":
        figures = partial(figures_of_a_coefficient, truth, wanted=wanted)
        ends = max(true - _LAST_BITS, -1), min(true + _LAST_BITS, 1)
        for each in over_a_range(figures, true, *ends, "but for a program's rounding errors"):
            yield from () if each.is_mistake else [each]
    bases = [(USUAL, true), *_corrected_shortcut(truth), *mistaken(OF_COEFFICIENT[family], truth)]
    bases.sort(key=lambda each: each[0].cost)
    for place, (basis, value) in enumerate(bases):
        if not math.isfinite(value) or any(
            math.isclose(value, v, rel_tol=1e-12) for _, v in bases[:place]
        ):
            continue
        if basis != USUAL:
            yield from _carried_forward(truth, basis, value, wanted)
        # A sum is often carried on from the coefficient as it was printed.
        for places in (2, 3, 4):
            if (rounded := round(value, places)) != value and (
                basis == USUAL or wanted.has(name, rounded, rounded)
            ):
                slip = mistake(f"from the coefficient as rounded to {rounded:g}", SLIP)
                carried = _carried_forward(truth, basis, rounded, wanted)
                yield from (each.also(slip) for each in carried if each.quantity != name)


def costly_figures(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    if wanted.has(q.P, 0, 1):
        yield from _exact(truth, wanted)
    if any(wanted.has(end, -1, 1) for end in (q.LOWER_END, q.UPPER_END)):
        yield from _robust_intervals(truth, wanted)


def figures_of_a_coefficient(untied: Paired, value: float, wanted: Wanted) -> Iterator[Candidate]:
    """Yield what follows from a coefficient and n alone. No ties are assumed."""
    yield from _tests_and_intervals(untied.as_if(value), wanted)
    if untied.statistic == "kendall":
        pairs, variance = math.comb(untied.n, 2), pvalues.tie_free_variance(untied)
        yield Candidate(q.TAU_A, value)
        yield Candidate(q.SCORE, value * pairs)
        yield Candidate(q.SCORES_ERROR, math.sqrt(variance))
        yield Candidate(q.CONCORDANT, (1 + value) * pairs / 2)


def _corrected_shortcut(truth: Paired) -> Iterator[tuple[Choice, float]]:
    if truth.statistic == "spearman":
        added = sum(m**3 - m for ranks in truth.ranks for m in tie_sizes(ranks)) / 12
        yield (
            _CORRECTED_SHORTCUT,
            1 - 6 * (truth.squared_rank_gaps + added) / (truth.n**3 - truth.n),
        )


def _as_from_a_cross_table(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    if (crossed := standard_errors.cross_table(truth.x, truth.y)) is None:
        return
    table = crossed[0]
    if truth.statistic == "kendall":
        yield from standard_errors.figures_of_order(table, wanted)
        return
    if truth.statistic == "pearson":
        own = [standard_errors.pearsons_r(*crossed)]
        yield from standard_errors.linear_by_linear(float(truth.coefficient), truth.n, wanted)
    else:
        own = standard_errors.spearmans_rho(table)
    yield from standard_errors.errors_and_intervals(table, own, wanted)


def _tests_and_intervals(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    family = truth.statistic
    yield Candidate(q.N, truth.n)
    yield Candidate(q.DIAGONAL, 1)
    if family == "kendall":  # it has none, but APA style writes them after any coefficient
        yield Candidate(q.DF, truth.n - 2)
    if family == "spearman":
        most = (truth.n**3 - truth.n) / 6
        corrected = truth.as_if(1 - (1 - float(truth.coefficient)) * most / (most + 1))
        p = attempt(pvalues.student, corrected)
        yield from with_sides(Candidate(q.P, p, method=_RS_CONTINUITY))
        # The series corrects for continuity, so its two tails overlap.
        further = truth.under(side="less" if truth.coefficient > 0 else "greater")
        series = _approximations(family)[EDGEWORTH]
        yield Candidate(
            q.P, attempt(pvalues.edgeworth, further), method=series, details=(FAR_SIDE,)
        )
    yield from _from_the_coefficient(truth, USUAL)
    yield from _from_a_table(truth, USUAL)
    has_score = family != "kendall" or truth.carried is None
    for method, value in mistaken(OF_P[family] if has_score else [], truth):
        yield from with_sides(Candidate(q.P, value, USUAL, method))
    usual = attempt((P_VALUES[family][0] if has_score else TIE_FREE).formula, truth)
    yield Candidate(q.P, 2 * usual, method=by_mistake(DOUBLED))
    yield Candidate(q.P, 1 - usual, method=by_mistake(COMPLEMENTED))
    yield from _intervals(truth, USUAL, wanted)


def _carried_forward(
    truth: Paired, basis: Choice, value: float, wanted: Wanted
) -> Iterator[Candidate]:
    if abs(value) > 1:
        yield Candidate(COEFFICIENT[truth.statistic], value, basis)
        return
    other = truth.as_if(value)
    for each in chain(
        _from_the_coefficient(other, basis, all_methods=False),
        _from_a_table(other, basis),
        _intervals(other, basis, wanted, all_methods=False),
    ):
        # Those who work by hand mostly stop at the coefficient and its p.
        is_main = each.quantity in (COEFFICIENT[truth.statistic], q.P)
        yield each if is_main else each.also(Choice("", CONVENTION / 2))


@cache
def _approximations(statistic: str) -> dict[Convention, Choice]:
    return in_order(each for each in P_VALUES[statistic] if not each.is_counted)


def _from_the_coefficient(
    truth: Correlated, basis: Choice, all_methods: bool = True
) -> Iterator[Candidate]:
    family, r, n = truth.statistic, float(truth.coefficient), truth.n
    yield Candidate(COEFFICIENT[family], r, basis)
    yield Candidate(_SQUARE[family], r * r, basis)
    yield Candidate(q.FISHERS_Z, attempt(math.atanh, r), basis)
    if family != "kendall":
        yield Candidate(q.T, students_t(r, float(n)), basis)
        yield Candidate(q.DF, int(n) - 2, basis)
    if family == "spearman":
        yield Candidate(q.RS_S, (n**3 - n) * (1 - r) / 6, basis)

    methods = _approximations(family)
    for convention, method in methods.items():
        if convention.z_of_coefficient:
            yield Candidate(q.Z, attempt(convention.z_of_coefficient, r, n), basis, method)
    is_carried = isinstance(truth, Paired) and truth.carried is not None
    for place, (convention, method) in enumerate(methods.items()):
        if family == "kendall":
            # Most of its methods use the score, which a slip in tau does not touch.
            is_taken = not is_carried or convention.z_of_coefficient is not None
        else:
            is_taken = all_methods or place < 2
        if is_taken:
            yield from with_sides(Candidate(q.P, attempt(convention.formula, truth), basis, method))


def students_t(r: float, n: float) -> float:
    if abs(r) >= 1:
        return math.copysign(math.inf, r)
    return attempt(lambda: r * math.sqrt((n - 2) / ((1 - r) * (1 + r))))


def _from_the_pairs(truth: Correlated) -> Iterator[Candidate]:
    if isinstance(truth, Paired) and truth.statistic == "spearman":
        yield Candidate(q.SQUARED_RANK_GAPS, float(truth.squared_rank_gaps))
        yield Candidate(
            q.Z,
            -float(truth.coefficient) * math.sqrt(truth.n - 1),
            details=(Choice("from d, whose sign is the opposite"),),
        )
    if truth.statistic == "kendall":
        yield from kendalls_figures(truth)


def kendalls_figures(truth: Correlated) -> Iterator[Candidate]:
    """Yield the figures that come from the counts of pairs, of rows or in a table."""
    score, both = float(truth.pairs.score), float(measures.untied_in_both(truth))
    yield Candidate(q.SCORE, score)
    yield Candidate(q.CONCORDANT, (both + score) / 2)
    yield Candidate(q.DISCORDANT, (both - score) / 2)
    for quantity, measure in (
        (q.TAU_A, measures.tau_a),
        (q.TAU_C, measures.tau_c),
        (q.GAMMA, measures.gamma),
    ):
        yield Candidate(quantity, attempt(measure, truth), details=(Choice("", CONVENTION / 2),))
    for given, words in (("x", "of y given x"), ("y", "of x given y"), ("symmetric", "symmetric")):
        yield Candidate(
            q.SOMERS_D, attempt(measures.somers_d, given, truth), details=(Choice(words),)
        )
    methods = _approximations("kendall")
    for test, variance in (
        (WITH_TIES, truth.score_variance),
        (OF_THE_SCORE, pvalues.tie_free_variance(truth)),
    ):
        yield Candidate(q.SCORES_ERROR, math.sqrt(variance), method=methods[test])
        yield Candidate(q.SCORES_VARIANCE, float(variance), method=methods[test])
    for test, method in methods.items():
        if test.z_of_score:
            yield Candidate(q.Z, attempt(test.z_of_score, truth), method=method)


def _exact(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    nearer, further = ("greater", "less") if truth.coefficient > 0 else ("less", "greater")
    exact, doubled = (by_convention(c) for c in P_VALUES[truth.statistic] if c.is_counted)
    yield Candidate(q.P, attempt(exact_p.by_magnitude, truth), method=exact)
    tail = attempt(exact_p.by_magnitude, truth.under(side=nearer))
    yield Candidate(q.P, min(2 * tail, 1), method=doubled)
    yield Candidate(q.P, tail, method=exact, details=(ONE_SIDED,))
    yield Candidate(q.P, 1 - tail, method=exact, details=(_REST_OF_THE_TAIL,))
    # The two tails overlap, so the further is at least what the nearer leaves.
    if truth.n <= _QUICKLY_COUNTED or not truth.tied or wanted.has(q.P, 1 - tail, 1):
        tail = attempt(exact_p.by_magnitude, truth.under(side=further))
        yield Candidate(q.P, tail, method=exact, details=(FAR_SIDE,))
        yield Candidate(q.P, 2 * (1 - tail), method=by_mistake(OBSERVED_LEFT_OUT))
        yield Candidate(q.P, 1 - tail, method=by_mistake(OBSERVED_LEFT_OUT), details=(ONE_SIDED,))


def _robust_intervals(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    """They have no closed form, so this only recognises the library's own."""
    found = []
    with suppress(ValueError, ImportError), warnings.catch_warnings(action="ignore"):
        from nr_port import stats

        result = getattr(stats, truth.statistic)(truth.x, truth.y, method="asymptotic")
        for level, at in at_each_level(wanted):
            low, high = result.confidence_interval(level, method="robust")
            found.append(Candidate(q.LOWER_END, low, method=_ROBUST, details=(at,)))
            found.append(Candidate(q.UPPER_END, high, method=_ROBUST, details=(at,)))
    yield from found


def _from_a_table(truth: Paired, basis: Choice) -> Iterator[Candidate]:
    """Printed tables are for untied ranks, but are used for any."""
    family, n = truth.statistic, truth.n
    if family == "pearson" or n > _MOST_TABULATED or (truth.carried is None and not truth.tied):
        return
    with suppress(ImportError):
        from nr_port.stats.internal import MOST_UNTIED_ROWS, last_step, untied_tail

        if n <= MOST_UNTIED_ROWS[family]:
            last = last_step(family, n)
            score = last - 2 * round((1 - abs(float(truth.coefficient))) * last / 2)
            tail, _ = untied_tail(family, n, score if family == "kendall" else 2 * score, "greater")
            yield Candidate(q.P, min(2 * tail, 1), basis, _FROM_A_TABLE)
            yield Candidate(q.P, tail, basis, _FROM_A_TABLE, (ONE_SIDED,))


def _intervals(
    truth: Paired, basis: Choice, wanted: Wanted, all_methods: bool = True
) -> Iterator[Candidate]:
    if truth.n <= (4 if truth.statistic == "kendall" else 3):
        return
    for level, at in at_each_level(wanted):
        for method, detail, ends in _intervals_at(level, truth.at_level(level), all_methods):
            for quantity, end in zip((q.LOWER_END, q.UPPER_END), ends, strict=False):
                yield Candidate(quantity, end, basis, method, (at, detail))


def _intervals_at(
    level: float, truth: Paired, all_methods: bool
) -> Iterator[tuple[Choice, Choice, list[float]]]:
    """Yield each method, with its side or how its quantile was rounded, and its two ends."""
    r, z = float(truth.coefficient), NormalDist().inv_cdf((1 + level) / 2)

    def ends(variance: float, quantile: float) -> list[float]:
        reach = quantile * math.sqrt(variance / (truth.n - 3))
        return (
            [r, r] if abs(r) == 1 else np.tanh(math.atanh(r) + np.array([-reach, reach])).tolist()
        )

    for place, (name, variance, rarity, programs) in enumerate(_INTERVALS[truth.statistic]):
        method = Choice(name, rarity + place / PLACES_FOR_A_POINT, programs=programs)
        yield method, USUAL, ends(variance(r, truth.n), z)
        rounding = Choice(f"with z = {z:.2f}", CONVENTION / 2)
        yield method, rounding, ends(variance(r, truth.n), round(z, 2))
        if not all_methods:
            return
        low, high = ends(variance(r, truth.n), NormalDist().inv_cdf(level))
        yield method, OPEN_ENDED, [low, 1]
        yield method, OPEN_ENDED, [-1, high]
    if truth.statistic == "pearson":
        name, end = intervals.UNBIASED
        yield Choice(name), USUAL, [attempt(end, truth, each) for each in (-1, 1)]
        for known in OF_INTERVAL if level == 0.95 else ():
            yield by_mistake(known), USUAL, known.values(truth)

"""What is printed about Pearson's r, Spearman's rho and Kendall's tau."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from statistics import NormalDist
from typing import NamedTuple

from nr_port._variants import measures
from nr_port._variants.conventions import exact_p, intervals, pvalues
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.conventions.correlations import OF_THE_SCORE, P_VALUES, TIE_FREE, WITH_TIES
from nr_port._variants.conventions.intervals import fisher_end
from nr_port._variants.mistakes.coefficients import OF_COEFFICIENT
from nr_port._variants.mistakes.pvalues import (
    COMPLEMENTED,
    DOUBLED,
    OBSERVED_LEFT_OUT,
    OF_INTERVAL,
    OF_P,
)
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    FAR_SIDE,
    ONE_SIDED,
    ROUGHLY,
    USUAL,
    Candidate,
    Choice,
    Wanted,
    attempt,
    by_convention,
    by_mistake,
    by_the_book,
    in_order,
    mistake,
    mistaken,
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
# Beyond so many tied rows an exact p may take a second, and is within this factor of the rough one.
_QUICKLY_COUNTED, _NEARLY = 16, 3
_MOST_TABULATED = 60
_LEVELS = {0.95: 0, 0.9: CONVENTION, 0.99: CONVENTION}


class _Interval(NamedTuple):
    """An interval for which atanh of the coefficient is taken to be normal."""

    name: str
    # Of the coefficient and n: the variance of that atanh, times n − 3.
    variance: Callable[[float, int], float]
    rarity: float = CONVENTION


# From the commonest.
_INTERVALS = {
    "pearson": [_Interval(intervals.FISHERS.name, lambda r, n: 1, COMMONEST)],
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
        yield from _from_the_coefficient(truth, USUAL, all_methods=False)
        yield from _from_the_pairs(truth)


def all_figures(truth: Paired, wanted: Wanted) -> Iterator[Candidate]:
    family, name = truth.statistic, COEFFICIENT[truth.statistic]
    yield from _tests_and_intervals(truth)
    yield from _from_the_pairs(truth)
    yield from _exact(truth, wanted)
    routine, outputs = _BOOKS[family]
    yield from by_the_book(routine, (truth.x, truth.y), outputs)

    true = float(truth.coefficient)
    bases = [(USUAL, true), *mistaken(OF_COEFFICIENT[family], truth)]
    for place, (basis, value) in enumerate(bases):
        if not math.isfinite(value) or any(
            math.isclose(value, v, rel_tol=1e-12) for _, v in bases[:place]
        ):
            continue
        if basis != USUAL:
            yield from _carried_forward(truth, basis, value)
        # A sum is often carried on from the coefficient as it was printed.
        for places in (2, 3, 4):
            if (rounded := round(value, places)) != value and (
                basis == USUAL or wanted(name, rounded, 1)
            ):
                slip = mistake(f"from the coefficient as rounded to {rounded:g}", SLIP)
                carried = _carried_forward(truth, basis, rounded)
                yield from (each.also(slip) for each in carried if each.quantity != name)


def figures_of_a_coefficient(untied: Paired, value: float) -> Iterator[Candidate]:
    """Yield what follows from a coefficient and n alone. No ties are assumed."""
    yield from _tests_and_intervals(untied.as_if(value))
    if untied.statistic == "kendall":
        yield Candidate(q.SCORE, value * math.comb(untied.n, 2))


def _tests_and_intervals(truth: Paired) -> Iterator[Candidate]:
    family = truth.statistic
    yield from _from_the_coefficient(truth, USUAL)
    yield from _from_a_table(truth, USUAL)
    has_score = family != "kendall" or truth.carried is None
    for method, value in mistaken(OF_P[family] if has_score else [], truth):
        yield from _with_sides(Candidate(q.P, value, USUAL, method))
    usual = attempt((P_VALUES[family][0] if has_score else TIE_FREE).formula, truth)
    yield Candidate(q.P, 2 * usual, method=by_mistake(DOUBLED))
    yield Candidate(q.P, 1 - usual, method=by_mistake(COMPLEMENTED))
    yield from _intervals(truth, USUAL)


def _carried_forward(truth: Paired, basis: Choice, value: float) -> Iterator[Candidate]:
    if abs(value) > 1:
        yield Candidate(COEFFICIENT[truth.statistic], value, basis)
        return
    other = truth.as_if(value)
    yield from _from_the_coefficient(other, basis, all_methods=False)
    yield from _from_a_table(other, basis)
    yield from (each for each in _intervals(other, basis) if not each.method.cost)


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
        yield Candidate(q.T, attempt(lambda: r * math.sqrt((n - 2) / ((1 - r) * (1 + r)))), basis)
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
            yield from _with_sides(
                Candidate(q.P, attempt(convention.formula, truth), basis, method)
            )


def _with_sides(two_sided: Candidate) -> Iterator[Candidate]:
    yield two_sided
    yield two_sided.also(ONE_SIDED, two_sided.value / 2)
    yield two_sided.also(FAR_SIDE, 1 - two_sided.value / 2)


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
    """Counting is slow, so a side is counted only if a printed figure is anywhere near."""
    rough = attempt(P_VALUES[truth.statistic][0].formula, truth)
    nearer, further = ("greater", "less") if truth.coefficient > 0 else ("less", "greater")
    exact, doubled = (by_convention(c) for c in P_VALUES[truth.statistic] if c.is_counted)
    is_quick = truth.n <= _QUICKLY_COUNTED or not truth.tied
    has_few_values = truth.classes < truth.n / 2
    factor = ROUGHLY if is_quick or has_few_values else _NEARLY
    if wanted(q.P, rough, factor):
        yield Candidate(q.P, attempt(exact_p.by_magnitude, truth), method=exact)
    if is_near := wanted(q.P, rough, factor) or wanted(q.P, rough / 2, factor):
        tail = attempt(exact_p.by_magnitude, truth.under(side=nearer))
        yield Candidate(q.P, min(2 * tail, 1), method=doubled)
        yield Candidate(q.P, tail, method=exact, details=(ONE_SIDED,))
    if (is_near and is_quick) or wanted(q.P, 1 - rough / 2, 1.2):
        tail = attempt(exact_p.by_magnitude, truth.under(side=further))
        yield Candidate(q.P, tail, method=exact, details=(FAR_SIDE,))
        yield Candidate(q.P, 2 * (1 - tail), method=by_mistake(OBSERVED_LEFT_OUT))
        yield Candidate(q.P, 1 - tail, method=by_mistake(OBSERVED_LEFT_OUT), details=(ONE_SIDED,))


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


def _intervals(truth: Paired, basis: Choice) -> Iterator[Candidate]:
    if abs(float(truth.coefficient)) == 1 or truth.n <= (4 if truth.statistic == "kendall" else 3):
        return
    for level, cost in _LEVELS.items():
        at = Choice(f"at {level:.0%}", cost)
        for method, quantile, ends in _intervals_at(level, truth.at_level(level)):
            for quantity, end in zip((q.LOWER_END, q.UPPER_END), ends, strict=True):
                yield Candidate(quantity, end, basis, method, (at, quantile))


def _intervals_at(level: float, truth: Paired) -> Iterator[tuple[Choice, Choice, list[float]]]:
    """Each method, with how its normal quantile was rounded, and its two ends."""
    z = NormalDist().inv_cdf((1 + level) / 2)
    quantiles = [(USUAL, z), (Choice(f"with z = {z:.2f}", CONVENTION / 2), round(z, 2))]
    for place, (name, variance, rarity) in enumerate(_INTERVALS[truth.statistic]):
        for rounding, quantile in quantiles:
            reach = quantile * math.sqrt(variance(float(truth.coefficient), truth.n))
            ends = [attempt(partial(fisher_end, z=reach), truth, each) for each in (-1, 1)]
            yield Choice(name, rarity + place / PLACES_FOR_A_POINT), rounding, ends
    if truth.statistic == "pearson":
        name, end = intervals.UNBIASED
        yield Choice(name), USUAL, [attempt(end, truth, each) for each in (-1, 1)]
        for known in OF_INTERVAL if level == 0.95 else ():
            yield by_mistake(known), USUAL, known.values(truth)

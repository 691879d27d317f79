"""Known mistakes in a correlation coefficient, each as the answers that it would give.

To add one, write its formula as a function of the case's `Paired`, and put a `Mistake` in a list
at the end. Where several fit an answer, the first is named.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.counting import tie_sizes
from nr_port._variants.measures import gamma, somers_d, tau_a, tau_c, untied_in_both
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.mistake import (
    Evidence,
    Form,
    Forms,
    Mistake,
    common,
    gives,
    in_programs,
    matches,
    shown_by,
    taken_for,
)
from nr_port._variants.rounding import holds_products_of, least_kept, rounding, sound_error
from nr_port._variants.shapes import Correlated, Paired, Table
from nr_port._variants.shapes.points import Sums


def _with_ranks(rank: Callable[[list[Any]], Any]) -> Forms:
    """Pearson's r of these ranks, or the no-ties shortcut on them."""
    return gives(
        lambda t: t.on(rank(t.x).tolist(), rank(t.y).tolist(), "pearson").coefficient,
        lambda t: 1 - 6 * float(np.sum((rank(t.x) - rank(t.y)) ** 2.0)) / (t.n**3 - t.n),
    )


def _lowest(values: list[Any]) -> Any:
    return np.searchsorted(np.sort(values), values, "left")


def _highest(values: list[Any]) -> Any:
    return np.searchsorted(np.sort(values), values, "right")


def _dense(values: list[Any]) -> Any:
    return np.unique(values, return_inverse=True)[1]


def _in_order_of_rows(truth: Paired) -> list[Any]:
    """Ties are ranked in the order of their rows, from the smallest value or from the largest."""
    return [
        truth.on(
            *(np.argsort(np.argsort(sign * ranks, kind="stable")).tolist() for ranks in truth.ranks)
        ).coefficient
        for sign in (1, -1)
    ]


def _ties_broken(evidence: Evidence[Paired]) -> bool:
    """Whatever order a sort leaves ties in, the result is one that untied ranks can give."""
    truth, got = evidence.truth, evidence.got
    if not truth.tied or got != got:
        return bool(matches(truth, got, truth.coefficient))
    x, y = truth.ranks
    ends = []
    for sign in (-1, 1):  # break the ties against the other column, and then with it
        u = np.argsort(np.lexsort((sign * y, x)))
        ends.append(
            float(truth.on(u.tolist(), np.argsort(np.lexsort((sign * u, y))).tolist()).coefficient)
        )
    steps = math.comb(truth.n, 2) if truth.statistic == "kendall" else (truth.n**3 - truth.n) // 6
    nearest = 1 - 2 * round((1 - min(max(got, ends[0]), ends[1])) * steps / 2) / steps
    return bool(matches(truth, got, nearest))


def _one_pass(evidence: Evidence[Paired]) -> bool | None:
    """Σx² − n·x̄² and Σxy − n·x̄·ȳ square the condition number."""
    truth, got = evidence.truth, evidence.got
    if truth.correlation is None:
        return None
    reach = max(4 * math.sqrt(truth.n), truth.n / 2) * rounding(truth) * truth.condition**2
    if reach > 0.5:
        return None
    return bool(abs(got - truth.coefficient) <= sound_error(truth) + reach)


def wraps(value: Any) -> list[int]:
    """The value as it is, and as a signed and an unsigned 32-bit integer would hold it."""
    return list(
        dict.fromkeys([int(value), (int(value) + 2**31) % 2**32 - 2**31, int(value) % 2**32])
    )


def _kendall_in_32_bits(truth: Paired) -> list[float]:
    if truth.tied:
        return [truth.coefficient]
    pairs = math.comb(truth.n, 2)
    discordant = (pairs - truth.pairs.score) // 2

    def outcomes() -> Iterator[float]:
        for total in {*wraps(pairs), *(doubled // 2 for doubled in wraps(2 * pairs))}:
            counts = list(product(wraps(pairs - discordant), wraps(discordant)))
            scores = {*wraps(truth.pairs.score), *(c - d for c, d in counts)}
            scores |= {total - 2 * d for _, d in counts}
            for score, square in product(scores, wraps(total * total)):
                yield score / math.sqrt(square) if square > 0 else math.nan
                yield score / total

    return list(outcomes())


def _spearman_in_32_bits(truth: Paired) -> list[float]:
    if truth.tied:
        return [truth.coefficient]
    n, gaps = truth.n, truth.squared_rank_gaps
    tops = {top for total in wraps(gaps) for top in wraps(6 * total)}
    shortcut = [1 - top / bottom for top, bottom in product(tops, wraps(n**3 - n))]
    squares = (n**3 - n) // 3  # of the doubled ranks about their mean
    return shortcut + [a / b for a, b in product(wraps(squares - 2 * gaps), wraps(squares))]


def _converted(x_type: Any, y_type: Any) -> Callable[[Paired], Any]:
    def formula(truth: Paired) -> Any:
        with np.errstate(over="ignore"):
            x, y = np.array(truth.x, x_type).tolist(), np.array(truth.y, y_type).tolist()
        return truth.on(x, y).coefficient

    return formula


def _about(x: list[Any], y: list[Any], truth: Paired) -> Any:
    """Pearson's r with no centring of its own, by mirroring the points to a mean of zero."""
    return truth.on([*x, *(-value for value in x)], [*y, *(-value for value in y)]).coefficient


def _cross_products(truth: Paired) -> Any:
    sums = truth.sums[0]
    return truth.coefficient * math.prod(sums.roots()) if sums else math.nan


def _with_rounded_means(truth: Paired) -> list[Any]:
    """The means are summed plainly, or found exactly and then rounded."""
    x, y = (np.array(column, working_type(truth.precision)) for column in (truth.x, truth.y))
    means: list[Callable[[Any], Any]] = [np.mean, lambda column: statistics.mean(column.tolist())]
    with np.errstate(all="ignore"):
        return [_about((x - mean(x)).tolist(), (y - mean(y)).tolist(), truth) for mean in means]


def _subnormal(evidence: Evidence[Paired]) -> bool:
    truth = evidence.truth
    least = np.finfo(working_type(truth.precision)).smallest_normal
    sizes = (max(map(abs, column), default=0) for column in (truth.x, truth.y))
    return evidence.is_right or any(0 < size < least for size in sizes)


def _out_of_range(evidence: Evidence[Paired]) -> bool | None:
    """Overflow and underflow leave 0, an infinity, NaN, or ±1 once that is clipped."""
    truth, got = evidence.truth, evidence.got
    sizes = [max(map(abs, column), default=1) for column in (truth.x, truth.y)]
    if truth.correlation is None or holds_products_of(truth, sizes):
        return matches(truth, got, truth.coefficient)
    return abs(got) in (0, 1, math.inf) or got != got or matches(truth, got, truth.coefficient)


def _merged_integers(truth: Paired) -> list[Any]:
    merged = [_converted(float, float)(truth)]
    if truth.statistic == "pearson" and truth.options.get("dtype") == "int64":
        merged += [*_with_rounded_means(truth), *_running_means(truth)]
    return merged


def _finite_only(truth: Paired) -> Any:
    rows = [row for row in zip(truth.x, truth.y, strict=True) if all(map(math.isfinite, row))]
    return truth.on([x for x, _ in rows], [y for _, y in rows]).coefficient


def _unfiltered(truth: Paired) -> Any:
    """Masked rows are kept, and NaN counts as the largest value."""
    x, y = ([v if v == v else math.inf for v in truth.arguments[name]] for name in "xy")
    return truth.on(x, y).coefficient


def _by_label(truth: Paired) -> Any:
    levels = truth.options.get("levels")
    return truth.on(
        [sorted(levels).index(levels[k]) for k in truth.x] if levels else truth.x, truth.y
    ).coefficient


def _running_means(truth: Paired) -> list[float]:
    """Welford's updates, in the ways that they are commonly written."""
    own: Any = float if truth.precision == "double" else np.float32
    # Extended precision is slow here, and its rounding shows only on the small edge cases.
    ways = [(own, False), (own, True), *([(np.longdouble, False)] if truth.n < 10 else [])]
    columns, results = [list(map(float, column)) for column in (truth.x, truth.y)], []
    for real, by_reciprocal in ways:
        mean_x = mean_y = xx = yy = xy = yx = xx2 = yy2 = xy2 = real(0)
        for count, (x, y) in enumerate(zip(*(map(real, c) for c in columns), strict=True), 1):
            dx, dy, weight = x - mean_x, y - mean_y, (count - 1) / count
            mean_x += 1 / count * dx if by_reciprocal else dx / count
            mean_y += 1 / count * dy if by_reciprocal else dy / count
            xx, yy = xx + dx * (x - mean_x), yy + dy * (y - mean_y)
            xy, yx = xy + dx * (y - mean_y), yx + dy * (x - mean_x)
            xx2, yy2, xy2 = xx2 + weight * dx * dx, yy2 + weight * dy * dy, xy2 + weight * dx * dy
        for cross, square in ((xy, xx * yy), (yx, xx * yy), (xy2, xx2 * yy2)):
            r = float(cross) / math.sqrt(square) if square > 0 else math.nan
            results.append(float(np.clip(r, -1, 1)))
    return results


_EPSILONS = np.array([*(10.0**-k for k in range(2, 31)), 2.0**-23, 2.0**-52])


def _padded(truth: Paired) -> list[float]:
    """A constant added to the denominator, under its root, or to each of its factors."""
    if truth.statistic == "kendall":
        roots = math.sqrt(truth.pairs.untied_x), math.sqrt(truth.pairs.untied_y)
    else:
        columns = [ranks / 2 for ranks in truth.ranks] if truth.statistic == "spearman" else None
        roots = Sums(*columns or (truth.x, truth.y)).roots()
    if not all(least_kept(truth) ** 0.5 < root < least_kept(truth) ** -0.5 for root in roots):
        return [float(truth.coefficient)]  # a 0 from overflow or underflow would fit as well
    shares = []
    for divisor in (1, truth.n, truth.n - 1):  # sums, or variances
        a, b = (root / math.sqrt(divisor) for root in roots)
        shares += [
            a * b / (a * b + _EPSILONS),
            a * b / np.sqrt(a * a * b * b + _EPSILONS),
            a * b / ((a + _EPSILONS) * (b + _EPSILONS)),
            a * b / np.sqrt((a * a + _EPSILONS) * (b * b + _EPSILONS)),
        ]
    return list((float(truth.coefficient) * np.concatenate(shares)).tolist())


def _self_pairs(truth: Paired) -> list[Any]:
    """Each row paired with itself, in a triangle or the whole square, as a tie or as untied."""
    (score, untied_x, untied_y), n = truth.pairs, truth.n
    changes = [(s * k, u * k) for k in (n, n / 2) for s, u in product((0, 1, -1), (0, 1, -1))]
    return [
        (score + to_score) / math.sqrt((untied_x + to_untied) * (untied_y + to_untied))
        for to_score, to_untied in changes
        if (to_score or to_untied) and min(untied_x, untied_y) + to_untied > 0
    ] + [score / math.comb(n + 1, 2), 2 * score / n**2]


def _ties_as(sign: int, truth: Paired) -> float:
    pairs = math.comb(truth.n, 2)
    return float((truth.pairs.score + sign * (pairs - untied_in_both(truth))) / pairs)


def _double_ties_untied(truth: Paired) -> float:
    score, *untied = truth.pairs
    return float(score / math.sqrt(math.prod(each + truth.tied_in_both for each in untied)))


def _self_pairs_in_one_factor(truth: Paired) -> list[float]:
    """A pair that is tied in both columns, as a row is with itself, counts as untied in one."""
    score, untied_x, untied_y = truth.pairs
    more = [truth.tied_in_both + selves for selves in (truth.n, truth.n - 1)]
    return [
        score / math.sqrt(a * (b + each))
        for a, b in ((untied_x, untied_y), (untied_y, untied_x))
        for each in more
    ]


def _tied_values(truth: Paired) -> list[float]:
    """A run of t ties counts as t, t − 1 or 1, where t(t − 1)/2 belongs."""
    sizes = [tie_sizes(ranks) for ranks in truth.ranks]
    counts: list[Callable[[list[int]], int]] = [sum, lambda runs: sum(runs) - len(runs), len]
    untied = [math.prod(math.comb(truth.n, 2) - count(runs) for runs in sizes) for count in counts]
    untied += [math.prod(untied_in_both(truth) + count(runs) for runs in sizes) for count in counts]
    return [truth.pairs.score / math.sqrt(square) if square > 0 else math.nan for square in untied]


def _tied_keys(truth: Paired) -> list[float]:
    """The pairs tied in one column alone are tallied by a value, and the tallies then counted."""

    def keys(tied: list[int], other: list[int]) -> tuple[int, int]:
        later: defaultdict[int, set[int]] = defaultdict(set)
        found = []
        for a, b in zip(reversed(tied), reversed(other), strict=True):
            if len(later[a]) > (b in later[a]):
                found.append((a, b))
            later[a].add(b)
        return len({a for a, _ in found}), len({b for _, b in found})

    x, y = (ranks.tolist() for ranks in truth.ranks)
    both = untied_in_both(truth)
    squares = ((both + a) * (both + b) for a, b in product(keys(x, y), keys(y, x)))
    return [truth.pairs.score / math.sqrt(square) for square in squares]


def _as(statistic: str) -> Forms:
    return gives(lambda truth: truth.on(truth.x, truth.y, statistic).coefficient)


def _for_tau_b(measure: str, forms: Forms) -> Mistake:
    return Mistake(
        f"{measure} for tau-b", f"The answers match {measure}. {remedies.TAU_B_IS}", forms
    )


def _tau_c_with_empty_rows(truth: Correlated) -> Any:
    return tau_c(truth, min(truth.table.shape) if isinstance(truth, Table) else 0)


_R_IS = "Pearson's r is Σ(x − x̄)(y − ȳ)/√(Σ(x − x̄)²·Σ(y − ȳ)²)."
_TWO_PASSES = "Compute the means first, and then sum the squares and products of the deviations."
_MIDRANKS = "Give each tied value the mean of the ranks that the tied values occupy (the midrank)."
_EACH_PAIR_ONCE = f"Count each pair of different rows once. {remedies.TAU_B_IS}"

# Other outputs suffer these too, in forms of their own.
SIGN_REVERSED = common(
    Mistake(
        "the sign is reversed",
        "Look for a subtraction, a comparison or a ranking that is reversed.",
        gives(lambda t: -t.coefficient),
    )
)
SIGN_LOST = common(
    Mistake(
        "the sign is lost",
        "Look for an absolute value, or for the square root of a square.",
        gives(lambda t: abs(t.coefficient)),
    )
)
LAST_ROW_LEFT_OUT = Mistake(
    "the last row is left out",
    remedies.CHECK_THE_BOUNDS,
    gives(lambda t: t.on(t.x[:-1], t.y[:-1]).coefficient),
)
SINGLE_INPUT = Mistake(
    "single precision input",
    remedies.USE_DOUBLE_PRECISION,
    in_programs(gives(_converted("f4", "f4"), _converted("f4", float), _converted(float, "f4"))),
)
COUNTS_OVERFLOW = Mistake(
    "32-bit counts that overflow", remedies.HOLD_IN_64_BITS, in_programs(gives(_kendall_in_32_bits))
)
OTHER_MEASURES_OF_ORDER = [
    common(_for_tau_b("tau-a", gives(tau_a))),
    _for_tau_b("tau-c", gives(tau_c) + in_programs(gives(_tau_c_with_empty_rows))),
    common(_for_tau_b("Goodman and Kruskal's gamma", gives(gamma))),
]
SOMERS_D = _for_tau_b("Somers' D", gives(lambda t: [somers_d(given, t) for given in "xy"]))

_BY_POSITION = common(
    Mistake(
        "ties broken by position, not given midranks",
        "Treat equal values as tied, whatever their order in the data. If you rank them, give them "
        "all the mean of their ranks.",
        (Form(_ties_broken, formula=_in_order_of_rows),),
    )
)
_OF_ANY_COEFFICIENT = [
    SIGN_REVERSED,
    SIGN_LOST,
    common(
        Mistake(
            "the coefficient is squared",
            "Return the coefficient itself, with its sign, and not its square.",
            gives(lambda t: t.coefficient**2),
        )
    ),
    Mistake(
        "n and n − 1 are mixed",
        "Use the same divisor in the covariance and in both variances.",
        gives(lambda t: [t.coefficient * (1 - 1 / t.n) ** k for k in (1, -1)]),
    ),
    LAST_ROW_LEFT_OUT,
    Mistake(
        "the first row is left out",
        remedies.CHECK_THE_BOUNDS,
        gives(lambda t: t.on(t.x[1:], t.y[1:]).coefficient),
    ),
    Mistake(
        "integers beyond 2^53 are merged by conversion to double",
        "Rank or centre large integers before you convert them to floating point.",
        in_programs(gives(_merged_integers)),
    ),
    SINGLE_INPUT,
    Mistake(
        "an epsilon in the denominator",
        "A small constant is added to the denominator, which spoils the result for small values. "
        "Test for a constant column instead.",
        in_programs(gives(_padded)),
    ),
    Mistake(
        "a NaN or a masked value is used as if it were data",
        remedies.LEAVE_OUT_THE_MISSING,
        in_programs(gives(_unfiltered)),
    ),
    Mistake(
        "infinities are left out as if missing",
        remedies.LEAVE_OUT_THE_MISSING,
        in_programs(gives(_finite_only)),
    ),
    Mistake(
        "ordered categories are ranked by their labels",
        "Rank ordered categories by their stated order, not alphabetically.",
        in_programs(gives(_by_label)),
    ),
]
_OF_PEARSONS_R = [
    common(taken_for("Spearman's rho", "Pearson's r", _as("spearman"))),
    Mistake("the means are not subtracted", _R_IS, gives(lambda t: _about(t.x, t.y, t))),
    Mistake(
        "the covariance, not divided by the standard deviations",
        _R_IS,
        gives(*(lambda t, k=k: _cross_products(t) / (t.n - k) for k in (0, 1))),
    ),
    taken_for(
        "the slope of a regression line",
        "r",
        gives(*(lambda t, k=k: _cross_products(t) / t.sums[0].roots()[k] ** 2 for k in (0, 1))),
    ),
    *_OF_ANY_COEFFICIENT,
    Mistake(
        "sums or products that overflow or underflow", remedies.SCALE_FIRST, shown_by(_out_of_range)
    ),
    Mistake(
        "subnormal numbers, whose mean and deviations keep few digits",
        remedies.SCALE_FIRST,
        shown_by(_subnormal),
    ),
    Mistake(
        "the mean is rounded by as much as the data spread",
        "Subtract one of the values from the whole column before you begin.",
        in_programs(gives(_with_rounded_means)),
    ),
    Mistake(
        "Welford's running mean, which is rounded at every step",
        _TWO_PASSES,
        in_programs(gives(_running_means)),
    ),
    Mistake("one-pass sums of squares or products, which cancel", _TWO_PASSES, shown_by(_one_pass)),
]
_OF_SPEARMANS_RHO = [
    common(
        Mistake(
            "the no-ties shortcut 1 − 6Σd²/(n³ − n) on midranks",
            "That formula holds only without ties. Compute Pearson's r of the ranks instead.",
            gives(lambda t: 1 - 6 * t.squared_rank_gaps / (t.n**3 - t.n)),
        )
    ),
    common(Mistake("ties given their lowest rank", _MIDRANKS, _with_ranks(_lowest))),
    Mistake("ties given their highest rank", _MIDRANKS, _with_ranks(_highest)),
    Mistake("dense ranks, which leave no gap after a tie", _MIDRANKS, _with_ranks(_dense)),
    _BY_POSITION,
    common(
        Mistake(
            "Pearson's r on the values, not their ranks",
            "Replace x and y by their ranks first.",
            _as("pearson"),
        )
    ),
    common(taken_for("Kendall's tau", "Spearman's rho", _as("kendall"))),
    *_OF_ANY_COEFFICIENT,
    replace(COUNTS_OVERFLOW, forms=in_programs(gives(_spearman_in_32_bits))),
]
_OF_KENDALLS_TAU = [
    *OTHER_MEASURES_OF_ORDER,
    SOMERS_D,
    Mistake(
        "self-pairs counted: each row is also paired with itself",
        _EACH_PAIR_ONCE,
        in_programs(gives(_self_pairs)),
    ),
    Mistake(
        "self-pairs and double ties counted in one factor",
        _EACH_PAIR_ONCE,
        in_programs(gives(_self_pairs_in_one_factor)),
    ),
    Mistake(
        "pairs tied in both columns are counted as untied",
        _EACH_PAIR_ONCE,
        gives(_double_ties_untied),
    ),
    Mistake(
        "tied values counted in place of tied pairs",
        _EACH_PAIR_ONCE,
        gives(_tied_values, _tied_keys),
    ),
    Mistake(
        "tied pairs counted as discordant, or as concordant",
        _EACH_PAIR_ONCE,
        gives(*(partial(_ties_as, sign) for sign in (-1, 1))),
    ),
    _BY_POSITION,
    common(taken_for("Spearman's rho", "Kendall's tau", _as("spearman"))),
    *_OF_ANY_COEFFICIENT,
    Mistake(
        "products of differences that overflow or underflow",
        "Compare the values, or multiply only the signs of the differences.",
        shown_by(_out_of_range),
    ),
    COUNTS_OVERFLOW,
]
OF_COEFFICIENT = {
    "pearson": _OF_PEARSONS_R,
    "spearman": _OF_SPEARMANS_RHO,
    "kendall": _OF_KENDALLS_TAU,
}

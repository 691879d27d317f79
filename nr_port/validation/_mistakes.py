"""Known mistakes in a coefficient or a distance, each as the answers that it would give."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port.oracle._conventions import largest_gap
from nr_port.validation._facts import Facts

# Whether the mistake gives this answer. None: it could give anything, which is no evidence.
Mistake = Callable[[Facts, float], bool | None]


def _matches(facts: Facts, got: float, value: Any) -> bool | None:
    if value != value:
        return None if got != got else False
    return bool(abs(got - float(value)) <= 2 * facts.allowance * max(1, abs(float(value))))


def gives(*formulas: Callable[[Facts], Any]) -> Mistake:
    """The mistake of using one of these formulas."""

    def fits(facts: Facts, got: float) -> bool | None:
        verdicts = []
        for formula in formulas:
            if formula not in facts.memo:
                try:
                    facts.memo[formula] = formula(facts)
                except (ZeroDivisionError, ValueError, OverflowError):
                    facts.memo[formula] = math.nan
            values = facts.memo[formula]
            for value in values if isinstance(values, list) else [values]:
                verdicts.append(_matches(facts, got, value))
        return True if True in verdicts else None if None in verdicts else False

    return fits


def _ranked_by(rank: Callable[[list[Any]], Any]) -> Callable[[Facts], Any]:
    return lambda f: f.on(rank(f.x).tolist(), rank(f.y).tolist(), "pearson").coefficient


def _shortcut(rank: Callable[[list[Any]], Any]) -> Callable[[Facts], Any]:
    return lambda f: 1 - 6 * float(np.sum((rank(f.x) - rank(f.y)) ** 2.0)) / (f.n**3 - f.n)


def _lowest(values: list[Any]) -> Any:
    return np.searchsorted(np.sort(values), values, "left")


def _highest(values: list[Any]) -> Any:
    return np.searchsorted(np.sort(values), values, "right")


def _dense(values: list[Any]) -> Any:
    return np.unique(values, return_inverse=True)[1]


def _ties_broken(facts: Facts, got: float) -> bool:
    """Whatever order a sort leaves ties in, the result is one that untied ranks can give."""
    if not facts.has_ties or got != got:
        return bool(_matches(facts, got, facts.coefficient))
    x, y = (np.array(ranks) for ranks in facts.ranks)
    ends = []
    for sign in (-1, 1):  # break the ties against the other column, and then with it
        u = np.argsort(np.lexsort((sign * y, x)))
        ends.append(
            float(facts.on(u.tolist(), np.argsort(np.lexsort((sign * u, y))).tolist()).coefficient)
        )
    steps = math.comb(facts.n, 2) if facts.family == "kendall" else (facts.n**3 - facts.n) // 6
    nearest = 1 - 2 * round((1 - min(max(got, ends[0]), ends[1])) * steps / 2) / steps
    return bool(_matches(facts, got, nearest))


def _one_pass(facts: Facts, got: float) -> bool | None:
    """Σx² − (Σx)²/n squares the condition number."""
    if facts.correlation is None:
        return None
    reach = 4 * math.sqrt(facts.n) * facts.rounding * facts.condition**2
    if reach > 0.5:
        return None
    return bool(abs(got - facts.coefficient) <= facts.allowance + reach)


def wraps(value: Any) -> list[int]:
    """As it is, and as a signed and an unsigned 32-bit integer would hold it."""
    return list(
        dict.fromkeys([int(value), (int(value) + 2**31) % 2**32 - 2**31, int(value) % 2**32])
    )


def _kendall_in_32_bits(facts: Facts) -> list[float]:
    if facts.has_ties:
        return [facts.coefficient]
    pairs = math.comb(facts.n, 2)
    discordant = (pairs - facts.pairs.score) // 2

    def outcomes() -> Iterator[float]:
        for total in {*wraps(pairs), *(doubled // 2 for doubled in wraps(2 * pairs))}:
            counts = list(product(wraps(pairs - discordant), wraps(discordant)))
            scores = {*wraps(facts.pairs.score), *(c - d for c, d in counts)}
            scores |= {total - 2 * d for _, d in counts}
            for score, square in product(scores, wraps(total * total)):
                yield score / math.sqrt(square) if square > 0 else math.nan
                yield score / total

    return list(outcomes())


def _spearman_in_32_bits(facts: Facts) -> list[float]:
    if facts.has_ties:
        return [facts.coefficient]
    n, gaps = facts.n, facts.squared_rank_gaps
    tops = {top for total in wraps(gaps) for top in wraps(6 * total)}
    shortcut = [1 - top / bottom for top, bottom in product(tops, wraps(n**3 - n))]
    squares = (n**3 - n) // 3  # of the doubled ranks about their mean
    return shortcut + [a / b for a, b in product(wraps(squares - 2 * gaps), wraps(squares))]


def _tau_c(facts: Facts) -> float:
    classes = min(len(set(facts.x)), len(set(facts.y)))
    return float(2 * facts.pairs.score * classes / (facts.n**2 * (classes - 1)))


def _gamma(facts: Facts) -> float:
    score, untied_x, untied_y = facts.pairs
    joint = [f"{x + 0.0} {y + 0.0}" for x, y in zip(facts.x, facts.y, strict=True)]
    tied_in_both = sum(math.comb(int(k), 2) for k in np.unique(joint, return_counts=True)[1])
    return float(score / (untied_x + untied_y + tied_in_both - math.comb(facts.n, 2)))


def _converted(x_type: Any, y_type: Any) -> Callable[[Facts], Any]:
    def formula(facts: Facts) -> Any:
        with np.errstate(over="ignore"):
            x, y = np.array(facts.x, x_type).tolist(), np.array(facts.y, y_type).tolist()
        return facts.on(x, y).coefficient

    return formula


def _about(x: list[Any], y: list[Any], facts: Facts) -> Any:
    """Pearson's r with no centring of its own, by mirroring the points to a mean of zero."""
    return facts.on([*x, *(-value for value in x)], [*y, *(-value for value in y)]).coefficient


def _with_rounded_means(facts: Facts) -> Any:
    x, y = (np.array(column, working_type(facts.precision)) for column in (facts.x, facts.y))
    with np.errstate(all="ignore"):
        return _about((x - x.sum() / len(x)).tolist(), (y - y.sum() / len(y)).tolist(), facts)


def _out_of_range(facts: Facts, got: float) -> bool | None:
    """Overflow and underflow leave 0, an infinity, NaN, or ±1 once that is clipped."""
    sizes = [max(map(abs, column), default=1) for column in (facts.x, facts.y)]
    if facts.correlation is None or all(facts.floor**0.25 < s < facts.floor**-0.25 for s in sizes):
        return _matches(facts, got, facts.coefficient)
    return abs(got) in (0, 1, math.inf) or got != got or _matches(facts, got, facts.coefficient)


def _merged_integers(facts: Facts) -> list[Any]:
    is_centred = facts.family == "pearson" and facts.case.options.get("dtype") == "int64"
    return [_converted(float, float)(facts), *([_with_rounded_means(facts)] if is_centred else [])]


def _finite_only(facts: Facts) -> Any:
    rows = [row for row in facts.samples[0] if all(map(math.isfinite, row))]
    return facts.on([x for x, _ in rows], [y for _, y in rows]).coefficient


def _unfiltered(facts: Facts) -> Any:
    """With masked rows kept, and NaN as the largest value."""
    x, y = ([v if v == v else math.inf for v in facts.case.arguments[name]] for name in "xy")
    return facts.on(x, y).coefficient


def _by_label(facts: Facts) -> Any:
    levels = facts.case.options.get("levels")
    return facts.on(
        [sorted(levels).index(levels[k]) for k in facts.x] if levels else facts.x, facts.y
    ).coefficient


def _as(target: str) -> Mistake:
    return gives(lambda facts: facts.on(facts.x, facts.y, target).coefficient)


SINGLE = "single precision"
_POSITION = "ties broken by position, not given midranks"
_COUNTS = "32-bit counts that overflow"
_ANY_COEFFICIENT = {
    "the sign is reversed": gives(lambda f: -f.coefficient),
    "the sign is lost": gives(lambda f: abs(f.coefficient)),
    "the coefficient is squared": gives(lambda f: f.coefficient**2),
    "n and n − 1 are mixed": gives(lambda f: [f.coefficient * (1 - 1 / f.n) ** k for k in (1, -1)]),
    "the last row is left out": gives(lambda f: f.on(f.x[:-1], f.y[:-1]).coefficient),
    "the first row is left out": gives(lambda f: f.on(f.x[1:], f.y[1:]).coefficient),
    "integers beyond 2^53 are merged by conversion to double": gives(_merged_integers),
    f"{SINGLE} input": gives(
        _converted("f4", "f4"), _converted("f4", float), _converted(float, "f4")
    ),
    "a NaN or a masked value is used as if it were data": gives(_unfiltered),
    "infinities are left out as if missing": gives(_finite_only),
    "ordered categories are ranked by their labels": gives(_by_label),
}
MISTAKES: dict[str, dict[str, Mistake]] = {
    "pearson": {
        "Spearman's rho for Pearson's r": _as("spearman"),
        "the means are not subtracted": gives(lambda f: _about(f.x, f.y, f)),
        **_ANY_COEFFICIENT,
        "sums or products that overflow or underflow": _out_of_range,
        "the mean is rounded by as much as the data spread": gives(_with_rounded_means),
        "one-pass sums of squares, which cancel": _one_pass,
    },
    "spearman": {
        "the no-ties shortcut 1 − 6Σd²/(n³ − n) on midranks": gives(
            lambda f: 1 - 6 * f.squared_rank_gaps / (f.n**3 - f.n)
        ),
        "ties given their lowest rank": gives(_ranked_by(_lowest), _shortcut(_lowest)),
        "ties given their highest rank": gives(_ranked_by(_highest), _shortcut(_highest)),
        "dense ranks, which leave no gap after a tie": gives(_ranked_by(_dense), _shortcut(_dense)),
        _POSITION: _ties_broken,
        "Pearson's r on the values, not their ranks": _as("pearson"),
        "Kendall's tau for Spearman's rho": _as("kendall"),
        **_ANY_COEFFICIENT,
        _COUNTS: gives(_spearman_in_32_bits),
    },
    "kendall": {
        "tau-a for tau-b": gives(lambda f: f.pairs.score / math.comb(f.n, 2)),
        "tau-c for tau-b": gives(_tau_c),
        "Goodman and Kruskal's gamma for tau-b": gives(_gamma),
        "Somers' D for tau-b": gives(lambda f: [f.pairs.score / untied for untied in f.pairs[1:]]),
        _POSITION: _ties_broken,
        "Spearman's rho for Kendall's tau": _as("spearman"),
        **_ANY_COEFFICIENT,
        "products of differences that overflow or underflow": _out_of_range,
        _COUNTS: gives(_kendall_in_32_bits),
    },
}


def _under_any_rule(combine: Callable[[Fraction, Fraction], Fraction]) -> Mistake:
    rules = ("lower", "drop", "split", "widen")
    return gives(lambda facts: [combine(*facts.gaps(borders)) for borders in rules])


def _mirrored(facts: Facts) -> Fraction:
    a, b = ([(-x, -y) for x, y in sample] for sample in facts.samples)
    return (largest_gap(a, b, "lower") + largest_gap(b, a, "lower")) / 2


def _in_single(facts: Facts) -> Fraction:
    with np.errstate(over="ignore"):
        a, b = (list(map(tuple, np.array(sample, "f4").tolist())) for sample in facts.samples)
    return (largest_gap(a, b, facts.borders) + largest_gap(b, a, facts.borders)) / 2


MISTAKES["ks2d"] = {
    f"{SINGLE} input": gives(_in_single),
    "the larger of D1 and D2, not their mean": _under_any_rule(max),
    "the sum of D1 and D2, not their mean": _under_any_rule(lambda d1, d2: d1 + d2),
    "origins from the first sample only": _under_any_rule(lambda d1, _: d1),
    "origins from the second sample only": _under_any_rule(lambda _, d2: d2),
    "border points counted as upper or right, unlike any of the four rules": gives(_mirrored),
    "a border rule other than the book's": _under_any_rule(lambda d1, d2: (d1 + d2) / 2),
}

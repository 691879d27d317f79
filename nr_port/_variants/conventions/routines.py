"""Right answers for the book's routines that compute none of the four statistics."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from nr_port import oracle
from nr_port._book.routines import ROUTINES
from nr_port._variants.counting import doubled_ranks, tie_sizes
from nr_port._variants.rounding import rounding
from nr_port._variants.targets import function_of
from nr_port._variants.tolerance import UNDEFINED, Expected, near
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import (
    beta_fraction,
    exact,
    incomplete_beta,
    line_test,
    mp,
    upper_gamma,
)
from nr_port.results import Cntab2Result

_DIGITS = 25


def _sort2(a: Any, b: Any) -> list[Any]:
    order = np.argsort(a, kind="stable")
    return [np.take(values, order).tolist() for values in (a, b)]


def _crank(w: Any) -> list[Any]:
    return [(doubled_ranks(w) / 2).tolist(), sum(size**3 - size for size in tie_sizes(w))]


def _ksone(x: Any, cdf: Any) -> Any:
    """Doubles find the few points at which the gap may be largest, and fractions measure it."""
    ordered, n = sorted(x), len(x)
    shares = list(map(cdf, ordered))
    rough = abs(np.array(shares, float) - (np.arange(n) + 0.5) / n)
    places = np.flatnonzero(rough >= rough.max() - 1e-14).tolist()
    gaps = (
        abs(Fraction(exact([shares[i]])[0]) - Fraction(i + k, n)) for i in places for k in (0, 1)
    )
    return line_test(max(gaps), Fraction(n), _DIGITS)


def _kstwo(x: Any, y: Any) -> Any:
    n1, n2, values = len(x), len(y), np.concatenate([x, y])
    i, j = (np.searchsorted(np.sort(each), values, "right") for each in (x, y))
    d = Fraction(int(abs(i * n2 - j * n1).max()), n1 * n2)
    return line_test(d, Fraction(n1 * n2, n1 + n2), _DIGITS)


def _cntab2(table: Any) -> Any:
    """The entropies come from Σ n·ln n. More digits make up for what that sum cancels."""
    counts = np.array(table, np.int64)
    if not (total := int(counts.sum())):
        return oracle.cntab2(table)
    with mp.workdps(3 * _DIGITS):
        whole, rows, columns, cells = (
            mp.fsum(map(_n_log_n, np.ravel(each).tolist())) / total
            for each in (total, counts.sum(axis=1), counts.sum(axis=0), counts)
        )
        hx, hy = whole - rows, whole - columns
        hygx, hxgy, shared = (
            mp.chop(each, 10.0 ** (-2 * _DIGITS))
            for each in (rows - cells, columns - cells, hx - (columns - cells))
        )
        coefficients = [shared / h if h else mp.nan for h in (hy, hx, (hx + hy) / 2)]
        return Cntab2Result(hx + hygx, hx, hy, hygx, hxgy, *coefficients)


@lru_cache(10_000)
def _n_log_n(n: int) -> Any:
    return n * mp.log(n or 1)


def _unconfirmed(function: Callable[..., Any]) -> Callable[..., Any]:
    """The oracle's own method, with its guard digits, but at one precision in place of two."""

    def value(*arguments: float) -> Any:
        with mp.workdps(_DIGITS):
            return function(*map(Fraction, arguments))

    return value


# As exact as the oracle's, but quick enough for the search. Tests hold them to the oracle's.
QUICK: dict[str, Callable[..., Any]] = {
    "sort2": _sort2,
    "crank": _crank,
    "cntab2": _cntab2,
    "ksone": _ksone,
    "kstwo": _kstwo,
    "betai": _unconfirmed(incomplete_beta),
    "betacf": _unconfirmed(beta_fraction),
    "gammq": _unconfirmed(upper_gamma),
}


def true_outputs(truth: Truth) -> dict[str, Any]:
    """The oracle's outputs for a book routine."""
    if "oracle" not in truth.memo:
        name, values = truth.target, truth.arguments.values()
        arguments = [function_of(v, oracle.quadvl) if isinstance(v, str) else v for v in values]
        function = QUICK.get(name) or partial(getattr(oracle, name), digits=_DIGITS)
        truth.memo["oracle"] = ROUTINES[name].unpack(function(*arguments))
    return dict(truth.memo["oracle"])


def summed(truth: Truth, true: Any, terms: int) -> Expected:
    return near(true, rounding(truth) * (8 + terms) * max(float(true), 1))


def plain_output(output: str, truth: Truth) -> Expected:
    true = true_outputs(truth)[output]
    if true != true:
        return UNDEFINED
    if isinstance(true, list):
        return Expected([float(value) for value in true])
    return summed(truth, true, truth.size if output in ("s", "d") else 0)

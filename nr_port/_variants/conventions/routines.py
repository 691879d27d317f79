"""Right answers for the book's routines that compute none of the four statistics."""

import math
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from nr_port import oracle
from nr_port._book.routines import ROUTINES
from nr_port._variants.counting import doubled_ranks, tie_sizes
from nr_port._variants.targets import function_of
from nr_port._variants.tolerance import UNDEFINED, Expected, between, near, tail, widened
from nr_port._variants.truth import Truth
from nr_port.oracle._confirm import to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._tails import kolmogorov_tail

# SciPy's exact p for two samples stops here.
_MOST_FOR_EXACT = 10_000


def _sort2(a: Any, b: Any) -> list[Any]:
    order = np.argsort(a, kind="stable")
    return [np.take(values, order).tolist() for values in (a, b)]


def _crank(w: Any) -> list[Any]:
    return [(doubled_ranks(w) / 2).tolist(), sum(size**3 - size for size in tie_sizes(w))]


def _quadct(x: float, y: float, xx: Any, yy: Any) -> list[Any]:
    right, upper = np.greater(xx, x), np.greater(yy, y)
    quadrants = (right & upper, ~right & upper, ~right & ~upper, right & ~upper)
    return [Fraction(int(inside.sum()), len(xx)) for inside in quadrants]


# Exact, as the oracle is, but quick enough for the search. Tests hold them to the oracle's.
QUICK: dict[str, Callable[..., list[Any]]] = {"sort2": _sort2, "crank": _crank, "quadct": _quadct}


def true_outputs(truth: Truth) -> dict[str, Any]:
    """The oracle's outputs for a book routine."""
    if "oracle" not in truth.memo:
        name, values = truth.target, truth.arguments.values()
        arguments = [function_of(v, oracle.quadvl) if isinstance(v, str) else v for v in values]
        function = QUICK.get(name) or partial(getattr(oracle, name), digits=25)
        truth.memo["oracle"] = ROUTINES[name].unpack(function(*arguments))
    return dict(truth.memo["oracle"])


def summed(truth: Truth, true: Any, terms: int) -> Expected:
    return near(true, truth.rounding * (8 + terms) * max(float(true), 1))


def plain_output(output: str, truth: Truth) -> Expected:
    true = true_outputs(truth)[output]
    if true != true:
        return UNDEFINED
    if isinstance(true, list):
        return Expected([float(value) for value in true])
    return summed(truth, true, truth.size if output in ("s", "d") else 0)


def function_value(truth: Truth) -> Expected:
    """What the book's method leaves in exact arithmetic, and the roundings it can magnify."""
    true, (*parameters, x) = true_outputs(truth)["value"], truth.arguments.values()
    name, size = truth.target, abs(float(true))
    if name == "betai":
        a, b = parameters
        terms = [math.lgamma(a + b), math.lgamma(a), math.lgamma(b)]
        terms += [a * math.log(x), b * math.log1p(-x)] if 0 < x < 1 else []
        method, roundings = 4e-6, 16 * (8 + sum(map(abs, terms)))
    elif name == "gammq":
        method, roundings = _gamma_budget(parameters[0], x)
    else:
        method, roundings = {
            "gammln": (2e-10, 8),
            "erfcc": (1.2e-7, 16 + 6 * x * x),
            "probks": (1e-8, 40 + 8 * x * x),
        }.get(name, (4e-6, 400))
    share = method + min(truth.rounding * roundings, 10 * truth.loosest)
    return near(true, share * max(size, name == "gammln") + truth.floor)


def _gamma_budget(a: float, x: float) -> tuple[float, float]:
    """Three large terms meet in exp, and 1 − P can cost a factor of 11."""
    terms = x + abs(a * math.log(x or 1)) + abs(math.lgamma(a))
    return 4e-6, 16 * (16 + terms)


def _table(truth: Truth) -> tuple[Any, float]:
    """The counts, and the relative error that summing over them can leave."""
    table = np.array(truth.arguments["table"])
    return table, min(truth.rounding * (16 + 2 * table.size), truth.loosest)


def chi_square(truth: Truth) -> Expected:
    """Wide enough for Σn²/E − N, which is sound while N is modest."""
    true, (table, share) = true_outputs(truth)["chisq"], _table(truth)
    return near(true, min(share * (float(true) + table.sum()), truth.loosest * (float(true) + 1)))


def _from_chi_square(truth: Truth, output: str, formula: Callable[[float], Any]) -> Expected:
    chisq, true = chi_square(truth), true_outputs(truth)[output]
    if true != true:
        return UNDEFINED
    found = between(true, formula(max(chisq.low, 0)), formula(chisq.high))
    return widened(found, 8 * truth.rounding)


def chi_square_p(truth: Truth) -> Expected:
    a, x = (float(true_outputs(truth)[output]) / 2 for output in ("df", "chisq"))
    if a == 0:
        return near(1, 0)
    found = _from_chi_square(truth, "prob", lambda chisq: oracle.gammq(a, chisq / 2, digits=17))
    share = min(truth.rounding * _gamma_budget(a, x)[1], 10 * truth.loosest)
    return widened(found, share, truth.floor)


def no_freedom(truth: Truth) -> Expected | None:
    return None if true_outputs(truth)["df"] else UNDEFINED


def cramers_v(truth: Truth) -> Expected:
    table = _table(truth)[0]
    most = table.sum() * (min(table.any(axis=0).sum(), table.any(axis=1).sum()) - 1)
    return _from_chi_square(truth, "cramrv", lambda chisq: math.sqrt(chisq / most))


def contingency(truth: Truth) -> Expected:
    total = _table(truth)[0].sum()
    return _from_chi_square(truth, "ccc", lambda chisq: math.sqrt(chisq / (chisq + total)))


def of_entropies(output: str, truth: Truth) -> Expected:
    """Each output may be a difference of entropies, so its error is a share of the largest."""
    true = true_outputs(truth)
    if true[output] != true[output]:
        return UNDEFINED
    divisors = {"uygx": true["hy"], "uxgy": true["hx"], "uxy": (true["hx"] + true["hy"]) / 2}
    error = 2 * _table(truth)[1] * max(true["h"], 1)
    return near(true[output], float(error / divisors.get(output, 1)))


def _effective_n(truth: Truth) -> Fraction:
    sizes = [len(value) for value in truth.arguments.values() if isinstance(value, list)]
    return Fraction(math.prod(sizes), sum(sizes)) if len(sizes) == 2 else Fraction(sizes[0])


def line_distance(truth: Truth) -> Expected:
    """A running sum of shares may round at every point."""
    allowance = min(truth.rounding * (8 + truth.size), truth.loosest / 100)
    return near(true_outputs(truth)["d"], allowance)


def _of_distance(truth: Truth, function: Callable[[Any], Any]) -> Expected:
    d = line_distance(truth)
    return tail(truth, function, d.value, max(d.low, 0), min(d.high, 1))


def line_p(shift: str, correction: str, truth: Truth) -> Expected:
    def formula(d: Any) -> Any:
        root = mp.sqrt(to_mpf(_effective_n(truth)))
        return kolmogorov_tail((root + mp.mpf(shift) + mp.mpf(correction) / root) * d)

    return _of_distance(truth, formula)


def one_sample_p(truth: Truth) -> Expected | None:
    """The oracle has neither exact distribution, so these two are SciPy's."""
    from scipy import stats

    n = round(_effective_n(truth))
    return _of_distance(truth, lambda d: stats.kstwo.sf(float(d), n)) if n else None


def two_sample_p(truth: Truth) -> Expected | None:
    from scipy import stats

    if truth.target != "kstwo" or truth.size > _MOST_FOR_EXACT:
        return None
    with warnings.catch_warnings(action="ignore"):  # of a p that rounds to just over 1
        p = stats.ks_2samp(*truth.arguments.values(), method="exact").pvalue
    return _of_distance(truth, lambda _: p)

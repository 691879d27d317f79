"""The correlation routines."""

from fractions import Fraction

from nr_port._support.types import Numbers
from nr_port.oracle._confirm import Exact, Mpf, confirmed, given_to, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import (
    Correlation,
    PairCounts,
    correlation_of,
    doubled_ranks,
    exact_arguments,
    pair_counts,
    pearson,
    table_pair_counts,
    tie_sizes,
)
from nr_port.oracle._tails import normal_tail, student_tail
from nr_port.results import CrankResult, KendallResult, PearsnResult, Sort2Result, SpearResult

__all__ = ["crank", "kendl1", "kendl2", "pearsn", "sort2", "spear"]


def signed_root(r: Correlation, factor: Exact = 1) -> Mpf:
    """r·√factor."""
    return r.sign * mp.sqrt(to_mpf(r.square * factor))


def pearsn(x: Numbers, y: Numbers, *, digits: int = 50) -> PearsnResult[Mpf]:
    """The true value of Pearson's r, with its p-value from Student's t and Fisher's z.

    Args:
        x, y: The paired observations, at least 3 of each.
        digits: How many significant digits must be correct.

    Returns:
        A `PearsnResult`. Every output is NaN if x or y is constant.

    >>> r, prob, z = pearsn([1, 2, 3, 4], [1, 3, 2, 4])
    >>> print(r, prob)
    0.8 0.2
    """
    x, y = exact_arguments("pearsn", x, y)
    r = pearson(x, y)

    def compute() -> list[Mpf]:
        if r is None:
            return [mp.nan] * 3
        # atanh r = asinh(r/√(1 − r²)), which keeps its digits when r is near 1.
        z = r.sign * mp.inf if r.square == 1 else mp.asinh(signed_root(r, 1 / (1 - r.square)))
        return [signed_root(r), student_tail(r.square, len(x) - 2), z]

    return PearsnResult(*confirmed(digits, compute))


def spear(x: Numbers, y: Numbers, *, digits: int = 50) -> SpearResult[Mpf]:
    """The true value of Spearman's rho, with the book's two approximate p-values.

    Args:
        x, y: The paired observations, at least 3 of each.
        digits: How many significant digits must be correct.

    Returns:
        A `SpearResult`. Every output but `d` is NaN if x or y is constant.

    >>> print(spear([10, 20, 30, 40], [1, 3, 2, 4]).rs)
    0.8
    """
    x, y = exact_arguments("spear", x, y)
    u, v = doubled_ranks(x), doubled_ranks(y)
    d = Fraction(sum((p - q) ** 2 for p, q in zip(u, v, strict=True)), 4)
    rs = pearson(u, v)
    n = len(x)

    def compute() -> list[Mpf]:
        if rs is None:
            return [to_mpf(d)] + [mp.nan] * 4
        # Equations 14.6.5 to 14.6.7 reduce to zd = −rs·√(n − 1), ties or not.
        zd = -signed_root(rs, n - 1)
        probd = normal_tail(rs.square * (n - 1))
        return [to_mpf(d), zd, probd, signed_root(rs), student_tail(rs.square, n - 2)]

    return SpearResult(*confirmed(digits, compute))


def crank(w: Numbers, *, digits: int = 50) -> CrankResult[list[Mpf], Mpf]:
    """The ranks of sorted values, with tied values sharing the mean of their ranks.

    Args:
        w: The values, in ascending order.
        digits: How many significant digits must be correct.

    Returns:
        A `CrankResult`, in which the ranks are a list.

    >>> print(*crank([3, 7, 7, 9]).w)
    1.0 2.5 2.5 4.0
    """
    (w,) = exact_arguments("crank", w)
    ranks = given_to(digits, (Fraction(rank, 2) for rank in doubled_ranks(w)))
    return CrankResult(ranks, given_to(digits, [sum(f**3 - f for f in tie_sizes(w))])[0])


def sort2(a: Numbers, b: Numbers, *, digits: int = 50) -> Sort2Result[list[Mpf]]:
    """Sort one array into ascending order, and rearrange a second array in the same way.

    Args:
        a: The values to sort by. Equal values keep their original order.
        b: The values that move with them.
        digits: How many significant digits must be correct.

    Returns:
        A `Sort2Result` of two lists.

    >>> print(*sort2([2, 1, 2], [7, 8, 9]).b)
    8.0 7.0 9.0
    """
    a, b = exact_arguments("sort2", a, b)
    order = sorted(range(len(a)), key=a.__getitem__)
    return Sort2Result(*(given_to(digits, (values[i] for i in order)) for values in (a, b)))


def kendl1(x: Numbers, y: Numbers, *, digits: int = 50) -> KendallResult[Mpf]:
    """The true value of Kendall's tau-b, with the book's approximate p-value.

    Args:
        x, y: The paired observations, at least 2 of each. There is no upper limit.
        digits: How many significant digits must be correct.

    Returns:
        A `KendallResult`. As in the book, `z` and `prob` use the variance that ignores ties.

    >>> print(kendl1([1, 2, 3, 4, 5], [1, 3, 2, 4, 5]).tau)
    0.8
    """
    x, y = exact_arguments("kendl1", x, y)
    return _tau_test(pair_counts(x, y), Fraction(len(x)), digits)


def kendl2(table: Numbers, *, digits: int = 50) -> KendallResult[Mpf]:
    """The true value of Kendall's tau-b for a table of counts with ordered rows and columns.

    Args:
        table: The counts, in a table of any size. They may be fractional, but not negative.
        digits: How many significant digits must be correct.

    Returns:
        A `KendallResult`. As in the book, `z` and `prob` use the variance that ignores ties.

    >>> print(kendl2([[3, 1], [1, 3]]).tau)
    0.5
    """
    cells = [[Fraction(cell) for cell in row] for row in exact_arguments("kendl2", table)[0]]
    return _tau_test(table_pair_counts(cells), Fraction(sum(map(sum, cells))), digits)


def _tau_test(counts: PairCounts, n: Fraction, digits: int) -> KendallResult[Mpf]:
    tau = correlation_of(*counts)

    def compute() -> list[Mpf]:
        if tau is None:
            return [mp.nan] * 3
        if n <= 1:  # fractional counts can leave the variance undefined
            return [signed_root(tau), mp.nan, mp.nan]
        weight = 9 * n * (n - 1) / (4 * n + 10)
        return [signed_root(tau), signed_root(tau, weight), normal_tail(tau.square * weight)]

    return KendallResult(*confirmed(digits, compute))

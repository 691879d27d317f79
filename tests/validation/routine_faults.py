"""Right and wrong implementations of the book's other routines, for suite 3's searches."""

import math

import numpy as np
from scipy import special, stats

from nr_port import fortran

I32 = np.int32


def book(name):
    return lambda *arguments: getattr(fortran, name)(*arguments, precision="double")


def front(a, b, x):
    return math.exp(a * math.log(x) + b * math.log1p(-x) - special.betaln(a, b))


def never_reflected(a, b, x):
    return x if x in (0, 1) else front(a, b, x) * float(book("betacf")(a, b, x)) / a


def with_gamma_itself(a, b, x):
    scale = special.gamma(a + b) / special.gamma(a) / special.gamma(b)
    return special.betainc(a, b, x) if np.isfinite(scale) else math.nan


def short_series(a, x):
    """It stops after 100 terms, without a word."""
    if x == 0 or x >= a + 1:
        return special.gammaincc(a, x)
    terms = np.cumprod(x / (a + np.arange(1, 100)))
    return 1 - (1 + terms.sum()) * math.exp(a * math.log(x) - x - math.lgamma(a + 1))


def fitted_erfc(x):
    return math.erfc(x) + 1e-7 * math.sin(5 * x) * math.exp(-x * x / 8)


def spoilt(function, where):
    """By an amount that follows no rule."""

    def wrong(*arguments):
        value = function(*arguments)
        return value * (0.9 + 0.05 * math.sin(1e3 * sum(arguments))) if where(*arguments) else value

    return wrong


def chi_square(table, terms=lambda n, e: (n - e) ** 2 / e, product=np.outer, side=min):
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    total, df = table.sum(), (len(table) - 1) * (table.shape[1] - 1)
    chisq = terms(table, product(table.sum(axis=1), table.sum(axis=0)) / total).sum()
    cramrv = np.sqrt(chisq / total / (side(table.shape) - 1))
    return chisq, df, stats.chi2.sf(chisq, df), cramrv, np.sqrt(chisq / (chisq + total))


def tau_with_ties(table):
    """With the variance for ties, in another form than the validator's."""
    rows, columns, n = table.sum(axis=1), table.sum(axis=0), table.sum()
    tau = float(book("kendl2")(table).tau)
    score = tau * math.sqrt((n * n - rows @ rows) * (n * n - columns @ columns)) / 2
    # The variance of a sum over pairs of the product of two antisymmetric signs.
    pairs, triples = ((n**k - (rows**k).sum(), n**k - (columns**k).sum()) for k in (2, 3))
    variance = pairs[0] * pairs[1] / (2 * n * (n - 1))
    if n > 2:
        variance += math.prod(t / 3 - p for t, p in zip(triples, pairs, strict=True)) / (
            n * (n - 1) * (n - 2)
        )
    z = score / math.sqrt(variance)
    return tau, z, math.erfc(abs(z) / math.sqrt(2))


def mirrored_quadct(x, y, xx, yy):
    right, upper = xx >= x, yy >= y
    return [
        np.mean(each) for each in (right & upper, ~right & upper, ~right & ~upper, right & ~upper)
    ]


def two_sample(x, y, size=lambda n1, n2: n1 * n2 / (n1 + n2), tail=special.kolmogorov):
    d = stats.ks_2samp(x, y, method="asymp").statistic
    return d, tail(d * math.sqrt(size(len(x), len(y))))


def one_sample(x, cdf, tail=special.kolmogorov):
    d = book("ksone")(x, cdf).d
    return d, tail(d * math.sqrt(len(x)))


def one_far_out(lam):
    return special.kolmogorov(lam) if lam < 6.9 else 1.0


def zero_near_zero(lam):
    return special.kolmogorov(lam) if lam > 0.032 else 0.0


def needs_two_points(x, y):
    if min(len(x), len(y)) == 1:
        raise IndexError
    return two_sample(x, y)


def cubed_in_32_bits(w):
    runs = np.unique(w, return_counts=True)[1].astype(I32)
    return stats.rankdata(w), (runs**3 - runs).sum(dtype=float)


# Each with its target, and words of its convention.
RIGHT = {
    "SciPy's betai": ("betai", special.betainc, ""),
    "SciPy's gammq": ("gammq", special.gammaincc, ""),
    "SciPy's probks": ("probks", special.kolmogorov, ""),
    "the C library's erfc": ("erfcc", math.erfc, ""),
    "the C library's lgamma": ("gammln", math.lgamma, ""),
    "chi-square": ("cntab1", chi_square, ""),
    "kendl2 with ties in the variance": ("kendl2", tau_with_ties, "ties in the variance"),
    "quadct's mirror image": ("quadct", mirrored_quadct, "mirror image"),
    "SciPy's kstwo": ("kstwo", lambda x, y: stats.ks_2samp(x, y)[:2], "exact p"),
    "the plain limit": ("ksone", one_sample, "√N·D alone"),
}
# Each with its target, words of its diagnosis, and its condition if that has one right form.
WRONG = {
    "never reflected": ("betai", never_reflected, "no reflection", None),
    "Γ itself": ("betai", with_gamma_itself, "Γ overflows", None),
    "a and b swapped": (
        "betai",
        lambda a, b, x: special.betainc(b, a, x),
        "another order: b, a, x",
        None,
    ),
    "no B(a, b)": (
        "betai",
        lambda a, b, x: special.betainc(a, b, x) * special.beta(a, b),
        "times B(a, b)",
        None,
    ),
    "the other tail": ("betai", lambda a, b, x: special.betaincc(a, b, x), "complement", None),
    "a corner of betai": (
        "betai",
        spoilt(special.betainc, lambda a, b, x: a > 50 and b < 2 and x > 0.9),
        "unknown",
        "a > 50 and b < 2 and x > 0.9",
    ),
    "100 terms": ("gammq", short_series, "a limit on iterations", None),
    "near the mean": (
        "gammq",
        spoilt(special.gammaincc, lambda a, x: a > 400 and abs(x / a - 1) < 0.05),
        "unknown",
        "a > 400, with x near a (|x/a − 1| < 0.05)",
    ),
    "half-whole a": (
        "gammq",
        spoilt(special.gammaincc, lambda a, x: a % 1 == 0.5 and x > 30),
        "unknown",
        "a is half an odd number and x > 30",
    ),
    "1 − P": ("gammq", lambda a, x: 1 - special.gammainc(a, x), "1 − CDF", None),
    "chi-square's arguments": ("gammq", lambda a, x: stats.chi2.sf(x, a), "both halved", None),
    "the normal tail": ("erfcc", lambda x: math.erfc(x / math.sqrt(2)), "x/√2 for x", None),
    "|x|": ("erfcc", lambda x: math.erfc(abs(x)), "the other tail", None),
    "halved": ("erfcc", lambda x: math.erfc(x) / 2, "a constant factor of 0.5", None),
    "a fit": ("erfcc", fitted_erfc, "an approximation good to about 1e-7", None),
    "one piece": (
        "erfcc",
        spoilt(math.erfc, lambda x: 1.25 < x < 1.3),
        "unknown",
        "x > 1.25 and x < 1.3",
    ),
    "five digits": ("erfcc", lambda x: float(f"{math.erfc(x):.5g}"), "5 significant digits", None),
    "a floor": ("erfcc", lambda x: max(math.erfc(x), 1e-20), "a floor of 1e-20", None),
    "the factorial": ("gammln", lambda x: math.lgamma(x + 1), "x + 1 for x", None),
    "log10": ("gammln", lambda x: math.lgamma(x) / math.log(10), "1/ln 10", None),
    "log of Γ": ("gammln", lambda x: np.log(special.gamma(x)), "Γ overflows", None),
    "1 far out": ("probks", one_far_out, "1 in the far tail", None),
    "0 near zero": ("probks", zero_near_zero, "0 near zero", "lam ≤ 0.032"),
    "ksone, 1 far out": (
        "ksone",
        lambda x, cdf: one_sample(x, cdf, one_far_out),
        "1 in the far tail",
        None,
    ),
    "kstwo, 0 near zero": (
        "kstwo",
        lambda x, y: two_sample(x, y, tail=zero_near_zero),
        "0 near zero",
        None,
    ),
    "n1 + n2": ("kstwo", lambda x, y: two_sample(x, y, lambda *n: sum(n)), "n1 + n2 for", None),
    "equal sizes assumed": (
        "kstwo",
        lambda x, y: two_sample(x, y, lambda n, _: n / 2),
        "equal size assumed",
        None,
    ),
    "one point": ("kstwo", needs_two_points, "IndexError", "a sample has one point"),
    "zeros skipped": (
        "cntab1",
        lambda t: chi_square(t, lambda n, e: ((n - e) ** 2 / e)[n > 0]),
        "0 are skipped",
        "with a 0 outside any empty row or column",
    ),
    "32-bit totals": (
        "cntab1",
        lambda t: chi_square(t, product=lambda r, c: np.outer(I32(r), I32(c))),
        "32-bit",
        None,
    ),
    "the longer side": ("cntab1", lambda t: chi_square(t, side=max), "longer side", None),
    "p never set": ("kendl2", lambda t: (*book("kendl2")(t)[:2], 0.0), "prob is never set", None),
    "outputs in another order": (
        "quadct",
        lambda *a: np.roll(book("quadct")(*a), 1),
        "outputs in another order",
        None,
    ),
    "counts for shares": (
        "quadct",
        lambda *a: np.multiply(book("quadct")(*a), len(a[2])),
        "times n",
        None,
    ),
    "a cubed run": (
        "crank",
        cubed_in_32_bits,
        "32-bit",
        "with a run of over 1290 equal values in w",
    ),
}

"""What the book's routines return.

The port, the Fortran and the oracle share these types. Each is a named tuple, so you can read an
output by name, as in `result.prob`, or unpack them all, as in `r, prob, z = result`. The outputs
have the book's names, and come in the book's order.
"""

from typing import Any, Generic, NamedTuple, TypeVar

from nr_port._support.display import html_table, number_text
from nr_port._support.guessed_names import missing_output

__all__ = [
    "Cntab1Result",
    "Cntab2Result",
    "CrankResult",
    "KendallResult",
    "Ks2d1sResult",
    "Ks2d2sResult",
    "KsResult",
    "PauseWarning",
    "PearsnResult",
    "Shares",
    "Sort2Result",
    "SpearResult",
]

_Scalar = TypeVar("_Scalar")
_Sequence = TypeVar("_Sequence")


class PauseWarning(RuntimeWarning):
    """The book's code would stop here with Fortran's PAUSE statement, because something went wrong.

    The usual cause is a series that did not converge. The result is the value that the book's code
    returns if it is told to carry on, and it should not be trusted.
    """


class PearsnResult(NamedTuple, Generic[_Scalar]):
    """The outputs of `pearsn`.

    Attributes:
        r: Pearson's correlation coefficient, from −1 to 1.
        prob: The two-sided p-value for the hypothesis of no correlation, from Student's t. A small
            value is evidence of a correlation.
        z: Fisher's z, which is atanh r. It is used for confidence intervals and for comparing two
            correlations. It is not a z-score.
    """

    r: _Scalar
    prob: _Scalar
    z: _Scalar


class SpearResult(NamedTuple, Generic[_Scalar]):
    """The outputs of `spear`. Most reports need only `rs` and `probrs`.

    Attributes:
        d: The sum of the squared differences between the ranks of x and the ranks of y.
        zd: d as a z-score, (d − mean)/sd, where the mean and sd are those of d over all pairings of
            x with y. A positive correlation makes d small, and so makes zd negative.
        probd: The two-sided p-value of zd, from the normal approximation.
        rs: Spearman's rank correlation coefficient, rho, from −1 to 1.
        probrs: The two-sided p-value of rs, from the approximation by Student's t. It tests the
            same hypothesis of independence as probd does.
    """

    d: _Scalar
    zd: _Scalar
    probd: _Scalar
    rs: _Scalar
    probrs: _Scalar


class KendallResult(NamedTuple, Generic[_Scalar]):
    """The outputs of `kendl1` and `kendl2`.

    Attributes:
        tau: Kendall's rank correlation coefficient tau-b, from −1 to 1.
        z: tau as a z-score: tau divided by the standard error that it has for independent data
            without ties.
        prob: The two-sided p-value of z, from the normal approximation. A small value is evidence
            of a correlation.
    """

    tau: _Scalar
    z: _Scalar
    prob: _Scalar


class Cntab1Result(NamedTuple, Generic[_Scalar]):
    """The outputs of `cntab1`.

    Attributes:
        chisq: Pearson's chi-square statistic, without a continuity correction.
        df: The degrees of freedom, (rows − 1)·(columns − 1). Empty rows and columns do not count.
        prob: The p-value for the hypothesis that rows and columns are independent. A small value is
            evidence of an association.
        cramrv: Cramér's V, the strength of the association, from 0 (none) to 1 (perfect).
        ccc: The contingency coefficient C, another measure of that strength. It is 0 for no
            association, and is always less than 1.
    """

    chisq: _Scalar
    df: _Scalar
    prob: _Scalar
    cramrv: _Scalar
    ccc: _Scalar


class Cntab2Result(NamedTuple, Generic[_Scalar]):
    """The outputs of `cntab2`. x is the row variable and y the column variable.

    Attributes:
        h: The entropy of the whole table, H(x, y). All the entropies use natural logarithms.
        hx: The entropy of x alone, H(x).
        hy: The entropy of y alone, H(y).
        hygx: The entropy of y given x: the uncertainty about y that remains once x is known.
        hxgy: The entropy of x given y.
        uygx: The uncertainty coefficient of y given x: the fraction of y's entropy that knowing x
            removes, from 0 (none) to 1 (all).
        uxgy: The uncertainty coefficient of x given y.
        uxy: The symmetric uncertainty coefficient, which is a weighted mean of uygx and uxgy.
    """

    h: _Scalar
    hx: _Scalar
    hy: _Scalar
    hygx: _Scalar
    hxgy: _Scalar
    uygx: _Scalar
    uxgy: _Scalar
    uxy: _Scalar


class KsResult(NamedTuple, Generic[_Scalar]):
    """The outputs of `ksone` and `kstwo`.

    Attributes:
        d: The Kolmogorov-Smirnov distance D, which is the largest difference between the two
            cumulative distributions.
        prob: The approximate two-sided p-value. A small value is evidence that the distributions
            differ.
    """

    d: _Scalar
    prob: _Scalar


class CrankResult(NamedTuple, Generic[_Sequence, _Scalar]):
    """The outputs of `crank`.

    Attributes:
        w: The ranks, counted from 1. A run of equal values gets the middle of its places.
        s: The sum of f³ − f over the groups of tied values, where f is the size of a group. It is 0
            if there are no ties.
    """

    w: _Sequence
    s: _Scalar


class Sort2Result(NamedTuple, Generic[_Sequence]):
    """The outputs of `sort2`.

    Attributes:
        a: The values of a, in ascending order.
        b: The values of b, moved so that each stays with its partner in a.
    """

    a: _Sequence
    b: _Sequence


class Shares(NamedTuple, Generic[_Scalar]):
    """The outputs of `quadct` and `quadvl`: four fractions that add up to 1.

    Attributes:
        fa: The fraction in the upper right quadrant.
        fb: The fraction in the upper left quadrant.
        fc: The fraction in the lower left quadrant.
        fd: The fraction in the lower right quadrant.
    """

    fa: _Scalar
    fb: _Scalar
    fc: _Scalar
    fd: _Scalar


class Ks2d1sResult(NamedTuple, Generic[_Scalar]):
    """The outputs of `ks2d1s`.

    Attributes:
        d1: The distance D, which is the largest difference between the fraction of the sample in a
            quadrant and the fraction that the model predicts.
        prob: The approximate p-value. A small value is evidence that the sample does not come from
            the model.
    """

    d1: _Scalar
    prob: _Scalar


class Ks2d2sResult(NamedTuple, Generic[_Scalar]):
    """The outputs of `ks2d2s`.

    Attributes:
        d: The distance D between the samples. It is the mean of two largest differences between
            their fractions in a quadrant, one found around each sample's points.
        prob: The approximate p-value. A small value is evidence that the samples come from
            different distributions.
    """

    d: _Scalar
    prob: _Scalar


def _as_text(result: Any) -> str:
    fields = (f"{name}={number_text(value)}" for name, value in result._asdict().items())
    return f"{type(result).__name__}({', '.join(fields)})"


def _as_html(result: Any) -> str:
    rows = [[name, number_text(value)] for name, value in result._asdict().items()]
    return html_table([["output", "value"], *rows], "text-align: left")


# A named tuple can have no other base, from which to inherit these.
_METHODS = {"__repr__": _as_text, "_repr_html_": _as_html, "__getattr__": missing_output}
for _result in filter(lambda each: hasattr(each, "_fields"), map(globals().get, __all__)):
    for _name, _method in _METHODS.items():
        setattr(_result, _name, _method)

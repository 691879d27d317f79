"""What the book's routines return. The port, the Fortran and the oracle share these types."""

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
    """The book's code would pause here. The result is what it returns when resumed."""


class PearsnResult(NamedTuple, Generic[_Scalar]):
    """Pearson's r, its two-sided p, and Fisher's z."""

    r: _Scalar
    prob: _Scalar
    z: _Scalar


class SpearResult(NamedTuple, Generic[_Scalar]):
    """The sum of squared rank differences with its z and p; Spearman's rs with its p."""

    d: _Scalar
    zd: _Scalar
    probd: _Scalar
    rs: _Scalar
    probrs: _Scalar


class KendallResult(NamedTuple, Generic[_Scalar]):
    """Kendall's tau-b, its z by the variance that ignores ties, and the two-sided p."""

    tau: _Scalar
    z: _Scalar
    prob: _Scalar


class Cntab1Result(NamedTuple, Generic[_Scalar]):
    """Chi-square, its degrees of freedom and p, Cramér's V, and the contingency coefficient."""

    chisq: _Scalar
    df: _Scalar
    prob: _Scalar
    cramrv: _Scalar
    ccc: _Scalar


class Cntab2Result(NamedTuple, Generic[_Scalar]):
    """H(x, y), H(x), H(y), H(y|x) and H(x|y); then U(y|x), U(x|y) and the symmetric U(x, y)."""

    h: _Scalar
    hx: _Scalar
    hy: _Scalar
    hygx: _Scalar
    hxgy: _Scalar
    uygx: _Scalar
    uxgy: _Scalar
    uxy: _Scalar


class KsResult(NamedTuple, Generic[_Scalar]):
    """The one-dimensional Kolmogorov-Smirnov distance, and its approximate p."""

    d: _Scalar
    prob: _Scalar


class CrankResult(NamedTuple, Generic[_Sequence, _Scalar]):
    """The midranks, and the sum of f³ − f over the groups of f tied values."""

    w: _Sequence
    s: _Scalar


class Sort2Result(NamedTuple, Generic[_Sequence]):
    """Both sequences, in the order that sorts the first."""

    a: _Sequence
    b: _Sequence


class Shares(NamedTuple, Generic[_Scalar]):
    """The shares of the upper right, upper left, lower left and lower right quadrants."""

    fa: _Scalar
    fb: _Scalar
    fc: _Scalar
    fd: _Scalar


class Ks2d1sResult(NamedTuple, Generic[_Scalar]):
    """The distance of a sample from a model, and its approximate p."""

    d1: _Scalar
    prob: _Scalar


class Ks2d2sResult(NamedTuple, Generic[_Scalar]):
    """The distance between two samples, and its approximate p."""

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

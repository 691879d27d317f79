"""Where the book's methods depart from the true functions, and an edit that undoes each."""

from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from nr_port import oracle
from nr_port.oracle.internal import gamma_front, mp, published
from nr_port.textbook._running.arithmetic.simulated import Simulated
from nr_port.textbook._running.arithmetic.values import value_of
from nr_port.textbook._running.places import Place, in_the_port
from nr_port.textbook._running.tracing import twins_by_line
from nr_port.textbook._running.twins import python_source


class Approximation(NamedTuple):
    file: str
    # A part of the statement that a reader should look at.
    marker: str
    words: str
    # The experiment in words, and as the edit of the kernel's source that makes it.
    remedy: str
    old: str
    new: str
    # For an iteration: whether this entry is for a run that converged, or for one that did not.
    converged: bool | None = None

    @property
    def place(self) -> Place:
        statements = twins_by_line(self.file).items()
        return in_the_port(
            self.file, next(n for n, twin in statements if self.marker in twin.python)
        )


def _guard(file: str, guarded: str) -> Approximation:
    old = f"{guarded} + GUARD"
    words = "the guard, a tiny constant that the book adds so as never to divide by 0"
    return Approximation(file, old, words, "without it", old, guarded)


def _iteration(file: str, name: str, variable: str, arguments: str) -> list[Approximation]:
    old = f"return {variable}, status"
    new = f"return true({file}_limit, {variable}, {arguments}), status"
    edit = f"with the {name} taken to its limit", old, new
    cut_short = f"cutting the {name} short after 100 rounds"
    return [
        Approximation(file, "3e-7", f"the rule for stopping the {name}", *edit, converged=True),
        Approximation(file, "range(1, 101)", cut_short, *edit, converged=False),
    ]


GUARDS = (
    *(_guard("pearsn", each) for each in ("sqrt(sxx * syy)", "(1.0 + r)", "(1.0 - r)")),
    _guard("cntab1", "expected"),
    *(_guard("cntab2", each) for each in ("(hy", "(hx", "(hx + hy)")),
)
APPROXIMATIONS = (
    *GUARDS,
    *_iteration("betacf", "continued fraction", "value", "a, b, x"),
    *_iteration("gamma_fraction", "continued fraction", "value", "a, x"),
    *_iteration("gamma_series", "series", "total", "a, x"),
    Approximation(
        "gammln",
        marker="LANCZOS[k]",
        words="gammln's fitted coefficients",
        remedy="with the true ln Γ",
        old="return value",
        new="return true(oracle.gammln, value, x)",
    ),
    Approximation(
        "erfcc",
        marker="FIT[k]",
        words="erfcc's fitted coefficients",
        remedy="with the true erfc",
        old="return value",
        new="return true(oracle.erfcc, value, x)",
    ),
    Approximation(
        "normal_tail",
        marker="1.4142136",
        words="a √2 of only eight digits",
        remedy="with √2 in full",
        old="1.4142136",
        new="type(z)(2).sqrt()",
    ),
    Approximation(
        "probks",
        marker="0.001 * previous",
        words="the rule for stopping the series",
        remedy="with the series taken to its limit",
        old="return value",
        new="return true(oracle.probks, value, abs(lam))",
    ),
    Approximation(
        "probks",
        marker="lam * lam",
        words="the loss of λ's sign",
        remedy="with the answer 1 for a negative λ",
        old="value = total",
        new="value = total if lam > 0.0 else value",
    ),
    Approximation(
        "off_zero",
        marker="wp(1e-30)",
        words="the 1e-30 that stands in for a denominator of 0",
        remedy="with 1e-60 in its place",
        old="1e-30",
        new="1e-60",
    ),
    Approximation(
        "kstwo",
        marker="d = max(",
        words="measuring the gap in the middle of a run of tied values",
        remedy="with the gap measured only after each run",
        old="abs(share_x - share_y)",
        new="abs(share_up_to(min(next_x, next_y), x) - share_up_to(min(next_x, next_y), y))",
    ),
)


def _true(function: Callable[..., Any], computed: Simulated, *arguments: Simulated) -> Any:
    """The oracle's value in place of the one computed, which stays if the oracle has none."""
    digits = round(computed.format.digits) + 5
    try:
        true = function(*(each.format.exact(each.value) for each in arguments), digits=digits)
    except (ValueError, ArithmeticError):
        return computed
    return computed.holding(computed.format.round(value_of(true)))


def _gamma_fraction_limit(a: Any, x: Any, digits: int) -> Any:
    with mp.workdps(digits):
        upper = mp.mpf(oracle.gammq(a, x, digits=digits))
        return published(upper / gamma_front(Fraction(a), Fraction(x)))


def _gamma_series_limit(a: Any, x: Any, digits: int) -> Any:
    # The subtraction loses digits only where gammq, which undoes it, has no use for them.
    with mp.workdps(digits):
        lower = 1 - mp.mpf(oracle.gammq(a, x, digits=digits))
        return published(lower / gamma_front(Fraction(a), Fraction(x)))


def _share_up_to(value: Simulated, ordered: Any) -> Any:
    return bisect_right(ordered, value) / type(value)(len(ordered))


_NAMES_FOR_EDITS = {
    "oracle": oracle,
    "true": _true,
    "betacf_limit": oracle.betacf,
    "gamma_fraction_limit": _gamma_fraction_limit,
    "gamma_series_limit": _gamma_series_limit,
    "share_up_to": _share_up_to,
}


@lru_cache(1024)
def kernel_without(stem: str, undone: frozenset[Approximation]) -> Callable[..., Any]:
    """An edited copy of a kernel, which calls such copies of its helpers. No line moves."""
    source = python_source(stem)
    for each in undone:
        if each.file == stem:
            source = source.replace(each.old, each.new)
    scope: dict[str, Any] = {"__name__": f"nr_port.port.{stem}", **_NAMES_FOR_EDITS}
    exec(compile(source, f"{stem}.py", "exec"), scope)
    for name, found in scope.items():
        if name != stem and getattr(found, "__module__", "") == f"nr_port.port.{name}":
            scope[name] = kernel_without(name, undone)
    kernel: Callable[..., Any] = scope[stem]
    return kernel

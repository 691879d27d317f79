"""What a table of a special function prints."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import nr_port
from nr_port import oracle
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.functions import OF_FUNCTION
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    Candidate,
    Choice,
    Wanted,
    attempt,
    mistake,
    mistaken,
)
from nr_port._variants.rarity import COMMON_MISTAKE, CONVENTION
from nr_port._variants.truth import Truth

# The book's value is a way to compute the function only while it keeps three digits.
_MOST_ERROR = 1e-3

_betai, _gammq, _erfc, _gammln, _probks = (
    partial(each, digits=17)
    for each in (oracle.betai, oracle.gammq, oracle.erfcc, oracle.gammln, oracle.probks)
)
# A reader can take one table for another. The validator's mistakes are tried too.
MIX_UPS: dict[str, dict[str, Callable[..., float]]] = {
    "betai": {
        "the upper tail, 1 − I": lambda a, b, x: _betai(b, a, 1 - x),
        "a and b are swapped": lambda a, b, x: _betai(b, a, x),
        "1 − x for x": lambda a, b, x: _betai(a, b, 1 - x),
        "the integral, not divided by B(a, b)": lambda a, b, x: (
            _betai(a, b, x) * math.exp(math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b))
        ),
    },
    "gammq": {
        "a and x are swapped": lambda a, x: _gammq(x, a),
        "a and x are taken for df and chi-square, and halved": lambda a, x: _gammq(a / 2, x / 2),
        "the integral, not divided by Γ(a)": lambda a, x: _gammq(a, x) * math.gamma(a),
    },
    "erfcc": {
        "the normal distribution's upper tail at x": lambda x: _erfc(x / math.sqrt(2)) / 2,
        "the normal distribution's two tails at x": lambda x: _erfc(x / math.sqrt(2)),
    },
    "gammln": {
        "ln x!, which is ln Γ(x + 1)": lambda x: _gammln(x + 1),
        "the logarithm to the base 10": lambda x: _gammln(x) / math.log(10),
    },
    "probks": {"the distribution function, 1 − Q": lambda lam: 1 - _probks(lam)},
}


def usual_figures(truth: Truth) -> Iterator[Candidate]:
    yield Candidate(q.VALUE, float(true_outputs(truth)["value"]))


def all_figures(truth: Truth, wanted: Wanted) -> Iterator[Candidate]:
    (true,) = usual_figures(truth)
    yield true
    name, arguments = truth.target, list(truth.arguments.values())
    for precision in ("single", "double"):
        with suppress(ValueError, ArithmeticError), warnings.catch_warnings(action="ignore"):
            value = float(getattr(nr_port, name)(*arguments, precision=precision))
            # Near its zeros, ln Γ is judged by its absolute error.
            is_off = abs(value - true.value) > _MOST_ERROR * max(abs(true.value), name == "gammln")
            words = f"the book's {name} in {precision} precision"
            yield Candidate(q.VALUE, value, method=Choice(words, CONVENTION, is_off))
    for method, value in mistaken(OF_FUNCTION[name, "value"], truth):
        yield Candidate(q.VALUE, value, method=method)
    for words, formula in MIX_UPS[name].items():
        yield Candidate(
            q.VALUE, attempt(formula, *arguments), method=mistake(words, COMMON_MISTAKE)
        )


def costly_figures(truth: Truth, wanted: Wanted) -> Iterator[Candidate]:
    yield from ()

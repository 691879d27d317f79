"""Known mistakes in the special functions."""

import math
from collections.abc import Callable
from functools import partial

from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.mistake import (
    Evidence,
    Forms,
    Mistake,
    common,
    gives_about,
    shown_by,
)
from nr_port._variants.targets import deviations_from_the_mean
from nr_port._variants.truth import Truth


def _from_the_lower_tail(evidence: Evidence[Truth]) -> bool:
    """The series leaves P about six digits, which are too few if Q is small."""
    a, x = evidence.truth.arguments.values()
    q = true_outputs(evidence.truth)["value"]
    is_near = x < a + 1 and q < 0.1 and abs(evidence.got - q) < 4e-6
    return evidence.is_right or bool(is_near)


def _of_its_arguments(*formulas: Callable[..., float], may_cancel: bool = True) -> Forms:
    def of_truth(formula: Callable[..., float], truth: Truth) -> float:
        return formula(*truth.arguments.values())

    return gives_about(*(partial(of_truth, formula) for formula in formulas), may_cancel=may_cancel)


def _asymptotic_erfc(terms: int, x: float) -> float:
    series = sum(math.prod(range(1, 2 * k, 2)) / (-2 * x * x) ** k for k in range(terms))
    return float(math.exp(-x * x) / (x * math.sqrt(math.pi)) * series + (2 if x < 0 else 0))


def _stirling(terms: int, x: float) -> float:
    corrections = [1 / (12 * x), -1 / (360 * x**3)]
    return (x - 0.5) * math.log(x) - x + math.log(2 * math.pi) / 2 + sum(corrections[:terms])


def _kolmogorovs_terms(terms: int, sign: int, most: float, lam: float) -> float:
    return min(
        2 * sum(sign ** (j - 1) * math.exp(-2 * (j * lam) ** 2) for j in range(1, terms + 1)), most
    )


def _normal_tail(z: float) -> float:
    return math.erfc(z / math.sqrt(2)) / 2


def _wilson_hilferty(a: float, x: float) -> float:
    return _normal_tail(3 * math.sqrt(a) * (math.cbrt(x / a) - 1 + 1 / (9 * a)))


_COMPLEMENT = gives_about(lambda truth: 1 - true_outputs(truth)["value"])
_ONLY_FOR_LARGE = (
    "This series is accurate only for large arguments. Use another method for the rest."
)
_ONLY_ROUGH = (
    "This approximation gives only a few digits, and fewer in the tails. Use the function's series "
    "or continued fraction instead."
)


def _normal_approximation(*formulas: Callable[..., float]) -> Mistake:
    return Mistake("a normal approximation", _ONLY_ROUGH, _of_its_arguments(*formulas))


OF_FUNCTION: dict[tuple[str, str], list[Mistake]] = {
    ("erfcc", "value"): [
        common(Mistake("erf, not its complement", remedies.TAKE_THE_OTHER_TAIL, _COMPLEMENT)),
        Mistake(
            "the asymptotic series, cut too short",
            _ONLY_FOR_LARGE,
            _of_its_arguments(
                *(partial(_asymptotic_erfc, k) for k in range(1, 6)), may_cancel=False
            ),
        ),
    ],
    ("gammln", "value"): [
        Mistake(
            "Stirling's series, cut too short",
            _ONLY_FOR_LARGE,
            _of_its_arguments(*(partial(_stirling, k) for k in range(3))),
        ),
        common(
            Mistake(
                "Γ itself, not its logarithm",
                "Return ln Γ(x). Find it without forming Γ(x), which soon overflows.",
                _of_its_arguments(math.gamma),
            )
        ),
    ],
    ("probks", "value"): [
        Mistake(
            "the series is cut too short",
            remedies.TAKE_MORE_TERMS,
            _of_its_arguments(
                *(
                    partial(_kolmogorovs_terms, k, -1, most)
                    for k in (1, 2, 3, 5, 10, 20, 100)
                    for most in (1, 2)
                )
            ),
        ),
        Mistake(
            "the series does not alternate",
            "Change the sign at each term. The sum is 2·Σ(−1)^(j − 1)·exp(−2·j²·λ²), from j = 1.",
            _of_its_arguments(
                *(partial(_kolmogorovs_terms, 100, 1, most) for most in (1, math.inf))
            ),
        ),
    ],
    ("betai", "value"): [
        _normal_approximation(
            lambda a, b, x: _normal_tail(-deviations_from_the_mean(a, b, x)),
            lambda a, _, x: 2 * _normal_tail(math.sqrt(2 * a * (1 - x) / x)),  # for Student's t
        ),
    ],
    ("gammq", "value"): [
        common(Mistake("the lower tail P, not Q", remedies.TAKE_THE_OTHER_TAIL, _COMPLEMENT)),
        Mistake(
            "Wilson and Hilferty's approximation", _ONLY_ROUGH, _of_its_arguments(_wilson_hilferty)
        ),
        _normal_approximation(lambda a, x: _normal_tail(deviations_from_the_mean(a, x))),
        Mistake(
            "a small Q taken as 1 − P, as in the book",
            remedies.FIND_THE_SMALL_TAIL,
            shown_by(_from_the_lower_tail),
        ),
    ],
}

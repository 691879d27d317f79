"""The conventions for the three correlations. Each list of p-values starts with the commonest."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from nr_port._variants.conventions import exact_p
from nr_port._variants.conventions import pvalues as p
from nr_port._variants.conventions.convention import THE_BOOK, Convention, Formula
from nr_port._variants.rarity import COMMONEST, CONVENTION
from nr_port._variants.rounding import guard_share, slack, sound_error
from nr_port._variants.shapes import Correlated, Paired
from nr_port._variants.tolerance import UNDEFINED, Expected, between, near
from nr_port.oracle.internal import mp, to_mpf


def coefficient(truth: Correlated) -> Expected:
    return near(truth.coefficient, sound_error(truth))


def _guarded(truth: Paired) -> Expected:
    return near(truth.coefficient - truth.coefficient * guard_share(truth), sound_error(truth))


def root_times(truth: Correlated, square: Any, sign: int = 1) -> Expected:
    with mp.workdps(30):
        root = mp.sqrt(to_mpf(square))
        return near(sign * root * truth.coefficient, 2 * sound_error(truth) * float(root))


def fisher_z(truth: Paired) -> Expected:
    ends = [min(max(float(truth.coefficient) + k * slack(truth), -1), 1) for k in (-2, 2)]
    with mp.workdps(30):
        return between(mp.atanh(truth.coefficient), *map(mp.atanh, ends))


def _fishers_deviate(r: float, n: int) -> float | None:
    return math.atanh(r) * math.sqrt(n - 3) if n > 3 else None


def _positive_edgeworth(truth: Paired) -> Expected | None:
    found = p.edgeworth(truth)
    return found if found and found.value > 0 else None


def _asymptotic(how: str, formula: Formula, **more: Any) -> Convention:
    return Convention(f"asymptotic p {how}", formula, name_of_z=how, **more)


def _normal(how: str, weight: Callable[[Any], Any], **more: Any) -> Convention:
    """The test whose z is the coefficient times the root of a weight, which depends on n."""
    return _asymptotic(
        how,
        lambda t: p.normal(t, weight(t.n)),
        z_of_coefficient=lambda r, n: r * math.sqrt(weight(n)),
        **more,
    )


def _of_the_score(
    how: str, variance: Callable[[Correlated], Fraction], correction: int = 0, **more: Any
) -> Convention:
    return _asymptotic(
        how,
        lambda t: p.of_score(t, variance(t), correction),
        z_of_score=lambda t: p.z_of_score(t, variance(t), correction),
        **more,
    )


def _any_correlation(*programs: str) -> list[Convention]:
    """`programs` are those that give the exact p."""
    return [
        replace(EXACT, programs=programs),
        EXACT_DOUBLED,
        Convention("no p for two rows", lambda t: UNDEFINED if t.n == 2 else None),
    ]


GUARDED = Convention(
    "the book's 1e-20 in r's denominator, which leaves tiny data six digits or more",
    _guarded,
    is_guarded=True,
)
EXACT = Convention("exact p", exact_p.by_magnitude, rarity=CONVENTION / 2, is_counted=True)
EXACT_DOUBLED = Convention("exact p, as twice the smaller tail", exact_p.doubled, is_counted=True)

STUDENT = _asymptotic(
    "from Student's t",
    p.student,
    programs=(THE_BOOK, "PSPP", "R", "SciPy", "Stata"),
    rarity=COMMONEST,
)
STUDENT_FOR_RHO = replace(
    STUDENT, programs=(THE_BOOK, "SciPy", "Stata", "R with ties, over 1,290 rows or exact=FALSE")
)
_FISHERS = _asymptotic("from Fisher's z", p.fisher, z_of_coefficient=_fishers_deviate)
NORMAL_RHO = _normal("from z = rho·√(n − 1)", lambda n: n - 1, programs=(f"{THE_BOOK}, for probd",))
EDGEWORTH = Convention(
    "p from an Edgeworth series, as in R", _positive_edgeworth, ("R, from 10 to 1,290 untied rows",)
)
WITH_TIES = _of_the_score(
    "with ties in the variance",
    lambda t: t.score_variance,
    programs=("SciPy with ties or over 33 rows", "R with ties, from 50 rows or with exact=FALSE"),
    rarity=COMMONEST,
)
TIE_FREE = _normal("with the book's tie-free variance", p.tie_free_weight, programs=(THE_BOOK,))
OF_THE_SCORE = _of_the_score("from the score with the tie-free variance", p.tie_free_variance)

KENDALLS_APPROXIMATIONS = [
    WITH_TIES,
    _of_the_score(
        "with a continuity correction",
        lambda t: t.score_variance,
        correction=1,
        programs=("Stata", "R's normal test with continuity=TRUE"),
    ),
    Convention(
        "a one-sided p whose continuity correction always widens its tail",
        lambda t: p.of_score(t, t.score_variance, -1) if p.is_far_side(t) else None,
    ),
    TIE_FREE,
    OF_THE_SCORE,
]
P_VALUES = {
    "pearson": [
        STUDENT,
        _normal("by the large-n form, z = r·√n", lambda n: n),
        _FISHERS,
        *_any_correlation(),
    ],
    "spearman": [
        STUDENT_FOR_RHO,
        NORMAL_RHO,
        EDGEWORTH,
        _asymptotic(
            "from Fisher's z with Fieller's variance, 1.06/(n − 3)",
            partial(p.fisher, inflation=Fraction(106, 100)),
        ),
        _FISHERS,
        *_any_correlation("R, under 10 untied rows"),
    ],
    "kendall": [
        *KENDALLS_APPROXIMATIONS,
        *_any_correlation("R, under 50 untied rows", "SciPy, up to 33 untied rows"),
    ],
}

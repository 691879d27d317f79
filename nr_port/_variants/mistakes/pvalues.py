"""Known mistakes in a p-value or an interval.

To add one, put a `Mistake` in a list at the end. Where several fit an answer, the first is named.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import NormalDist

from nr_port._variants.conventions import exact_p
from nr_port._variants.conventions import pvalues as p
from nr_port._variants.conventions.catalogue import rules_of
from nr_port._variants.conventions.correlations import EXACT
from nr_port._variants.conventions.intervals import fisher_end
from nr_port._variants.counting import tie_sizes
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.coefficients import COUNTS_OVERFLOW, wraps
from nr_port._variants.mistakes.mistake import (
    Evidence,
    Form,
    Forms,
    Mistake,
    common,
    in_programs,
    shown_by,
    under_a_cut_off,
)
from nr_port._variants.rounding import (
    holds_products_of,
    rounding,
)
from nr_port._variants.shapes import (
    Paired,
    Plane,
)
from nr_port._variants.targets import INTERVAL
from nr_port._variants.tolerance import Expected, widened
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import Mpf, normal_tail, to_mpf


def _is_near(
    evidence: Evidence[Truth], value: float, margin: float = 0, truth: Truth | None = None
) -> bool:
    """Whether that value would have been right."""
    return any(widened(e, 0, margin).admits(value) for e in evidence.right_answers(truth).values())


def _is_counted(evidence: Evidence[Truth], convention: str | None) -> bool:
    return rules_of(evidence.truth)[evidence.output].is_counted(convention)


def _undone_by(undo: Callable[[float], float]) -> Forms:
    """The mistake whose answer becomes right when `undo` is applied to it."""

    def fits(evidence: Evidence[Truth]) -> bool:
        # Undoing 1 − p recovers p only to the last bit of 1.
        margin = 8 * rounding(evidence.truth) * (evidence.got >= 0.5)
        return _is_near(evidence, undo(evidence.got), margin)

    return shown_by(fits, is_sharp=True)


def _as_if(side: Callable[[Paired], str]) -> Forms:
    """The mistake of answering for another alternative than the case's."""

    def fits(evidence: Evidence[Paired]) -> bool:
        truth = evidence.truth.under(side=side(evidence.truth))
        if _is_near(evidence, evidence.got, truth=truth):
            return True
        # With no right answer to learn from, the judge cannot know how far it counts exactly.
        is_small = truth.family != "pearson" and truth.n <= 20 and truth.correlation is not None
        exact = exact_p.by_magnitude(truth) if is_small else None
        return exact is not None and exact.admits(evidence.got)

    return shown_by(fits, is_sharp=True)


def _nearer(truth: Paired) -> str:
    return "greater" if truth.coefficient > 0 else "less"


def _is_coarse(evidence: Evidence[Truth], answers: dict[str, Expected]) -> bool:
    """1 − CDF is a multiple of the last bit of 1, and has only that absolute accuracy."""
    got, last_bit = evidence.got, rounding(evidence.truth)
    is_multiple = math.isfinite(got) and (got / last_bit).is_integer()
    return is_multiple and any(widened(e, 0, 64 * last_bit).admits(got) for e in answers.values())


def _from_the_cdf(evidence: Evidence[Truth]) -> bool:
    # A small approximate p with all its digits cannot have come that way.
    is_exact = _is_counted(evidence, evidence.convention)
    is_innocent = evidence.is_right and (is_exact or evidence.got > 1e-3)
    return is_innocent or _is_coarse(evidence, evidence.right_answers())


def _one_tail_from_the_cdf(side: str) -> Forms:
    return shown_by(lambda e: _from_the_cdf(e) if _nearer(e.truth) == side else e.is_right)


def _exact_upper_tail_from_the_cdf(evidence: Evidence[Paired]) -> bool:
    exact = {name: e for name, e in evidence.right_answers().items() if _is_counted(evidence, name)}
    return evidence.is_right or (
        _nearer(evidence.truth) == "greater" and _is_coarse(evidence, exact)
    )


def _gives(formula: Callable[[Paired], Expected | Iterator[Expected] | None]) -> Forms:
    """The mistake of using this formula, or one of these, wherever p is not found exactly."""

    def fits(evidence: Evidence[Paired]) -> bool:
        if _is_counted(evidence, evidence.convention):
            return True
        found = None if evidence.truth.correlation is None else formula(evidence.truth)
        each = [found] if isinstance(found, Expected) else found or []
        return any(widened(expected, 1e-5).admits(evidence.got) for expected in each)

    return (Form(fits, True, formula),)


def _sometimes(forms: Forms) -> Forms:
    """It shows on some cases, and leaves the others right."""
    (form,) = forms
    return (Form(lambda e: e.is_right or form.fits(e), formula=form.formula),)


def _t_as_normal(truth: Paired) -> Expected:
    def tail(square: Fraction) -> Mpf:
        return normal_tail(square * (truth.n - 2) / (1 - square)) if square < 1 else to_mpf(0)

    return p.of_r_squared(truth, tail)


def _variance_in_32_bits(evidence: Evidence[Paired]) -> bool | None:
    truth, got = evidence.truth, evidence.got
    wrapped = wraps(truth.n * (truth.n - 1) * (2 * truth.n + 5))[1:]
    if got != got:
        return None if min(wrapped, default=0) < 0 else False
    ties = p.tie_free_variance(truth) - truth.score_variance
    variances = (Fraction(v, 18) - less for v in wrapped for less in {Fraction(0), ties})
    return any(p.of_score(truth, v).admits(got) for v in variances if v > 0)


def _variance_terms(n: int, u: list[int], v: list[int]) -> dict[str, Fraction]:
    """What runs of these sizes add to Kendall's tie-free variance."""

    def joint(length: int, divisor: int) -> Fraction:
        top = math.prod(sum(math.perm(t, length) for t in runs) for runs in (u, v))
        return Fraction(top, divisor * math.perm(n, length) or 1)

    x, y = (-Fraction(sum(t * (t - 1) * (2 * t + 5) for t in runs), 18) for runs in (u, v))
    return {"x": x, "y": y, "pairs": joint(2, 2), "triples": joint(3, 9)}


def _with_variance(formula: Callable[[Paired], Fraction]) -> Forms:
    def answers(truth: Paired) -> Iterator[Expected]:
        variance = formula(truth)
        yield from (p.of_score(truth, variance, c) for c in (0, 1) if variance > 0)

    (form,) = _gives(answers)
    # Too much taken away can leave the variance negative.
    return (form._replace(fits=lambda e: None if e.got != e.got else form.fits(e)),)


def _missing_term(words: str, *dropped: str) -> Mistake:
    def variance(truth: Paired) -> Fraction:
        terms = _variance_terms(truth.n, *map(tie_sizes, truth.ranks))
        return truth.score_variance - sum(terms[name] for name in dropped)

    remedy = (
        "The variance of the score is [n(n − 1)(2n + 5) − Σt(t − 1)(2t + 5) − Σu(u − 1)(2u + 5)]/18"
        " + Σt(t − 1)(t − 2)·Σu(u − 1)(u − 2)/[9n(n − 1)(n − 2)] + Σt(t − 1)·Σu(u − 1)/[2n(n − 1)],"
        " where t and u are the sizes of the groups of tied values in x and in y."
    )
    name = f"a missing term in Kendall's variance: {words}"
    return Mistake(name, remedy, _with_variance(variance))


def _runs_merged_as_text(truth: Paired) -> Expected | None:
    """Repeats are tallied under their first 15 digits, and the score is taken back from tau."""

    def runs(column: list[float]) -> list[int]:
        repeats: Counter[str] = Counter()
        for value, count in Counter(column).items():
            repeats[f"{value + 0.0:.14e}"] += count - 1
        return [count + 1 for count in repeats.values()]

    u, v = runs(truth.x), runs(truth.y)
    variance = p.tie_free_variance(truth) + sum(_variance_terms(truth.n, u, v).values())
    untied = (math.comb(truth.n, 2) - sum(math.comb(t, 2) for t in sizes) for sizes in (u, v))
    return p.normal(truth, math.prod(untied) / variance) if variance > 0 else None


def _r_out_of_range(evidence: Evidence[Plane]) -> bool:
    truth = evidence.truth
    sizes = [float(abs(points).max()) for points in truth.points]
    return evidence.is_right or not holds_products_of(truth, sizes)


def _observed_left_out(evidence: Evidence[Paired]) -> bool:
    """An exact tail that counts only what is more extreme than the data."""
    truth = evidence.truth
    if EXACT.name not in evidence.right_answers():
        return False
    other_side = "less" if _nearer(truth) == "greater" else "greater"
    rest = exact_p.smallest_tail(truth, (other_side,))
    factor = 2 if truth.side == "two-sided" else 1
    return rest is not None and rest.admits(1 - evidence.got / factor)


def _end_with(quantile: Callable[[Paired, float], float]) -> Forms:
    """An interval from Fisher's z, of another width. `quantile` also gets the right one."""

    def ends(truth: Paired) -> list[Expected | None]:
        z = quantile(truth, NormalDist().inv_cdf((1 + truth.options["confidence_level"]) / 2))
        return [fisher_end(truth, direction, is_sided=False, z=z) for direction in (-1, 1)]

    def fits(evidence: Evidence[Paired]) -> bool:
        end = ends(evidence.truth)[INTERVAL.index(evidence.output)]
        return end is not None and widened(end, 0, 1e-4).admits(evidence.got)

    return (Form(fits, True, ends),)


def _with_rows_less(lost: int, truth: Paired, z: float) -> float:
    return z * math.sqrt((truth.n - 3) / (truth.n - lost))


_TWO_SIDED = "Return the two-sided p-value."
_STUDENTS_T = "Use Student's t with n − 2 degrees of freedom."
_BY_ALTERNATIVE = "Return the upper tail for alternative='greater', and the lower tail for 'less'."
_FISHERS_INTERVAL = (
    "Fisher's interval is tanh(atanh(r) ± z/√(n − 3)), where z is the normal quantile at "
    "(1 + level)/2."
)

_FROM_THE_CDF = Mistake(
    "p taken as 1 − CDF, which cannot go below about 1e-16",
    remedies.FIND_THE_SMALL_TAIL,
    shown_by(_from_the_cdf),
)
_CUT_TO_ZERO = Mistake(
    "a floor under which p is 0",
    "Return a small p-value as it is.",
    under_a_cut_off(abs, 0.01, instead=0),
)
DOUBLED = common(
    Mistake(
        "p is doubled",
        "The tail that the code finds is already the whole p-value, so do not double it.",
        _undone_by(lambda got: got / 2),
    )
)
COMPLEMENTED = Mistake("1 − p for p", remedies.TAKE_THE_OTHER_TAIL, _undone_by(lambda got: 1 - got))
OBSERVED_LEFT_OUT = Mistake(
    "an exact tail that leaves out the observed value",
    "Count the permutations that are as extreme as the data, as well as the more extreme ones.",
    shown_by(_observed_left_out, is_sharp=True),
)

OF_ANY_TAIL = [_FROM_THE_CDF, _CUT_TO_ZERO]
_OF_ANY_P = [*OF_ANY_TAIL, DOUBLED, COMPLEMENTED]
_OF_ANY_CORRELATION = [
    _FROM_THE_CDF,
    *(
        Mistake(
            f"p as 2·min(F, 1 − F), whose 1 − F cannot go below about 1e-16 for a {trend} trend",
            remedies.FIND_THE_SMALL_TAIL,
            _one_tail_from_the_cdf(side),
        )
        for trend, side in (("rising", "greater"), ("falling", "less"))
    ),
    Mistake(
        "an exact upper tail taken as 1 − CDF, which is good only to about 1e-16",
        remedies.FIND_THE_SMALL_TAIL,
        shown_by(_exact_upper_tail_from_the_cdf),
    ),
    _CUT_TO_ZERO,
    DOUBLED,
    COMPLEMENTED,
    Mistake("a one-sided p (the nearer tail)", _TWO_SIDED, _as_if(_nearer)),
    Mistake("a one-sided p (the upper tail)", _TWO_SIDED, _as_if(lambda _: "greater")),
    Mistake("a one-sided p (the lower tail)", _TWO_SIDED, _as_if(lambda _: "less")),
]
_OF_T = [
    common(
        Mistake(
            "n − 1 degrees of freedom for n − 2", _STUDENTS_T, _gives(partial(p.student, lost=1))
        )
    ),
    common(
        Mistake("n degrees of freedom for n − 2", _STUDENTS_T, _gives(partial(p.student, lost=0)))
    ),
    common(Mistake("t referred to the normal distribution", _STUDENTS_T, _gives(_t_as_normal))),
]

# By the statistic that the target computes, if any.
OF_P: dict[str | None, list[Mistake]] = {
    None: _OF_ANY_P,
    "ks2d": [
        *_OF_ANY_P,
        Mistake("p is halved, as if one-sided", _TWO_SIDED, _undone_by(lambda got: 2 * got)),
        Mistake(
            "the r in its formula overflows or underflows",
            remedies.SCALE_FIRST,
            shown_by(_r_out_of_range),
        ),
    ],
    "pearson": [*_OF_ANY_CORRELATION, *_OF_T],
    "spearman": [
        Mistake(
            "an Edgeworth series that falls to 0 in the tail",
            "Use an exact p-value or Student's t where the series gives 0.",
            _sometimes(_gives(p.edgeworth)),
        ),
        *_OF_ANY_CORRELATION,
        *_OF_T,
        OBSERVED_LEFT_OUT,
        Mistake(
            "z = rho·√n for rho·√(n − 1)",
            remedies.use_in_place_of("z = rho·√n", "rho·√(n − 1)"),
            _gives(lambda t: p.normal(t, t.n)),
        ),
    ],
    "kendall": [
        *_OF_ANY_CORRELATION,
        OBSERVED_LEFT_OUT,
        replace(COUNTS_OVERFLOW, forms=_sometimes(shown_by(_variance_in_32_bits))),
        Mistake(
            "runs of ties merged for p, if their values share 15 digits",
            "Find the ties for the variance by comparing the numbers themselves, not their text.",
            in_programs(_gives(_runs_merged_as_text)),
        ),
        _missing_term("the product of the tied triples", "triples"),
        _missing_term("the product of the tied pairs", "pairs"),
        _missing_term("both products of the ties", "pairs", "triples"),
        _missing_term("the ties in x", "x"),
        _missing_term("the ties in y", "y"),
        _missing_term("all that the ties in x bring", "x", "pairs", "triples"),
        _missing_term("all that the ties in y bring", "y", "pairs", "triples"),
    ],
}
# These are tried first on the cases that give `alternative`.
OF_ONE_SIDE = [
    Mistake("alternative is ignored", _BY_ALTERNATIVE, _as_if(lambda _: "two-sided")),
    Mistake(
        "the alternatives less and greater are swapped",
        _BY_ALTERNATIVE,
        _as_if(lambda t: "less" if t.side == "greater" else "greater"),
    ),
    Mistake("half the two-sided p, whichever way the data lean", _BY_ALTERNATIVE, _as_if(_nearer)),
]
OF_INTERVAL = [
    Mistake(
        "the confidence level is ignored",
        _FISHERS_INTERVAL,
        _end_with(lambda _, z: NormalDist().inv_cdf(0.975)),
    ),
    Mistake(
        "a one-sided quantile in a two-sided interval",
        _FISHERS_INTERVAL,
        _end_with(lambda t, _: NormalDist().inv_cdf(t.options["confidence_level"])),
    ),
    *(
        Mistake(
            f"a standard error of 1/√{words} for 1/√(n − 3)",
            _FISHERS_INTERVAL,
            _end_with(partial(_with_rows_less, lost)),
        )
        for lost, words in enumerate(("n", "(n − 1)", "(n − 2)"))
    ),
]

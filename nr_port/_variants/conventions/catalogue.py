"""For each output of each target, the conventions under which an answer is right."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions import exact_p, functions, line, plane, routines, tables
from nr_port._variants.conventions import pvalues as p
from nr_port._variants.conventions.intervals import fisher_end
from nr_port._variants.rounding import guard_share, slack, sound_error
from nr_port._variants.shapes import Correlated, Paired, Plane
from nr_port._variants.targets import INTERVAL
from nr_port._variants.tolerance import UNDEFINED, Expected, between, near
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import mp, to_mpf

# It takes the shape of `Truth` that its target has.
Convention = Callable[[Any], Expected | None]

FITTED = "p good to only about six digits, as the book's own tails are"
GUARDED = "the book's 1e-20 in r's denominator, which leaves tiny data six digits or more"
NO_P = "no p when df is 0"
EXACT = {"exact p": exact_p.by_magnitude, "exact p, as twice the smaller tail": exact_p.doubled}
THIRD_EDITION = "borders: as in the third edition"
SCALED = "borders: drop, with 2·n1·n2·D as the statistic"
BORDER_RULES = {
    "borders: lower, as in the book": "lower",
    "borders: drop": "drop",
    "borders: split": "split",
    "borders: widen": "widen",
    SCALED: "drop",
    THIRD_EDITION: "third",
    "borders: upper, the mirror image of the book's": "upper",
}


class Rule(NamedTuple):
    # A "tail" is a special function's value that is a p in all but name.
    kind: Literal["coefficient", "distance", "share", "z", "p", "tail", "interval", "other"]
    # By name, which is "" where there is no choice, and for the way of the book's own routine.
    conventions: Mapping[str, Convention]

    def expected(self, name: str, truth: Truth) -> Expected | None:
        convention = self.conventions[name]
        if convention not in truth.memo:
            truth.memo[convention] = convention(truth)
        return truth.memo[convention]  # type: ignore[no-any-return]


def following(truth: Truth, main_convention: str) -> Truth:
    """The case as the other outputs see it, given the convention of the first."""
    borders = BORDER_RULES.get(main_convention, "lower")
    return truth.under(borders=borders, is_guarded=main_convention == GUARDED)


def _if_defined(convention: Convention) -> Convention:
    return lambda truth: UNDEFINED if truth.correlation is None else convention(truth)


def _correlated(kind: Any, conventions: Mapping[str, Convention]) -> Rule:
    return Rule(kind, {name: _if_defined(function) for name, function in conventions.items()})


def _one(kind: str, convention: Convention) -> Rule:
    return _correlated(kind, {"": convention})


def _coefficient(truth: Correlated) -> Expected:
    return near(truth.coefficient, sound_error(truth))


def _guarded(truth: Paired) -> Expected:
    return near(truth.coefficient - truth.coefficient * guard_share(truth), sound_error(truth))


def _root_times(truth: Correlated, square: Any, sign: int = 1) -> Expected:
    with mp.workdps(30):
        root = mp.sqrt(to_mpf(square))
        return near(sign * root * truth.coefficient, 2 * sound_error(truth) * float(root))


def _fisher_z(truth: Paired) -> Expected:
    ends = [min(max(float(truth.coefficient) + k * slack(truth), -1), 1) for k in (-2, 2)]
    with mp.workdps(30):
        return between(mp.atanh(truth.coefficient), *map(mp.atanh, ends))


def _positive_edgeworth(truth: Paired) -> Expected | None:
    found = p.edgeworth(truth)
    return found if found and found.value > 0 else None


def _with_the_books_first(
    conventions: Mapping[str, Convention], books: str
) -> dict[str, Convention]:
    """A convention that is right for a statistic is right for its routine."""
    return {"": conventions[books]} | {k: v for k, v in conventions.items() if k != books}


def _by_borders(answer: Callable[[str, Plane], Expected], *unfit: str) -> dict[str, Convention]:
    fit = {
        k: partial(answer, rule) for k, rule in BORDER_RULES.items() if k not in (SCALED, *unfit)
    }
    return _with_the_books_first(fit, _BOOKS_BORDERS)


_BOOKS_BORDERS = next(iter(BORDER_RULES))
# These define a distance. quadct promises to put each point in one quadrant.
_FOR_D_ALONE = ("borders: drop", "borders: split", "borders: widen")
_COEFFICIENT = _one("coefficient", _coefficient)
_R = _correlated("coefficient", {"": _coefficient, GUARDED: _guarded})
STUDENT = "asymptotic p from Student's t"
TIE_FREE = "asymptotic p with the book's tie-free variance"
WITH_TIES = "asymptotic p with ties in the variance"
CORRECTED = "asymptotic p with a continuity correction"
OF_THE_SCORE = "asymptotic p from the score with the tie-free variance"
IN_THE_PLANE = "asymptotic p by equation 14.7.1"
CALIBRATED = "the p of nr_port.stats, which is calibrated where equation 14.7.1 drifts"
LARGE_N = "asymptotic p by the large-n form, z = r·√n"
FISHERS = "asymptotic p from Fisher's z"
NORMAL_RHO = "asymptotic p from z = rho·√(n − 1)"
_OF_ANY_CORRELATION: dict[str, Convention] = {
    **EXACT,
    "no p for two rows": lambda truth: UNDEFINED if truth.n == 2 else None,
}
_P: dict[str, dict[str, Convention]] = {
    "pearson": {
        STUDENT: p.student,
        LARGE_N: lambda t: p.normal(t, t.n),
        FISHERS: p.fisher,
    },
    "spearman": {
        STUDENT: p.student,
        NORMAL_RHO: lambda t: p.normal(t, t.n - 1),
        "p from an Edgeworth series, as in R": _positive_edgeworth,
        "asymptotic p from Fisher's z with Fieller's variance, 1.06/(n − 3)": partial(
            p.fisher, inflation=Fraction(106, 100)
        ),
        FISHERS: p.fisher,
    },
    "kendall": {
        WITH_TIES: lambda t: p.of_score(t, t.score_variance),
        CORRECTED: lambda t: p.of_score(t, t.score_variance, 1),
        "a one-sided p whose continuity correction always widens its tail": (
            lambda t: p.of_score(t, t.score_variance, -1) if p.is_far_side(t) else None
        ),
        TIE_FREE: lambda t: p.normal(t, p.tie_free_weight(t.n)),
        OF_THE_SCORE: (lambda t: p.of_score(t, p.tie_free_variance(t))),
    },
}
_INTERVAL = {
    output: _correlated(
        "interval",
        {
            "an interval from Fisher's z": partial(fisher_end, direction),
            "an interval from Fisher's z, less its bias": partial(
                fisher_end, direction, is_unbiased=True
            ),
            "a two-sided interval beside a one-sided p": partial(
                fisher_end, direction, is_sided=False
            ),
        },
    )
    for output, direction in zip(INTERVAL, (-1, 1), strict=True)
}
_KENDALLS_Z = _correlated(
    "z",
    {
        "": lambda t: _root_times(t, p.tie_free_weight(t.n)),
        WITH_TIES: lambda t: p.z_of_score(t, t.score_variance),
        CORRECTED: lambda t: p.z_of_score(t, t.score_variance, 1),
        OF_THE_SCORE: lambda t: p.z_of_score(t, p.tie_free_variance(t)),
    },
)
_DISTANCES: dict[str, Convention] = {
    name: partial(plane.distance, rule, is_scaled=name == SCALED)
    for name, rule in BORDER_RULES.items()
}
_PLANE_P: dict[str, Convention] = {IN_THE_PLANE: plane.two_sample_p, "exact p": exact_p.relabelled}


def _routines_p(family: str, books: str, can_count: bool = True) -> Rule:
    counted = _OF_ANY_CORRELATION if can_count else {}
    return _correlated("p", _with_the_books_first(_P[family] | counted, books))


_ON_A_LINE = {
    "d": Rule("other", {"": line.line_distance}),
    "prob": Rule(
        "p",
        {
            "asymptotic p by equation 14.3.9": partial(line.line_p, "0.12", "0.11"),
            "asymptotic p from √N·D alone": partial(line.line_p, "0", "0"),
            "p from the exact distribution of one sample's D": line.one_sample_p,
            "exact p for two untied samples": line.two_sample_p,
            "exact p for two samples, allowing for ties": line.two_sample_p_with_ties,
            "asymptotic p from √N·D, with one term under 1, as in R": line.limit_as_in_r,
        },
    ),
}
_RULES: dict[str, dict[str, Rule]] = {
    **{
        name: {
            "statistic": _R if name == "pearson" else _COEFFICIENT,
            "pvalue": _correlated("p", _P[name] | _OF_ANY_CORRELATION),
        }
        for name in _P
    },
    "ks2d": {
        "statistic": Rule("distance", _DISTANCES),
        "pvalue": Rule("p", _PLANE_P | {CALIBRATED: exact_p.calibrated}),
    },
    "pearsn": {"r": _R, "prob": _routines_p("pearson", STUDENT), "z": _one("other", _fisher_z)},
    "spear": {
        "rs": _COEFFICIENT,
        "probrs": _routines_p("spearman", STUDENT),
        "d": Rule("other", {"": lambda t: routines.summed(t, t.squared_rank_gaps, t.n)}),
        "zd": _one("other", lambda t: _root_times(t, t.n - 1, -1)),
        "probd": _one("p", _P["spearman"][NORMAL_RHO]),
    },
    "kendl1": {"tau": _COEFFICIENT, "z": _KENDALLS_Z, "prob": _routines_p("kendall", TIE_FREE)},
    "kendl2": {
        "tau": _COEFFICIENT,
        "z": _KENDALLS_Z,
        "prob": _routines_p("kendall", TIE_FREE, can_count=False),
    },
    "ks2d2s": {
        "d": Rule("distance", _with_the_books_first(_DISTANCES, _BOOKS_BORDERS)),
        "prob": Rule("p", _with_the_books_first(_PLANE_P, IN_THE_PLANE)),
    },
    "ks2d1s": {
        "d1": Rule("other", _by_borders(plane.model_distance)),
        "prob": Rule("p", {"": plane.one_sample_p}),
    },
    "quadct": {
        # First, as the only share in which the editions differ. The others follow its rule.
        "fc": Rule("share", _by_borders(lambda b, t: plane.share("fc", t, b), *_FOR_D_ALONE)),
        **{name: Rule("share", {"": partial(plane.share, name)}) for name in ("fa", "fb", "fd")},
    },
    "cntab1": {
        "chisq": Rule("other", {"": tables.chi_square}),
        "df": Rule("other", {"": lambda t: near(routines.true_outputs(t)["df"], 0)}),
        "prob": Rule("p", {"": tables.chi_square_p, NO_P: tables.no_freedom}),
        "cramrv": Rule("other", {"": tables.cramers_v}),
        "ccc": Rule("other", {"": tables.contingency}),
    },
    "cntab2": {
        output: Rule("other", {"": partial(tables.of_entropies, output)})
        for output in ROUTINES["cntab2"].outputs
    },
    "ksone": _ON_A_LINE,
    "kstwo": _ON_A_LINE,
}
for _name, _routine in ROUTINES.items():
    if _routine.result is None:
        _kind: Any = "other" if _name in ("gammln", "betacf") else "tail"
        _RULES[_name] = {"value": Rule(_kind, {"": functions.function_value})}
    elif _name not in _RULES:
        _RULES[_name] = {
            o: Rule("other", {"": partial(routines.plain_output, o)}) for o in _routine.outputs
        }


def rules_for(target: str) -> dict[str, Rule]:
    """By output, with the one that the others follow from first."""
    return _RULES[target]


def tails_of(target: str) -> list[str]:
    return [output for output, rule in rules_for(target).items() if rule.kind in ("p", "tail")]


def rules_of(truth: Truth) -> dict[str, Rule]:
    return _INTERVAL if "confidence_level" in truth.options else rules_for(truth.target)

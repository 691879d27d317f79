"""For each output of each target, the conventions under which an answer is right."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from nr_port import oracle
from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions import exact_p, routines
from nr_port._variants.conventions import pvalues as p
from nr_port._variants.conventions.intervals import fisher_end
from nr_port._variants.targets import INTERVAL, function_of
from nr_port._variants.tolerance import UNDEFINED, Expected, between, near
from nr_port._variants.truth import Truth
from nr_port.oracle import _third_edition
from nr_port.oracle._confirm import to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact

Convention = Callable[[Truth], Expected | None]

FITTED = "p good to only about six digits, as the book's own tails are"
GUARDED = "the book's 1e-20 in r's denominator, which leaves tiny data six digits or more"
EXACT = {"exact p": exact_p.by_magnitude, "exact p, as twice the smaller tail": exact_p.doubled}
THIRD_EDITION = "borders: as in the third edition"
BORDER_RULES = {
    "borders: lower, as in the book": "lower",
    "borders: drop": "drop",
    "borders: split": "split",
    "borders: widen": "widen",
    "borders: drop, with 2·n1·n2·D as the statistic": "drop",
    THIRD_EDITION: "third",
}


class Rule(NamedTuple):
    kind: Literal["coefficient", "distance", "p", "interval", "other"]
    # By name, which is "" where there is no choice.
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


def _coefficient(truth: Truth) -> Expected:
    return near(truth.coefficient, truth.allowance)


def _guarded(truth: Truth) -> Expected:
    return near(truth.coefficient - truth.coefficient * truth.guard_share, truth.allowance)


def _root_times(truth: Truth, square: Any, sign: int = 1) -> Expected:
    with mp.workdps(30):
        root = mp.sqrt(to_mpf(square))
        return near(sign * root * truth.coefficient, 2 * truth.allowance * float(root))


def _fisher_z(truth: Truth) -> Expected:
    ends = [min(max(float(truth.coefficient) + k * truth.slack, -1), 1) for k in (-2, 2)]
    with mp.workdps(30):
        return between(mp.atanh(truth.coefficient), *map(mp.atanh, ends))


def _positive_edgeworth(truth: Truth) -> Expected | None:
    found = p.edgeworth(truth)
    return found if found and found.value > 0 else None


def _distance(name: str, truth: Truth) -> Expected:
    scale = 2 * math.prod(len(x) for x, _ in truth.samples) if "2·n1·n2" in name else 1
    return near(scale * truth.distance(BORDER_RULES[name]), 8 * scale * truth.rounding)


def _ks2d_p(truth: Truth) -> Expected:
    return p.kolmogorov(truth, truth.distance(truth.borders))


def _third_editions_fc(truth: Truth) -> Expected:
    x, y, *columns = truth.arguments.values()
    ((_, _, lower_left, _),) = _third_edition.shares([(x, y)], list(zip(*columns, strict=True)))
    return routines.summed(truth, lower_left, 0)


def _third_editions_d1(truth: Truth) -> Fraction:
    model = function_of(truth.arguments["model"], oracle.quadvl)
    points = list(zip(truth.x, truth.y, strict=True))
    return _third_edition.largest_gap(points, (list(map(exact, model(*at))) for at in points))


def _ks2d1s_p(truth: Truth) -> Expected:
    is_third = truth.borders == "third"
    return p.kolmogorov(
        truth, _third_editions_d1(truth) if is_third else exact(routines.true_outputs(truth)["d1"])
    )


_COEFFICIENT = _one("coefficient", _coefficient)
_R = _correlated("coefficient", {"": _coefficient, GUARDED: _guarded})
_STUDENT = "asymptotic p from Student's t"
_TIE_FREE = "asymptotic p with the book's tie-free variance"
_NORMAL_RHO = "asymptotic p from z = rho·√(n − 1)"
_OF_ANY_CORRELATION: dict[str, Convention] = {
    **EXACT,
    "no p for two rows": lambda truth: UNDEFINED if truth.n == 2 else None,
}
_P: dict[str, dict[str, Convention]] = {
    "pearson": {
        _STUDENT: p.student,
        "asymptotic p by the large-n form, z = r·√n": lambda t: p.normal(t, t.n),
        "asymptotic p from Fisher's z": p.fisher,
    },
    "spearman": {
        _STUDENT: p.student,
        _NORMAL_RHO: lambda t: p.normal(t, t.n - 1),
        "p from an Edgeworth series, as in R": _positive_edgeworth,
        "asymptotic p from Fisher's z with Fieller's variance, 1.06/(n − 3)": partial(
            p.fisher, inflation=Fraction(106, 100)
        ),
    },
    "kendall": {
        "asymptotic p with ties in the variance": lambda t: p.of_score(t, t.score_variance),
        "asymptotic p with a continuity correction": lambda t: p.of_score(t, t.score_variance, 1),
        "a one-sided p whose continuity correction always widens its tail": (
            lambda t: p.of_score(t, t.score_variance, -1) if p.is_far_side(t) else None
        ),
        _TIE_FREE: lambda t: p.normal(t, p.tie_free_weight(t.n)),
        "asymptotic p from the score with the tie-free variance": (
            lambda t: p.of_score(t, p.tie_free_variance(t))
        ),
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
_TAU = {
    "tau": _COEFFICIENT,
    "z": _one("other", lambda t: _root_times(t, p.tie_free_weight(t.n))),
    "prob": _one("p", _P["kendall"][_TIE_FREE]),
}
_ON_A_LINE = {
    "d": Rule("other", {"": routines.line_distance}),
    "prob": Rule(
        "p",
        {
            "asymptotic p by equation 14.3.9": partial(routines.line_p, "0.12", "0.11"),
            "asymptotic p from √N·D alone": partial(routines.line_p, "0", "0"),
            "p from the exact distribution of one sample's D": routines.one_sample_p,
            "exact p for two untied samples": routines.two_sample_p,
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
        "statistic": Rule("distance", {name: partial(_distance, name) for name in BORDER_RULES}),
        "pvalue": Rule(
            "p", {"asymptotic p by equation 14.7.1": _ks2d_p, "exact p": exact_p.relabelled}
        ),
    },
    "pearsn": {"r": _R, "prob": _one("p", p.student), "z": _one("other", _fisher_z)},
    "spear": {
        "rs": _COEFFICIENT,
        "probrs": _one("p", p.student),
        "d": Rule("other", {"": lambda t: routines.summed(t, t.squared_rank_gaps, t.n)}),
        "zd": _one("other", lambda t: _root_times(t, t.n - 1, -1)),
        "probd": _one("p", _P["spearman"][_NORMAL_RHO]),
    },
    "kendl1": _TAU,
    "kendl2": _TAU,
    "ks2d2s": {
        "d": Rule(
            "distance",
            {
                "": partial(_distance, next(iter(BORDER_RULES))),
                THIRD_EDITION: partial(_distance, THIRD_EDITION),
            },
        ),
        "prob": Rule("p", {"": _ks2d_p}),
    },
    "ks2d1s": {
        "d1": Rule(
            "other",
            {
                "": partial(routines.plain_output, "d1"),
                THIRD_EDITION: lambda t: routines.summed(t, _third_editions_d1(t), 0),
            },
        ),
        "prob": Rule("p", {"": _ks2d1s_p}),
    },
    "quadct": {
        # First, as the only share in which the editions differ.
        "fc": Rule(
            "other", {"": partial(routines.plain_output, "fc"), THIRD_EDITION: _third_editions_fc}
        ),
        **{
            name: Rule("other", {"": partial(routines.plain_output, name)})
            for name in ("fa", "fb", "fd")
        },
    },
    "cntab1": {
        "chisq": Rule("other", {"": routines.chi_square}),
        "df": Rule("other", {"": lambda t: near(routines.true_outputs(t)["df"], 0)}),
        "prob": Rule("p", {"": routines.chi_square_p, "no p when df is 0": routines.no_freedom}),
        "cramrv": Rule("other", {"": routines.cramers_v}),
        "ccc": Rule("other", {"": routines.contingency}),
    },
    "cntab2": {
        output: Rule("other", {"": partial(routines.of_entropies, output)})
        for output in ROUTINES["cntab2"].outputs
    },
    "ksone": _ON_A_LINE,
    "kstwo": _ON_A_LINE,
}
for _name, _routine in ROUTINES.items():
    if _routine.result is None:
        _RULES[_name] = {"value": Rule("other", {"": routines.function_value})}
    elif _name not in _RULES:
        _RULES[_name] = {
            o: Rule("other", {"": partial(routines.plain_output, o)}) for o in _routine.outputs
        }


def rules_for(target: str) -> dict[str, Rule]:
    """By output, with the one that the others follow from first."""
    return _RULES[target]


def rules_of(truth: Truth) -> dict[str, Rule]:
    return _INTERVAL if "confidence_level" in truth.options else rules_for(truth.target)

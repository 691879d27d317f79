"""For each output of each target, the conventions under which an answer is right."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions import (
    correlations,
    functions,
    intervals,
    line,
    plane,
    routines,
    tables,
)
from nr_port._variants.conventions.convention import Convention, Formula
from nr_port._variants.conventions.correlations import (
    GUARDED,
    NORMAL_RHO,
    P_VALUES,
    STUDENT,
    STUDENT_FOR_RHO,
    TIE_FREE,
    root_times,
)
from nr_port._variants.conventions.pvalues import tie_free_weight
from nr_port._variants.targets import INTERVAL
from nr_port._variants.tolerance import UNDEFINED, Expected, near
from nr_port._variants.truth import Truth

# A "tail" is a special function's value that is a p in all but name.
Kind: TypeAlias = Literal["coefficient", "distance", "share", "z", "p", "tail", "interval", "other"]

# A report lists this among the conventions, though it only loosens the tolerance of the others.
FITTED = "p good to only about six digits, as the book's own tails are"


class Rule(NamedTuple):
    """What is right for one output."""

    kind: Kind
    # By name, which is "" where there is no choice, and for the way of the book's own routine.
    conventions: Mapping[str, Convention]

    def expected(self, name: str, truth: Truth) -> Expected | None:
        formula = self.conventions[name].formula
        if formula not in truth.memo:
            truth.memo[formula] = formula(truth)
        return truth.memo[formula]  # type: ignore[no-any-return]

    def usual(self, truth: Truth) -> Expected | None:
        """The right answer under the first convention."""
        return self.expected(next(iter(self.conventions)), truth)

    def is_counted(self, name: str | None) -> bool:
        """Whether that convention is an exact p. None stands for a wrong answer, which is not."""
        return name is not None and self.conventions[name].is_counted


def _rule(kind: Kind, conventions: Sequence[Convention], books: Convention | None = None) -> Rule:
    """A convention that is right for a statistic is right for its routine. The book's is first."""
    first = {"": books} if books else {}
    return Rule(kind, first | {each.name: each for each in conventions if each is not books})


def _only(kind: Kind, formula: Formula) -> Rule:
    return _rule(kind, [Convention("", formula)])


def _if_correlated(rule: Rule) -> Rule:
    """The same rule, but with nothing defined where the coefficient is not."""

    def checked(formula: Formula) -> Formula:
        return lambda truth: UNDEFINED if truth.correlation is None else formula(truth)

    conventions = rule.conventions.items()
    return Rule(rule.kind, {k: replace(c, formula=checked(c.formula)) for k, c in conventions})


def _correlations_p(statistic: str, books: Convention | None = None) -> Rule:
    return _if_correlated(_rule("p", P_VALUES[statistic], books))


def _by_borders(kind: Kind, rules: Sequence[Convention], answer: plane.UnderRule) -> Rule:
    own = [replace(each, formula=partial(answer, each.borders)) for each in rules]
    return _rule(kind, own, books=own[0])


def _end_of_the_interval(direction: int) -> Rule:
    ends = [each.convention(direction) for each in intervals.INTERVALS]
    return _if_correlated(_rule("interval", ends))


_COEFFICIENT = _if_correlated(_only("coefficient", correlations.coefficient))
_R = _if_correlated(_rule("coefficient", [Convention("", correlations.coefficient), GUARDED]))
_KENDALLS_Z = _if_correlated(
    _rule(
        "z",
        [
            Convention("", lambda t: root_times(t, tie_free_weight(t.n))),
            *(Convention(c.name, c.z_of_score) for c in P_VALUES["kendall"] if c.z_of_score),
        ],
    )
)
_INTERVAL = dict(zip(INTERVAL, map(_end_of_the_interval, (-1, 1)), strict=True))
_ON_A_LINE = {"d": _only("other", line.line_distance), "prob": _rule("p", line.P_VALUES)}
_RULES: dict[str, dict[str, Rule]] = {
    "pearson": {"statistic": _R, "pvalue": _correlations_p("pearson")},
    "spearman": {"statistic": _COEFFICIENT, "pvalue": _correlations_p("spearman")},
    "kendall": {"statistic": _COEFFICIENT, "pvalue": _correlations_p("kendall")},
    "ks2d": {
        "statistic": _rule("distance", plane.DISTANCES),
        "pvalue": _rule("p", [plane.BY_THE_FORMULA, plane.RELABELLED, plane.CALIBRATED]),
    },
    "pearsn": {
        "r": _R,
        "prob": _correlations_p("pearson", books=STUDENT),
        "z": _if_correlated(_only("other", correlations.fisher_z)),
    },
    "spear": {
        "rs": _COEFFICIENT,
        "probrs": _correlations_p("spearman", books=STUDENT_FOR_RHO),
        "d": _only("other", lambda t: routines.summed(t, t.squared_rank_gaps, t.n)),
        "zd": _if_correlated(_only("other", lambda t: root_times(t, t.n - 1, -1))),
        "probd": _if_correlated(_only("p", NORMAL_RHO.formula)),
    },
    "kendl1": {
        "tau": _COEFFICIENT,
        "z": _KENDALLS_Z,
        "prob": _correlations_p("kendall", books=TIE_FREE),
    },
    "kendl2": {
        "tau": _COEFFICIENT,
        "z": _KENDALLS_Z,
        "prob": _if_correlated(_rule("p", correlations.KENDALLS_APPROXIMATIONS, books=TIE_FREE)),
    },
    "ks2d2s": {
        "d": _rule("distance", plane.DISTANCES, books=plane.DISTANCES[0]),
        "prob": _rule("p", [plane.RELABELLED], books=plane.BY_THE_FORMULA),
    },
    "ks2d1s": {
        "d1": _by_borders("other", plane.BORDER_RULES, plane.model_distance),
        "prob": _only("p", plane.one_sample_p),
    },
    "quadct": {
        # First, as the only share in which the editions differ. The others follow its rule.
        "fc": _by_borders("share", plane.RULES_FOR_QUADCT, lambda b, t: plane.share("fc", t, b)),
        **{name: _only("share", partial(plane.share, name)) for name in ("fa", "fb", "fd")},
    },
    "cntab1": {
        "chisq": _only("other", tables.chi_square),
        "df": _only("other", lambda t: near(routines.true_outputs(t)["df"], 0)),
        "prob": _rule("p", [Convention("", tables.chi_square_p), tables.NO_P]),
        "cramrv": _only("other", tables.cramers_v),
        "ccc": _only("other", tables.contingency),
    },
    "cntab2": {
        output: _only("other", partial(tables.of_entropies, output))
        for output in ROUTINES["cntab2"].outputs
    },
    "ksone": _ON_A_LINE,
    "kstwo": _ON_A_LINE,
}
for _name, _routine in ROUTINES.items():
    if _routine.result is None:
        _kind: Kind = "other" if _name in ("gammln", "betacf") else "tail"
        _RULES[_name] = {"value": _only(_kind, functions.function_value)}
    elif _name not in _RULES:
        _RULES[_name] = {
            o: _only("other", partial(routines.plain_output, o)) for o in _routine.outputs
        }


def rules_for(target: str) -> dict[str, Rule]:
    """The rule for each output, with the one that the others follow from first."""
    return _RULES[target]


def tails_of(target: str) -> list[str]:
    return [output for output, rule in rules_for(target).items() if rule.kind in ("p", "tail")]


def rules_of(truth: Truth) -> dict[str, Rule]:
    return _INTERVAL if "confidence_level" in truth.options else rules_for(truth.target)


def following(truth: Truth, main_convention: Convention) -> Truth:
    """The case as the other outputs see it, given the convention of the first."""
    return truth.under(borders=main_convention.borders, is_guarded=main_convention.is_guarded)

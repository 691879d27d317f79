"""For each output of each target, the conventions under which an answer is right."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from nr_port import oracle
from nr_port._book.routines import ROUTINES
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact
from nr_port.validation import _pvalues as p
from nr_port.validation._case import model_named
from nr_port.validation._expected import UNDEFINED, Expected, between, depth, near, widened
from nr_port.validation._facts import Facts

FITTED = "p good to only about six digits, as the book's own tails are"

BORDER_RULES = {
    "borders: lower, as in the book": "lower",
    "borders: drop": "drop",
    "borders: split": "split",
    "borders: widen": "widen",
    "borders: drop, with 2·n1·n2·D as the statistic": "drop",
}


class Rule(NamedTuple):
    # "coefficient", "distance", "p" or "other".
    kind: str
    # By name, which is "" where there is no choice.
    conventions: dict[str, Callable[[Facts], Expected | None]]

    def expected(self, name: str, facts: Facts, fitted: bool = False) -> Expected | None:
        key = (self.conventions[name], facts.borders)
        if key not in facts.memo:
            facts.memo[key] = self.conventions[name](facts)
        found: Expected | None = facts.memo[key]
        if found and fitted and not found.is_undefined:
            # betai's stopping rule, and the book's eight-digit √2.
            return widened(found, 4e-6 + 6e-8 * depth(facts, found))
        return found


def _if_defined(function: Callable[[Facts], Expected | None]) -> Callable[[Facts], Expected | None]:
    return lambda facts: UNDEFINED if facts.correlation is None else function(facts)


def _correlated(kind: str, conventions: dict[str, Callable[[Facts], Expected | None]]) -> Rule:
    return Rule(kind, {name: _if_defined(function) for name, function in conventions.items()})


def _scaled_coefficient(facts: Facts, factor: Any) -> Expected:
    with mp.workdps(30):
        return near(mp.fmul(facts.coefficient, factor), 2 * facts.allowance * abs(float(factor)))


def _fisher_z(facts: Facts) -> Expected:
    ends = [min(max(float(facts.coefficient) + k * facts.allowance, -1), 1) for k in (-2, 2)]
    return between(_true(facts)["z"], *map(mp.atanh, ends))


def _positive(found: Expected | None) -> Expected | None:
    return found if found and found.value > 0 else None


def _distance(name: str, facts: Facts) -> Expected:
    scale = 2 * math.prod(map(len, facts.samples)) if "n1" in name else 1
    return near(scale * facts.distance(BORDER_RULES[name]), 8 * scale * facts.rounding)


def _true(facts: Facts) -> dict[str, Any]:
    """The oracle's outputs for a book routine."""
    if "oracle" not in facts.memo:
        name, values = facts.case.target, facts.case.arguments.values()
        arguments = [model_named(v, oracle.quadvl) if isinstance(v, str) else v for v in values]
        facts.memo["oracle"] = ROUTINES[name].unpack(getattr(oracle, name)(*arguments, digits=25))
    return dict(facts.memo["oracle"])


def _plain_output(output: str, facts: Facts) -> Expected:
    true = _true(facts)[output]
    if isinstance(true, list):
        return Expected([float(value) for value in true])
    terms = facts.case.size if output in ("s", "d") else 0
    return near(true, facts.rounding * (8 + terms) * max(float(true), 1))


def _function_value(facts: Facts) -> Expected:
    """What the book's method leaves in exact arithmetic, and the roundings it can magnify."""
    true, (*parameters, x) = _true(facts)["value"], facts.case.arguments.values()
    name, size = facts.case.target, abs(float(true))
    if name == "betai":
        a, b = parameters
        terms = [math.lgamma(a + b), math.lgamma(a), math.lgamma(b)]
        terms += [a * math.log(x), b * math.log1p(-x)] if 0 < x < 1 else []
        method, roundings = 4e-6, 16 * (8 + sum(map(abs, terms)))
    else:
        method, roundings = {
            "betacf": (4e-6, 400),
            "gammln": (2e-10, 8),
            "erfcc": (1.2e-7, 16 + 6 * x * x),
            "probks": (1e-8, 40 + 8 * x * x),
        }[name]
    share = method + min(facts.rounding * roundings, 10 * facts.loosest)
    return near(true, share * max(size, name == "gammln") + facts.floor)


_COEFFICIENT = _correlated("coefficient", {"": lambda f: near(f.coefficient, f.allowance)})
_STUDENT = "asymptotic p from Student's t"
_TIE_FREE = "asymptotic p with the book's tie-free variance"
_NORMAL_RHO = "asymptotic p from z = rho·√(n − 1)"
_EXACT: dict[str, Callable[[Facts], Expected | None]] = {
    "exact p": p.exact,
    "exact p, as twice the smaller tail": partial(p.exact, doubling=True),
}
_P: dict[str, dict[str, Callable[[Facts], Expected | None]]] = {
    "pearson": {
        _STUDENT: p.student,
        "asymptotic p by the large-n form, z = r·√n": lambda f: p.normal(f, f.n),
        "asymptotic p from Fisher's z": p.fisher,
    },
    "spearman": {
        _STUDENT: p.student,
        _NORMAL_RHO: lambda f: p.normal(f, f.n - 1),
        "p from an Edgeworth series, as in R": lambda f: _positive(p.edgeworth(f)),
        **_EXACT,
    },
    "kendall": {
        "asymptotic p with ties in the variance": lambda f: p.of_score(f, f.score_variance),
        "asymptotic p with a continuity correction": lambda f: p.of_score(f, f.score_variance, 1),
        _TIE_FREE: lambda f: p.normal(f, p.tie_free_weight(f.n)),
        "asymptotic p from the score with the tie-free variance": (
            lambda f: p.of_score(f, p.tie_free_variance(f))
        ),
        **_EXACT,
    },
}


def _one(kind: str, function: Callable[[Facts], Expected | None]) -> Rule:
    return _correlated(kind, {"": function})


def _ks2d_p(facts: Facts) -> Expected:
    return p.kolmogorov(facts, facts.distance(facts.borders))


_TAU = {
    "tau": _COEFFICIENT,
    "z": _one("other", lambda f: _scaled_coefficient(f, _root(p.tie_free_weight(f.n)))),
    "prob": _one("p", _P["kendall"][_TIE_FREE]),
}
_RULES: dict[str, dict[str, Rule]] = {
    **{name: {"statistic": _COEFFICIENT, "pvalue": _correlated("p", _P[name])} for name in _P},
    "ks2d": {
        "statistic": Rule("distance", {name: partial(_distance, name) for name in BORDER_RULES}),
        "pvalue": Rule("p", {"asymptotic p by equation 14.7.1": _ks2d_p, "exact p": p.relabelled}),
    },
    "pearsn": {"r": _COEFFICIENT, "prob": _one("p", p.student), "z": _one("other", _fisher_z)},
    "spear": {
        "rs": _COEFFICIENT,
        "probrs": _one("p", p.student),
        "d": Rule("other", {"": partial(_plain_output, "d")}),
        "zd": _one("other", lambda f: _scaled_coefficient(f, -_root(f.n - 1))),
        "probd": _one("p", _P["spearman"][_NORMAL_RHO]),
    },
    "kendl1": _TAU,
    "kendl2": _TAU,
    "ks2d2s": {
        "d": Rule("distance", {"": partial(_distance, next(iter(BORDER_RULES)))}),
        "prob": Rule("p", {"": _ks2d_p}),
    },
    "ks2d1s": {
        "d1": Rule("other", {"": partial(_plain_output, "d1")}),
        "prob": Rule("p", {"": lambda f: p.kolmogorov(f, exact(_true(f)["d1"]))}),
    },
}
for _name, _routine in ROUTINES.items():
    if _routine.result is None:
        _RULES[_name] = {"value": Rule("other", {"": _function_value})}
    elif _name not in _RULES:
        _RULES[_name] = {
            o: Rule("other", {"": partial(_plain_output, o)}) for o in _routine.outputs
        }


def _root(value: Fraction | int) -> Any:
    with mp.workdps(30):
        return mp.sqrt(mp.mpf(value.numerator) / value.denominator)


def rules_for(target: str) -> dict[str, Rule]:
    """By output, with the one that the others follow from first."""
    return _RULES[target]

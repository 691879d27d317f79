"""The names under which libraries give each output."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from nr_port._variants.targets import STATISTICS, outputs_of

# A test's "statistic" is often t, S or z, so a coefficient's own names come first.
_COEFFICIENT = (
    "estimate", "r", "rho", "rs", "tau", "pcorr", "cor", "correlation", "correlationCoefficient",
    "statistic",
)  # fmt: skip
_DISTANCE = ("statistic", "d", "D")
_P = ("pvalue", "p.value", "pValue", "p_value", "p", "prob", "probrs")
_OF_A_ROUTINE = {
    **dict.fromkeys(("r", "rs", "tau"), _COEFFICIENT),
    **dict.fromkeys(("prob", "probrs"), _P),
    "d": _DISTANCE,
    "d1": _DISTANCE,
    "chisq": ("statistic", "chi2"),
    "df": ("dof", "parameter"),
}
_LIKE_P = re.compile(r"p\d?|p_.*|pv|pval.*|prob.*|sig.*", re.I)


def is_named_like_p(name: str) -> bool:
    """For a variable in the source of a function, where people are freer than libraries."""
    return bool(_LIKE_P.fullmatch(name))


@cache
def spellings(target: str) -> dict[str, tuple[str, ...]]:
    """By output, with the surest first."""
    if target in STATISTICS:
        return {"statistic": _DISTANCE if target == "ks2d" else _COEFFICIENT, "pvalue": _P}
    others = _OF_A_ROUTINE | {"d": ()} if target == "spear" else _OF_A_ROUTINE
    return {output: (output, *others.get(output, ())) for output in outputs_of(target)}


@cache
def all_spellings(target: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for names in spellings(target).values() for name in names))


def by_output(target: str, fields: Mapping[str, Any]) -> dict[str, Any]:
    found = {
        output: [fields[name] for name in names if name in fields]
        for output, names in spellings(target).items()
    }
    return {output: values[0] for output, values in found.items() if values}

"""Advice for the fields and calls that users of SciPy, pandas and R try on this package."""

import inspect
import numbers
from collections.abc import Callable
from typing import Any

from nr_port._support.guessed_names import COEFFICIENT, DISTANCE, P_VALUE, STATISTIC
from nr_port._support.guesses import advised_by, look_up

_COEFFICIENTS = {
    "pearson": "Pearson's r",
    "spearman": "Spearman's rho",
    "kendall": "Kendall's tau-b",
}

# By a guessed field: one of ours that the result must have, and the advice.
_FIELDS = {
    P_VALUE: ("pvalue", "The p-value is .pvalue."),
    STATISTIC: ("statistic", "Use .statistic."),
    DISTANCE: ("d1", "The distance D is .statistic."),
    "ci(95)?|confint(erval)?|interval|low|high": (
        "confidence_interval",
        "Call .confidence_interval(0.95), which gives low and high.",
    ),
    "nobs|obs|size|count": ("n", "The sample size is .n."),
    "to(frame|pandas|df)|dataframe": ("to_dataframe", "Call .to_dataframe()."),
}

_FROM_A_COEFFICIENT = {
    "pearson": "To test a given r from n observations, use stats.pearson_t(r, n).",
    "spearman": (
        "To test a given rho from n observations, compare it with stats.spearman_critical(n, "
        "alpha), which assumes no ties. stats.pearson_t(rho, n).pvalue is its asymptotic p-value."
    ),
    "kendall": (
        "To test a given tau from n observations, compare it with stats.kendall_critical(n, "
        "alpha), which assumes no ties."
    ),
}

_POINTS_WANTED = (
    "Give a sample one row for each point, as numpy.column_stack([x, y]) does. For a single "
    "variable, use scipy.stats.ks_2samp or ks_1samp."
)

# By a guessed keyword: each parameter of ours that may be meant, with the advice.
_KEYWORDS = {
    "randomstate|seed": {"rng": "The seed is rng=."},
    "permutations|n?reps|n?perms?|npermutations|n?resamples|niter|nboot": {
        "n_resamples": "Use method='permutation' with n_resamples=."
    },
    "exact": {"method": "Use method='exact' or method='asymptotic'."},
    "tails?|sided?|sides|(one|two)(sided|tailed)|alt": {
        "alternative": "Use alternative='two-sided', 'greater' or 'less'."
    },
    "use|narm|dropna|skipna|naaction|omitnan|missing|pairwise|casewise|listwise": {
        "missing": "Use missing='pairwise' or missing='casewise'.",
        "nan_policy": "To leave out rows with missing values, use nan_policy='omit'.",
    },
    "variant": {"continuity": "Kendall's .statistic is tau-b. stats.kendall also gives .tau_c."},
    "correct(ion)?": {
        "adjust": "Use adjust= for multiple tests, and continuity=True for Kendall's correction.",
        "continuity": "Use continuity=True.",
    },
    "padjust|bonferroni|sidak|holm|fdr": {"adjust": "Use adjust=, such as adjust='holm'."},
    "alpha|ci|conf(idence)?(level)?|level": {
        "alternative": "For an interval, call .confidence_interval(0.95) on a correlation's result."
    },
    "njobs|n?threads|n?cores": {"workers": "The number of threads is workers=."},
    "keepdims": {"axis": "Use numpy.expand_dims on the result's fields instead."},
}

# By our keyword, and then by a value that it does not take.
_VALUES = {
    "method": {
        "pearson|spearman|kendall": (
            "Here method says how the p-value is found. Choose the coefficient by the function, "
            "as in stats.spearman(x, y), or for a matrix as in stats.matrix(data, 'spearman')."
        ),
        "approx(imate)?|asymp|normal|t": "Use method='asymptotic'.",
        "perm|permutations|permutationmethod|montecarlo": (
            "Use method='permutation', with n_resamples= and rng=."
        ),
    },
    "alternative": {
        "two(sided|tailed)|both": "Use alternative='two-sided'.",
        "one(sided|tailed)": "For a one-sided test, name its direction: 'greater' or 'less'.",
    },
    "nan_policy": {"drop|ignore|skip": "Use nan_policy='omit'."},
    "missing": {"listwise|complete(obs)?": "Use missing='casewise'."},
    "adjust": {"fdr(bh)?": "Use adjust='bh'.", "fdrby": "Use adjust='by'."},
}


def advice_on_field(result: Any, name: str) -> str | None:
    if look_up(name, {COEFFICIENT: True}):
        if hasattr(type(result), "coefficient"):
            title = _COEFFICIENTS.get(result.coefficient, result.coefficient)
            return f"The coefficient is .statistic, which in this result is {title}."
        return "The coefficient is .r; .statistic is t." if hasattr(type(result), "r") else None
    needed, advice = look_up(name, _FIELDS) or ("", None)
    return advice if hasattr(type(result), needed) else None


def _advice_on_call(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
    error: Exception,
) -> str | None:
    name, signature = function.__name__, inspect.signature(function)
    if name in _FROM_A_COEFFICIENT and _is_coefficient_and_n(arguments, keywords):
        return _FROM_A_COEFFICIENT[name]
    try:
        signature.bind(*arguments, **keywords)
    except TypeError:
        return _advice_on_binding(name, signature, len(arguments), keywords)
    if name.startswith("ks2d") and "must have rows and columns" in str(error):
        return _POINTS_WANTED
    for keyword, value in keywords.items():
        if keyword in _VALUES and str(error).startswith(f"{keyword} must be one of"):
            word = value if isinstance(value, str) else type(value).__name__
            return look_up(word, _VALUES[keyword])
    return None


def _is_coefficient_and_n(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> bool:
    named = [value for key, value in keywords.items() if look_up(key, {f"{COEFFICIENT}|n": True})]
    given = [*arguments, *named]
    return len(given) == 2 and all(isinstance(value, numbers.Real) for value in given)


def _advice_on_binding(
    name: str, signature: inspect.Signature, positional: int, keywords: dict[str, Any]
) -> str:
    parameters = signature.parameters
    unknown = [keyword for keyword in keywords if keyword not in parameters]
    meant = look_up(unknown[0], _KEYWORDS) if unknown else None  # Python's message names the first
    for parameter, advice in (meant or {}).items():
        if parameter in parameters:
            return advice
    if name in _COEFFICIENTS and positional == 1 and not unknown and "y" not in keywords:
        return f"For every pair of columns of one table, use stats.matrix(data, {name!r})."
    first = [key for key, each in parameters.items() if each.kind is not each.KEYWORD_ONLY]
    others = [key for key in parameters if key not in first]
    call = f"The call is stats.{name}({', '.join(first)})"
    return f"{call}, and its keywords are {', '.join(others)}." if others else f"{call}."


with_advice = advised_by(_advice_on_call)

"""The names that users try on our modules and results, and what to use in their place."""

import difflib
from collections.abc import Iterable
from typing import Any, NamedTuple, NoReturn

from nr_port._support.guesses import look_up, missing_field, no_attribute


class Topic(NamedTuple):
    title: str
    # The book's routine, if it has one.
    routine: str | None
    # What gives the right answer quickly: a function of ours or of SciPy.
    right: str
    # What `validate` calls it, if that is not the routine's name.
    statistic: str = ""


_ENDING = "(s|r|rho|tau|b|rank|corr?|correlation|coeff?|coefficient|test)*"
_CRITICAL = "critical(values?)?"
TOPICS = {
    f"pe[ae]?rso?n{_ENDING}|corr?|correlation|correlate|corr?test": Topic(
        "Pearson's r", "pearsn", "stats.pearson", "pearson"
    ),
    # It has no routine, so that the flag --r is not taken for a guess at one.
    "r": Topic("Pearson's r", None, "stats.pearson", "pearson"),
    f"(spear(m[ae]nn?)?|rho|rankcorr){_ENDING}": Topic(
        "Spearman's rho", "spear", "stats.spearman", "spearman"
    ),
    f"(kenda?ll?1?|k?tau){_ENDING}": Topic("Kendall's tau", "kendl1", "stats.kendall", "kendall"),
    "kenda?ll?(2|table)": Topic("Kendall's tau from a table", "kendl2", "stats.kendall_table"),
    "somersd|(goodman)?kruskalgamma|(kendall)?tau[ac]": Topic(
        "tau_a, tau_c, gamma and somers_d", None, "the result of stats.kendall"
    ),
    "corrcoef|pwcorr|(corr?|correlation)?mat(rix)?": Topic(
        "a matrix of correlations", None, "stats.matrix", "pearson"
    ),
    "ks2d(2s|2samp|test)?|fasanofranceschini(test)?": Topic(
        "the 2-D Kolmogorov-Smirnov test of two samples", "ks2d2s", "stats.ks2d", "ks2d"
    ),
    "ks2d(1s|1samp|model)": Topic(
        "the 2-D Kolmogorov-Smirnov test against a model", "ks2d1s", "stats.ks2d_model"
    ),
    "ks(two|2|2s|2samp)": Topic(
        "the 1-D Kolmogorov-Smirnov test of two samples", "kstwo", "scipy.stats.ks_2samp"
    ),
    "ks(one|1|1s|1samp|test)?|kolmogorovsmirnov": Topic(
        "the 1-D Kolmogorov-Smirnov test of one sample", "ksone", "scipy.stats.ks_1samp"
    ),
    "cntab1?|chi(2|sq|squared?)(contingency|test)?|contingency": Topic(
        "the chi-square test of a table", "cntab1", "scipy.stats.chi2_contingency"
    ),
    "cramers?v|association": Topic("Cramér's V", "cntab1", "scipy.stats.contingency.association"),
    "cntab2|entropy|mutualinfo(rmation)?": Topic(
        "the entropies of a table", "cntab2", "scipy.stats.entropy"
    ),
    "crank|(mid)?ranks?|rankdata": Topic("ranks", "crank", "scipy.stats.rankdata"),
    "betai(nc)?": Topic("the incomplete beta function", "betai", "scipy.special.betainc"),
    "gamma?ln|l(og|n)?gamma": Topic("ln Γ", "gammln", "scipy.special.gammaln"),
    "gamma?q|gammaincc": Topic(
        "the incomplete gamma function Q", "gammq", "scipy.special.gammaincc"
    ),
    "erfcc?": Topic("the complementary error function", "erfcc", "scipy.special.erfc"),
    "probks|kolmogorov": Topic("Kolmogorov's distribution", "probks", "scipy.special.kolmogorov"),
    "pearsont|rtest": Topic("the t test of a given r", None, "stats.pearson_t"),
    "pearsonlargen": Topic("the large-sample test of a given r", None, "stats.pearson_large_n"),
    "fisher(z|test|ztest)": Topic("Fisher's z test of a given r", None, "stats.fisher_test"),
    "fishercompare|comparecorr(elations)?": Topic(
        "comparing two correlations", None, "stats.fisher_compare"
    ),
    "fisherexact": Topic("Fisher's exact test of a table", None, "scipy.stats.fisher_exact"),
    f"(pearson)?{_CRITICAL}": Topic("critical values of r", None, "stats.pearson_critical"),
    f"spearman{_CRITICAL}": Topic("critical values of rho", None, "stats.spearman_critical"),
    f"kendall{_CRITICAL}": Topic("critical values of tau", None, "stats.kendall_critical"),
    "validate": Topic("validating an implementation", None, "validation.validate"),
    "load(data(set)?)?|datasets?": Topic("the bundled data sets", None, "textbook.load"),
    "check": Topic("comparing the port, the Fortran and the oracle", None, "textbook.check"),
    "explain": Topic("a worked calculation", None, "textbook.explain"),
    "match": Topic("finding what gave a printed figure", None, "textbook.match"),
}
_PACKAGES = "fortran", "oracle", "stats", "textbook", "validation"

# What a result's field may be called elsewhere.
P_VALUE = "p|pval(ue)?s?|prob(rs|ability)?|sig(nificance)?"
COEFFICIENT = "r|rs|rho|tau|taub|rval(ue)?|corr?|correlations?|coeff?|coefficients?|estimate"
STATISTIC = "(test)?stat(istics?)?|value"
DISTANCE = "d|distance"
# What each means, and the book's names for that. The first that a result has is the one.
_OUTPUTS = {
    P_VALUE: ("p-value", ("probrs", "prob")),
    COEFFICIENT: ("coefficient", ("r", "rs", "tau")),
    STATISTIC: ("statistic", ("r", "rs", "tau", "chisq", "d", "d1")),
    DISTANCE: ("distance", ("d1",)),
}


def likeliest_target(name: str, targets: Iterable[str]) -> str | None:
    """Which of the validator's targets a name stands for: by its spelling, or else by its topic."""
    spellings = {target: target for target in targets}
    for topic in TOPICS.values():
        if topic.routine and topic.right.startswith("scipy."):
            spellings.setdefault(topic.right.rpartition(".")[2], topic.routine)
    if near := difflib.get_close_matches(name.lower(), spellings, 1, 0.75):
        return spellings[near[0]]
    known = look_up(name, TOPICS)
    return (known.statistic or known.routine) if known else None


def missing_function(module: str, name: str) -> NoReturn:
    """A module's __getattr__."""
    raise no_attribute(f"module {module!r}", name, _advice_on_function(module, name))


def _advice_on_function(module: str, name: str) -> str | None:
    if module == "nr_port" and name in _PACKAGES:
        return f"Import it first: from nr_port import {name}"
    if (topic := look_up(name, TOPICS)) is None:
        return None
    right = topic.right
    package = right.split()[-1].partition(".")[0]
    if package != "scipy" and module != f"nr_port.{package}":
        right += f" (from nr_port import {package})"
    if topic.routine is None:
        return f"For {topic.title}, use {right}."
    if module == "nr_port.stats":
        return f"For {topic.title}, use {right}. The book's routine is nr_port.{topic.routine}."
    if module == "nr_port.oracle":
        return f"The oracle uses the book's names: for {topic.title}, use oracle.{topic.routine}."
    return (
        f"For {topic.title}, use {module}.{topic.routine} to get the book's result, faults "
        f"included, or {right} to get the right answer."
    )


def missing_output(result: Any, name: str) -> Any:
    """The __getattr__ of the book's results."""
    return missing_field(result, name, _advice_on_output)


def _advice_on_output(result: Any, name: str) -> str | None:
    title, candidates = look_up(name, _OUTPUTS) or ("", ())
    field = next((each for each in candidates if each in result._fields), None)
    if field is None:
        return None
    return (
        f"This result uses the book's names ({', '.join(result._fields)}); its {title} is .{field}."
    )

"""The quantities that sources print, and the labels that they print them with."""

import re
from typing import NamedTuple


class Quantity(NamedTuple):
    name: str
    # A pattern for its labels, once they are in lower case and without marks.
    labels: str


QUANTITIES: list[Quantity] = []


def _quantity(name: str, *labels: str) -> Quantity:
    QUANTITIES.append(Quantity(name, "|".join(labels)))
    return QUANTITIES[-1]


_COEFFICIENT = "r|rs|rho|ρ|cor|corr|correlation(coefficient)?|coefficient|estimate|rvalue"
_PEARSONS = "pearsons?(r|correlation(coefficient)?)?"
_SPEARMANS = "spearmans?(rho|ρ|rs?|(rank)?correlation(coefficient)?)?"
_SQUARED = "r2|rs2|rho2|ρ2|rsq|rsquared?|tau2"
_ANY_TAU = "(kendalls?)?r?(tau|τ)"
_NAMED_TAU = "(kendalls?|stuarts?)?(tau|τ)"
_ANY_T = "t|tvalue|tstat(istic)?|approxt"
_ANY_Z = "z|zd|zscore|zvalue"
_ANY_D = "d|d1|d2|sumd2|σd2|dn|dmax|distance|ks"
_ANY_S = "s|score|k"
_ANY_C = "c|cc|ccc|contingency(c|coef[a-z]*)?"
_ANY_CHI = "chi2|chisq|chisquared?|x2|xsquared|χ2"
_ANY_ERROR = "se|ase[01]?|(asymp(totic)?)?(stderr(or)?|standarderror)"
_ANY_LAMBDA = "lambda|λ"
_EITHER_END = "ci|interval|limit"
_SIDED = "([12]|one|two)(sided|tailed)"
# SciPy calls the first of its results so, whatever the test.
_STATISTIC = "statistic|stat"
# These say nothing of what the figure is.
_ANYTHING = "|value"

P = _quantity(
    "p",
    f"p|pval|.*pvalue|prob(ability|[a-z]{{0,2}}|{_ANY_CHI})|pr([tzf]|{_ANY_CHI})?",
    f"(asymp(totic)?|approx|exact)?(sig(nif|nificance)?(level)?|p|prob)({_SIDED})?|exact|asymp",
    f"({_SIDED})?fishers?exact(p|test)?|{_SIDED}(p|sig)?",
)
T = _quantity("t", _ANY_T, _STATISTIC)
Z = _quantity("z", _ANY_Z, _STATISTIC)
DF = _quantity("df", "df|dof|degreesoffreedom")
N = _quantity("n", "n|n1|n2|obs|nobs|numberofobs(ervations)?|samplesize|nofvalidcases")
LOWER_END = _quantity("lower end of the interval", "lo|low|lower|cilow|lowerlimit", _EITHER_END)
UPPER_END = _quantity("upper end of the interval", "hi|high|upper|cihigh|upperlimit", _EITHER_END)
STANDARD_ERROR = _quantity("standard error", _ANY_ERROR)
DIAGONAL = _quantity("correlation of a column with itself", "diagonal")

R = _quantity("r", _COEFFICIENT, _PEARSONS, _STATISTIC)
R_SQUARED = _quantity("r squared", _SQUARED)
FISHERS_Z = _quantity("Fisher's z", _ANY_Z, "fishers?z|zr")

RHO = _quantity("rho", _COEFFICIENT, _SPEARMANS, _STATISTIC)
RHO_SQUARED = _quantity("rho squared", _SQUARED)
SQUARED_RANK_GAPS = _quantity("d", _ANY_D)
RS_S = _quantity("R's S", _ANY_S, _STATISTIC)

TAU_A = _quantity("tau-a", _COEFFICIENT, _ANY_TAU, f"{_NAMED_TAU}a")
TAU_B = _quantity("tau-b", _COEFFICIENT, _ANY_TAU, f"{_NAMED_TAU}b", _STATISTIC)
TAU_C = _quantity("tau-c", _COEFFICIENT, _ANY_TAU, f"{_NAMED_TAU}c", _STATISTIC)
TAU_B_SQUARED = _quantity("tau-b squared", _SQUARED)
GAMMA = _quantity("gamma", "gamma|γ")
SOMERS_D = _quantity("Somers' D", "somers?d?|dxy|dyx", _ANY_D, _STATISTIC)
SCORE = _quantity("score", _ANY_S, "kendalls?score")
SCORES_ERROR = _quantity("standard error of the score", _ANY_ERROR, "sd|seofscore")
SCORES_VARIANCE = _quantity("variance of the score", "var|variance|vars")
CONCORDANT = _quantity("concordant pairs", "nc|concordant", _ANY_T, _ANY_C)
DISCORDANT = _quantity("discordant pairs", "nd|q|discordant", _ANY_D)

CHI_SQUARE = _quantity("chi-square", f"(pearsons?)?({_ANY_CHI})|yates", _STATISTIC)
G = _quantity("G", f"g|g2|lr|(lr|likelihoodratio)({_ANY_CHI})?", _STATISTIC)
LINEAR_BY_LINEAR = _quantity(
    "linear-by-linear chi-square",
    f"(linearbylinear(association)?|mantelhaenszel)({_ANY_CHI})?|m2|{_ANY_CHI}",
)
CRAMERS_V = _quantity("Cramér's V", "v|cramrv|cram[eé]rs?v")
CONTINGENCY = _quantity("contingency coefficient C", _ANY_C)
PHI = _quantity("phi", "phi|φ", _COEFFICIENT)
UNCERTAINTY = _quantity("uncertainty coefficient", "u|uncertainty(coef[a-z]*)?")
LAMBDA = _quantity("lambda", _ANY_LAMBDA)
ODDS_RATIO = _quantity("odds ratio", "or|oddsratio", _STATISTIC)
COUNT = _quantity("count", "count")
EXPECTED_COUNT = _quantity("expected count", "expected(count|freq)?")

D = _quantity("D", _ANY_D, _ANY_Z, _STATISTIC, "combinedks|kolmogorovsmirnov[dz]")
D_PLUS = _quantity("D+", _ANY_D, "dplus", _STATISTIC)
D_MINUS = _quantity("D−", _ANY_D, "dminus", _STATISTIC)
D1 = _quantity("D1", _ANY_D)
D2 = _quantity("D2", _ANY_D)
KOLMOGOROVS_ARGUMENT = _quantity("argument of the Kolmogorov function", _ANY_LAMBDA, "a?lam")
LOCATION = _quantity("place of the largest gap", "statisticlocation")
SIGN = _quantity("sign of the largest gap", "statisticsign")
DISTINCT = _quantity("number of distinct values", "uniquevalues")

VALUE = _quantity("value", "betai|erfcc?|gammq|gammln|probks|lgamma|ln(gamma|γ)|i|ix|q|qks|f")

# Such a number is met everywhere, so it is tried only for a figure that is labelled as it.
_ONLY_BY_LABEL = {DIAGONAL, COUNT, EXPECTED_COUNT, LOCATION, SIGN, DISTINCT}


def meant_by(label: str) -> set[Quantity]:
    """Return all that a label can mean, which is nothing if it is not known."""
    plain = re.sub(r"(?i)^d ?\^?([-+])$", lambda m: "dplus" if m[1] == "+" else "dminus", label)
    plain = re.sub(r"\(.*\)|[\W_]", "", plain.casefold())
    if re.fullmatch(_ANYTHING, plain):
        return set(QUANTITIES) - _ONLY_BY_LABEL
    return {each for each in QUANTITIES if re.fullmatch(each.labels, plain)}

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


_COEFFICIENT = "r|rs|rho|ρ|cor|corr|correlation|coefficient|estimate|pearsons?r?|spearmans?(rho|r)?"
_SQUARED = "r2|rs2|rho2|ρ2|rsq|rsquared?|tau2"
_ANY_TAU = "(kendalls?)?(tau|τ)"
_NAMED_TAU = "(kendalls?|stuarts?)?(tau|τ)"
_ANY_T = "t|tvalue|tstat.*"
_ANY_Z = "z|zd|zscore|zvalue"
_ANY_D = "d|d1|d2|sumd2|σd2|dn|dmax|distance|ks"
_ANY_S = "s|score|k"
_ANY_C = "c|cc|ccc|contingency.*"
_EITHER_END = "ci|interval|limit"
# These say nothing of what the figure is.
_ANYTHING = "|statistic|stat|value"

P = _quantity(
    "p",
    "p|pval|.*pvalue|prob.*|pr[tzf]?|sig.*|exactp?|asymp.*|fishers?exactp?",
    "([12]|one|two)(sided|tailed)(p|sig)?",
)
T = _quantity("t", _ANY_T)
Z = _quantity("z", _ANY_Z)
DF = _quantity("df", "df|dof")
LOWER_END = _quantity("lower end of the interval", "lo|low|lower|cilow|lowerlimit", _EITHER_END)
UPPER_END = _quantity("upper end of the interval", "hi|high|upper|cihigh|upperlimit", _EITHER_END)

R = _quantity("r", _COEFFICIENT)
R_SQUARED = _quantity("r squared", _SQUARED)
FISHERS_Z = _quantity("Fisher's z", _ANY_Z, "fishers?z|zr")

RHO = _quantity("rho", _COEFFICIENT)
RHO_SQUARED = _quantity("rho squared", _SQUARED)
SQUARED_RANK_GAPS = _quantity("d", _ANY_D)
RS_S = _quantity("R's S", _ANY_S)

TAU_A = _quantity("tau-a", _COEFFICIENT, _ANY_TAU, f"{_NAMED_TAU}a")
TAU_B = _quantity("tau-b", _COEFFICIENT, _ANY_TAU, f"{_NAMED_TAU}b")
TAU_C = _quantity("tau-c", _COEFFICIENT, _ANY_TAU, f"{_NAMED_TAU}c")
TAU_B_SQUARED = _quantity("tau-b squared", _SQUARED)
GAMMA = _quantity("gamma", "gamma|γ")
SOMERS_D = _quantity("Somers' D", "somers?d?|dxy|dyx", _ANY_D)
SCORE = _quantity("score", _ANY_S)
SCORES_ERROR = _quantity("standard error of the score", "se|sd|ase|stderr|standarderror")
SCORES_VARIANCE = _quantity("variance of the score", "var|variance|vars")
CONCORDANT = _quantity("concordant pairs", "nc|concordant", _ANY_T, _ANY_C)
DISCORDANT = _quantity("discordant pairs", "nd|q|discordant", _ANY_D)

CHI_SQUARE = _quantity("chi-square", "(pearsons?)?(chi2|chisq|chisquared?|x2|xsquared|χ2)|yates")
G = _quantity("G", "g|g2|lr|lrchi2|likelihoodratio")
CRAMERS_V = _quantity("Cramér's V", "v|cramrv|cram[eé]rs?v")
CONTINGENCY = _quantity("contingency coefficient C", _ANY_C)
PHI = _quantity("phi", "phi|φ", _COEFFICIENT)
UNCERTAINTY = _quantity("uncertainty coefficient", "u|uncertainty.*")

D = _quantity("D", _ANY_D, _ANY_Z)
D_PLUS = _quantity("D+", _ANY_D, "dplus")
D_MINUS = _quantity("D−", _ANY_D, "dminus")
D1 = _quantity("D1", _ANY_D)
D2 = _quantity("D2", _ANY_D)


def meant_by(label: str) -> set[Quantity]:
    """All that a label can mean. Degrees of freedom in brackets, as in t(18), are passed over."""
    plain = re.sub(r"(?i)^d ?([-+])$", lambda m: "dplus" if m[1] == "+" else "dminus", label)
    plain = re.sub(r"\(.*\)|[\W_]", "", plain.casefold())
    if re.fullmatch(_ANYTHING, plain):
        return set(QUANTITIES)
    if not (meant := {each for each in QUANTITIES if re.fullmatch(each.labels, plain)}):
        raise ValueError(
            f"the label {label!r} is not known; use one such as r, rho, tau, t, z, p, chi2, D or "
            "low, or give the number alone"
        )
    # "Contingency p-value" names the test, and not a second quantity.
    return {P} if P in meant else meant

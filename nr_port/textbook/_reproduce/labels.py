"""Which quantities a label such as "p" or "tau-b" can mean."""

import re

_COEFFICIENTS = "r|rho|tau-.|phi"
# From a pattern for the label, in lower case and without marks, to one for the quantity.
_MEANINGS = {
    "p|pval|.*pvalue|prob.*|pr[tzf]?|sig.*|exactp?|asymp.*|fishers?exactp?": "p",
    "([12]|one|two)(sided|tailed)(p|sig)?": "p",
    "r|rs|rho|ρ|cor|corr|correlation|coefficient|estimate": _COEFFICIENTS,
    "pearsons?r?|spearmans?(rho|r)?": _COEFFICIENTS,
    "r2|rs2|rho2|ρ2|rsq|rsquared?|tau2": ".* squared",
    "(kendalls?)?(tau|τ)": "tau-.",
    **{f"(kendalls?|stuarts?)?(tau|τ){letter}": f"tau-{letter}" for letter in "abc"},
    "gamma|γ": "gamma",
    "somers?d?|dxy|dyx": "Somers' D",
    "t|tvalue|tstat.*": "t|concordant pairs",
    "z|zd|zscore|zvalue": "z|Fisher's z|D",
    "fishers?z|zr": "Fisher's z",
    "d|d1|d2|sumd2|σd2|dn|dmax|distance|ks": "d|D.?|Somers' D|discordant pairs",
    "dplus": "D[+]",
    "dminus": "D−",
    "s|score|k": "score|R's S",
    "se|sd|ase|stderr|standarderror": "standard error.*",
    "var|variance|vars": "variance.*",
    "c|cc|ccc|contingency.*": "contingency.*|concordant pairs",
    "nc|concordant": "concordant pairs",
    "nd|q|discordant": "discordant pairs",
    "(pearsons?)?(chi2|chisq|chisquared?|x2|xsquared|χ2)|yates": "chi-square",
    "g|g2|lr|lrchi2|likelihoodratio": "G",
    "v|cramrv|cram[eé]rs?v": "Cramér's V",
    "phi|φ": "phi",
    "u|uncertainty.*": "uncertainty.*",
    "df|dof": "df",
    "lo|low|lower|cilow|lowerlimit": "lower end.*",
    "hi|high|upper|cihigh|upperlimit": "upper end.*",
    "ci|interval|limit": ".* end of the interval",
    "|statistic|stat|value": ".*",
}


def pattern_for(label: str) -> str:
    """For the quantities' names. Degrees of freedom in brackets, as in t(18), are passed over."""
    plain = re.sub(r"(?i)^d ?([-+])$", lambda m: "dplus" if m[1] == "+" else "dminus", label)
    plain = re.sub(r"\(.*\)|[\W_]", "", plain.casefold())
    for labels, quantities in _MEANINGS.items():
        if re.fullmatch(labels, plain):
            return quantities
    raise ValueError(
        f"the label {label!r} is not known; use one such as r, rho, tau, t, z, p, chi2, D or low, "
        "or give the number alone"
    )

"""Which programs use a convention, where that is known."""

from nr_port._variants.conventions.catalogue import (
    CORRECTED,
    NORMAL_RHO,
    STUDENT,
    THIRD_EDITION,
    TIE_FREE,
    WITH_TIES,
)
from nr_port._variants.printed.candidate import Candidate
from nr_port._variants.printed.distances import STATAS

_BOOK = "Numerical Recipes"
_BY_CONVENTION = {
    ("pearson", STUDENT): (_BOOK, "R", "SciPy", "Stata"),
    ("spearman", STUDENT): (_BOOK, "SciPy", "Stata", "R with ties or exact=FALSE"),
    ("spearman", NORMAL_RHO): (f"{_BOOK}, for probd",),
    ("spearman", "p from an Edgeworth series, as in R"): ("R, from 10 untied rows",),
    ("spearman", "exact p"): ("R, under 10 untied rows",),
    ("kendall", WITH_TIES): ("SciPy", "R with ties or exact=FALSE"),
    ("kendall", CORRECTED): ("Stata", "R with continuity=TRUE"),
    ("kendall", TIE_FREE): (_BOOK,),
    ("kendall", "exact p"): ("R and SciPy, for small untied samples",),
    ("table", "with Yates's correction"): ("R's chisq.test", "SciPy's chi2_contingency"),
    ("table", "Fisher's exact test"): ("R's fisher.test", "SciPy's fisher_exact", "Stata's tabi"),
    ("ks", "asymptotic p by equation 14.3.9"): (_BOOK,),
    ("ks", "asymptotic p from √N·D alone"): ("Stata's ksmirnov",),
    ("ks", "one-sided, from exp(−2·N·D²)"): ("Stata's ksmirnov",),
    ("ks", STATAS): ("Stata's ksmirnov",),
    ("ks", "p from the exact distribution of one sample's D"): ("SciPy",),
    ("ks", "exact p for two untied samples"): ("SciPy", "R"),
    ("ks", "exact p for two samples, allowing for ties"): ("R",),
    ("ks", "asymptotic p from √N·D, with one term under 1, as in R"): ("R",),
    ("ks2d", "borders: lower, as in the book"): (f"{_BOOK}, second edition",),
    ("ks2d", THIRD_EDITION): (f"{_BOOK}, third edition",),
    ("ks2d", "borders: drop"): ("R's fasano.franceschini.test 2.x",),
    ("ks2d", "borders: drop; times 2·n1·n2"): ("R's fasano.franceschini.test",),
    ("ks2d", "borders: split"): ("R's fasano.franceschini.test 1.1.0",),
    ("ks2d", "borders: widen"): ("ndtest",),
}


def programs_using(test: str, candidate: Candidate) -> tuple[str, ...]:
    words = [each.words for each in candidate.choices]
    if any(each.cost and each.words for each in candidate.details):
        # A program that uses the method need not give this side, level or scaling of it.
        words = ["; ".join(words)]
    known = (name for each in words for name in _BY_CONVENTION.get((test, each), ()))
    return () if candidate.is_mistake else tuple(known)

"""Faults by which an edition of the book, or a known copy of one, gives itself away.

They are looked for under either question, and before any other mistake.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.conventions.catalogue import THIRD_EDITION
from nr_port._variants.counting import tie_sizes
from nr_port._variants.mistakes.distances import THIRD_EDITIONS_SLIP
from nr_port._variants.mistakes.mistake import matches
from nr_port._variants.truth import Truth
from nr_port.validation._diagnosis.failure import is_p
from nr_port.validation._judging.trial import Breach, Trial

FIRST_EDITION = "the first edition's rs, with a half for a twelfth and no root"
NO_GUARD = "no 1e-20 in r's denominator, as in some second-edition copies"
MIXED_PRECISION = "a call that mixes precisions, as REAL*8 edits leave"
_SIGNS = (FIRST_EDITION, NO_GUARD, MIXED_PRECISION, THIRD_EDITION, THIRD_EDITIONS_SLIP)


def signs_among(findings: Iterable[str]) -> tuple[str, ...]:
    """Of diagnoses and conventions, those that point to an edition."""
    found = set(findings)
    return tuple(sign for sign in _SIGNS if sign in found)


class EditionFaults:
    def __init__(self, trials: Sequence[Trial], mixes_precisions: bool) -> None:
        """`mixes_precisions` is read from the sources, since the garbage has no set value."""
        self._mixes_precisions = mixes_precisions
        tied = [t for t in trials if t.case.tier == "core" and t.case.size <= 300 and _has_rs(t)]
        fits = sum(bool(matches(t.truth, _rs(t), _first_editions_rs(t.truth))) for t in tied)
        self._is_first_edition = fits >= max(3, 0.9 * len(tied))

    def diagnosis(self, trial: Trial) -> str:
        """Empty if the failure is none of theirs."""
        miss, truth = trial.miss, trial.truth
        assert miss is not None
        is_suspect = self._is_first_edition and _has_rs(trial)
        if is_suspect and not matches(truth, _rs(trial), truth.coefficient):
            return FIRST_EDITION
        if _halts_in_betai(trial) and _has_no_denominator(truth):
            return NO_GUARD
        # The literals that the book passes all go to the functions behind p.
        is_behind_p = is_p(miss.output) or miss.output == "value" or miss.breach is not Breach.VALUE
        return MIXED_PRECISION if self._mixes_precisions and is_behind_p else ""


def _rs(trial: Trial) -> float:
    return float(trial.got("rs" if trial.case.target == "spear" else "statistic"))


def _has_rs(trial: Trial) -> bool:
    """Whether it gave Spearman's coefficient for data with ties."""
    truth = trial.truth
    is_tied = truth.family == "spearman" and not truth.has_nan and bool(truth.tied)
    return is_tied and truth.correlation is not None and math.isfinite(_rs(trial))


def _first_editions_rs(truth: Truth) -> float:
    cubic = truth.n**3 - truth.n
    x, y = (sum(size**3 - size for size in tie_sizes(ranks)) for ranks in truth.ranks)
    top = 1 - 6 * (truth.squared_rank_gaps + (x + y) / 2) / cubic
    return float(top / ((1 - x / cubic) * (1 - y / cubic)))


def _halts_in_betai(trial: Trial) -> bool:
    """Fortran 77 pauses, and the other editions stop with the name of the routine."""
    answer = trial.answer
    words = (answer.trouble + answer.error).lower()
    is_finite = math.isfinite(trial.got("r"))
    return (answer.paused and not is_finite) or "betacf" in words or "betai" in words


def _has_no_denominator(truth: Truth) -> bool:
    """Whether Sxx·Syy is 0 in the working precision."""
    if truth.family not in ("pearson", "ks2d") and truth.target != "ks2d1s":
        return False
    with np.errstate(all="ignore"):
        squares = (
            np.array(sums.roots(), working_type(truth.precision)) ** 2
            for sums in truth.sums
            if sums
        )
        return any(x * y == 0 for x, y in squares)

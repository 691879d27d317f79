"""Looks for the faults of the book's editions, and of known copies of them.

They are looked for under either question, and before any other mistake.
"""

import math
from collections.abc import Sequence

from nr_port._variants.mistakes.editions import (
    FIRST_EDITION,
    MIXED_PRECISION,
    NO_GUARD,
    ONE_POINT,
    SORTS,
    first_editions_rs,
    has_no_denominator,
    with_another_sort,
)
from nr_port._variants.mistakes.mistake import Cause, matches
from nr_port._variants.shapes import Paired
from nr_port.validation._cases.case import rows_of
from nr_port.validation._diagnosis.failure import is_p
from nr_port.validation._judging.trial import Breach, Trial
from nr_port.validation._subjects.mishaps import Mishap

_SORTS_TRIED = 12


class EditionFaults:
    def __init__(self, trials: Sequence[Trial], mixes_precisions: bool) -> None:
        """`mixes_precisions` comes from the sources, since such code's answers are arbitrary."""
        self._mixes_precisions = mixes_precisions
        small = (trial for trial in trials if trial.case.tier == "core" and trial.case.size <= 300)
        tied = [(truth, _rs(trial)) for trial in small if (truth := _tied_spearman(trial))]
        fits = sum(bool(matches(truth, rs, first_editions_rs(truth))) for truth, rs in tied)
        self._is_first_edition = fits >= max(3, 0.9 * len(tied))
        crashes = [t.case for t in trials if t.answer.mishap is Mishap.CRASH]
        self._needs_two_points = all(c.target == "kstwo" and rows_of(c) == 1 for c in crashes)
        self._sort = _another_sort([trial for trial in trials if _has_other_bits(trial)])

    def cause(self, trial: Trial) -> Cause | None:
        """The edition's fault that explains this failure, if one does."""
        miss, truth = trial.miss, trial.truth
        assert miss is not None
        tied = _tied_spearman(trial) if self._is_first_edition else None
        is_in_rs = miss.output in ("rs", "statistic")
        if tied and (is_in_rs or not matches(tied, _rs(trial), tied.coefficient)):
            return FIRST_EDITION
        if self._needs_two_points and trial.answer.mishap is Mishap.CRASH:
            return ONE_POINT
        if self._sort and _has_other_bits(trial):
            return self._sort
        if _halts_in_betai(trial) and has_no_denominator(truth):
            return NO_GUARD
        # The literals that the book passes all go to the functions behind p.
        is_behind_p = is_p(miss.output) or miss.output == "value" or miss.breach is not Breach.VALUE
        return MIXED_PRECISION if self._mixes_precisions and is_behind_p else None


def _has_other_bits(trial: Trial) -> bool:
    """Whether the bits differ from the book's in an output that the order of equal keys decides."""
    miss = trial.miss
    is_sorted = trial.case.target in ("sort2", "spear")
    return bool(is_sorted and miss and miss.ulps and miss.output in ("a", "b", "d"))


def _another_sort(trials: Sequence[Trial]) -> Cause | None:
    """Find a known sort that gives the very bits of a sample of these trials."""
    tried = trials[:: 1 + len(trials) // _SORTS_TRIED]
    for cause, sort in SORTS.items() if len(tried) > 2 else ():
        if all(with_another_sort(sort, t.truth).items() <= t.answer.outputs.items() for t in tried):
            return cause
    return None


def _rs(trial: Trial) -> float:
    return float(trial.got("rs" if trial.case.target == "spear" else "statistic"))


def _tied_spearman(trial: Trial) -> Paired | None:
    """The trial's truth, if the subject gave Spearman's coefficient for data with ties."""
    truth = trial.truth
    if not isinstance(truth, Paired) or truth.statistic != "spearman" or truth.has_nan:
        return None
    has_rs = truth.tied and truth.correlation is not None and math.isfinite(_rs(trial))
    return truth if has_rs else None


def _halts_in_betai(trial: Trial) -> bool:
    """Whether the subject gave up inside betai.

    Fortran 77 pauses there, and the other editions stop with the name of the routine.
    """
    answer = trial.answer
    words = (answer.trouble + answer.error).lower()
    is_finite = math.isfinite(trial.got("r"))
    return (answer.paused and not is_finite) or "betacf" in words or "betai" in words

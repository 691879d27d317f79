"""Spares a slow subject the cases that it would take too long over."""

import math
from collections import defaultdict
from statistics import median

from nr_port.validation._cases.case import Case, is_search
from nr_port.validation._subjects.answers import Answer

# Every subject gets the fixed cases up to this size.
_ALWAYS_ASKED = 300
# After this much of the subject's time, only a few cases at each doubling of n are asked.
BUDGET_SECONDS = 20.0
_FEW = 3
_QUICK_SECONDS = 0.01


class Pace:
    """It is shown the cases from small to large."""

    def __init__(self, patience: float) -> None:
        """`patience` is the most seconds that a case should be expected to take."""
        self._patience, self._spent = patience, 0.0
        self._timings: defaultdict[int, list[float]] = defaultdict(list)
        self._scouted, self._scouts = 0, _FEW
        self._limit, self._has_just_answered = math.inf, False

    def admits(self, case: Case) -> bool:
        if case.size <= _ALWAYS_ASKED and not is_search(case):
            return True
        is_large = case.size > _ALWAYS_ASKED
        if case.size > self._limit or (is_large and self._forecast(case.size) > self._patience):
            return False
        if self._spent <= BUDGET_SECONDS or case.tier == "edge" or self._is_quick(case.size):
            return True
        if case.size >= 2 * self._scouted - 4 > self._scouted or not self._scouted:
            self._scouted, self._scouts = case.size, 0
        self._scouts += 1
        return (
            case.size == self._scouted
            and self._scouts <= _FEW
            and self._spent <= 2 * BUDGET_SECONDS
        )

    def excuses(self, case: Case, answer: Answer) -> bool:
        """Note what the answer cost, and say whether it is missing only because it is slow.

        A subject that was quick on the case before has hung, and that is a failure.
        """
        self._spent += answer.seconds
        is_large = case.size > _ALWAYS_ASKED
        was_slow = not answer.lost or self._forecast(case.size) > answer.seconds / 10
        if answer.exhausted and is_large and was_slow:
            self._limit = case.size - 1
            return True
        self._has_just_answered = not answer.lost
        if not answer.lost:
            self._timings[case.size].append(answer.seconds + 1e-6)
        return False

    def _is_quick(self, size: int) -> bool:
        """An exact test can be slow on small samples alone. Crashes leave no timing to go by."""
        return self._has_just_answered and self._forecast(size) < _QUICK_SECONDS

    def _forecast(self, size: int) -> float:
        last = max((n for n in self._timings if n <= size), default=0)
        if not last:
            return 0
        earlier = max((n for n in self._timings if n <= last / 2), default=last)
        seconds, before = median(self._timings[last]), median(self._timings[earlier])
        power = math.log(seconds / before, last / earlier) if earlier < last else 2
        # A short time is too noisy to show a steep growth.
        return float(seconds * (size / last) ** min(max(power, 1), 3 if seconds > 0.1 else 2))

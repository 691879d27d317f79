"""Suggests the setting under which a subject with a stated limit would be judged fairly."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from nr_port._variants.conventions.catalogue import tails_of
from nr_port._variants.targets import STATISTICS
from nr_port._variants.tolerance import floored
from nr_port.validation._cases.case import Case, magnitude_of, rows_of
from nr_port.validation._cases.pressing import pressed, stated
from nr_port.validation._cases.suites import cases_at
from nr_port.validation._diagnosis.descent import Descent
from nr_port.validation._diagnosis.probe import OutOfTimeError, Prober
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Breach, Judge, Trial

_LARGEST_MIN_N, _MOST_PROPOSALS = 30, 6
# So many of the failing cases are moved to just inside a limit.
_MOVED = 16
_FLOORS = [float(f"1e-{k}") for k in (300, 200, 100, 50, 40, 30, 20, *range(16, 1, -1))]


class _Proposal(NamedTuple):
    """Settings that together would excuse every failure so far. 0 stands for no limit."""

    min_n: int = 0
    largest: int = 0
    p_floor: float = 0
    checks_the_statistic_alone: bool = False

    def excuses(self, trial: Trial, judge: RightJudge) -> bool:
        return (
            rows_of(trial.case) < self.min_n
            or 0 < self.largest < magnitude_of(trial.case)
            or (self.p_floor > 0 and 0 < _floor(trial, judge) <= self.p_floor)
            or (self.checks_the_statistic_alone and _is_inference(trial))
        )

    @property
    def sentences(self) -> list[str]:
        limits = {
            "min_n": f"is meant for at least {self.min_n} rows",
            "largest": f"is not meant for sizes or arguments over {self.largest:g}",
            "p_floor": f"is not meant to be accurate below {self.p_floor:g}",
        }
        chosen = [(name, value) for name in limits if (value := getattr(self, name))]
        found = [f"If your code {limits[name]}, use {_setting(name, v)}." for name, v in chosen]
        if self.checks_the_statistic_alone:
            found.append(f"To judge the statistic alone, use {_setting('check', 'statistic')}.")
        return found


def advice(failing: Sequence[Trial], prober: Prober, counts: Callable[[Case], bool]) -> list[str]:
    """Suggest settings that leave none of these failures, and none that a search inside finds."""
    judge, failing = prober.judge, list(failing)
    if not failing or not isinstance(judge, RightJudge):
        return []
    prober.renew()
    with suppress(OutOfTimeError):
        for _ in range(_MOST_PROPOSALS):
            if (proposal := _proposal(failing, judge)) is None:
                break
            found = (t for t in _tries(proposal, failing, prober) if t.miss and counts(t.case))
            left = next((trial for trial in found if not proposal.excuses(trial, judge)), None)
            if left is None:
                return proposal.sentences
            failing.append(left)
    return []


def _tries(proposal: _Proposal, failing: list[Trial], prober: Prober) -> Iterator[Trial]:
    """The failures themselves made smaller, and the cases that the limits would bring."""
    if proposal.largest:
        descent = Descent(magnitude_of, lambda trial: trial.miss is not None, prober)
        yield descent.smallest([t for t in failing if magnitude_of(t.case) > proposal.largest])[0]
    plans = [plan for trial in failing if (plan := prober.plan_of(trial.case))]
    for limit in stated(proposal.min_n, proposal.largest, proposal.p_floor):
        moved = pressed(limit, plans[:: 1 + len(plans) // _MOVED], prober.target, prober.precision)
        cases = [*(case for _, case in moved), *cases_at(limit, prober.target, prober.precision)]
        yield from map(prober.trial, filter(prober.may_ask, cases))


def _proposal(failing: Sequence[Trial], judge: RightJudge) -> _Proposal | None:
    floors = {id(trial): _floor(trial, judge) for trial in failing}
    # From the mildest to the bluntest, each with the failures that it leaves.
    starts = [(_Proposal(), list(failing))]
    if by_floor := [trial for trial in failing if floors[id(trial)]]:
        large = [trial for trial in by_floor if rows_of(trial.case) > _LARGEST_MIN_N] or by_floor
        for floor in sorted({max(floors[id(t)] for t in some) for some in (large, by_floor)}):
            left = [trial for trial in failing if not 0 < floors[id(trial)] <= floor]
            starts.append((_Proposal(p_floor=floor), left))
    if any(map(_is_inference, failing)):
        left = [trial for trial in failing if not _is_inference(trial)]
        starts.append((_Proposal(checks_the_statistic_alone=True), left))
    for proposal, left in starts:
        if not left:
            return proposal
        if fewest := _min_n(left, judge):
            return proposal._replace(min_n=fewest)
        if most := _largest(left, judge):
            return proposal._replace(largest=most)
    return None


def _setting(name: str, value: object) -> str:
    return f"--{name.replace('_', '-')} {value} (in Python, {name}={value!r})"


def _is_inference(trial: Trial) -> bool:
    is_statistic = trial.case.target in STATISTICS
    return (
        is_statistic and trial.miss is not None and trial.miss.output in ("pvalue", "low", "high")
    )


def _floor(trial: Trial, judge: RightJudge) -> float:
    """The least that excuses this failure, or 0 if none does."""
    miss = trial.miss
    if (
        miss is None
        or miss.breach is not Breach.VALUE
        or miss.output not in tails_of(trial.case.target)
    ):
        return 0
    answers = judge.right_answers(trial.truth, miss.output).values()
    admitting = (
        f for f in _FLOORS if any(floored(trial.truth, e, f).admits(miss.got) for e in answers)
    )
    return next(admitting, 0)


def _largest(failing: Sequence[Trial], judge: Judge) -> int:
    """A round number under every failing case, if it is large and many of the cases beyond fail."""
    least = min(magnitude_of(trial.case) for trial in failing)
    rounds = (digit * 10**power for power in range(2, 8) for digit in (1, 2, 5))
    beyond = sum(t.case.tier == "core" and magnitude_of(t.case) >= least for t in judge.trials)
    return (
        max((each for each in rounds if each < least), default=0)
        if 5 * len(failing) >= beyond
        else 0
    )


def _min_n(failing: Sequence[Trial], judge: Judge) -> int:
    """One more than the largest failing size, if most of the cases up to there fail."""
    largest = max(rows_of(trial.case) for trial in failing)
    sizes = [rows_of(trial.case) for trial in judge.trials if trial.case.tier == "core"]
    if largest >= min(_LARGEST_MIN_N, max(sizes, default=0)):
        return 0
    small = sum(size <= largest for size in sizes)
    return int(largest) + 1 if 2 * len(failing) >= small else 0

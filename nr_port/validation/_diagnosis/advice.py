"""Suggests the setting under which a subject with a stated limit would be judged fairly."""

from collections.abc import Sequence

from nr_port._variants.conventions.catalogue import tails_of
from nr_port._variants.targets import STATISTICS
from nr_port._variants.tolerance import floored
from nr_port.validation._cases.case import magnitude_of, rows_of
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Breach, Judge, Trial

_LARGEST_MIN_N = 30
_FLOORS = [float(f"1e-{k}") for k in (300, 200, 100, 50, 40, 30, 20, *range(16, 1, -1))]


def advice(failing: Sequence[Trial], judge: Judge) -> list[str]:
    """Suggest settings, but only if together they would leave none of these failures."""
    if not failing or not isinstance(judge, RightJudge):
        return []
    floors = {id(trial): _floor(trial, judge) for trial in failing}
    wrong_p = [trial for trial in failing if _is_inference(trial)]
    # From the mildest to the bluntest.
    plans: list[tuple[Sequence[Trial], str]] = [([], "")]
    if by_floor := [trial for trial in failing if floors[id(trial)]]:
        large = [trial for trial in by_floor if rows_of(trial.case) > _LARGEST_MIN_N] or by_floor
        for floor in sorted({max(floors[id(t)] for t in some) for some in (large, by_floor)}):
            words = _if(f"is not meant to be accurate below {floor:g}", "p_floor", floor)
            plans.append(([t for t in by_floor if floors[id(t)] <= floor], words))
    if wrong_p:
        words = f"To judge the statistic alone, use {_setting('check', 'statistic')}."
        plans.append((wrong_p, words))
    for excused, words in plans:
        ids = set(map(id, excused))
        left = [trial for trial in failing if id(trial) not in ids]
        if not left:
            return [words]
        if fewest := _min_n(left, judge):
            small = _if(f"is meant for at least {fewest} rows", "min_n", fewest)
            return [small, *filter(None, [words])]
        if most := _largest(left, judge):
            far = _if(f"is not meant for sizes or arguments over {most:g}", "largest", most)
            return [far, *filter(None, [words])]
    return []


def _if(limit: str, name: str, value: object) -> str:
    return f"If your code {limit}, use {_setting(name, value)}."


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

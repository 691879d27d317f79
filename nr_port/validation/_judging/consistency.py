"""The way to find p may depend on n or on ties, but on nothing else."""

from collections import defaultdict
from collections.abc import Sequence

from nr_port.validation._cases.case import is_search
from nr_port.validation._judging.habits import Habits
from nr_port.validation._judging.trial import Breach, Miss, Trial


def compare_twins(trials: Sequence[Trial], habits: Habits) -> None:
    """Some fixed cases come again, with the columns swapped or one negated."""
    right = (trial for trial in trials if habits.output in trial.passed and not trial.miss)
    by_name = {trial.case.id.partition("/")[2].replace("/", "-"): trial for trial in right}
    for name, twin in by_name.items():
        how, _, original = name.removeprefix("twins-").partition("-")
        if twin.case.group != "twins" or (base := by_name.get(original)) is None:
            continue
        names = dict.fromkeys([base.passed[habits.output], *habits.affordable(base.truth)])
        if not any(habits.admits(n, base) and habits.admits(n, twin) for n in names):
            breach = Breach.P_CHANGES_ON_SWAP if how == "swapped" else Breach.P_CHANGES_WITH_SIGN
            twin.miss = Miss(
                breach, habits.output, base.got(habits.output), twin.got(habits.output)
            )


def compare_equal_sizes(trials: Sequence[Trial], habits: Habits) -> None:
    """An exact p may step in wherever it is cheap, but the approximation must stay the same."""
    alike = defaultdict(list)
    for trial in trials:
        passed = trial.passed.get(habits.output)
        is_approximate = passed is not None and not habits.rule.is_counted(passed)
        if is_search(trial.case) and is_approximate and not trial.miss:
            alike[trial.truth.work, bool(trial.truth.tied)].append(trial)
    for group in alike.values():
        if len({trial.passed[habits.output] for trial in group}) == 1:
            continue
        names = habits.affordable(group[0].truth)
        exact = [name for name in names if habits.rule.is_counted(name)]
        strays = {
            name: [t for t in group if not any(habits.admits(n, t) for n in (name, *exact))]
            for name in names
            if name not in exact
        }
        commonest = min(strays, key=lambda name: len(strays[name]))
        costly = list(filter(habits.rule.is_counted, habits.rule.conventions))
        for trial in strays[commonest]:
            if any(habits.admits(name, trial) for name in costly):
                continue
            if expected := habits.rule.expected(commonest, trial.truth):
                got = trial.got(habits.output)
                trial.miss = Miss(Breach.P_WAVERS, habits.output, expected.plain(), got, commonest)

"""From trials to failures: what went wrong, when it does, and how to see it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress

from nr_port.validation._cases.case import Case
from nr_port.validation._cases.search import Recipe
from nr_port.validation._cases.suites import recipe_of
from nr_port.validation._diagnosis.condition import Experiment, as_seen, small_p
from nr_port.validation._diagnosis.failure import UNKNOWN, Failure, error_of, grossness, is_p
from nr_port.validation._diagnosis.history import Dependence, dependence
from nr_port.validation._diagnosis.probe import Kind, OutOfTimeError, Prober
from nr_port.validation._diagnosis.reproducer import is_pasted, reproducer
from nr_port.validation._diagnosis.shrinking import shrunk
from nr_port.validation._judging.trial import Breach, Trial

_KINDS_STUDIED, _CONDITIONS_A_KIND = 4, 3
# A failure that no smaller case shares depends on its size, and would not shrink.
_LARGEST_SHRUNK = 300
# One more case cannot show these, as they lie between cases.
_BETWEEN_CASES = (Breach.P_CHANGES_ON_SWAP, Breach.P_CHANGES_WITH_SIGN, Breach.P_WAVERS)


class Diagnosis:
    def __init__(self, asked: Sequence[Trial], prober: Prober, suite: int) -> None:
        """`asked` is in the order of asking."""
        self._asked, self._prober, self._suite = asked, prober, suite
        self._core = [trial for trial in asked if trial.case.tier == "core"]

    def failures(self, counts: Callable[[Case], bool]) -> dict[str, Failure]:
        """By case id. Only the kinds that count are studied further."""
        memory = dependence(self._asked, self._prober)
        failures: dict[str, Failure] = {}
        kinds: defaultdict[tuple[Kind, bool, str], list[Trial]] = defaultdict(list)
        for trial in self._asked:
            if kind := self._prober.kind(trial):
                failures[trial.case.id] = failure = _failure(trial, kind.diagnosis)
                if memory and (trial is memory.trial or _may_be_memory(trial, kind, memory)):
                    _blame_memory(failure, memory)
                else:
                    kinds[kind, counts(trial.case), trial.case.tier].append(trial)

        studied = 0
        for (kind, is_counted, _), trials in sorted(kinds.items(), key=lambda each: -len(each[1])):
            is_studied = (
                is_counted and studied < _KINDS_STUDIED and kind.breach not in _BETWEEN_CASES
            )
            # Every try at a hang would cost the whole time limit.
            is_studied = is_studied and not any(trial.answer.exhausted for trial in trials)
            studied += is_studied
            if is_studied:
                self._shrink(trials, failures)
            self._find_conditions(kind, trials, failures, is_studied)
        return failures

    def _shrink(self, trials: list[Trial], failures: dict[str, Failure]) -> None:
        lead = start = max(trials, key=lambda trial: grossness(failures[trial.case.id]))
        if not is_pasted(start.case):
            start = min(trials, key=lambda trial: trial.case.size)
        if start.case.size <= _LARGEST_SHRUNK and start.case.group != "types":
            smallest = shrunk(start, self._prober)
            if is_pasted(smallest.case):
                # Suite 1 lists its failures as they come, and later suites the grossest first.
                for trial in lead, *trials[: self._suite == 1]:
                    failures[trial.case.id].reproducer = reproducer(smallest)

    def _find_conditions(
        self, kind: Kind, trials: list[Trial], failures: dict[str, Failure], may_try: bool
    ) -> None:
        tail, left = small_p(trials), trials
        if tail and (words := self._whole_tail(trials, tail)):
            left = []
            for trial in trials:
                failures[trial.case.id].when = words
        with suppress(OutOfTimeError):
            for _ in range(_CONDITIONS_A_KIND * may_try):
                if (start := self._start(left)) is None:
                    break
                ladder = sorted({start.n, *(t.case.size for t in self._core if self._is_rung(t))})
                is_at_top = max(trial.case.size for trial in left) >= ladder[-1] / 2
                experiment = Experiment(start, trials[0].case.target, kind, self._prober)
                condition = experiment.condition(ladder, is_at_top)
                words = ", ".join(filter(None, [condition.words, tail])) or "always"
                is_covered = [
                    condition.covers(t, recipe := self._recipe(t)) or recipe is start for t in left
                ]
                for trial, covered in zip(left, is_covered, strict=True):
                    failures[trial.case.id].when = words if covered else ""
                left = [trial for trial in left if not failures[trial.case.id].when]
        is_edge = trials[0].case.tier == "edge"
        for alike in [[trial] for trial in left] if is_edge else [left] * bool(left):
            words = ", ".join(filter(None, [as_seen(alike, self._core), tail]))
            for trial in alike:
                failures[trial.case.id].when = words

    def _whole_tail(self, trials: list[Trial], tail: str) -> str:
        """The condition, if nearly every p that small fails, or every one of a sign."""
        misses = [trial.miss for trial in trials if trial.miss]
        largest, output = max(miss.expected for miss in misses), misses[0].output
        passing = [t for t in self._core if output in t.passed and 1e-290 < t.got(output) < largest]
        if trials[0].case.tier != "core":
            return ""
        if len(passing) <= len(trials) / 10:
            return tail
        (trend, *others) = set(map(_trend, trials))
        alike = [trial for trial in passing if _trend(trial) == trend]
        return f"{tail}, with {trend}" if not others and len(alike) <= len(trials) / 10 else ""

    def _recipe(self, trial: Trial) -> Recipe | None:
        return recipe_of(trial.case, trial.truth.precision, self._suite)

    def _is_rung(self, trial: Trial) -> bool:
        return trial.case.id.endswith("-0") and self._recipe(trial) is not None

    def _start(self, trials: list[Trial]) -> Recipe | None:
        """A failing recipe well inside the failing sizes, yet cheap to vary."""
        recipes = sorted(filter(None, map(self._recipe, trials)), key=lambda recipe: recipe.n)
        if not recipes:
            return None
        inside = [recipe for recipe in recipes if recipe.n >= max(25, 1.2 * recipes[0].n)]
        return inside[0] if inside else recipes[len(recipes) // 2]


def _trend(trial: Trial) -> str:
    is_falling = trial.truth.family not in (None, "ks2d") and trial.truth.coefficient < 0
    return "a falling trend" if is_falling else "a rising trend"


def _failure(trial: Trial, diagnosis: str) -> Failure:
    miss = trial.miss
    assert miss is not None
    return Failure(
        trial.case, miss.output, miss.expected, miss.got, diagnosis, miss.ulps, miss.convention,
        reproducer(trial), error=error_of(miss.expected, miss.got),
    )  # fmt: skip


def _may_be_memory(trial: Trial, kind: Kind, memory: Dependence) -> bool:
    """Once memory is shown, it is the likeliest cause of whatever else is unexplained."""
    assert memory.trial.miss is not None
    is_unexplained = (
        kind.diagnosis == UNKNOWN or kind.breach is memory.trial.miss.breach is Breach.NO_ANSWER
    )
    return is_unexplained and trial.case.tier == "core" and kind.output == memory.trial.miss.output


def _blame_memory(failure: Failure, memory: Dependence) -> None:
    is_only_p = is_p(failure.output)
    failure.diagnosis = "its answer depends on earlier calls" + ", or on chance" * is_only_p
    failure.when = memory.trial.case.label if memory.trial.case.group == "history" else ""
    failure.when = failure.when if failure.when.startswith("after") else "after an earlier call"
    failure.reproducer = reproducer(memory.trial, memory.earlier)

"""From trials to failures: what went wrong, when it does, and how to see it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import filterfalse, takewhile

from nr_port._variants.mistakes.footprints import shown_by_footprint
from nr_port._variants.mistakes.mistake import Cause, Mistake
from nr_port.validation._cases.case import Case, described, is_search, sample_names
from nr_port.validation._diagnosis import causes
from nr_port.validation._diagnosis.confirming import is_refuted
from nr_port.validation._diagnosis.experiment import Experiment
from nr_port.validation._diagnosis.failure import (
    Failure,
    error_of,
    grossness,
    is_gross,
    is_p,
)
from nr_port.validation._diagnosis.history import Dependence, dependence
from nr_port.validation._diagnosis.observations import plain_answers, stuck_values, trend
from nr_port.validation._diagnosis.probe import Kind, Prober
from nr_port.validation._diagnosis.reproducer import is_pasted, reproducer
from nr_port.validation._diagnosis.shrinking import shrunk
from nr_port.validation._judging.trial import Breach, Trial
from nr_port.validation._subjects.mishaps import Mishap

_KINDS_STUDIED = 4
# A failure that no smaller case shares depends on its size, and would not shrink.
_LARGEST_SHRUNK = 300
# One more case cannot show these, as they lie between cases.
_BETWEEN_CASES = (Breach.P_CHANGES_ON_SWAP, Breach.P_CHANGES_WITH_SIGN, Breach.P_WAVERS)


class Diagnosis:
    def __init__(self, asked: Sequence[Trial], prober: Prober) -> None:
        """`asked` is in the order of asking."""
        self._asked, self._prober = asked, prober
        self._core = [trial for trial in asked if trial.case.tier == "core"]
        self._failures: dict[str, Failure] = {}

    def failures(self, counts: Callable[[Case], bool]) -> dict[str, Failure]:
        """Return the failures by case id. The kinds that count, or qualify a pass, are studied."""
        memory = dependence(self._asked, self._prober)
        self._withdraw_refuted_mistakes()
        kinds: defaultdict[tuple[Kind, bool, str], list[Trial]] = defaultdict(list)
        for trial in self._asked:
            if kind := self._prober.kind(trial):
                self._failures[trial.case.id] = failure = _failure(trial, kind.cause)
                if memory and (trial is memory.trial or _may_be_memory(trial, kind, memory)):
                    _blame_memory(failure, memory)
                else:
                    kinds[kind, counts(trial.case), trial.case.tier].append(trial)

        passes = not self._prober.settings.faithful and not any(key[1] for key in kinds)
        studied: list[Kind] = []
        for (kind, is_counted, tier), trials in sorted(
            kinds.items(), key=lambda each: -len(each[1])
        ):
            self._describe(trials)
            is_proviso = passes and tier == "edge" and any(is_gross(self._of(t)) for t in trials)
            # Every try at a hang would cost the whole time limit.
            can_try = kind.breach not in _BETWEEN_CASES and not any(
                t.answer.exhausted for t in trials
            )
            is_tried = can_try and (is_counted or is_proviso) and len(studied) < _KINDS_STUDIED
            # A named mistake that reaches a later output does so only where the first is right.
            is_new = kind.cause == causes.UNKNOWN or all(kind.cause != k.cause for k in studied)
            studied += [kind] if is_tried else []
            experiment = None
            if is_tried and is_new and any(is_search(trial.case) for trial in trials):
                experiment = self._study(kind, trials, tier)
            named = self._explain(kind, trials, experiment)
            for alike in _grouped(trials, lambda trial: self._of(trial).diagnosis):
                self._choose_an_example(alike)
                if is_tried and is_counted:
                    self._shrink(alike, keeps_its_answer=alike[0].case.id in named)
        return self._failures

    def _of(self, trial: Trial) -> Failure:
        return self._failures[trial.case.id]

    def _withdraw_refuted_mistakes(self) -> None:
        """The next mistake that fits takes the place of one that is withdrawn, and is tried too."""
        tried: set[tuple[Kind | None, str]] = set()

        def key(trial: Trial) -> tuple[Kind | None, str]:
            return self._prober.kind(trial), trial.case.tier

        has_withdrawn = True
        while has_withdrawn:
            has_withdrawn = False
            for trials in _grouped([trial for trial in self._asked if trial.miss], key):
                kind, tier = key(trials[0])
                if kind and isinstance(kind.cause, Mistake) and (kind, tier) not in tried:
                    tried.add((kind, tier))
                    if is_refuted(kind, trials, self._prober):
                        self._prober.namer.withdraw(kind.cause, kind.output, tier)
                        has_withdrawn = True

    def _choose_an_example(self, trials: list[Trial]) -> None:
        """Pass over the grossest failures for as long as another convention gives their answers."""
        ranked = sorted(trials, key=lambda trial: grossness(self._of(trial)), reverse=True)
        for trial in takewhile(self._prober.judge.is_right_otherwise, ranked):
            self._of(trial)._is_right_otherwise = True

    def _shrink(self, trials: list[Trial], keeps_its_answer: bool) -> None:
        lead = start = max(trials, key=lambda trial: grossness(self._of(trial)))
        if not is_pasted(start.case):
            by_size = sorted(trials, key=lambda trial: trial.case.size)
            start = next(filterfalse(self._prober.judge.is_right_otherwise, by_size), by_size[0])
        if start.case.size <= _LARGEST_SHRUNK and start.case.group != "types":
            smallest = shrunk(start, self._prober, keeps_its_answer)
            if is_pasted(smallest.case):
                # Suite 1 lists its failures as they come, and later suites the grossest first.
                for trial in lead, *trials[: self._prober.settings.suite == 1]:
                    self._of(trial).reproducer = reproducer(smallest)

    def _describe(self, trials: list[Trial]) -> None:
        """What stands until an experiment has found better."""
        for alike in [[trial] for trial in trials] if trials[0].case.tier == "edge" else [trials]:
            words = _as_seen(alike, self._core)
            if len(alike) < len(trials):  # edge cases have little in common
                words = words.replace("seen", "seen, for example,", 1)
            for trial in alike:
                self._of(trial).when = words

    def _study(self, kind: Kind, trials: list[Trial], tier: str) -> Experiment:
        experiment = Experiment(kind, self._asked, self._prober, ("core", tier))
        left = trials
        for condition, words, strikes in experiment.findings():
            for trial in left:
                if (trial.case.tier == "core" or is_search(trial.case)) and condition.holds(
                    trial.truth
                ):
                    self._of(trial).when, self._of(trial).strikes = words, strikes
            left = [trial for trial in left if not self._of(trial).strikes]
        if left:
            self._describe(left)
        return experiment

    def _explain(self, kind: Kind, trials: list[Trial], experiment: Experiment | None) -> set[str]:
        """Where no mistake gives the answers, go by where they fail, or else by how they look.

        Return the ids of the cases whose diagnosis now names their answer.
        """
        is_unknown = kind.cause == causes.UNKNOWN
        is_open = is_unknown or kind.cause == causes.OUT_OF_RANGE
        is_open |= kind.breach in (Breach.NO_ANSWER, Breach.PAUSE)
        prints = experiment.record.footprints() if experiment and is_open else []
        if cause := shown_by_footprint(prints, kind.output):
            if not is_unknown:
                cause = Cause(f"{cause.name}; {kind.cause.name}", cause.remedy)
            for trial in trials:
                _blame(self._of(trial), cause)
        elif is_unknown:
            fresh = experiment.record.fresh_failures if experiment else []
            stuck = stuck_values([*trials, *fresh])
            plain = plain_answers(trials, stuck)
            for case_id, seen in (plain | trend(trials, fresh, stuck)).items():
                _blame(self._failures[case_id], seen)
            return set(plain)
        return set()


def _grouped(trials: Sequence[Trial], key: Callable[[Trial], Hashable]) -> list[list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return list(groups.values())


def _blame(failure: Failure, cause: Cause) -> None:
    failure.diagnosis, failure._remedy = cause.name, cause.remedy


def _as_seen(trials: Sequence[Trial], others: Sequence[Trial]) -> str:
    """Describe, without experiments, what these failures share and some other case lacks."""
    first = trials[0].case
    if not sample_names(first.target):
        return (
            f"seen {'on' if 'table' in first.arguments else 'at'} {described(first.arguments)}"
            + (f", and on {len(trials) - 1:,} more" if trials[1:] else "")
        )
    if first.tier == "edge" and not is_search(first):
        return f"seen on {first.label}"
    sizes = [trial.case.size for trial in trials]
    words = [f"seen at n = {min(sizes)}" + (f" to {max(sizes)}" if min(sizes) < max(sizes) else "")]
    shared = {
        "with no ties": lambda t: not t.truth.tied,
        "with ties in both x and y": lambda t: t.truth.tied == "xy",
        "with ties in x": lambda t: "x" in t.truth.tied,
        "with ties in y": lambda t: "y" in t.truth.tied,
        "with ties in x or y": lambda t: t.truth.tied,
    }
    words += [
        key for key, has in shared.items() if all(map(has, trials)) and not all(map(has, others))
    ][:1]
    if all(trial.truth.side != "two-sided" for trial in trials):
        sides = sorted({repr(trial.truth.side) for trial in trials})
        words.append(f"with alternative={' or '.join(sides)}")
    return ", ".join(words)


def _failure(trial: Trial, cause: Cause) -> Failure:
    miss = trial.miss
    assert miss is not None
    failure = Failure(
        trial.case, miss.output, miss.expected, miss.got, cause.name, miss.ulps, miss.convention,
        reproducer(trial), error=error_of(miss.expected, miss.got),
    )  # fmt: skip
    _blame(failure, cause)
    failure._is_hang = trial.answer.mishap is Mishap.SILENCE
    return failure


def _may_be_memory(trial: Trial, kind: Kind, memory: Dependence) -> bool:
    """Once memory is shown, it is the likeliest cause of whatever else is unexplained."""
    assert memory.trial.miss is not None
    is_unexplained = (
        kind.cause == causes.UNKNOWN or kind.breach is memory.trial.miss.breach is Breach.NO_ANSWER
    )
    return is_unexplained and trial.case.tier == "core" and kind.output == memory.trial.miss.output


def _blame_memory(failure: Failure, memory: Dependence) -> None:
    _blame(failure, causes.MEMORY_OR_CHANCE if is_p(failure.output) else causes.MEMORY)
    failure.when = memory.trial.case.label if memory.trial.case.group == "history" else ""
    failure.when = failure.when if failure.when.startswith("after") else "after an earlier call"
    failure.reproducer = reproducer(memory.trial, memory.earlier)

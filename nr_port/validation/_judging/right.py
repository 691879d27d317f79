"""Is it right? Holds a subject's answers to the oracle."""

from collections.abc import Sequence

from nr_port._variants.conventions.catalogue import (
    Rule,
    following,
    rules_for,
    rules_of,
    tails_of,
)
from nr_port._variants.conventions.functions import parameter_beyond_the_book
from nr_port._variants.rounding import least_kept
from nr_port._variants.targets import INTERVAL, STATISTICS, family_of
from nr_port._variants.tolerance import Expected, floored
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import Case, is_search, sample_names
from nr_port.validation._judging import consistency
from nr_port.validation._judging.habits import Habits
from nr_port.validation._judging.trial import Breach, Miss, Trial, judged_outputs
from nr_port.validation._judging.truths import truth_of
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer, in_one_order


class RightJudge:
    """Compares each answer once, learning the subject's conventions on the way."""

    def __init__(
        self, cases: Sequence[Case], answers: Sequence[Answer], precision: str, settings: Settings
    ) -> None:
        self._precision, self._settings, target = precision, settings, cases[0].target
        self._main, self._main_rule = next(iter(rules_for(target).items()))
        self.outputs = judged_outputs(target, answers, settings.checked(target))
        self._checks_inputs = target in STATISTICS and settings.suite > 1
        self._tails = tails_of(target)
        self._habits: dict[str, Habits] = {}
        self.trials = [self._trial(*each) for each in zip(cases, answers, strict=True)]
        self._main_convention = self._commonest_main_convention()

        by_size = sorted(self.trials, key=lambda trial: (trial.case.tier, trial.case.size))
        wrong = [(trial, self._compare(trial, learning=True)) for trial in by_size]
        self._used = {output: habits.settle() for output, habits in self._habits.items()}
        for trial, output in wrong:
            self._conclude(trial, output)
        for habits in self._habits.values() if family_of(target) and sample_names(target) else ():
            if habits.rule.kind == "p":
                consistency.compare_twins(self.trials, habits)
                if settings.suite > 1:
                    consistency.compare_equal_sizes(self.trials, habits)

    def one_more(self, case: Case, answer: Answer) -> Trial:
        trial = self._trial(case, answer)
        self._conclude(trial, self._compare(trial, learning=False))
        return trial

    def wrong_outputs(self, trial: Trial) -> list[str]:
        if trial.miss is None:
            return []
        rules = self._rules(trial)
        if trial.miss.breach is not Breach.VALUE:
            return list(rules)
        return [name for name in rules if self._convention(trial, name, learning=False) is None]

    def is_right_otherwise(self, trial: Trial) -> bool:
        miss = trial.miss
        if miss is None or miss.breach is not Breach.VALUE or miss.output in INTERVAL:
            return False
        return any(self._fits(name, trial, miss.output) for name in self._main_rule.conventions)

    def conventions(self) -> list[str]:
        """Name the conventions of the outputs that have no wrong value on a core case."""
        misses = (trial.miss for trial in self.trials if trial.case.tier == "core" and trial.miss)
        wrong = {miss.output for miss in misses if miss.got is not None}
        used = {self._main: [self._main_convention], **self._used}
        names = (
            name for output in used if not {output, self._main} & wrong for name in used[output]
        )
        return [name for name in dict.fromkeys(names) if name]

    def right_answers(self, truth: Truth, output: str) -> dict[str, Expected]:
        """Return the right answer under each convention, with its widest tolerance."""
        rule = rules_of(truth)[output]
        if not self._has_habits(rule):
            return {"": self._by_rule(truth, output)}
        habits = self._habits_of(output, rule)
        found = {name: habits.allowed(name, truth) for name in habits.affordable(truth)}
        return {name: expected for name, expected in found.items() if expected}

    def _trial(self, case: Case, answer: Answer) -> Trial:
        answer.outputs = in_one_order(case.target, answer.outputs)
        return Trial(case, answer, truth_of(case, self._precision))

    def _commonest_main_convention(self) -> str:
        """A border rule must be the same on every case; the way to find p need not be."""
        rule = self._main_rule
        trials = [
            trial
            for trial in self.trials
            if trial.case.tier == "core"
            and "confidence_level" not in trial.case.options
            and trial.case.size <= (24 if is_search(trial.case) else 300)
        ] or self.trials
        # Two border rules can agree on one quadrant's share. Without D, p must show the rule.
        has_main = any(self._main in trial.answer.outputs for trial in trials)
        outputs = [self._main] if has_main and rule.kind != "share" else self.outputs
        best, most = next(iter(rule.conventions)), -1
        for name in rule.conventions if len(rule.conventions) > 1 else ():
            passes = sum(all(self._fits(name, t, output) for output in outputs) for t in trials)
            best, most = (name, passes) if passes > most else (best, most)
            if most == sum(outputs[0] in trial.answer.outputs for trial in trials):
                break
        # A few shares fit any rule by luck.
        return best if rule.kind != "share" or 2 * most >= len(trials) else ""

    def _fits(self, main_convention: str, trial: Trial, output: str) -> bool:
        truth = following(trial.truth, self._main_rule.conventions[main_convention])
        rule = rules_for(trial.case.target)[output]
        if not self._has_habits(rule):
            return self._under(main_convention, truth, output).admits(trial.got(output))
        habits = self._habits_of(output, rule)
        names = (name for name in rule.conventions if not rule.is_counted(name))
        allowed = (habits.allowed(name, truth) for name in names)
        return any(each and each.admits(trial.got(output)) for each in allowed)

    @staticmethod
    def _has_habits(rule: Rule) -> bool:
        return rule.kind in ("p", "z", "interval")

    def _habits_of(self, output: str, rule: Rule) -> Habits:
        if output not in self._habits:
            self._habits[output] = Habits(output, rule, self._settings.p_floor)
        return self._habits[output]

    def _rules(self, trial: Trial) -> dict[str, Rule]:
        return {name: rule for name, rule in rules_of(trial.truth).items() if name in self.outputs}

    def _compare(self, trial: Trial, learning: bool) -> str | None:
        """Note the outputs that pass, and return the first that does not."""
        trial.truth = following(trial.truth, self._main_rule.conventions[self._main_convention])
        answer = trial.answer
        is_refusal = answer.stopped or (not answer.trouble and (answer.error or answer.paused))
        if self._is_fair_refusal(trial) or (is_refusal and self._excuse(trial)):
            return None
        for output, rule in self._rules(trial).items():
            if answer.trouble or answer.error or answer.paused:
                return output
            if (name := self._convention(trial, output, learning)) is not None:
                trial.passed[output] = name
                continue
            # NaN is how some libraries refuse. cntab1's other outputs need no rounds.
            is_nan = trial.got(output) != trial.got(output)
            if not (is_nan and (rule.kind == "p" or output == "value") and self._excuse(trial)):
                return output
        return None

    def _excuse(self, trial: Trial) -> bool:
        """Note a refusal, if it lies beyond the reach of the book's own method."""
        if self._settings.suite > 2:
            trial.refused_at = parameter_beyond_the_book(trial.truth)
        return trial.refused_at is not None

    def _convention(self, trial: Trial, output: str, learning: bool) -> str | None:
        """Return a convention under which the output is right, if there is any."""
        rule = rules_of(trial.truth)[output]
        if self._has_habits(rule):
            return self._habits_of(output, rule).convention(trial, learning)
        if self._by_rule(trial.truth, output).admits(trial.got(output)):
            return self._main_convention if output == self._main else ""
        return None

    def _is_fair_refusal(self, trial: Trial) -> bool:
        """With a NaN in the data, "undefined" is as right as leaving its row out."""
        answer = trial.answer
        got = trial.got(self._main if self._main in answer.outputs else self.outputs[0])
        if answer.trouble or answer.paused:
            return False
        if trial.truth.has_nan:
            return bool(answer.error) or got != got
        main = (
            self._main_rule.expected(self._main_convention, trial.truth) if answer.error else None
        )
        return bool(main and main.is_undefined)

    def _expected(self, trial: Trial, output: str) -> tuple[str, Expected]:
        """The right answer to show, and its convention."""
        rule, name = rules_of(trial.truth)[output], trial.passed.get(output)
        if not self._has_habits(rule):
            name = self._main_convention if output == self._main else ""
            return name, self._by_rule(trial.truth, output)
        if name is None:
            return self._habits_of(output, rule).followed(trial.truth)
        expected = rule.expected(name, trial.truth)
        assert expected is not None
        return name, expected

    def _by_rule(self, truth: Truth, output: str) -> Expected:
        """Return the right answer for an output whose convention may not vary between cases."""
        return self._under(self._main_convention, truth, output)

    def _under(self, main_convention: str, truth: Truth, output: str) -> Expected:
        rule = rules_of(truth)[output]
        expected = rule.expected(main_convention if output == self._main else "", truth)
        assert expected is not None
        if rule.kind == "tail":
            return floored(truth, expected, self._settings.p_floor)
        if truth.target == "sort2" and output == "b":
            outputs = {"a": self._by_rule(truth, "a").value, "b": expected.value}
            expected = Expected(in_one_order("sort2", outputs)["b"])
        return expected

    def _conclude(self, trial: Trial, wrong: str | None) -> None:
        answer = trial.answer
        for output in self._rules(trial) if wrong or trial.passed else ():
            name, expected = self._expected(trial, output)
            got = None if answer.trouble or answer.paused else answer.outputs.get(output)
            floor = max(
                least_kept(trial.truth), self._settings.p_floor if output in self._tails else 0
            )
            is_measured = not trial.refused_at or output in trial.passed
            if is_measured and (digits := expected.digits(got, floor)) is not None:
                trial.measures[output] = digits
            if output == wrong:
                breach = Breach.VALUE if got is not None else Breach.NO_ANSWER
                breach = Breach.PAUSE if answer.paused and not answer.trouble else breach
                trial.miss = Miss(breach, output, expected.plain(), got, name)
        if not wrong and self._checks_inputs and answer.changed_input:
            trial.miss = Miss(Breach.CHANGED_INPUT, "input", "unchanged", "changed")

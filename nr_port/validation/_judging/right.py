"""Is it right? Holds a subject's answers to the oracle."""

from collections.abc import Sequence

from nr_port._variants.conventions.catalogue import Rule, following, rules_for, rules_of
from nr_port._variants.targets import STATISTICS
from nr_port._variants.tolerance import Expected
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import Case, is_search
from nr_port.validation._judging import consistency
from nr_port.validation._judging.habits import Habits
from nr_port.validation._judging.trial import Breach, Miss, Trial, in_one_order, judged_outputs
from nr_port.validation._judging.truths import truth_of
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer


class RightJudge:
    """Compares each answer once, learning the subject's conventions on the way."""

    def __init__(
        self, cases: Sequence[Case], answers: Sequence[Answer], precision: str, settings: Settings
    ) -> None:
        self._precision, self._settings, target = precision, settings, cases[0].target
        self._main, self._main_rule = next(iter(rules_for(target).items()))
        self.outputs = judged_outputs(target, answers, settings.check)
        self._checks_inputs = target in STATISTICS and settings.suite > 1
        self._habits: dict[str, Habits] = {}
        self.trials = [self._trial(*each) for each in zip(cases, answers, strict=True)]
        self._main_convention = self._commonest_main_convention()

        by_size = sorted(self.trials, key=lambda trial: (trial.case.tier, trial.case.size))
        wrong = [(trial, self._compare(trial, learning=True)) for trial in by_size]
        self._used = {output: habits.settle() for output, habits in self._habits.items()}
        for trial, output in wrong:
            self._conclude(trial, output)
        if "pvalue" in self._habits:
            consistency.compare_twins(self.trials, self._habits["pvalue"])
            if settings.suite > 1:
                consistency.compare_equal_sizes(self.trials, self._habits["pvalue"])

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

    def conventions(self) -> list[str]:
        """Of the outputs that have no wrong value on a core case."""
        misses = (trial.miss for trial in self.trials if trial.case.tier == "core" and trial.miss)
        wrong = {miss.output for miss in misses if miss.got is not None}
        used = {self._main: [self._main_convention], **self._used}
        names = (
            name for output in used if not {output, self._main} & wrong for name in used[output]
        )
        return [name for name in dict.fromkeys(names) if name]

    def right_answers(self, truth: Truth, output: str) -> dict[str, Expected]:
        """By convention, each with its widest tolerance."""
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
            and trial.case.size <= (24 if is_search(trial.case) else 300)
        ] or self.trials
        best, most = next(iter(rule.conventions)), -1
        for name in rule.conventions if len(rule.conventions) > 1 else ():
            found = ((rule.expected(name, t.truth), t.got(self._main)) for t in trials)
            passes = sum(bool(expected and expected.admits(got)) for expected, got in found)
            best, most = (name, passes) if passes > most else (best, most)
            if most == sum(self._main in trial.answer.outputs for trial in trials):
                break
        return best

    @staticmethod
    def _has_habits(rule: Rule) -> bool:
        return rule.kind in ("p", "interval")

    def _habits_of(self, output: str, rule: Rule) -> Habits:
        if output not in self._habits:
            self._habits[output] = Habits(output, rule, self._settings.p_floor)
        return self._habits[output]

    def _rules(self, trial: Trial) -> dict[str, Rule]:
        return {name: rule for name, rule in rules_of(trial.truth).items() if name in self.outputs}

    def _compare(self, trial: Trial, learning: bool) -> str | None:
        """Note the outputs that pass, and return the first that does not."""
        trial.truth = following(trial.truth, self._main_convention)
        if self._is_fair_refusal(trial):
            return None
        for output in self._rules(trial):
            if trial.answer.trouble or trial.answer.error or trial.answer.paused:
                return output
            if (name := self._convention(trial, output, learning)) is None:
                return output
            trial.passed[output] = name
        return None

    def _convention(self, trial: Trial, output: str, learning: bool) -> str | None:
        """One under which the output is right, if there is any."""
        rule = rules_of(trial.truth)[output]
        if self._has_habits(rule):
            return self._habits_of(output, rule).convention(trial, learning)
        if self._by_rule(trial.truth, output).admits(trial.got(output)):
            return self._main_convention if output == self._main else ""
        return None

    def _is_fair_refusal(self, trial: Trial) -> bool:
        """With a NaN in the data, "undefined" is as right as leaving its row out."""
        answer, got = trial.answer, trial.got(self._main)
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
        """For an output whose convention may not vary."""
        name = self._main_convention if output == self._main else ""
        expected = rules_of(truth)[output].expected(name, truth)
        assert expected is not None
        if truth.target == "sort2" and output == "b":
            outputs = {"a": self._by_rule(truth, "a").value, "b": expected.value}
            expected = Expected(in_one_order("sort2", outputs)["b"])
        return expected

    def _conclude(self, trial: Trial, wrong: str | None) -> None:
        answer = trial.answer
        for output in self._rules(trial) if wrong or trial.passed else ():
            name, expected = self._expected(trial, output)
            got = None if answer.trouble or answer.paused else answer.outputs.get(output)
            if (digits := expected.digits(got, trial.truth.floor)) is not None:
                trial.measures[output] = digits
            if output == wrong:
                breach = Breach.VALUE if got is not None else Breach.NO_ANSWER
                breach = Breach.PAUSE if answer.paused and not answer.trouble else breach
                trial.miss = Miss(breach, output, expected.plain(), got, name)
        if not wrong and self._checks_inputs and answer.changed_input:
            trial.miss = Miss(Breach.CHANGED_INPUT, "input", "unchanged", "changed")

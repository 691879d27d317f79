"""Is it right? Holds a subject's answers to the oracle, and explains those that are wrong."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from nr_port.validation._case import STATISTICS, Case, family_of
from nr_port.validation._expected import Expected
from nr_port.validation._facts import Facts
from nr_port.validation._mistakes import MISTAKES, Mistake
from nr_port.validation._p_mistakes import p_mistakes, precision_mistakes
from nr_port.validation._report import UNKNOWN, Failure, Verdict
from nr_port.validation._rules import BORDER_RULES, FITTED, Rule, rules_for
from nr_port.validation._subjects.answers import Answer


def canonical(case: Case, outputs: dict[str, Any]) -> dict[str, Any]:
    """sort2 may leave equal keys in any order, so put them in one."""
    a, b = outputs.get("a"), outputs.get("b")
    if case.target != "sort2" or not a or not b or len(a) != len(b) or None in a + b:
        return outputs
    return {"a": a, "b": [value for _, value in sorted(zip(a, b, strict=True))]}


def judged_outputs(target: str, answers: Sequence[Answer], outputs: Sequence[str]) -> list[str]:
    """A statistic's subject may give no p at all, but not give it only now and then."""
    gives_p = any("pvalue" in answer.outputs for answer in answers)
    return [name for name in outputs if target not in STATISTICS or name != "pvalue" or gives_p]


def no_answer(answer: Answer, output: str) -> str:
    """Why there is nothing to compare, if so."""
    if answer.trouble or answer.error:
        return answer.trouble or f"it raised {answer.error}"
    return f"it gave no {output}" if answer.outputs.get(output) is None else ""


@dataclass
class Trial:
    facts: Facts
    answer: Answer
    verdict: Verdict
    # For each output that passed, the convention under which it did.
    passed: dict[str, str] = field(default_factory=dict)

    def got(self, output: str) -> Any:
        value = self.answer.outputs.get(output)
        return math.nan if value is None else value


class Judge:
    """Learns a subject's conventions from all its answers, and can then judge one more."""

    def __init__(self, cases: Sequence[Case], answers: Sequence[Answer], precision: str) -> None:
        self.target, self.precision = cases[0].target, precision
        rules = rules_for(self.target)
        self.rules = {
            name: rules[name] for name in judged_outputs(self.target, answers, list(rules))
        }
        self.trials = [self._trial(*each) for each in zip(cases, answers, strict=True)]
        self.main_output = next(iter(rules))
        self.main_convention = self._commonest_main_convention()
        self._established: dict[tuple[str, str], bool] = {}
        self._mistakes = {name: self._mistakes_for(rule) for name, rule in self.rules.items()}
        self._used: set[str] = set()
        for trial in self.trials:
            self._compare(trial)
        self._used = {name for trial in self.trials for name in trial.passed.values()}
        for trial in self.trials:
            if trial.verdict.failure:  # again, now that its conventions are known
                trial.verdict.failure = None
                self._compare(trial)
        self._compare_twins()
        for trial in self.trials:
            self._diagnose(trial)
        self.verdicts = [trial.verdict for trial in self.trials]

    def one_more(self, case: Case, answer: Answer) -> Failure | None:
        trial = self._trial(case, answer)
        self._compare(trial)
        self._diagnose(trial)
        return trial.verdict.failure

    def conventions(self) -> list[str]:
        """The fewest that cover the core cases."""
        names = [self.main_convention] if self._all_core_pass(self.main_output) else []
        for output, rule in self.rules.items():
            trials = [t for t in self.trials if t.facts.case.tier == "core" and output in t.passed]
            if rule.kind != "p" or not self._all_core_pass(output):
                continue
            is_fitted = any(trial.passed[output] == FITTED for trial in trials)
            while trials:
                tried = dict.fromkeys(self._convention(rule, t, output, True) or "" for t in trials)
                left = {
                    name: [t for t in trials if not self._admits(rule, name, t, output, True)]
                    for name in tried
                }
                names.append(min(left, key=lambda name: len(left[name])))
                trials = left[names[-1]]
            names += [FITTED] * is_fitted
        return [name for name in dict.fromkeys(names) if name]

    def _all_core_pass(self, output: str) -> bool:
        failures = (t.verdict.failure for t in self.trials if t.facts.case.tier == "core")
        wrong = (f for f in failures if f and f.got is not None)
        return not any(failure.output in (output, self.main_output) for failure in wrong)

    def _trial(self, case: Case, answer: Answer) -> Trial:
        answer.outputs = canonical(case, answer.outputs)
        return Trial(Facts(case, self.precision), answer, Verdict(case))

    def _commonest_main_convention(self) -> str:
        """A border rule must be the same on every case; the way to find p need not be."""
        rule, best, most = self.rules[self.main_output], "", -1
        core = [trial for trial in self.trials if trial.facts.case.tier == "core"]
        for name in rule.conventions if len(rule.conventions) > 1 else []:
            passes = sum(self._admits(rule, name, trial, self.main_output) for trial in core)
            best, most = (name, passes) if passes > most else (best, most)
            if most == len(core):
                break
        return best

    def _expected(
        self, rule: Rule, name: str, trial: Trial, output: str, fitted: bool = False
    ) -> Expected | None:
        expected = rule.expected(name, trial.facts, fitted)
        if expected and output == "b":
            keys = rules_for("sort2")["a"].expected("", trial.facts) or expected
            return Expected(
                canonical(trial.facts.case, {"a": keys.value, "b": expected.value})["b"]
            )
        return expected

    def _admits(
        self, rule: Rule, name: str, trial: Trial, output: str, fitted: bool = False
    ) -> bool:
        expected = self._expected(rule, name, trial, output, fitted)
        return expected is not None and expected.admits(trial.got(output))

    def _convention(self, rule: Rule, trial: Trial, output: str, fitted: bool) -> str | None:
        names = [self.main_convention] if output == self.main_output else rule.conventions
        return next((n for n in names if self._admits(rule, n, trial, output, fitted)), None)

    def _compare(self, trial: Trial) -> None:
        facts, answer = trial.facts, trial.answer
        facts.borders = BORDER_RULES.get(self.main_convention, "lower")
        main = self.rules[self.main_output].expected(self.main_convention, facts)
        trouble = answer.trouble or "it paused" * answer.paused
        says_undefined = trial.got(self.main_output) != trial.got(self.main_output)
        # With a NaN in the data, "undefined" is as right as leaving its row out.
        is_undefined = facts.has_nan or (main is not None and main.is_undefined)
        if not trouble and is_undefined and (answer.error or (facts.has_nan and says_undefined)):
            return

        for output, rule in self.rules.items():
            name = self._convention(rule, trial, output, rule.kind == "p")
            shown = self._nearest(rule, trial, output) if name is None else name
            expected = self._expected(rule, shown, trial, output)
            assert expected is not None
            got = answer.outputs.get(output)
            if (digits := expected.digits(got, facts.floor)) is not None:
                trial.verdict.measures[output] = 0.0 if trouble else digits
            if name is not None and not trouble:
                trial.passed[output] = name if expected.admits(got) else FITTED
            elif trial.verdict.failure is None:
                diagnosis = trouble or no_answer(answer, output) or UNKNOWN
                got = None if trouble else got
                trial.verdict.failure = Failure(
                    facts.case, output, expected.plain(), got, diagnosis, convention=shown
                )

    def _nearest(self, rule: Rule, trial: Trial, output: str) -> str:
        """Which right answer to show: of the conventions that the subject uses, the nearest."""
        if output == self.main_output:
            return self.main_convention
        found = {name: e for name in rule.conventions if (e := rule.expected(name, trial.facts))}
        names = [name for name in found if name in self._used] or list(found)
        if len(names) == 1:
            return names[0]
        return min(names, key=lambda name: abs(found[name].plain() - trial.got(output)))

    def _compare_twins(self) -> None:
        """The way to find p may depend on n or on ties, but not on the order or sign of columns."""
        rule = self.rules.get("pvalue")
        by_name = {t.facts.case.id.partition("/")[2].replace("/", "-"): t for t in self.trials}
        for name, twin in by_name.items():
            how, _, original = name.removeprefix("twins-").partition("-")
            base = by_name.get(original) if name.startswith("twins-") else None
            if rule is None or base is None or base.verdict.failure or twin.verdict.failure:
                continue
            own = [n for n in rule.conventions if self._admits(rule, n, base, "pvalue", True)]
            if not any(self._admits(rule, n, twin, "pvalue", True) for n in own):
                change = "x and y are swapped" if how == "swapped" else "y changes sign"
                diagnosis = f"p changes when {change}"
                twin.verdict.failure = Failure(
                    twin.facts.case, "pvalue", base.got("pvalue"), twin.got("pvalue"), diagnosis
                )

    def _mistakes_for(self, rule: Rule) -> dict[str, Mistake]:
        family = family_of(self.target)
        if rule.kind == "p":
            return p_mistakes(family, rule) | precision_mistakes(rule)
        known = MISTAKES[family] if family and rule.kind != "other" else {}
        is_array = self.target in ("crank", "sort2")
        return {} if is_array else precision_mistakes(rule) | known

    def _diagnose(self, trial: Trial) -> None:
        failure = trial.verdict.failure
        if failure is None or failure.got is None or failure.diagnosis != UNKNOWN:
            return
        for name, fits in self._mistakes[failure.output].items():
            if (
                self._is_established(failure.output, name)
                and fits(trial.facts, failure.got) is not False
            ):
                failure.diagnosis = name
                return
        if failure.expected != failure.expected:
            failure.diagnosis = "a number where the answer is undefined"

    def _is_established(self, output: str, name: str) -> bool:
        """Whether it contradicts no core answer, right or wrong, and predicts a wrong one."""
        if (output, name) not in self._established:
            fits = self._mistakes[output][name]
            wrong, answered = [], []
            for trial in sorted(self.trials, key=lambda trial: trial.facts.case.size):
                failure = trial.verdict.failure
                is_wrong = failure and failure.output == output and failure.got is not None
                wrong += [trial] if is_wrong else []
                answered += [trial] * bool(is_wrong or output in trial.passed)
            core = (t for t in answered if t.facts.case.tier == "core")
            self._established[output, name] = all(
                fits(trial.facts, trial.got(output)) is not False for trial in core
            ) and any(fits(trial.facts, trial.got(output)) for trial in wrong)
        return self._established[output, name]

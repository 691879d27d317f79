"""Tells a call that does not fit from a wrong answer, and says which call would."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from nr_port._support.text import counted, joined
from nr_port._variants.targets import FUNCTIONS, TARGETS, argument_names, outputs_of
from nr_port.validation._cases.case import Case
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer

# As Python, JavaScript, R and our harness for Octave put it.
_MISSING_NAME = re.compile(
    r"(Name|Import|ModuleNotFound|Reference)Error\b"
    r"|Error: (Cannot find module|could not find function|there is no package called)"
    r"|Octave has no function"
)
_UNFIT_CALL = re.compile(
    r"TypeError: .*(positional argument|required .*argument|takes (exactly|no|at \w+) .*argument)"
    r"|Error: (unused argument|argument .* is missing|object .* not found)"
    # Code that is right in MATLAB may use an option that Octave lacks.
    r"|Error in Octave"
)
_SMALL_CASE, _CASES_TRIED, _NEARLY_ALL = 50, 24, 0.8

Asked = Sequence[tuple[Case, Answer]]


def why_unfit(asked: Asked, arity: tuple[float, float], precision: str, settings: Settings) -> str:
    """Empty if the subject can be judged on these answers."""
    core = [(case, answer) for case, answer in asked if case.tier == "core" and not case.options]
    if not core:
        return ""
    target, answers = core[0][0].target, [answer for _, answer in core]
    if missing := next((a.error for a in answers if _MISSING_NAME.match(a.error)), ""):
        return f"the code needs something that is not defined or not installed ({missing})"
    if 2 * sum(answer.misshapen for answer in answers) > len(answers):
        return _other_outputs(target, next(answer for answer in answers if answer.misshapen))
    if not _gives_numbers(answers):
        return _other_arguments(target, arity, answers)
    if not settings.checked(target) and all(len(a.unnamed) == 1 for a in answers if a.outputs):
        return _another_output_alone(core, precision, settings)
    return ""


def _gives_numbers(answers: Sequence[Answer]) -> bool:
    """JavaScript makes NaN, or one constant, of an argument that it was not given."""
    firsts = (next(iter(answer.outputs.values()), None) for answer in answers)
    return len({repr(v) for v in firsts if v is not None and v == v}) > 1


def _kindred(target: str) -> list[str]:
    """Targets for the same statistic start alike, as pearson and pearsn do."""
    if target in FUNCTIONS:
        return FUNCTIONS
    return [other for other in TARGETS if other[:4] == target[:4]]


def _hint(targets: Sequence[str]) -> str:
    return f"; did you mean {joined([f'--as {t}' for t in targets], 'or')}?" if targets else ""


def _other_arguments(target: str, arity: tuple[float, float], answers: Sequence[Answer]) -> str:
    names, (fewest, most) = argument_names(target), arity
    expected = f"{target} is called with {len(names)} ({', '.join(names)})"
    if fewest <= len(names) <= most:
        error = answers[0].error
        is_unfit = all(_UNFIT_CALL.match(answer.error) for answer in answers)
        return f"every call fails, with {error}; {expected}" if is_unfit else ""
    takes = counted(int(fewest), "argument")
    if most > fewest:
        takes = f"at least {takes}" if most == math.inf else f"{fewest:g} to {most:g} arguments"
    fitting = [other for other in _kindred(target) if fewest <= len(argument_names(other)) <= most]
    return f"the function takes {takes}, but {expected}{_hint(fitting)}"


def _other_outputs(target: str, answer: Answer) -> str:
    count = len(answer.unnamed)
    fitting = [
        other
        for other in _kindred(target)
        if (len(argument_names(other)), len(outputs_of(other)))
        == (len(argument_names(target)), count)
    ]
    advice = "; to give only some outputs, return them by name, or list them with --check"
    is_part = count < len(outputs_of(target))
    expected = ", ".join(outputs_of(target))
    return (
        f"the function returns the wrong outputs ({answer.returned}), where {target} has "
        f"({expected}){_hint(fitting) or (advice if is_part else '')}"
    )


def _another_output_alone(core: Asked, precision: str, settings: Settings) -> str:
    """A lone number is taken for the first output, but may well be p."""
    small = [(c, a) for c, a in core if a.unnamed and c.size <= _SMALL_CASE][:_CASES_TRIED]
    outputs = outputs_of(core[0][0].target)
    for output in outputs if len(small) > 5 else ():
        judge = RightJudge(
            [case for case, _ in small],
            [answer.taken_as([output]) for _, answer in small],
            precision,
            replace(settings, check=[output]),
        )
        share = sum(not trial.miss for trial in judge.trials) / len(small)
        if output == outputs[0] and share > 1 - _NEARLY_ALL:
            break
        if share >= _NEARLY_ALL:
            what = "p" if output.startswith(("prob", "pvalue")) else output
            return (
                f"the function returns {what} alone, where ({', '.join(outputs)}) was expected; "
                f"to judge just that, use --check {output} (in Python, check={output!r})"
            )
    return ""

"""Puts the causes of an error into words."""

import math

from nr_port._support.compare import format_digits
from nr_port._support.text import joined
from nr_port.textbook._running.analysis.budget import ErrorBudget
from nr_port.textbook._running.analysis.watchers import Incident
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.values import Value, as_text

UNDEFINED = "the true value is undefined here, and the code does not test for that"
CUT_SHORT = "the iteration is cut short after 100 rounds, before it has converged"
GUARD = "the guard, a tiny constant that the book adds so as never to divide by 0"
MID_TIE = "the gap is measured in the middle of a run of tied values"
_APPROXIMATIONS = {
    "erfcc": "erfcc's fitted coefficients",
    "normal_tail": "a √2 of only eight digits",
    "gammln": "gammln's fitted coefficients",
    "betacf": "the rule for stopping the continued fraction",
    "gamma_fraction": "the rule for stopping the continued fraction",
    "gamma_series": "the rule for stopping the series",
    "probks": "the rule for stopping the series",
}
ITERATIONS = {"betacf", "gamma_fraction", "gamma_series"}
_LESSONS = {
    "overflow": "The cause is overflow: a number in `{}` is too large, and becomes infinite.",
    "underflow": "The cause is underflow: a number in `{}` is too small to hold, and is lost.",
    "invalid": "The cause is an invalid operation in `{}`, which has no finite result.",
    "cancellation": "The cause is cancellation: `{}` subtracts nearly equal numbers, which leaves "
    "little but their earlier rounding errors.",
    "absorption": "The cause is absorption: the sum in `{}` is too large to feel its terms.",
}


def approximations(files: set[str]) -> str:
    used = [words for file, words in _APPROXIMATIONS.items() if file in files]
    return joined(used) or "a branch that gives a fixed answer"


def event(incident: Incident) -> str:
    digits = min(math.ceil(incident.format.digits) + 1, 17)
    first, *rest = (as_text(each, digits) for each in incident.operands)
    operation = first if incident.symbol == "round" else f"{incident.symbol}({first})"
    if rest:
        second = f"({rest[0]})" if rest[0].startswith("-") else rest[0]
        operation = f"{first} {incident.symbol} {second}"
    exact, result = as_text(incident.exact, 3), as_text(incident.result, digits)
    is_about = f"is {exact}, which " if incident.symbol != "round" else ""
    what = {
        "overflow": f"{is_about}is too large for {incident.format.name}, and becomes {result}",
        "underflow": f"{is_about}is too small for {incident.format.name}, and becomes {result}",
        "invalid": f"has no finite value, and gives {result}",
        "cancellation": f"leaves {result}, and so loses {incident.size:.1f} of its "
        f"{incident.format.digits:.1f} digits",
        "absorption": f"gives {result}, so the smaller term is lost entirely",
    }
    return f"{operation} {what[incident.kind]}"


def summary(budget: ErrorBudget, format: Format, true: Value, largest: str, cause: str) -> str:
    """`largest` names the largest part, and `cause` is what is behind it if that is the method."""
    name = "the result" if budget.name == "value" else budget.name
    gives = f"In {format.name}, {name} is {budget.value!s}"
    invalid = next((each for each in budget.events if each.kind == "invalid"), None)
    after = f" In `{invalid.statement}`, {invalid.text}." if invalid and true != true else ""
    if true != true and budget.right_digits == math.inf:
        return f"{gives}, and the true value is undefined too.{after}"
    if budget.right_digits == math.inf:
        return f"{gives}, which is the true value for the arguments as given."
    right = f"{format_digits(budget.right_digits)} digits are right"
    true_text = "undefined" if true != true else as_text(true, math.ceil(format.digits) + 2)
    lead = (
        f"{gives}. The true value for the arguments as given is {true_text}, so "
        f"{right if budget.right_digits >= 0.5 else 'no digit is right'}."
    )
    if largest == "input":
        return (
            f"{lead} The largest part of the error is made before the routine runs, when its "
            "arguments are rounded. No better code could win that back, but more precision would."
        )
    if largest == "method":
        return (
            f"{lead} The largest part of the error comes from the method: {cause}. "
            f"More precision would not remove it.{after}"
        )
    return f"{lead} {_about_rounding(budget, format)}"


def _about_rounding(budget: ErrorBudget, format: Format) -> str:
    most = f"`{budget.statements[0].text}`" if budget.statements else "no one statement"
    if budget.events and (first := budget.events[0]).matters:
        text = _LESSONS[first.kind].format(first.statement)
        is_consequence = first.kind in ("cancellation", "invalid") and budget.statements
        return f"{text} The rounding that does most harm is in {most}." if is_consequence else text
    if budget.right_digits > format.digits - 1:
        return f"That is about all that this precision can hold. The most is lost in {most}."
    return f"The largest part of the error is rounding, and the most is lost in {most}."

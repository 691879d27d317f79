"""Puts a verdict, a cause and an event into words."""

import math

from nr_port._support.compare import format_digits
from nr_port._support.text import first_few, joined, rounded
from nr_port.textbook._running.analysis.budget import Cause
from nr_port.textbook._running.analysis.causes import Finding
from nr_port.textbook._running.analysis.parts import Parts
from nr_port.textbook._running.analysis.verdicts import Judgement
from nr_port.textbook._running.analysis.watchers import Incident
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import plain
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_text,
    is_ordinary,
    log10_size,
    right_digits,
)

_MILD_CONDITION = 10
_ORDINALS = "first", "second", "third"
_VERDICTS = {
    "ill-conditioned": "The problem is ill-conditioned",
    "unstable": "The algorithm is unstable",
    "method": "The method falls short",
}


def event(incident: Incident, parts: Parts) -> str:
    operation = _operation(
        incident.symbol, [_number(v, incident.format) for v in incident.operands]
    )
    exact, result = as_text(incident.exact, 3), _number(incident.result, incident.format)
    is_about = f"is {exact}, which " if incident.symbol != "round" else ""
    what = {
        "overflow": f"{is_about}is too large for {incident.format.name}, and becomes {result}",
        "underflow": f"{is_about}is too small for {incident.format.name}, and becomes {result}",
        "invalid": f"has no finite value, and gives {result}",
        "cancellation": f"leaves {result}, which {_magnified(incident, parts)}",
        "absorption": f"gives {result}, so the smaller term is lost entirely",
    }
    return f"{operation} {what[incident.kind]}"


def _number(value: Value, format: Format) -> str:
    return format.text(value) if format.digits < 16 else as_text(value, 17)


def _operation(symbol: str, operands: list[str]) -> str:
    if symbol == "round":
        return operands[0]
    if symbol[0].isalpha():
        return f"{symbol}({first_few(operands, 3)})"
    first, second = operands
    return f"{first} {symbol} {f'({second})' if second.startswith('-') else second}"


def _magnified(incident: Incident, parts: Parts) -> str:
    if incident.result == 0:
        return "keeps none of their digits"
    said = f"magnifies their relative errors {_power_of_ten(incident.size)} times"
    is_damped = parts.runs.format.digits - parts.right_digits < incident.size - 1
    return f"{said}, though the output feels only a small part of that" if is_damped else said


def _power_of_ten(exponent: float) -> str:
    return rounded(10**exponent, 2) if exponent < 300 else f"1e{exponent:.0f}"


def _right(digits: float) -> str:
    return f"{format_digits(digits)} digits are right" if digits >= 0.5 else "no digit is right"


def summary(parts: Parts, judgement: Judgement, found: Cause | None) -> str:
    format, is_lone = parts.runs.format, parts.name == "value"
    digits = math.ceil(format.digits) + 1
    own = parts.output.format
    value = str(plain(parts.output)) if own.native else own.text(parts.value)
    if judgement.verdict == "accurate":
        subject = f"The result, {value}," if is_lone else f"{parts.name} = {value}"
        said = f"{subject} {_accurate(parts, judgement)}"
        return f"{said} {found.text}" if found else said
    true = as_text(parts.true, digits + 1) if parts.true == parts.true else "undefined"
    is_mild = judgement.ground == "condition" and judgement.condition < _MILD_CONDITION
    verdict = "The problem is mildly ill-conditioned" if is_mild else _VERDICTS[judgement.verdict]
    return (
        f"{verdict} {'here' if is_lone else f'for {parts.name}'}. "
        f"The {parts.runs.noun} gives {value} where the true value is {true}"
        f"{_against_the_condition(parts, judgement)}. {found.text if found else _no_cause(parts)}"
    )


def _accurate(parts: Parts, judgement: Judgement) -> str:
    format = parts.runs.format
    if parts.true != parts.true:
        return "is right, since the true value is undefined too."
    if parts.total == 0:
        return "is exact."
    if judgement.ground == "nearest":
        size = "large" if log10_size(parts.true) > 0 else "small"
        return (
            f"is about the best that {format.name} can give, since the true value, "
            f"{as_text(parts.true, 4)}, is too {size} for it."
        )
    digits = f"{_right(parts.right_digits)}, and {format.name} holds {format.digits:.1f}."
    if judgement.ground == "long sum":
        return f"is as accurate as {judgement.terms:,} rounded additions allow: {digits}"
    if math.isnan(judgement.condition):
        return f"is accurate: {digits}"
    condition = rounded(judgement.condition, 2)
    if judgement.ground == "condition":
        return f"is within a digit of what its condition number, {condition}, allows: {digits}"
    return f"is accurate: {digits} Its condition number is {condition}."


def _against_the_condition(parts: Parts, judgement: Judgement) -> str:
    """The rest of the sentence that gives the value and the true value."""
    format = parts.runs.format
    has_digits = is_ordinary(parts.true)
    right = f", so {_right(parts.right_digits)}" if has_digits else ""
    rounding_them = f"just rounding the arguments to {format.name}"
    if judgement.ground == "input":
        return f"{right}; {rounding_them} makes the largest part of that error"
    if not has_digits:
        is_near = judgement.ground == "condition"
        return f", and {rounding_them} can move it about as far" if is_near else ""
    if math.isnan(judgement.condition):
        why = (
            "; the true value jumps here, and so has no condition number" if judgement.jumps else ""
        )
        return f"{right}, while {format.name} holds {format.digits:.1f}{why}"
    condition, possible = rounded(judgement.condition, 2), format_digits(judgement.possible_digits)
    times = _power_of_ten(judgement.log10_excess) if 0.3 < judgement.log10_excess < 300 else ""
    if judgement.ground == "condition":
        leaves = f"as few as {possible}" if judgement.possible_digits >= 0.5 else "none"
        said = (
            f"{right}; with a condition number of {condition}, {rounding_them} can leave {leaves}"
        )
        is_worse = times and leaves != "none"
        return f"{said}, and this error is only {times} times as large" if is_worse else said
    said = (
        f"{right}; the condition number, {condition}, leaves {possible} possible in {format.name}"
    )
    return f"{said}, an error {times} times smaller" if times else said


def cause(finding: Finding, parts: Parts, verdict: str) -> str:
    what, experiment = _cause_and_experiment(finding, parts)
    lead = "The cause of the loss" if verdict == "accurate" else "The cause"
    return f"{lead} is {what}: {experiment}, {_outcome(finding, parts)}."


def _cause_and_experiment(finding: Finding, parts: Parts) -> tuple[str, str]:
    members = finding.members
    if finding.kind == "input":
        is_same_run = finding.true == parts.true_when_rounded
        return "the rounding of the arguments", (
            "against the true value for the rounded ones" if is_same_run else "with them unrounded"
        )
    if finding.kind == "method" and not members:
        return "the formula itself", "against its own value in exact arithmetic"
    if finding.kind == "method":
        words = joined(list(dict.fromkeys(each.words for each in members)))
        remedies = {each.remedy for each in members}
        return words, remedies.pop() if len(remedies) == 1 else "with those undone"
    statements = joined([f"`{place.text}`" for place in members])
    those = "that statement" if len(members) == 1 else "those statements"
    if finding.kind in ("overflow", "underflow"):
        where = joined(["there", *(f"at {place.where}" for place in members[1:])])
        return f"{finding.kind} in `{members[0].text}`", f"with a wider range of exponents {where}"
    if finding.kind == "absorption":
        what = f"absorption in {statements}, where a term is too small to change the sum"
        return what, "with such sums exact"
    what = f"the rounding in {statements}"
    if finding.magnifier is None:
        return what, f"with {those} exact"
    magnifier = finding.magnifier
    at = f"in `{magnifier.place.text}`"
    if magnifier.place in members:
        at = "there" if len(members) == 1 else f"in the {_ORDINALS[members.index(magnifier.place)]}"
    fed = [_ORDINALS[k] for k, place in enumerate(members) if magnifier.is_fed_by(place)]
    exact = f"with {those} exact"
    if len(fed) < len(members):
        return f"{what}; a cancellation {at} magnifies that of the {joined(fed)}", exact
    experiment = exact if magnifier.place in members else "without that rounding"
    return f"{what}, which a cancellation {at} magnifies", experiment


def _outcome(finding: Finding, parts: Parts) -> str:
    if finding.error == 0:
        return (
            "the result is exact" if finding.true == finding.true else "the result is undefined too"
        )
    if (digits := right_digits(finding.value, finding.true)) >= 0.5:
        return _right(digits)
    if is_ordinary(parts.total):
        return f"the error falls from {as_text(parts.total, 2)} to {as_text(finding.error, 2)}"
    if finding.value == parts.value:
        return f"the error is {as_text(finding.error, 2)}"
    return f"the result is {as_text(finding.value, 3)}, which is finite but still wrong"


def _no_cause(parts: Parts) -> str:
    if parts.true != parts.true and parts.wide == parts.wide:
        return "It gives a number even when no operation is rounded."
    if parts.true == parts.true and parts.true_when_rounded != parts.true_when_rounded:
        return (
            "Once the arguments are rounded the true value is undefined, and on unrounded ones "
            "this precision does little better."
        )
    if parts.is_spread:
        return "The error is spread over many roundings, and no one statement is its cause."
    return "No experiment confirmed one cause for half of the error."

"""Checks that a user's function can be followed, before anything is said of it."""

import math
import numbers
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from nr_port.textbook._running.arithmetic.any_precision import as_meant
from nr_port.textbook._running.arithmetic.formats import DOUBLE, Format
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_text,
    difference,
    is_finite,
    log10_size,
    value_of,
)
from nr_port.textbook._running.following.arguments import read
from nr_port.textbook._running.following.passing import needs_lists, with_counts_apart
from nr_port.textbook._running.following.reals import INTEGERS
from nr_port.textbook._running.following.refusals import CannotFollow, Interruption
from nr_port.textbook._running.following.subject import MOST_STEPS, Subject

# The plain function may lie this many digits further from ours than rounding up or down moves it.
_SLACK = 1.5


def vetted(
    function: Any, arguments: Sequence[Any], format: Format, is_truth: bool = False
) -> Subject:
    """A function that gives the true values is never run in the format itself."""
    subject = Subject(function, format)
    given = [read(each, place) for place, each in enumerate(arguments, 1)]
    subject.as_lists = needs_lists(subject, given)
    subject.given = as_meant(with_counts_apart(subject, given), format)
    subject.rounded = subject.rounded_to(format)
    first = subject.wide if is_truth else format
    try:
        subject.outputs = subject.run(first, subject.rounded, most_steps=MOST_STEPS)
        subject.notes += subject.latest.notes
        if not subject.outputs:
            raise ValueError(f"{subject.name} returns no number in {format.name}")
        _check_a_second_run(subject, first)
    except Interruption as stop:
        raise subject.error_for(stop, format) from stop.__cause__
    _check_against_the_plain_function(subject, any(type(each) is list for each in arguments))
    return subject


def _check_a_second_run(subject: Subject, format: Format) -> None:
    again = subject.run(format, subject.rounded, is_guarded=True)
    if again.keys() != subject.outputs.keys() or any(
        difference(again[name].value, each.value) != 0 for name, each in subject.outputs.items()
    ):
        raise CannotFollow(
            "it gives another result each time. If it draws random numbers, draw them first "
            "and pass them in"
        )


def _check_against_the_plain_function(subject: Subject, was_given_lists: bool) -> None:
    """Our run in double precision must give what Python itself gives."""
    try:
        doubles = subject.rounded_to(DOUBLE)
        ours = {name: each.value for name, each in subject.run(DOUBLE, doubles).items()}
        theirs = subject.as_it_stands(doubles)
    except (Interruption, ValueError):
        subject.notes.append(
            "The function gives no result in double precision, so we could not check our "
            "run against Python's own."
        )
        return
    if name := _differing(subject, ours, theirs, doubles):
        raise ValueError(
            f"cannot follow {subject.name}: in double precision Python gets {theirs[name]} and "
            f"we get {as_text(ours[name], 17)}"
        )
    if was_given_lists and not subject.as_lists:
        with suppress(Interruption):
            on_lists = subject.as_it_stands(doubles, as_lists=True)
            if on_lists.keys() != theirs.keys() or _differing(subject, ours, on_lists, doubles):
                subject.notes.append(
                    "Your lists were passed as NumPy arrays. On lists the function gives "
                    "another result, as it does if it joins two with +."
                )


def _differing(
    subject: Subject, ours: dict[str, Value], theirs: dict[str, Any], doubles: list[Any]
) -> str:
    """The first output that differs by more than a library's own roundings could explain."""
    for name in subject.real_outputs:
        if name in ours and isinstance(their := theirs.get(name), numbers.Real):
            exact = int(their) if isinstance(their, INTEGERS) else float(their)
            gap = difference(value_of(exact), ours[name])
            if gap != 0 and log10_size(gap) > _spread(subject, doubles, name, ours[name]) + _SLACK:
                return name
    return ""


def _spread(subject: Subject, doubles: list[Any], name: str, our: Value) -> float:
    """log10 of how far other roundings can move an output, as a library's may."""
    gaps = [log10_size(our) - DOUBLE.digits if is_finite(our) else -math.inf]
    for rounding in ("up", "down"):
        try:
            other = subject.run(replace(DOUBLE, native=None, rounding=rounding), doubles)
        except Interruption:
            return math.inf
        gaps.append(log10_size(difference(other[name].value, our)) if name in other else math.inf)
    return max(gaps)

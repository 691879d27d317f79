"""Finds by trial how a function wants its arguments: as arrays or lists, as reals or counts."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

from nr_port.textbook._running.arithmetic.formats import DOUBLE
from nr_port.textbook._running.arithmetic.simulated import Watcher
from nr_port.textbook._running.arithmetic.values import (
    Value,
    log10_size,
    right_digits,
)
from nr_port.textbook._running.following.follower import Follower
from nr_port.textbook._running.following.refusals import CannotFollow, DoesNotEnd, Interruption
from nr_port.textbook._running.following.running import (
    Passed,
    run_followed,
)
from nr_port.textbook._running.following.subject import MOST_STEPS, SPARE_STEPS, Subject

_NUDGE, _FEWEST_DIGITS_UNMOVED = Fraction(1, 10**40), 15


def needs_lists(subject: Subject, given: list[Any]) -> bool:
    """A function that asks `if not x`, or calls `x.pop()`, is given lists and not arrays."""
    arguments = [Passed(each) if type(each) is int else each for each in given]

    def fails(as_lists: bool) -> bool:
        follower = Follower(DOUBLE, Watcher(), subject.wide, SPARE_STEPS)
        try:
            run_followed(follower, subject.function, arguments, as_lists, False)
        except Interruption as stop:
            return not isinstance(stop, DoesNotEnd)
        return False

    has_arrays = any(isinstance(each, list) for each in given)
    return has_arrays and fails(as_lists=False) and not fails(as_lists=True)


def with_counts_apart(subject: Subject, given: list[Any]) -> list[Any]:
    """An integer is a real like any other, unless the function fails or jumps if it is one."""
    integers = [place for place, each in enumerate(given) if type(each) is int]
    as_counts = [Passed(each) if type(each) is int else each for each in given]
    as_reals = [Fraction(each) if type(each) is int else each for each in given]
    decided = list(as_counts)
    for place in integers:
        alone = [*as_counts[:place], as_reals[place], *as_counts[place + 1 :]]
        trials = [as_reals, alone] if len(integers) > 1 else [alone]
        verdicts = (_is_smooth_in(subject, place, arguments) for arguments in trials)
        is_smooth = next((each for each in verdicts if each is not None), None)
        if is_smooth:
            decided[place] = as_reals[place]
        elif is_smooth is not None:
            subject.notes.append(
                f"The argument {given[place]} is taken for a count, and is not rounded. If it "
                f"is a real, write {given[place]}.0."
            )
    return decided


def _is_smooth_in(subject: Subject, place: int, arguments: list[Any]) -> bool | None:
    """None if the function fails on these arguments."""

    def values(factor: Any, most_steps: int = 0) -> dict[str, Value]:
        moved = [*arguments[:place], arguments[place] * factor, *arguments[place + 1 :]]
        outputs = subject.run(subject.wide, moved, most_steps=most_steps)
        return {name: each.value for name, each in outputs.items()}

    try:
        unmoved = values(1, MOST_STEPS)
    except CannotFollow:
        with suppress(Interruption):
            subject.as_it_stands(arguments)
            return True  # as a count it would only hide the escape
        return None
    except Interruption:
        return None
    # It may lie at the edge of the function's domain, so one side is enough.
    sides = []
    for step in (_NUDGE, -_NUDGE):
        with suppress(Interruption):
            moved = values(1 + step)
            if not moved or any(each == each for each in moved.values()):
                names = [k for k in unmoved.keys() & moved.keys() if moved[k] == moved[k]]
                sides.append(all(_is_near(unmoved[k], moved[k]) for k in names))
    return all(sides) and (bool(sides) or any(each != each for each in unmoved.values()))


def _is_near(value: Value, moved: Value) -> bool:
    if value == 0:
        return log10_size(moved) < -_FEWEST_DIGITS_UNMOVED
    return right_digits(moved, value) > _FEWEST_DIGITS_UNMOVED

"""The runs for whatever a user names: one of the book's routines, or a function of their own."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from nr_port import oracle, port
from nr_port._book.routines import ROUTINES, Routine, routine_named
from nr_port.textbook._running.analysis.compared_runs import ComparedRuns, TrustingRuns
from nr_port.textbook._running.analysis.function_runs import FunctionRuns
from nr_port.textbook._running.analysis.routine_runs import RoutineRuns
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.following.vetting import vetted


def routine_meant(subject: Any, home: Any = port) -> Routine | None:
    """None for a user's function. `nr_port.pearsn` means the same as "pearsn"."""
    if isinstance(subject, str):
        return routine_named(subject)
    if not callable(subject):
        raise TypeError(f"give a function or the name of a routine, not {type(subject).__name__}")
    name = getattr(subject, "__name__", "")
    return ROUTINES[name] if name in ROUTINES and subject is getattr(home, name) else None


def runs_of(subject: Any, arguments: Sequence[Any], format: Format, true: Any = None) -> Runs:
    arguments = [list(each) if hasattr(each, "__next__") else each for each in arguments]
    if routine := routine_meant(subject):
        if true is not None and routine_meant(true, oracle) is not routine:
            raise ValueError(f"{routine.name} is compared with its own oracle, so leave out true=")
        return RoutineRuns(routine, arguments, format)
    if true is None:
        return FunctionRuns(vetted(subject, arguments, format))
    if routine := routine_meant(true, oracle):
        truth: Runs = RoutineRuns(routine, arguments, format)
        reals = [Fraction(each) if type(each) is int else each for each in arguments]
        return ComparedRuns(vetted(subject, reals, format), truth)
    ours = vetted(subject, arguments, format)
    try:
        return ComparedRuns(ours, FunctionRuns(vetted(true, ours.given, format, is_truth=True)))
    except ValueError:
        return TrustingRuns(ours, true)

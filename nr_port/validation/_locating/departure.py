"""With `faithful`: finds the first statement whose value is nearly, but not quite, the port's.

The function runs as it stands, since its own choice of precisions is what is in question.
"""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._support.text import counted
from nr_port._variants.targets import STATISTICS
from nr_port.textbook.internal import Place, port_values, tracing_with
from nr_port.validation._cases.case import Case
from nr_port.validation._locating.listing import Line
from nr_port.validation._locating.ownership import is_own
from nr_port.validation._locating.program import Program
from nr_port.validation._locating.survey import Survey
from nr_port.validation._reports.locations import Location

_MOST_CASES, _SECONDS = 12, 1.0
# Relative distances. In double precision, it must cover a constant that has only single's digits.
_NEAR = {"single": 4e-6, "double": 1e-7}


class _Departure(NamedTuple):
    line: Line
    own: float
    ports: float
    place: Place


def departures(survey: Survey) -> list[Location]:
    """Two values can be near by chance, so the statement must come first on many cases."""
    by_case = {}
    for each in [each for each in survey.failing if each.course.answer][:_MOST_CASES]:
        asked = each.case, survey.precision
        if found := survey.bench.result(_departures, *asked, seconds=_SECONDS):
            by_case[each.case.id] = [one for one in found if one.line[0] in survey.listings]
    # A constant such as `eps = 3e-7` is near the port's on every case, and may be rounded later.
    cases_with = Counter((d.line, d.own) for found in by_case.values() for d in found)
    firsts = defaultdict(list)
    for case_id, found in by_case.items():
        varying = [d for d in found if cases_with[d.line, d.own] < max(len(by_case), 2)]
        for first in (varying or found)[:1]:
            file, line = first.line
            firsts[file, survey.listings[file].start_of(line)].append((case_id, first))
    if not firsts:
        return []
    (file, line), votes = max(firsts.items(), key=lambda item: len(item[1]))
    if 3 * len(votes) < len(by_case):
        return []
    case_id, first = votes[0]
    own, ports = (_shown(value, survey.precision) for value in (first.own, first.ports))
    evidence = (
        f"This is the first statement to depart from the port, on {len(votes)} of the "
        f"{counted(len(by_case), 'failing case')} compared. On {case_id} it gives {own}, where the "
        f"port has {ports} in `{first.place.text}` ({first.place.where})."
    )
    return [survey.listings[file].location(line, "departure", evidence)]


def _shown(value: float, precision: str) -> str:
    narrow = working_type(precision)(value)
    return str(narrow) if float(narrow) == value else repr(value)


def _departures(program: Program, case: Case, precision: str) -> list[_Departure]:
    """The first of each line, in the order of the run."""
    arguments = case.python_arguments(precision)
    routine = STATISTICS[case.target][0] if case.target in STATISTICS else case.target
    if case.target == "ks2d":
        arguments = [*arguments[0].T, *arguments[1].T]
    places = port_values(routine, arguments, precision)
    given = {abs(number) for each in arguments for number in _numbers_in(each)}
    sizes = sorted(places)
    found: dict[Line, _Departure] = {}
    for line, own in _values(program, case, precision):
        size = abs(own)
        if size in places or size in given or line in found or not math.isfinite(size):
            continue
        after = bisect_left(sizes, size)
        nearest = min(sizes[max(after - 1, 0) : after + 1], key=lambda each: abs(each - size))
        if abs(nearest - size) < _NEAR[precision] * nearest:
            found[line] = _Departure(line, own, math.copysign(nearest, own), places[nearest])
    return list(found.values())


def _values(program: Program, case: Case, precision: str) -> list[tuple[Line, float]]:
    """Each number that the function holds or returns, with the line that first gave it."""
    seen: dict[float, Line] = {}

    def note(value: Any, line: Line) -> None:
        for number in _numbers_in(value):
            seen.setdefault(number, line)

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        if not is_own(file := frame.f_code.co_filename):
            return None
        # Its arguments were worked out by its caller.
        caller = frame.f_back
        while caller and not is_own(caller.f_code.co_filename):
            caller = caller.f_back
        latest = (caller.f_code.co_filename, caller.f_lineno) if caller else ("", 0)

        def on_event(frame: FrameType, event: str, argument: Any) -> Any:
            nonlocal latest
            for value in [*frame.f_locals.values(), argument if event == "return" else None]:
                note(value, latest)
            latest = file, frame.f_lineno
            return on_event

        return on_event

    program.afresh()
    with tracing_with(on_call):
        program.ask(None, case, precision)
    return [(line, number) for number, line in seen.items() if number == number]


def _numbers_in(value: Any) -> Iterator[float]:
    if isinstance(value, float | np.floating):
        yield float(value)
    elif isinstance(value, np.ndarray) and value.dtype.kind == "f":
        yield from value.ravel().tolist()
    elif isinstance(value, list | tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _numbers_in(each)

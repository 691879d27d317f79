"""Makes the experiments in turn, and puts what they show into a report."""

from collections.abc import Callable
from contextlib import closing

from nr_port._support.text import counted
from nr_port.validation._locating.bench import Bench
from nr_port.validation._locating.branches import branches
from nr_port.validation._locating.clock import Clock, OutOfTimeError
from nr_port.validation._locating.departure import departures
from nr_port.validation._locating.mending import Mending
from nr_port.validation._locating.rounding import Rounding, rounding
from nr_port.validation._locating.starting import CannotLocateError, Held, Imported
from nr_port.validation._locating.survey import surveyed
from nr_port.validation._reports.findings import Findings
from nr_port.validation._reports.known import Known
from nr_port.validation._reports.locations import Location
from nr_port.validation._settings import Settings

_MOST_LOCATIONS = 3
_OUT_OF_TIME = "The search for the faulty line ran out of time"


def locate(
    report: Findings,
    origin: Imported | Held,
    settings: Settings,
    known: Known,
    advance: Callable[[float], None],
) -> None:
    clock = Clock(advance)
    try:
        with closing(Bench(origin.start, clock)) as bench:
            survey = surveyed(report, settings, bench, clock)
            locations, notes = _experiments(Mending(survey, origin, set(known.reasons)))
    except CannotLocateError as error:
        locations, notes = [], [str(error)]
    except OutOfTimeError:
        locations, notes = [], [f"{_OUT_OF_TIME} before it could follow a failing case."]
    report.locations, report.location_notes = locations[:_MOST_LOCATIONS], tuple(notes)


def _experiments(mending: Mending) -> tuple[list[Location], list[str]]:
    survey, notes = mending.survey, []
    departed: list[Location] = []
    rounded = Rounding([])
    try:
        if survey.settings.faithful:
            departed = departures(survey)
        else:
            rounded = rounding(survey)
        mending.search()
    except OutOfTimeError:
        notes.append(f"{_OUT_OF_TIME}, after trying {counted(mending.screen.tried, 'edit')}.")
        if (edit := mending.pending) and not mending.mends:
            notes.append(
                f"An edit to line {edit.line} mended the cases that it was tried on, but there was "
                "no time to try it on all, so it is not offered. A run with fewer cases, as under "
                "--suite 1 or --largest, leaves more time."
            )
    if mending.mends:
        lines = {(each.file, each.line) for each in mending.mends}
        # A departure elsewhere is only what follows from the fault.
        departed = [each for each in departed if (each.file, each.line) in lines]
        return [*departed, *mending.mends, *rounded.locations], notes

    if not (notes or mending.detours):
        notes.append(f"None of {counted(mending.screen.tried, 'small edit')} makes it pass.")
    notes += [rounded.note] if rounded.note else []
    found = [*departed, *rounded.locations] or branches(survey)
    found = found[: _MOST_LOCATIONS - len(mending.detours)] + mending.detours
    if not (found or mending.pending):
        notes.append("No line sets the failing cases apart, so nothing points to any one line.")
    return found, notes

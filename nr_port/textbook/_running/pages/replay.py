"""Writes the stepper's page: a run in two precisions, with what is known of its errors."""

import html
import json
from collections.abc import Sequence
from importlib import resources
from string import Template
from typing import Any

from nr_port import __version__
from nr_port._book.inputs import precision_name
from nr_port._support.compare import format_digits
from nr_port._support.text import printable, shown_rows
from nr_port.textbook._running.analysis.choosing import runs_of
from nr_port.textbook._running.analysis.routine_runs import RoutineRuns
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.arithmetic.formats import DOUBLE, SINGLE, Format
from nr_port.textbook._running.arithmetic.simulated import plain
from nr_port.textbook._running.arithmetic.values import as_text, right_digits
from nr_port.textbook._running.cross_check import OPEN_TIES, Stage, cross_check
from nr_port.textbook._running.following.sources import Source
from nr_port.textbook._running.pages import annotations
from nr_port.textbook._running.pages.listing import Row, constants, listing
from nr_port.textbook._running.pages.recording import MOST_STEPS, Recording, record

# The rows of the last page, and notes to go under them.
_Ending = tuple[list[list[str]], list[str]]


def page(
    subject: Any, arguments: Sequence[Any], about: str, asked: Format, true: Any, stage: Stage
) -> tuple[str, str]:
    """Its name and its text. It opens in `asked`, beside double precision or else single."""
    calls, recordings, notes = {}, {}, []
    for format in (SINGLE if asked is DOUBLE else asked, DOUBLE):
        try:
            with stage(f"recording the run in {format.name}"):
                calls[format] = runs_of(subject, arguments, format, true)
                notes += calls[format].notes if calls[format].true else []
                recordings[format] = record(calls[format].execute)
        except ValueError as error:
            if format is asked:
                raise
            notes.append(f"There is no run in {format.name}: {error}.")

    runs, narrower = {}, min(recordings, key=lambda format: format.bits)
    for format, recording in recordings.items():
        call = calls[format]
        other = next((r for r in recordings.values() if r is not recording), Recording())
        is_short = call.passes <= annotations.MOST_PASSES
        with stage(f"finding the errors in {format.name}"):
            digits = annotations.digits_of(recording, call)
            blame = annotations.blame(call) if is_short else None
        ending, remarks = (
            _ending(call, stage)
            if format.native and isinstance(call, RoutineRuns)
            else _simulated_ending(call, is_short)
        )
        runs[_name(format)] = {
            "steps": _steps(recording, other),
            "digits": digits,
            "parting": _first_parting(recording, other, narrower),
            "blame": blame,
            "whole": recording.is_whole,
            "end": ending,
        }
        notes += remarks
    stems = {moment.stem for recording in recordings.values() for moment in recording.moments}
    sources = {k: v for recording in recordings.values() for k, v in recording.sources.items()}
    call = calls[asked]
    return call.name, _filled(
        {
            "routine": call.name,
            "section": call.routine.section if isinstance(call, RoutineRuns) else None,
            "about": printable(about),
            "precision": _name(asked),
            "limit": MOST_STEPS,
            "listings": {stem: _listing(stem, sources.get(stem)) for stem in sorted(stems)},
            "runs": runs,
            "notes": list(dict.fromkeys(notes)),
        }
    )


def _listing(stem: str, source: Source | None) -> dict[str, Any]:
    if source is None:
        return {"name": stem, "file": stem, "rows": listing(stem), "constants": constants(stem)}
    rows = [Row("", printable(text), line) for text, line in source.listing]
    return {"name": source.name, "file": source.file, "rows": rows, "constants": []}


def _name(format: Format) -> str:
    return format.name.replace(" precision", "").replace(" arithmetic", "")


def _steps(recording: Recording, other: Recording) -> list[list[Any]]:
    """Each moment, ending with its number in the other run, or None if that never comes by."""
    numbers = {moment.place: number for number, moment in enumerate(other.moments)}
    return [
        [
            stem,
            line,
            depth,
            phase,
            {k: str(plain(v)) for k, v in changes.items()},
            numbers.get(place),
        ]
        for stem, line, depth, phase, _, changes, place in recording.moments
    ]


def _first_parting(recording: Recording, other: Recording, narrower: Format) -> int | None:
    """The first step whose values differ from the other run's by more than a last rounding."""
    twins = {moment.place: moment.values for moment in other.moments}
    for step, moment in enumerate(recording.moments):
        theirs = twins.get(moment.place, {})
        for name in moment.changes.keys() & theirs.keys():
            a, b = (
                narrower.round(annotations.held(each[name])) for each in (moment.values, theirs)
            )
            if a != b and (a == a or b == b):
                return step
    return None


def _ending(call: RoutineRuns, stage: Stage) -> _Ending:
    """Each output's name, the book's value, the true one and the right digits; and any notes."""
    precision = precision_name(call.format.native)
    check = cross_check(call.routine, call.arguments, precision, False, stage, in_book_order=True)
    rows = [
        [
            each.name,
            "-" if each.faithful is None else str(each.faithful),
            *each.truth_in_words(precision),
        ]
        for each in _shown(check.outputs)
    ]
    notes = [OPEN_TIES] if check.has_open_ties else []
    if any(check.paused.values()):
        notes.append(f"In {precision} precision the book's code pauses, and is then resumed.")
    if "port" in check.skipped:
        source = "are left out" if "fortran" in check.skipped else "come from the compiled Fortran"
        notes.append(f"The port would take too long to finish, so the book's values {source}.")
    if check.faithful is False:
        notes.append("Port and Fortran DISAGREE here.")
    return _with_gap(rows, len(check.outputs)), notes


def _simulated_ending(call: Runs, is_short: bool) -> _Ending:
    format, values = call.format, call.run(call.format).values if is_short else {}
    rows = []
    for name, true in _shown(list(call.true_when_rounded.items())):
        value, digits = "-", "-"
        if is_short:
            value = str(format.plain(values[name]))
            digits = format_digits(right_digits(values[name], true)) if true == true else "-"
        true_text = as_text(true, round(format.digits) + 5) if true == true else "undefined"
        rows.append([name, value, true_text, digits])
    notes = [] if is_short else [f"The run in {format.name} would take too long to finish."]
    return _with_gap(rows, len(call.true_when_rounded)), notes


def _shown(outputs: list[Any]) -> list[Any]:
    return [outputs[place] for place in shown_rows(len(outputs)) if place is not None]


def _with_gap(rows: list[list[str]], count: int) -> list[list[str]]:
    remaining = iter(rows)
    return [["…", "", "", ""] if place is None else next(remaining) for place in shown_rows(count)]


def _filled(data: dict[str, Any]) -> str:
    def read(name: str) -> str:
        return (resources.files("nr_port.textbook") / "_running" / "pages" / name).read_text(
            encoding="utf-8"
        )

    # With no "<" in it, nothing that a user wrote can end its element. The script sets only text.
    safe = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    page = Template(read("page.html"))
    return page.substitute(
        routine=html.escape(data["routine"]),
        version=__version__,
        style=read("page.css"),
        data=safe,
        script=read("page.js"),
    )

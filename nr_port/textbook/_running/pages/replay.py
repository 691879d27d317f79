"""Writes the stepper's page: a run in two precisions, with what is known of its errors."""

import html
import json
from collections.abc import Sequence
from importlib import resources
from string import Template
from typing import Any

from nr_port import __version__
from nr_port._support.text import printable
from nr_port.textbook._running.analysis.choosing import runs_of
from nr_port.textbook._running.analysis.routine_runs import RoutineRuns
from nr_port.textbook._running.arithmetic.formats import DOUBLE, SINGLE, Format
from nr_port.textbook._running.arithmetic.simulated import plain
from nr_port.textbook._running.cross_check import Stage
from nr_port.textbook._running.following.sources import Source
from nr_port.textbook._running.pages import annotations
from nr_port.textbook._running.pages.blame import MOST_PASSES, blame
from nr_port.textbook._running.pages.ending import ending_of
from nr_port.textbook._running.pages.listing import Row, constants, listing
from nr_port.textbook._running.pages.recording import MOST_STEPS, Recording, record

_SCRIPTS = "moving.js", "drawing.js", "controls.js"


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
        is_short = call.passes <= MOST_PASSES
        with stage(f"finding the errors in {format.name}"):
            digits = annotations.digits_of(recording, call)
            shares, summaries = blame(call, recording) if is_short else (None, [])
        ending, remarks = ending_of(call, is_short, stage)
        runs[_name(format)] = {
            "name": format.name,
            "steps": _steps(recording, other),
            "digits": digits,
            "parting": _first_parting(recording, other, narrower),
            "blame": shares,
            "summaries": summaries,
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
        [*where, {name: str(plain(value)) for name, value in changes.items()}, numbers.get(place)]
        for *where, _, changes, place in recording.moments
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
        script="\n".join(map(read, _SCRIPTS)),
    )

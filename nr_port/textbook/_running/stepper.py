"""The stepper: one self-contained page that replays the port in both precisions."""

import contextlib
import json
from collections.abc import Sequence
from importlib import resources
from string import Template
from typing import Any

from nr_port import __version__
from nr_port._book.routines import Routine
from nr_port._support.text import printable, shown_rows
from nr_port.textbook._running.cross_check import OPEN_TIES, Stage, cross_check
from nr_port.textbook._running.listing import constants, listing
from nr_port.textbook._running.recording import MOST_STEPS, Recording, record


def stepper_page(
    routine: Routine,
    arguments: Sequence[Any],
    about: str,
    precision: str = "single",
    stage: Stage = contextlib.nullcontext,
) -> str:
    """The page opens in `precision`. The other is left out if the arguments do not fit it."""
    routine.check_limits(routine.working(arguments, precision))
    recordings, notes = {}, []
    for each in ("single", "double"):
        try:
            with stage(f"recording {routine.name} in {each} precision"):
                recordings[each] = record(routine.name, arguments, each)
        except ValueError as error:
            if each == precision:
                raise
            notes.append(f"There is no run in {each} precision: {error}.")

    runs = {}
    for each, recording in recordings.items():
        other = next((r for r in recordings.values() if r is not recording), Recording())
        ending, remarks = _ending(routine, arguments, each, stage)
        runs[each] = {"steps": _steps(recording, other), "whole": recording.is_whole, "end": ending}
        notes += remarks
    stems = {moment.stem for recording in recordings.values() for moment in recording.moments}
    return _filled(
        {
            "routine": routine.name,
            "section": routine.section,
            "about": printable(about),
            "precision": precision,
            "limit": MOST_STEPS,
            "listings": {s: {"rows": listing(s), "constants": constants(s)} for s in sorted(stems)},
            "runs": runs,
            "notes": list(dict.fromkeys(notes)),
        }
    )


def _steps(recording: Recording, other: Recording) -> list[list[Any]]:
    """Each moment, ending with its number in the other run, or None if that never comes by."""
    numbers = {moment.place: number for number, moment in enumerate(other.moments)}
    return [[*moment[:-1], numbers.get(moment.place)] for moment in recording.moments]


def _ending(
    routine: Routine, arguments: Sequence[Any], precision: str, stage: Stage
) -> tuple[list[list[str]], list[str]]:
    """Each output's name, the book's value, the true one and the right digits; and any notes."""
    check = cross_check(routine, arguments, precision, False, stage, in_book_order=True)
    rows = []
    for place in shown_rows(len(check.outputs)):
        if place is None:
            rows.append(["…", "", "", ""])
            continue
        output = check.outputs[place]
        value = "-" if output.faithful is None else str(output.faithful)
        rows.append([output.name, value, *output.truth_in_words(precision)])
    notes = [OPEN_TIES] if check.has_open_ties else []
    if any(check.paused.values()):
        notes.append(f"In {precision} precision the book's code pauses, and is then resumed.")
    if "port" in check.skipped:
        source = "are left out" if "fortran" in check.skipped else "come from the compiled Fortran"
        notes.append(f"The port would take too long to finish, so the book's values {source}.")
    if check.faithful is False:
        notes.append("Port and Fortran DISAGREE here.")
    return rows, notes


def _filled(data: dict[str, Any]) -> str:
    def read(name: str) -> str:
        return (resources.files("nr_port.textbook") / "_running" / "page" / name).read_text(
            encoding="utf-8"
        )

    # With no "<" in it, nothing that a user wrote can end its element. The script sets only text.
    safe = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    page = Template(read("page.html"))
    return page.substitute(
        routine=data["routine"],
        version=__version__,
        style=read("page.css"),
        data=safe,
        script=read("page.js"),
    )

"""What follows a failing report: the search for the faulty line, or a word on how to make one.

The search itself is imported late, so that a validation without it starts no slower.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from nr_port.validation._locating.hints import tracing_hint
from nr_port.validation._reports.findings import Findings
from nr_port.validation._reports.known import Known
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.entry import Entry, WorkerSubject

_SECONDS_BETWEEN_LINES = 5


def follow_up_function(
    report: Findings, function: Callable[..., Any], settings: Settings, known: Known
) -> None:
    """For a call from Python, which shows a long search's progress on standard error."""
    shown_at = time.monotonic()

    def show(share: float) -> None:
        nonlocal shown_at
        if time.monotonic() > shown_at + _SECONDS_BETWEEN_LINES and sys.stderr:
            shown_at = time.monotonic()
            print(f"looking for the faulty line ({share:.0%} of the time)", file=sys.stderr)

    if report.failures and settings.locate:
        from nr_port.validation._locating.locate import locate
        from nr_port.validation._locating.starting import CannotLocateError, origin_of

        try:
            locate(report, origin_of(function), settings, known, show)
        except CannotLocateError as error:
            report.location_notes = (str(error),)
    elif report.failures and _is_users(function):
        report.notes.append("To look for the faulty line, validate it again with locate=True.")


def follow_up_entry(
    report: Findings,
    entry: Entry,
    settings: Settings,
    known: Known,
    advance: Callable[[float], None],
) -> None:
    if not report.failures:
        return
    subject = entry.subject
    kind, source, _ = subject.command[-3:] if isinstance(subject, WorkerSubject) else ("",) * 3
    if kind not in ("python", "classmate"):
        # Other bits than the book's are no fault where they are to be expected.
        if settings.faithful and kind != "ready" and not report.other_bits:
            report.notes.append(tracing_hint(report))
        if settings.locate:
            report.location_notes = ("A faulty line can be located only in your own Python code.",)
    elif settings.locate:
        from nr_port.validation._locating.locate import locate
        from nr_port.validation._locating.starting import Imported
        from nr_port.validation._subjects.worker import _import_function

        load = partial(_import_function, source, kind == "classmate")
        locate(report, Imported(load), settings, known, advance)
    elif _lies_here(source.rpartition(":")[0]):
        report.notes.append("To look for the faulty line, add --locate.")


def _is_users(function: Any) -> bool:
    from nr_port.validation._locating.ownership import is_own

    for name in ("func", "pyfunc", "__wrapped__"):  # as in partial, vectorize and lru_cache
        function = getattr(function, name, function)
    code = getattr(function, "__code__", None) or getattr(function.__call__, "__code__", None)
    return code is not None and is_own(code.co_filename)


def _lies_here(module: str) -> bool:
    """Whether it is a file, or a module of the working folder, and so no installed library's."""
    top = module.partition(".")[0]
    return any(Path(each).exists() for each in (module, top, f"{top}.py"))

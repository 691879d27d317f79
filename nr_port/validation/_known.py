"""The known-failures file, with which a project adopts the checks before it passes them all."""

import json
import os
from collections.abc import Sequence

from nr_port.validation._case import TARGETS
from nr_port.validation._report import Report

_FORMAT, _VERSION = "nr-port known failures", 1
_QUESTIONS = {False: "right", True: "faithful"}


def read_known(path: str | os.PathLike[str], faithful: bool) -> dict[str, str]:
    """From case id to the reason given for it."""
    with open(path, "rb") as file:
        try:
            document = json.loads(file.read())
        except (ValueError, RecursionError) as error:
            raise ValueError(f"{path} is not a known-failures file: {error}") from None
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise ValueError(f'{path} is not a known-failures file: its "format" is not "{_FORMAT}"')
    if document.get("version") != _VERSION:
        raise ValueError(
            f"{path} has version {document.get('version')!r}; this nr-port reads {_VERSION}"
        )
    if document.get("question", "right") != _QUESTIONS[faithful]:
        raise ValueError(f"{path} is for the question {document.get('question')!r}, not this one")
    failures = document.get("failures")
    if not isinstance(failures, dict):
        raise ValueError(f'{path} must have "failures", from each case id to its reason')
    for case_id in failures:
        if case_id.partition("/")[0] not in TARGETS:
            raise ValueError(f"{path} lists {case_id!r}, which is not the id of a case")
    return failures


def mark_known(report: Report, known: dict[str, str], not_run: set[str]) -> None:
    failing = set()
    for failure in report.all_failures:
        failure.known = failure.case.id in known
        failing.add(failure.case.id)
    own = (case_id for case_id in known if case_id.startswith(f"{report.statistic}/"))
    report.stale = [case_id for case_id in own if case_id not in failing | not_run]


def known_text(reports: Sequence[Report], earlier: dict[str, str]) -> str:
    """Today's failures, keeping the user's own reasons and the entries that were not rerun."""
    stale = {case_id for report in reports for case_id in report.stale}
    failures = {case_id: reason for case_id, reason in earlier.items() if case_id not in stale}
    for report in reports:
        for failure in report.all_failures:
            if failure.case.group != "random":  # another seed would not meet it again
                failures.setdefault(failure.case.id, failure.diagnosis)
    head = {"format": _FORMAT, "version": _VERSION, "question": _QUESTIONS[reports[0].faithful]}
    return json.dumps(head | {"failures": failures}, indent=2) + "\n"

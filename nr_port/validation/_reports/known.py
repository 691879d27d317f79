"""The known-failures file, with which a project adopts the checks before it passes them all."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from nr_port._variants.targets import TARGETS
from nr_port.validation._cases.case import LATEST_SUITE
from nr_port.validation._reports.findings import Findings

_FORMAT, _VERSION = "nr-port known failures", 1
_QUESTIONS = {False: "right", True: "faithful"}


@dataclass(frozen=True)
class Known:
    # From case id to the reason given for it.
    reasons: dict[str, Any] = field(default_factory=dict)
    suite: int = LATEST_SUITE
    # A file from before there were suites does not say that it is for the first.
    states_suite: bool = True

    def suite_to_run(self, asked: int | None) -> int:
        return self.suite if asked is None else asked

    def notes(self, suite: int) -> list[str]:
        if self.suite == LATEST_SUITE or suite > self.suite:
            return []
        return [
            f"The known-failures file is for suite {self.suite}, and suite {LATEST_SUITE} finds "
            "more faults. To use the newer cases, run nr-port validate once with "
            f"--suite {LATEST_SUITE} --write-known-failures FILE."
        ]


def read_known(path: str | os.PathLike[str], faithful: bool) -> Known:
    with open(path, "rb") as file:
        try:
            document = json.loads(file.read())
        except (ValueError, RecursionError) as error:
            raise ValueError(f"{path} is not a known-failures file: {error}") from None
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise ValueError(f'{path} is not a known-failures file: its "format" is not "{_FORMAT}"')
    if document.get("version") != _VERSION:
        raise ValueError(
            f"{path} has version {document.get('version')!r:.60}; this nr-port reads {_VERSION}"
        )
    if document.get("question", "right") != _QUESTIONS[faithful]:
        raise ValueError(
            f"{path} is for the question {document.get('question', 'right')!r:.60}, but this run "
            f"asks {_QUESTIONS[faithful]!r}; runs with and without --faithful need separate files"
        )
    suite = document.get("suite", 1)
    if type(suite) is not int or not 1 <= suite <= LATEST_SUITE:
        raise ValueError(f"{path} is for suite {suite!r:.60}; this nr-port has 1 to {LATEST_SUITE}")
    failures = document.get("failures")
    if not isinstance(failures, dict):
        raise ValueError(f'{path} must have "failures", from each case id to its reason')
    for case_id in failures:
        if case_id.partition("/")[0] not in TARGETS:
            raise ValueError(f"{path} lists {case_id!r:.60}, which is not the id of a case")
    return Known(failures, suite, "suite" in document)


def mark_known(report: Findings, known: Known, existing: set[str]) -> None:
    """An entry is stale if its case passes, or is not among the `existing` ids of its suite."""
    for failure in report.all_failures:
        failure.known = failure.case.id in known.reasons
    passing = {verdict.case.id for verdict in report.verdicts if not verdict.failure}
    own = [case_id for case_id in known.reasons if case_id.startswith(f"{report.statistic}/")]
    is_complete = report.suite >= known.suite
    report.stale = [c for c in own if c in passing or (is_complete and c not in existing)]


def known_text(reports: Sequence[Findings], earlier: Known) -> str:
    """Today's failures, keeping the user's own reasons and the entries that were not rerun."""
    stale = {case_id for report in reports for case_id in report.stale}
    stale -= {failure.case.id for report in reports for failure in report.all_failures}
    failures = {case_id: why for case_id, why in earlier.reasons.items() if case_id not in stale}
    for report in reports:
        for failure in report.all_failures:
            if failure.case.group != "random":  # another seed would not meet it again
                failures.setdefault(failure.case.id, failure.diagnosis)
    head: dict[str, Any] = {"format": _FORMAT, "version": _VERSION}
    head["question"] = _QUESTIONS[reports[0].faithful]
    if earlier.states_suite or reports[0].suite > 1:  # or else the old file keeps its form
        head |= {"suite": reports[0].suite, "nr_port_version": reports[0].nr_port_version}
    return json.dumps(head | {"failures": failures}, indent=2) + "\n"

"""The files that a command writes: checked before the work, and written whole after it."""

import os
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from pathlib import Path

from nr_port._support.writing import check_output, write_whole
from nr_port.validation._reports.html_page import html_page
from nr_port.validation._reports.junit import junit_xml
from nr_port.validation._reports.known import Known, known_text
from nr_port.validation._reports.marks import marks_csv
from nr_port.validation._reports.picture import has_picture, picture
from nr_port.validation._reports.report import Report


@dataclass
class ReportFiles:
    junit: str | None
    html: str | None
    csv: str | None
    known: str | None
    plot: str | None
    # For a class: a folder, with a page for each of its files.
    pages: str | None
    class_files: list[str]
    # Whether faulty lines are sought, and whether the pages that are handed back show them.
    locates: bool = False
    shows_lines: bool = False

    def check(self, inputs: Sequence[str], known_read: str | None) -> None:
        if self.pages and not self.class_files:
            raise ValueError(
                "--reports is for a pattern such as 'class/*.py:pearson'; for the report on one "
                "function, use --html FILE"
            )
        if self.shows_lines and not (self.locates and self.pages):
            raise ValueError(
                "--show-lines puts what --locate finds into the pages of --reports, so give both"
            )
        if self.pages and os.path.exists(self.pages) and not os.path.isdir(self.pages):
            raise ValueError(f"cannot write reports in {self.pages}: it is not a folder")
        outputs = [
            (self.junit, [".xml"]),
            (self.html, [".html", ".htm"]),
            (self.csv, [".csv"]),
            # This may have any name, since it is first read, and refused if it is anything else.
            (self.known, [""]),
            (self.plot, [Path(self.plot or "").suffix.lower()]),
        ]
        given = [(path, endings) for path, endings in outputs if path]
        if len({os.path.realpath(path) for path, _ in given}) < len(given):
            raise ValueError("the output files must differ: give each report a name of its own")
        for path, endings in given:
            check_output(path, [*inputs, None if path == self.known else known_read], endings)

    def make_folders(self) -> None:
        for page in self._pages().values():
            page.parent.mkdir(parents=True, exist_ok=True)
            check_output(str(page), self.class_files, [".html"])

    def write(self, reports: Sequence[Report], earlier: Known) -> None:
        if self.junit:
            write_whole(self.junit, junit_xml(reports).encode())
        if self.html:
            write_whole(self.html, html_page(reports).encode())
        if self.csv:
            write_whole(self.csv, marks_csv(reports, self.locates))
        for file, page in self._pages().items():
            own = [report for report in reports if report.file == file]
            if not self.shows_lines:
                own = list(map(_without_lines, own))
            write_whole(str(page), html_page(own).encode())
        if self.plot and (drawn := list(filter(has_picture, reports))):
            write_whole(self.plot, picture(drawn, Path(self.plot).suffix[1:].lower()))
        if self.known and (judged := [report for report in reports if not report.not_judged]):
            write_whole(self.known, known_text(judged, earlier).encode())

    def _pages(self) -> dict[str, Path]:
        """Each has its file's name and subfolder, so no two are the same."""
        if not self.pages:
            return {}
        files = self.class_files
        root = os.path.commonpath([os.path.dirname(os.path.abspath(file)) for file in files])
        return {file: Path(self.pages, f"{os.path.relpath(file, root)}.html") for file in files}


def _without_lines(report: Report) -> Report:
    hidden = copy(report)
    hidden.locations, hidden.location_notes = [], ()
    return hidden

"""Seeks a single edit that makes the function pass, by validating the likeliest ones in full."""

import ast

from nr_port._support.text import counted
from nr_port.validation._locating.branches import lines_in_words
from nr_port.validation._locating.listing import Edit
from nr_port.validation._locating.proof import prove
from nr_port.validation._locating.screening import MOST_QUICK_ROWS, Candidate, Screen
from nr_port.validation._locating.starting import Held, Imported
from nr_port.validation._locating.survey import Survey, spread
from nr_port.validation._reports.locations import Location

_MOST_OFFERED, _MOST_REFUTED, _FIRST_COUNTEREXAMPLES = 3, 8, 24


class Mending:
    """It holds what has been found so far, since the time may run out at any point."""

    def __init__(self, survey: Survey, origin: Imported | Held, known: set[str]) -> None:
        self.survey, self.origin, self.known = survey, origin, known
        self.screen = Screen(survey, can_import=isinstance(origin, Imported))
        # The edits that passed every case, and those that did so by no longer running some lines.
        self.mends: list[Location] = []
        self.detours: list[Location] = []
        # The edit that is being validated in full.
        self.pending: Edit | None = None

    def search(self) -> None:
        # There may not have been time to follow the worst cases, but an edit must mend them too.
        quick = [f.case for f in self.survey.report.failures if f.case.size <= MOST_QUICK_ROWS]
        counterexamples = spread(quick, _FIRST_COUNTEREXAMPLES)
        best: Candidate | None = None
        refuted, meanings = 0, set()
        for candidate in self.screen.candidates():
            # After the first, only those that are as good are of interest.
            is_worse = best and (candidate.skipped or candidate.losses > best.losses)
            if is_worse or len(self.mends) == _MOST_OFFERED or refuted == _MOST_REFUTED:
                break
            if best and candidate.is_clumsier_than(best):
                continue
            if not all(self.screen.passes(candidate.edit, case) for case in counterexamples):
                continue
            if (meaning := self._meaning(candidate.edit)) in meanings:
                continue
            meanings.add(meaning)
            self.pending = candidate.edit
            proof = prove(self.survey, self.origin, candidate.edit, self.known)
            self.pending = None
            if proof.passed:
                found = self._location(candidate, proof.passed)
                (self.detours if candidate.skipped else self.mends).append(found)
                best = best or candidate
            else:
                counterexamples = spread(proof.failing, 4) + counterexamples
                refuted += 1

    def _meaning(self, edit: Edit) -> str:
        """It is the same for edits that differ only in needless brackets."""
        return ast.dump(ast.parse("".join(edit.applied_to(self.survey.listings[edit.file].lines))))

    def _location(self, candidate: Candidate, passed: int) -> Location:
        edit, noun = candidate.edit, "case" if self.survey.settings.strict else "core case"
        but = ", apart from the known failures" if self.known else ""
        evidence = (
            f"With line {edit.line} changed to `{edit.text.strip()}`, "
            f"all {counted(passed, noun)} pass{but}."
        )
        if candidate.skipped:
            file = candidate.skipped[0][0]
            lines = lines_in_words([line for each, line in candidate.skipped if each == file])
            place = self.survey.listings[file].location(candidate.skipped[0][1], "", "").file
            evidence += f" But that steers round {lines} of {place}, where the fault may lie."
        return self.survey.listings[edit.file].location(edit.line, "edit", evidence, edit.text)

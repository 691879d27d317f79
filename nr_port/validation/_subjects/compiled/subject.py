"""Compiled code as a subject, and trial calls for what its interface does not say."""

from pathlib import Path

from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.compiled.fortran_wrapper import calls_missing
from nr_port.validation._subjects.compiled.lending import LENT_KIND
from nr_port.validation._subjects.entry import WorkerSubject
from nr_port.validation._subjects.subject import Lineage, NotJudgedError
from nr_port.validation._subjects.trial_calls import CLOSE, distance_from_book


class CompiledSubject(WorkerSubject):
    def __init__(self, name: str, library: Path, target: str, timeout: float) -> None:
        super().__init__(name, "fortran", str(library), target, timeout)
        self.target, self.lineage = target, Lineage()
        # NumPy only carries the numbers here, and its idle threads would spin at each start.
        self.environment = {"OPENBLAS_NUM_THREADS": "1", LENT_KIND: "book"}
        # Routines that are only stand-ins, each with the reason.
        self.missing: dict[str, NotJudgedError] = {}
        # The helpers of ours that it was linked with.
        self.stubbed: set[str] = set()
        # That of its arguments, once known. Double-precision code may be judged in single.
        self.precision = ""

    def ask(self, case: Case, precision: str) -> Answer:
        answer = super().ask(case, self.precision or precision)
        for name, reason in self.missing.items():
            if case.tier == "core" and calls_missing(name) in answer.trouble:
                raise type(reason)(f"it calls {name}, but {reason}")
        return answer

    def check_nothing_is_missing(self) -> None:
        """Raises if ordinary calls reach a routine that is only a stand-in."""
        if not self.missing:
            return
        try:
            self.start()
        except NotJudgedError:
            return  # that is no fault of a helper, and will be reported when it is asked
        self.distance_from_book(self.precision)

    def borrow_for(self, is_faithful: bool) -> None:
        """Only the book's helpers can give its bits, but their errors are not the copy's own."""
        if (lent := "book" if is_faithful else "accurate") != self.environment[LENT_KIND]:
            self.environment[LENT_KIND] = lent
            self.stop()

    def distance_from_book(self, precision: str) -> float:
        distance = distance_from_book(self, self.target, precision)
        if distance > CLOSE / 10:
            self.stop()  # a wrong call may have damaged its memory
        return distance

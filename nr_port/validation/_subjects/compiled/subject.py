"""Compiled code as a subject, and trial calls for what its interface does not say."""

import math
from pathlib import Path

from nr_port.validation._cases.case import Case
from nr_port.validation._cases.suites import cases
from nr_port.validation._subjects.answers import Answer, in_one_order
from nr_port.validation._subjects.compiled.fortran_wrapper import calls_missing
from nr_port.validation._subjects.entry import WorkerSubject
from nr_port.validation._subjects.function import ask_function
from nr_port.validation._subjects.ready_made import book_function
from nr_port.validation._subjects.subject import Lineage, NotJudgedError

# As `distance_from_book` measures.
CLOSE = 1e-3


class CompiledSubject(WorkerSubject):
    def __init__(self, name: str, library: Path, target: str, timeout: float) -> None:
        super().__init__(name, "fortran", str(library), target, timeout)
        self.target, self.lineage = target, Lineage()
        # NumPy only carries the numbers here, and its idle threads would spin at each start.
        self.environment = {"OPENBLAS_NUM_THREADS": "1"}
        # Routines that are only stand-ins, each with the reason.
        self.missing: dict[str, str] = {}
        # That of its arguments, once known. Double-precision code may be judged in single.
        self.precision = ""

    def ask(self, case: Case, precision: str) -> Answer:
        answer = super().ask(case, self.precision or precision)
        for name, reason in self.missing.items():
            if case.tier == "core" and calls_missing(name) in answer.trouble:
                raise NotJudgedError(f"it calls {name}, but {reason}")
        return answer

    def distance_from_book(self, precision: str) -> float:
        """On a few small cases: from 0 for the book's answers, to 1 for none or wild ones."""
        usual = cases(self.target, precision=precision, suite=1)
        gaps = []
        for case in [each for each in usual if each.size < 200][6:9]:
            book = ask_function(book_function("port", self.target, precision), case, precision)
            got, right = (
                in_one_order(self.target, a.outputs) for a in (self.ask(case, precision), book)
            )
            gaps += [_apart(got.get(name), value) for name, value in right.items()]
        if sum(gaps) > CLOSE:
            self.stop()  # a wrong call may have damaged its memory
        return sum(gaps) / len(gaps)


def _apart(got: object, book: object) -> float:
    if isinstance(got, list) and isinstance(book, list):
        return sum(map(_apart, got, book)) / len(book)
    if not (isinstance(got, float) and isinstance(book, float) and math.isfinite(got + book)):
        return 1
    return abs(abs(got) - abs(book)) / (max(abs(got), abs(book)) or 1)

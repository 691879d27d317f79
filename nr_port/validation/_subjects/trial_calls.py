"""Trial calls, for choosing between two ways of calling a subject."""

import math

from nr_port.validation._cases.suites import cases
from nr_port.validation._subjects.answers import in_one_order
from nr_port.validation._subjects.function import ask_function
from nr_port.validation._subjects.ready_made import book_function
from nr_port.validation._subjects.subject import Subject

# As `distance_from_book` measures.
CLOSE = 1e-3


def distance_from_book(subject: Subject, target: str, precision: str) -> float:
    """On a few small cases: from 0 for the book's answers, to 1 for none or wild ones."""
    usual = cases(target, precision=precision, suite=1)
    gaps = []
    for case in [each for each in usual if each.size < 200 and not each.needs_python][6:9]:
        book = ask_function(book_function("port", target, precision), case, precision)
        answer = subject.ask(case, precision)
        if answer.exhausted:
            return 1  # each further hang would cost the whole time limit
        got, right = (in_one_order(target, each.outputs) for each in (answer, book))
        # A function need not give every output.
        gaps += [_apart(got.get(name), right[name]) for name in right if name in got or not got]
    return sum(gaps) / len(gaps)


def _apart(got: object, book: object) -> float:
    if isinstance(got, list) and isinstance(book, list):
        return sum(map(_apart, got, book)) / len(book)
    if not (isinstance(got, float) and isinstance(book, float) and math.isfinite(got + book)):
        return 1
    return abs(abs(got) - abs(book)) / (max(abs(got), abs(book)) or 1)

"""Is it faithful? Holds a subject's answers to the port's, bit for bit."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._support.compare import same_bits
from nr_port.validation._case import Case, family_of, outputs_of
from nr_port.validation._facts import Facts
from nr_port.validation._judge import canonical, judged_outputs, no_answer
from nr_port.validation._report import Failure, Verdict
from nr_port.validation._subjects.answers import Answer, ask_function
from nr_port.validation._subjects.ready_made import book_function

# The port would take minutes over the larger cases.
_MOST_ROWS = 1000


def book_answer(case: Case, precision: str) -> Answer:
    return ask_function(book_function("port", case.target, precision), case, precision)


def has_book_bits(case: Case, precision: str) -> bool:
    """Whether the book takes this input, and fixes every bit of the answer."""
    if case.options or case.size > _MOST_ROWS or "nan" in str(case.arguments):
        return False
    if family_of(case.target) == "spearman":
        facts = Facts(case, precision)
        # The book leaves the order of ties open, and that order shows once d is rounded.
        is_rounded = facts.squared_rank_gaps * 4 * facts.rounding > 1
        if is_rounded and len(set(facts.y)) < facts.n:
            return False
    return True


def steps_apart(got: Any, book: Any, precision: str) -> float:
    """How many numbers of that precision apart two outputs are, at their worst."""
    if isinstance(book, list):
        same_length = isinstance(got, list) and len(got) == len(book) and None not in got
        return (
            max(map(steps_apart, got, book, [precision] * len(book))) if same_length else math.inf
        )
    if same_bits(got, book):
        return 0
    if got != got or book != book:
        return math.inf
    real = working_type(precision)
    with np.errstate(over="ignore"):
        rounded = np.array([got, book], real)
    places = [
        int(abs(value).view(f"i{rounded.itemsize}")) * (-1 if value < 0 else 1) for value in rounded
    ]
    # Less than a step: the other zero, or more bits than the precision has.
    return abs(places[0] - places[1]) or 0.5


class BitJudge:
    def __init__(self, cases: Sequence[Case], answers: Sequence[Answer], precision: str) -> None:
        self.precision = precision
        self.outputs = judged_outputs(cases[0].target, answers, outputs_of(cases[0].target))
        verdicts = map(self._verdict, cases, answers)
        self.verdicts = [verdict for verdict in verdicts if verdict]

    def one_more(self, case: Case, answer: Answer) -> Failure | None:
        verdict = self._verdict(case, answer)
        return verdict.failure if verdict else None

    def conventions(self) -> list[str]:
        return []

    def _verdict(self, case: Case, answer: Answer) -> Verdict | None:
        book = book_answer(case, self.precision)
        if book.error:
            return None
        verdict = Verdict(case)
        expected, outputs = canonical(case, book.outputs), canonical(case, answer.outputs)
        for output in self.outputs:
            got = outputs.get(output)
            if got is None and output in outputs and expected[output] != expected[output]:
                continue  # null is JSON's only way to say NaN
            cause = no_answer(answer, output)
            cause = cause or "it paused where the book does not" * (
                answer.paused and not book.paused
            )
            ulps = math.inf if cause else steps_apart(got, expected[output], self.precision)
            verdict.measures[output] = ulps
            if ulps and verdict.failure is None:
                diagnosis = cause or "its bits differ from the book's"
                verdict.failure = Failure(
                    case, output, expected[output], got, diagnosis, None if cause else ulps
                )
        return verdict

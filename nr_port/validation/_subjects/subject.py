"""What the validator needs of a subject."""

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.answers import Answer

ANY_ARITY = (0.0, math.inf)


class NotJudgedError(ValueError):
    """The subject could not be built or started, which says nothing of whether it is right."""


class Lineage(NamedTuple):
    """What the sources of a copy of the book's code show."""

    # Whose argument list it has, and its name and file.
    edition: str = ""
    origin: str = ""
    # Why it may not have Fortran 77's bits.
    other_bits: str = ""
    mixes_precisions: bool = False
    # Which of several files it is, where a run judges more than one for a target.
    file: str = ""


class Subject(Protocol):
    name: str
    notes: list[str]
    # Whether it can be given masked arrays and categories.
    takes_python_types: bool
    # It is spared a case that would take longer than this many seconds.
    patience: float
    # The fewest and the most arguments that it takes, as far as is known once it has been asked.
    arity: tuple[float, float]
    # Steps that a subject in another process may take for us while we wait on it.
    idle_work: Iterator[object]

    def ask(self, case: Case, precision: str) -> Answer: ...

    def close(self) -> None: ...


class Unavailable:
    """Stands for one target that cannot be judged, so that a run goes on with the others."""

    takes_python_types = False
    patience = 0.0
    arity = ANY_ARITY
    idle_work: Iterator[object] = iter(())

    def __init__(self, name: str, reason: str) -> None:
        self.name, self.reason = name, reason
        self.notes: list[str] = []

    def ask(self, case: Case, precision: str) -> Answer:
        raise NotJudgedError(self.reason)

    def close(self) -> None:
        pass

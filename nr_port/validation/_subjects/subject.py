"""What the validator needs of a subject."""

from typing import Protocol

from nr_port.validation._case import Case
from nr_port.validation._subjects.answers import Answer


class NotJudgedError(ValueError):
    """The subject could not be built or started, which says nothing of whether it is right."""


class Subject(Protocol):
    name: str
    notes: list[str]
    # Whether it can be given masked arrays and categories.
    takes_python_types: bool

    def ask(self, case: Case, precision: str) -> Answer: ...

    def close(self) -> None: ...


class Unavailable:
    """Stands for one target that cannot be judged, so that a run goes on with the others."""

    takes_python_types = False

    def __init__(self, name: str, reason: str) -> None:
        self.name, self.reason = name, reason
        self.notes: list[str] = []

    def ask(self, case: Case, precision: str) -> Answer:
        raise NotJudgedError(self.reason)

    def close(self) -> None:
        pass

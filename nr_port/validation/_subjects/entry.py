"""One subject for one target, as the command line hands it to a run."""

import pickle
import sys
from collections.abc import Callable, Collection
from typing import NamedTuple

from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.subject import Lineage, Subject


class Entry(NamedTuple):
    subject: Subject
    target: str
    precision: str | None
    # How many entries the run has in all, for showing its progress.
    among: int
    lineage: Lineage = Lineage()
    # For a copy of the book's code: the helpers that it has of its own, and a function that
    # builds it again with ours in place of some of them.
    helpers: tuple[str, ...] = ()
    rebuilt: Callable[[Collection[str]], Subject] | None = None


class WorkerSubject(ChildSubject):
    """A subject that worker.py holds."""

    def __init__(self, name: str, kind: str, source: str, target: str, timeout: float) -> None:
        # -P keeps a user's own numpy.py or random.py out of our imports.
        start = [sys.executable, "-P", "-m", "nr_port.validation._subjects.worker"]
        super().__init__(name, [*start, kind, source, target], timeout, greets=True)

    def _request(self, case: Case, precision: str) -> bytes:
        """Writing the numbers as text would take longer than most subjects do."""
        return pickle.dumps((case, precision))

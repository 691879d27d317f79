"""One subject for one target, as the command line hands it to a run."""

import sys
from typing import NamedTuple

from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.subject import Lineage, Subject


class Entry(NamedTuple):
    subject: Subject
    target: str
    precision: str | None
    # How many entries the run has in all, for showing its progress.
    among: int
    lineage: Lineage = Lineage()


def worker_command(kind: str, source: str, target: str) -> list[str]:
    # -P keeps a user's own numpy.py or random.py out of our imports.
    return [sys.executable, "-P", "-m", "nr_port.validation._subjects.worker", kind, source, target]


def worker_subject(name: str, kind: str, source: str, target: str, timeout: float) -> ChildSubject:
    return ChildSubject(name, worker_command(kind, source, target), timeout, greets=True)

"""Runs a user's copy of the book's code on the user's own data, for `nr-port check`."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions.catalogue import FITTED
from nr_port.validation._cases.case import Case
from nr_port.validation._helpers import helper_notes, lent_notes
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.subject import NotJudgedError


@dataclass
class OwnCopy:
    """What the copy gave for one call, and whether `validate` would pass it."""

    origin: str = ""
    edition: str = ""
    # Why it could not be built or run, if so.
    not_judged: str = ""
    # What it did in place of giving a plain answer, if anything.
    trouble: str = ""
    outputs: dict[str, Any] = field(default_factory=dict)
    wrong_outputs: list[str] = field(default_factory=list)
    lent: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def is_right(self) -> bool | None:
        return None if self.not_judged else not self.wrong_outputs


def run_own_copy(entry: Entry, arguments: Sequence[Any]) -> OwnCopy:
    """The arguments are the port's, with a bundled model or a named distribution."""
    precision = entry.precision or "single"
    case = _case(entry.target, arguments, precision)
    try:
        with closing(entry.subject) as subject:
            answer = subject.ask(case, precision)
    except NotJudgedError as error:
        return OwnCopy(not_judged=str(error))
    if answer.exhausted:
        return OwnCopy(not_judged=f"{answer.trouble or answer.error}; --force waits for it")

    # Taken first, since the judge puts sort2's equal keys in one order.
    copy = OwnCopy(entry.lineage.origin, entry.lineage.edition, outputs=dict(answer.outputs))
    judge = RightJudge([case], [answer], precision, Settings())
    copy.wrong_outputs, copy.lent = judge.wrong_outputs(judge.trials[0]), answer.lent
    copy.trouble = answer.trouble or answer.error or ("it paused" if answer.paused else "")
    copy.notes = [
        *subject.notes,
        *lent_notes(answer.lent),
        *(f"Accepted convention: {name}." for name in judge.conventions() if name != FITTED),
        *helper_notes(entry, [] if copy.is_right else [case], Settings()),
    ]
    return copy


def _case(target: str, arguments: Sequence[Any], precision: str) -> Case:
    plain: dict[str, Any] = {}
    for name, value in ROUTINES[target].working(arguments, precision).items():
        if callable(value):
            plain[name] = "quadvl" if name == "model" else value
        else:
            plain[name] = np.asarray(value, float).tolist()
    return Case(f"{target}/own-data/", "core", "own-data", "your data", plain)

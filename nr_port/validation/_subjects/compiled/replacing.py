"""Puts our helpers in place of those of a copy that cannot be built, and of no others."""

from collections.abc import Callable, Collection

from nr_port.validation._subjects.compiled.building import HiddenError
from nr_port.validation._subjects.compiled.lending import LENDABLE, UTILITIES
from nr_port.validation._subjects.compiled.sources import UnclearError
from nr_port.validation._subjects.compiled.subject import CompiledSubject
from nr_port.validation._subjects.subject import NotJudgedError

# From the helpers to borrow from us, to the subject.
Maker = Callable[[Collection[str]], CompiledSubject]


def workable(make: Maker, helpers: Collection[str]) -> tuple[CompiledSubject, set[str]]:
    """The subject, and those of its own `helpers` that it had to do without."""
    try:
        return (_tried(make, ()) if helpers else make(())), set()
    except (HiddenError, UnclearError):
        raise
    except NotJudgedError:
        if not helpers:
            raise
    borrowed = set(helpers)
    try:
        subject = _tried(make, borrowed)
    except NotJudgedError:
        return make(()), set()  # the trouble lies elsewhere, and shows when it is built or asked
    reasons = {}
    # Callers are given back first, which shows whether the trouble is in what they call.
    for helper in (*reversed(LENDABLE), UTILITIES):
        if helper not in subject.stubbed & borrowed:
            continue
        try:
            better = _tried(make, borrowed - {helper})
        except NotJudgedError as error:
            reasons[helper] = error
        else:
            subject.close()
            subject, borrowed = better, borrowed - {helper}
    subject.notes += [
        f"Your {helper} cannot be built, so nr-port's was used in its place: {reason}."
        for helper, reason in reasons.items()
    ]
    return subject, borrowed


def _tried(make: Maker, borrowed: Collection[str]) -> CompiledSubject:
    """Fortran is linked without what is missing, so only a call shows whether that is needed."""
    subject = make(borrowed)
    try:
        subject.check_nothing_is_missing()
    except NotJudgedError:
        subject.close()
        raise
    return subject

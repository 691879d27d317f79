"""What a copy of the book's code owes to its helpers: those that we lent, and its own at fault."""

from collections.abc import Collection, Sequence
from contextlib import closing, suppress

from nr_port._book.routines import ROUTINES
from nr_port._support.text import joined
from nr_port.validation._cases.case import Case
from nr_port.validation._judging.faithful import FaithfulJudge
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.compiled.subject import CompiledSubject
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.subject import NotJudgedError

_MOST_CASES = 24


def lent_notes(lent: Collection[str]) -> list[str]:
    names = joined(sorted(lent), "or")
    return [f"Your code has no usable {names}, so nr-port supplied its own."] if lent else []


def helper_notes(entry: Entry, failing: Sequence[Case], settings: Settings) -> list[str]:
    """Asks some failing cases again, with ours in place of each of its helpers in turn."""
    if not (entry.helpers and failing):
        return []
    by_size = sorted(failing, key=lambda case: case.size)
    cases = by_size[:: 1 + len(by_size) // _MOST_CASES]
    with suppress(NotJudgedError):
        wrong, unreplaced = _wrong_outputs(entry, (), cases, settings)[0], []
        # Where two are at fault, neither of ours mends it alone.
        tries = [(each,) for each in entry.helpers] + [entry.helpers]
        for borrowed in dict.fromkeys(tries) if wrong else ():
            still_wrong, lent = _wrong_outputs(entry, borrowed, cases, settings)
            replaced = [each for each in borrowed if each in lent]
            if replaced and not still_wrong:
                tried = f"all {len(cases)} failing cases tried" if cases[1:] else "this case"
                return [
                    f"The fault lies in your {joined(replaced, 'or')}: with nr-port's instead, "
                    f"{entry.target} passes on {tried}."
                ]
            unreplaced += [each for each in borrowed if each not in lent and len(borrowed) == 1]
        return _by_outputs(entry.target, wrong, unreplaced)
    return []


def _wrong_outputs(
    entry: Entry, borrowed: Collection[str], cases: Sequence[Case], settings: Settings
) -> tuple[set[str], set[str]]:
    """The outputs that are wrong on any case, and the helpers of ours that were called."""
    assert entry.rebuilt is not None
    precision = entry.precision or "double"
    with closing(entry.rebuilt(borrowed)) as subject:
        if isinstance(subject, CompiledSubject):
            subject.borrow_for(settings.faithful)
        answers = [subject.ask(case, precision) for case in cases]
    judge = (FaithfulJudge if settings.faithful else RightJudge)(
        cases, answers, precision, settings
    )
    wrong = {output for trial in judge.trials for output in judge.wrong_outputs(trial)}
    return wrong, {name for answer in answers for name in answer.lent}


def _by_outputs(target: str, wrong: set[str], suspects: list[str]) -> list[str]:
    """A helper in a module, a header or its caller's file cannot be replaced, only pointed to."""
    sources = ROUTINES[target].helpers
    feeding = [each for each in suspects if {sources.get(each)} == wrong]
    if not feeding:
        return []
    return [
        f"Only {min(wrong)} is wrong. It comes from your {joined(feeding)}, so the fault "
        f"is there or in what is passed to it. To judge that helper alone, use "
        f"--as {feeding[0]}."
    ]

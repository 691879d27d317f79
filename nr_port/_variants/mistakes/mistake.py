"""What a known mistake is. To add one, put a `Mistake` in the list for its output."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from nr_port._variants.rarity import COMMON_MISTAKE, MISTAKE
from nr_port._variants.rounding import loosest, sound_error
from nr_port._variants.tolerance import Expected
from nr_port._variants.truth import Truth

Shape = TypeVar("Shape", bound=Truth, covariant=True)


@dataclass(frozen=True)
class Evidence(Generic[Shape]):
    """One output of one answer, right or wrong."""

    truth: Shape
    output: str
    # The whole answer, by output.
    answer: dict[str, Any]
    # The convention under which the output is right, or None if it is wrong.
    convention: str | None
    # Ordinary data weigh more than extreme ones.
    is_ordinary: bool
    # From an input and an output to its right answers, by convention.
    allowed: Callable[[Truth, str], dict[str, Expected]]

    @property
    def got(self) -> Any:
        value = self.answer.get(self.output)
        return float("nan") if value is None else value

    @property
    def is_right(self) -> bool:
        return self.convention is not None

    def right_answers(self, truth: Truth | None = None) -> dict[str, Expected]:
        """The answer under each convention, for this input or for the same asked in another way."""
        return self.allowed(truth or self.truth, self.output)


class Footprint(NamedTuple):
    """One case, as evidence of where a fault strikes."""

    truth: Truth
    has_failed: bool
    right: Expected
    # The subject's number, or None if it gave none.
    got: Any


class Form(NamedTuple):
    """One way of making a mistake."""

    # Whether it gives this answer. None means that it could give anything, which is no evidence.
    fits: Callable[[Evidence[Any]], bool | None]
    # It predicts the very digits, so a few wrong answers can show it, whatever the others say.
    is_sharp: bool = False
    # What it gives: a number, an Expected, or several. None for one that only a program can make,
    # or that is known only by its traces.
    formula: Callable[[Any], Any] | None = None
    # If it strikes wherever some quantity is under a cut-off: that quantity, from the right answer.
    depth: Callable[[float], float] | None = None


Forms: TypeAlias = tuple[Form, ...]


@dataclass(frozen=True)
class Cause:
    """What a report says of a failure. Two causes are the same if their names are."""

    # Programs may rely on a name, so one that has been released never changes.
    name: str
    remedy: str = field(compare=False)


@dataclass(frozen=True)
class Mistake(Cause):
    """A cause that is known by the answers that it gives."""

    # A subject must keep to one of them.
    forms: Forms = field(compare=False)
    rarity: float = field(default=MISTAKE, compare=False)

    def values(self, truth: Truth) -> list[float]:
        """What it gives in all its forms, for explaining a printed figure."""
        found = []
        for form in self.forms:
            with suppress(ArithmeticError, ValueError), np.errstate(all="ignore"):
                given = form.formula(truth) if form.formula else None
                found += list(given) if isinstance(given, list | Iterator) else [given]
        numbers = (each.value if isinstance(each, Expected) else each for each in found)
        return [float(number) for number in numbers if number is not None]


def common(mistake: Mistake) -> Mistake:
    """Mark a mistake as one that printed sources often make, so that `match` names it sooner."""
    return replace(mistake, rarity=COMMON_MISTAKE)


def taken_for(given: str, wanted: str, forms: Forms) -> Mistake:
    """The mistake of computing another statistic than the one that was asked for."""
    remedy = (
        f"The answers match {given}, not {wanted}. Check the formula, and the name given to --as."
    )
    return Mistake(f"{given} for {wanted}", remedy, forms)


def shown_by(fits: Callable[[Evidence[Any]], bool | None], is_sharp: bool = False) -> Forms:
    """The form of a mistake that has no formula, but can be recognised in an answer."""
    return (Form(fits, is_sharp),)


def under_a_cut_off(depth: Callable[[float], float], most: float, instead: float) -> Forms:
    """The mistake of giving one value instead, wherever `depth` of the right one is small.

    The cut-off is unknown, but it is under `most`, and no answer below it may be right.
    """

    def fits(evidence: Evidence[Truth]) -> bool:
        answers = evidence.right_answers().values()
        return evidence.is_right or (
            evidence.got == instead and all(depth(each.plain()) < most for each in answers)
        )

    return (Form(fits, depth=depth),)


def in_programs(forms: Forms) -> Forms:
    """Nobody makes it on paper, and its many near misses would explain any misprint."""
    return tuple(form._replace(formula=None) for form in forms)


def matches(truth: Truth, got: float, value: Any) -> bool | None:
    if value != value:
        return None if got != got else False
    return bool(abs(got - float(value)) <= 2 * sound_error(truth) * max(1, abs(float(value))))


def _accounts_for_the_error(evidence: Evidence[Truth], value: Any) -> bool:
    """A slightly wrong answer is near any formula that is nearly right, which is no evidence."""
    if evidence.is_right:
        return True
    errors = [abs(evidence.got - each.plain()) for each in evidence.right_answers().values()]
    return not abs(evidence.got - float(value)) > min(errors, default=math.inf) / 4


def gives(*formulas: Callable[[Any], Any]) -> Forms:
    """The mistake of using one of these formulas. Each returns a value, or a list of them."""
    return tuple(Form(partial(_fits, each), True, each) for each in formulas)


def _fits(formula: Callable[[Any], Any], evidence: Evidence[Truth]) -> bool | None:
    truth = evidence.truth
    if formula not in truth.memo:
        try:
            truth.memo[formula] = formula(truth)
        except (ZeroDivisionError, ValueError, OverflowError):
            truth.memo[formula] = float("nan")
    values = truth.memo[formula]
    each = values if isinstance(values, list) else [values]
    verdicts = [matches(truth, evidence.got, value) for value in each]
    fitting = (value for value, verdict in zip(each, verdicts, strict=True) if verdict)
    if any(_accounts_for_the_error(evidence, value) for value in fitting):
        return True
    return None if True in verdicts or None in verdicts else False


def gives_about(*formulas: Callable[[Any], Any], may_cancel: bool = True) -> Forms:
    """The mistake of using one of these, to as many digits as the book's own methods give."""

    def fits(formula: Callable[[Any], Any], evidence: Evidence[Truth]) -> bool | None:
        truth = evidence.truth
        try:
            value = float(formula(truth))
        except (ArithmeticError, ValueError):
            return None
        if math.isclose(evidence.got, value, rel_tol=10 * loosest(truth)) and 0 < abs(value) != 1:
            return True if _accounts_for_the_error(evidence, value) else None
        # Near 0 the formula may have lost its digits in another way than the subject's.
        reach = loosest(truth) if may_cancel else 0
        return None if abs(evidence.got - value) <= reach else False

    return tuple(Form(partial(fits, each), True, each) for each in formulas)

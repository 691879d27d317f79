"""What judging hands on: for each case, the answer and what was wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Protocol

from nr_port._variants.targets import INTERVAL, STATISTICS, outputs_of
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.answers import Answer


class Breach(Enum):
    VALUE = auto()
    # The answer's own fields say what happened in place of a number.
    NO_ANSWER = auto()
    PAUSE = auto()
    CHANGED_INPUT = auto()
    # Each p is right by some convention, but not by the same one.
    P_CHANGES_ON_SWAP = auto()
    P_CHANGES_WITH_SIGN = auto()
    P_WAVERS = auto()


@dataclass(frozen=True)
class Miss:
    breach: Breach
    output: str
    expected: Any
    got: Any
    convention: str = ""
    ulps: float | None = None


@dataclass
class Trial:
    case: Case
    answer: Answer
    truth: Truth
    # The first thing wrong. The later outputs follow from the earlier.
    miss: Miss | None = None
    # For each output that passed, the convention under which it did.
    passed: dict[str, str] = field(default_factory=dict)
    # By output: its right digits or, for the book's bits, its distance in ulp.
    measures: dict[str, float] = field(default_factory=dict)
    # The parameter, and its value, that made a refusal fair.
    refused_at: tuple[str, float] | None = None

    def got(self, output: str) -> Any:
        value = self.answer.outputs.get(output)
        return float("nan") if value is None else value


class Judge(Protocol):
    """Made from all of a subject's answers, it can then judge one more."""

    trials: list[Trial]
    # The outputs that it looks at.
    outputs: list[str]

    def one_more(self, case: Case, answer: Answer) -> Trial: ...

    def wrong_outputs(self, trial: Trial) -> list[str]:
        """Return all the wrong outputs, of which a trial's miss has only the first."""

    def is_right_otherwise(self, trial: Trial) -> bool:
        """Whether a wrong answer is right under a convention that the subject does not follow."""

    def conventions(self) -> list[str]: ...


def judged_outputs(target: str, answers: Sequence[Answer], checked: Sequence[str]) -> list[str]:
    """A subject may leave an output out altogether, but not give it only now and then."""
    own = outputs_of(target)
    if checked:
        return [name for name in own if name in checked]
    given = [name for name in (*own, *INTERVAL) if any(name in a.outputs for a in answers)]
    return given or list(own[:1] if target in STATISTICS else own)

"""The outcome of a validation."""

from dataclasses import dataclass, field
from typing import Any

from nr_port.validation._case import Case

UNKNOWN = "the cause is unknown"


@dataclass
class Failure:
    """The first wrong output of a case. `got` is None if the subject gave no answer."""

    case: Case
    output: str
    expected: Any
    got: Any
    diagnosis: str = UNKNOWN
    # With `faithful`, how many floating-point numbers away from the book's it is.
    ulps: float | None = None
    # Where several answers are right, the convention of `expected`: the nearest to `got`.
    convention: str = ""
    # The input as Python, shrunk if this is the first failure of its kind.
    reproducer: str = ""
    # Whether the known-failures file lists it.
    known: bool = False


@dataclass
class Verdict:
    case: Case
    failure: Failure | None = None
    # By output: its right digits or, with `faithful`, its distance in ulp.
    measures: dict[str, float] = field(default_factory=dict)


@dataclass(repr=False)
class Report:
    """What `validate` found. Printing it gives the summary."""

    subject: str
    statistic: str
    precision: str
    faithful: bool
    strict: bool
    verdicts: list[Verdict]
    # The legitimate choices that the subject was found to make.
    conventions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Entries of the known-failures file that no longer fail.
    stale: list[str] = field(default_factory=list)

    def counts(self, failure: Failure) -> bool:
        """Whether a failure decides `ok`."""
        return not failure.known and (self.strict or failure.case.tier == "core")

    @property
    def all_failures(self) -> list[Failure]:
        return [verdict.failure for verdict in self.verdicts if verdict.failure]

    @property
    def failures(self) -> list[Failure]:
        """The failures that count: of core cases or, with `strict`, of any; less the known."""
        return [failure for failure in self.all_failures if self.counts(failure)]

    @property
    def edge_failures(self) -> list[Failure]:
        return [failure for failure in self.all_failures if failure.case.tier == "edge"]

    @property
    def ok(self) -> bool:
        return not self.failures

    def __repr__(self) -> str:
        from nr_port.validation._summary import summary

        return "\n".join(summary(self))

    def _repr_html_(self) -> str:
        from nr_port.validation._exports import html_section

        return html_section(self)

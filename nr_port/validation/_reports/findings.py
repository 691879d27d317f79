"""What a validation found, as plain data."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from nr_port.validation._cases.case import Case, sample_names
from nr_port.validation._diagnosis.failure import UNKNOWN_CAUSE, Failure, grossness
from nr_port.validation._reports.locations import Location


@dataclass
class Verdict:
    case: Case
    failure: Failure | None = None
    # By output: its right digits or, with `faithful`, its distance in ulp.
    measures: dict[str, float] = field(default_factory=dict)
    # For a refusal that passes: the parameter that lies beyond the book's reach, and its value.
    refused_at: tuple[str, float] | None = None


@dataclass(repr=False)
class Findings:
    subject: str
    statistic: str
    # Empty if it gave no answers, and none was stated.
    precision: str
    faithful: bool
    strict: bool
    verdicts: list[Verdict]
    # The legitimate choices that the subject was found to make.
    conventions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Entries of the known-failures file that no longer fail.
    stale: list[str] = field(default_factory=list)
    # A report stored before there were suites takes these defaults.
    suite: int = 1
    # Why the subject could not be built or started, if so.
    not_judged: str = ""
    # For a copy of the book's code: whose argument list it has, and its name and file.
    edition: str = ""
    origin: str = ""
    # Those of its diagnoses and conventions that point to an edition, or to a known copy of one.
    edition_signs: tuple[str, ...] = ()
    # With `faithful`, why its edition was not to be expected to have the book's bits.
    other_bits: str = ""
    # The helpers that it lacks, and that our reference stood in for.
    lent: tuple[str, ...] = ()
    # The release that judged it. Only 0.1.0 did not say.
    nr_port_version: str = "0.1.0"
    # The outputs that it does not give, or that `check` leaves out.
    unchecked: tuple[str, ...] = ()
    # Which of several files it is, where a run judges more than one for a target.
    file: str = ""
    # With `locate`: the lines that experiments point to, and what else those showed.
    locations: list[Location] = field(default_factory=list)
    location_notes: tuple[str, ...] = ()
    # The least parameter at which a search below the suite's cases found a fair refusal.
    _least_refusal: tuple[str, float] | None = field(default=None, init=False, compare=False)
    # Whether it also refuses where that is not allowed, so that it has no limit to speak of.
    _refuses_too_soon: bool = field(default=False, init=False, compare=False)

    def counts(self, failure: Failure) -> bool:
        """Say whether a failure counts against `ok`.

        Args:
            failure: One of `all_failures`.
        """
        return not failure.known and (self.strict or failure.case.tier == "core")

    @property
    def all_failures(self) -> list[Failure]:
        return [verdict.failure for verdict in self.verdicts if verdict.failure]

    @property
    def failures(self) -> list[Failure]:
        """The failures that count: of core cases or, with `strict`, of any; less the known."""
        counted = [failure for failure in self.all_failures if self.counts(failure)]
        return counted if self.suite == 1 else [f for kind in by_kind(counted) for f in kind]

    @property
    def edge_failures(self) -> list[Failure]:
        return [failure for failure in self.all_failures if failure.case.tier == "edge"]

    @property
    def ok(self) -> bool:
        return not self.failures and not self.not_judged

    @property
    def outputs(self) -> dict[str, bool]:
        """For each output that was checked, whether no failure that counts lies in it."""
        wrong = [failure.output for failure in self.all_failures if self.counts(failure)]
        checked = [name for verdict in self.verdicts for name in verdict.measures]
        return {name: name not in wrong for name in dict.fromkeys(checked + wrong)}

    @property
    def largest_n(self) -> int | None:
        """The most rows in a case that counts, or None for a routine that takes no sample."""
        return int(self.tried["n"][1]) if "n" in self.tried else None

    @property
    def tried(self) -> dict[str, tuple[float, float]]:
        """Over the cases that count, the range of n, of a table's size, or of each argument."""
        found = defaultdict(list)
        for verdict in counted_verdicts(self):
            for name, value in _extents(verdict.case).items():
                found[name].append(value)
        return {name: (min(values), max(values)) for name, values in found.items()}

    @property
    def first_refusal(self) -> tuple[str, float] | None:
        """The smallest parameter at which it fairly refused or paused, with that one's name."""
        found = [self._least_refusal, *(verdict.refused_at for verdict in self.verdicts)]
        refusals = (each for each in found if each and each[1] < math.inf)
        return min(refusals, key=lambda refusal: refusal[1], default=None)


def counted_verdicts(report: Findings) -> list[Verdict]:
    """On the core cases or, with `strict`, on all."""
    return [each for each in report.verdicts if report.strict or each.case.tier == "core"]


def _extents(case: Case) -> dict[str, float]:
    if sample_names(case.target):
        return {"n": case.size}
    if (table := case.arguments.get("table")) is None:
        return {name: value for name, value in case.arguments.items() if math.isfinite(value)}
    return {"rows": len(table), "columns": len(table[0]), "total": sum(map(sum, table))}


def by_kind(failures: list[Failure]) -> list[list[Failure]]:
    """The commonest kind first, and within each the grossest failure first."""
    kinds: dict[tuple[str, str], list[Failure]] = {}
    for failure in failures:
        kinds.setdefault((failure.output, failure.diagnosis), []).append(failure)
    for kind in kinds.values():
        kind.sort(key=grossness, reverse=True)
    return sorted(kinds.values(), key=_weight, reverse=True)


def _weight(kind: list[Failure]) -> float:
    """A kind with a cause helps more than a somewhat larger one without."""
    return len(kind) / (10 if kind[0].diagnosis == UNKNOWN_CAUSE else 1)

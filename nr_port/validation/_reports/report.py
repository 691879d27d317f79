"""The outcome of a validation, as users get it."""

from dataclasses import dataclass
from typing import Any

from nr_port.validation._diagnosis.failure import Failure
from nr_port.validation._reports.findings import Findings, Verdict
from nr_port.validation._reports.html_page import html_section
from nr_port.validation._reports.summary import summary

# Pickles from 0.1.0 look for all three in one module.
__all__ = ["Failure", "Report", "Verdict"]


@dataclass(repr=False)
class Report(Findings):
    """What `validate` found. Print it to read the report.

    Attributes:
        ok: Whether the function was judged, and no failure counts against it.
        failures: The failures that count: those on core cases or, with `strict`, on any case,
            except the known ones. From suite 2 on they are grouped by kind, with the commonest
            kind first and the largest error first within each kind.
        edge_failures: The failures on edge cases.
        all_failures: Every failure, whether it counts or not.
        outputs: Whether each checked output passed, such as {"statistic": True, "pvalue": False}.
            A p-value is judged only on the cases where the statistic is right.
        unchecked: The outputs that the function does not give, or that `check` leaves out.
        not_judged: Why the function could not be judged. It is empty if it was judged.
        locations: With `locate`, at most three `Location`s in your code, the likeliest first. It is
            empty if no experiment points anywhere.
        location_notes: With `locate`, what else the experiments showed, or why none could be made.
        conventions: The accepted conventions that the function was found to follow.
        notes: Remarks in words, such as which cases were left out.
        verdicts: One record for each case that was run, with its `case`, its `failure` or None,
            and `measures`: each output's correct digits or, with `faithful`, its distance in ulp.
        tried: The smallest and largest sample size, table size or argument in the cases that count.
        largest_n: The largest sample size in those cases, or None if the routine takes no sample.
        first_refusal: The name and the smallest value of an argument at which the function gave
            no answer and was allowed to, or None.
        stale: The ids in the known-failures file whose cases do not fail.
        subject: The name of the code that was judged.
        statistic, faithful, strict, suite: The settings of the run.
        precision: The precision in which the function was judged. It is empty if the function gave
            no answers and no precision was stated.
        nr_port_version: The release of nr-port that made the report.
        file: The file that was judged, where one run judges several for the same statistic.
        edition: For a copy of the book's code, the edition whose argument list it has.
        origin: For such a copy, the name of the routine and of its file.
        edition_signs: The diagnoses and conventions that point to a particular edition or copy.
        other_bits: With `faithful`, why that edition cannot be expected to give the book's bits.
        lent: The helper routines that the copy lacks, and that nr-port supplied.

    >>> import numpy as np
    >>> from nr_port.validation import validate
    >>> report = validate(lambda x, y: np.corrcoef(x, y)[0, 1], "pearson", suite=1, edge=False)
    >>> report.ok, report.outputs, report.unchecked
    (True, {'statistic': True}, ('pvalue',))
    """

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A report that an earlier release pickled has no locations."""
        vars(self).update({"locations": []} | state)

    def __repr__(self) -> str:
        return "\n".join(summary(self))

    def _repr_html_(self) -> str:
        return html_section(self)

"""The outcome of a validation, as users get it."""

from dataclasses import dataclass

from nr_port.validation._diagnosis.failure import Failure
from nr_port.validation._reports.findings import Findings, Verdict
from nr_port.validation._reports.html_page import html_section
from nr_port.validation._reports.summary import summary

# Pickles from 0.1.0 look for all three in one module.
__all__ = ["Failure", "Report", "Verdict"]


@dataclass(repr=False)
class Report(Findings):
    """What `validate` found. Printing it gives the summary.

    `outputs` has a verdict for each output, such as {"statistic": True, "pvalue": False}; a p is
    judged only where the statistic is right. `failures` has the grossest of each kind first.
    """

    def __repr__(self) -> str:
        return "\n".join(summary(self))

    def _repr_html_(self) -> str:
        return html_section(self)

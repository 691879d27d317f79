"""Reports as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from nr_port.validation._cases.case import encoded
from nr_port.validation._diagnosis.failure import Failure
from nr_port.validation._reports.findings import Findings, Verdict


def json_document(reports: Sequence[Findings]) -> dict[str, Any]:
    return {"ok": all(report.ok for report in reports), "reports": list(map(_report, reports))}


def _report(report: Findings) -> dict[str, Any]:
    measure = "ulps" if report.faithful else "right_digits"

    def verdict(found: Verdict) -> dict[str, Any]:
        case = found.case
        about = {"id": case.id, "tier": case.tier, "group": case.group, "label": case.label}
        refused = {"refused": True} if found.refused_at else {}
        return about | refused | {"passed": not found.failure, measure: found.measures}

    def failure(found: Failure) -> dict[str, Any]:
        public = {name: value for name, value in vars(found).items() if name[0] != "_"}
        fields = encoded(public | {"case": found.case.id})
        return {**fields, "tier": found.case.tier, "counts": report.counts(found)}

    fields = {k: value for k, value in vars(report).items() if k != "verdicts" and k[0] != "_"}
    fields |= {"outputs": report.outputs, "largest_n": report.largest_n}
    fields |= {"tried": report.tried, "first_refusal": report.first_refusal}
    fields |= {"locations": list(map(asdict, report.locations))}
    cases, failures = map(verdict, report.verdicts), map(failure, report.all_failures)
    return {"ok": report.ok, **fields, "failures": list(failures), "cases": list(cases)}

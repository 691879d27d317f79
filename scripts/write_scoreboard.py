"""Validates each ready-made subject, and writes the tables in docs/scoreboard.md."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

PAGE = Path(__file__).parents[1] / "docs" / "scoreboard.md"
STATISTICS = ["--as", "pearson,spearman,kendall,ks2d"]
SUBJECTS = [
    ["stats"],
    ["scipy"],
    ["numpy"],
    ["pandas"],
    ["polars"],
    ["r"],
    ["fortran", *STATISTICS],
]


def reports() -> list[dict[str, Any]]:
    found = []
    for arguments in SUBJECTS:
        command = [sys.executable, "-m", "nr_port", "validate", *arguments, "--json"]
        finished = subprocess.run(command, stdout=subprocess.PIPE)
        if finished.returncode > 1:
            sys.exit(f"could not validate {arguments[0]}")
        found += json.loads(finished.stdout)["reports"]
    return found


def passed(report: dict[str, Any], tier: str) -> str:
    outcomes = [case["passed"] for case in report["cases"] if case["tier"] == tier]
    return f"{sum(outcomes)}/{len(outcomes)}"


def cell(text: str) -> str:
    return "`" + text[:110].replace("`", "'").replace("|", "/") + "`"


if __name__ == "__main__":
    totals = ["| subject | statistic | gives p | core | edge |", "|---" * 5 + "|"]
    findings = ["| subject | statistic | cases | diagnosis |", "|---" * 4 + "|"]
    for report in reports():
        start = f"| {report['subject']} | {report['statistic']} |"
        gives_p = any("pvalue" in case["right_digits"] for case in report["cases"])
        counts = f"{passed(report, 'core')} | {passed(report, 'edge')}"
        totals.append(f"{start} {'yes' if gives_p else 'no'} | {counts} |")
        kinds = defaultdict(list)
        for failure in report["failures"]:
            kinds[failure["diagnosis"]].append(failure["case"].partition("/")[2])
        for diagnosis, names in kinds.items():
            shown = cell(diagnosis) if diagnosis.startswith("it raised") else diagnosis
            findings.append(f"{start} {', '.join(names)} | {shown} |")
    introduction = PAGE.read_text(encoding="utf-8").partition("## Cases passed")[0]
    sections = ["## Cases passed", "", *totals, "", "## Failures", "", *findings, ""]
    PAGE.write_text(introduction + "\n".join(sections), encoding="utf-8")

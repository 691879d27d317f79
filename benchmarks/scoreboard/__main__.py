"""Validates real libraries, and writes the tables in docs/scoreboard.md.

With the names of subjects as arguments, it runs only those again and reuses the other reports.
"""

import json
import platform
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import Any

from nr_port._support.compare import format_digits
from nr_port._support.text import rounded
from nr_port._variants.targets import STATISTICS
from tests.support import ROOT, write_generated

HERE, BUILD = Path(__file__).parent, ROOT / "build" / "scoreboard"
MOST_NAMED = 6
ALL = "pearson,spearman,kendall"
READY_MADE = {name: [name] for name in ("stats", "scipy", "numpy", "pandas", "polars", "r")}
READY_MADE["fortran"] = ["fortran", "--as", f"{ALL},ks2d"]
# Each with its function, less the statistic's name, the statistics, and its package.
OTHERS = {
    "Python's statistics": ("subjects.py:python_", "pearson", ""),
    "scikit-learn": ("subjects.py:sklearn_", "pearson", "scikit-learn"),
    "simple-statistics": ("subjects.cjs:simple.", "pearson,spearman", "simple-statistics"),
    "@stdlib": ("subjects.cjs:stdlib.", "pearson", "@stdlib/stats-pcorrtest"),
    "jStat": ("subjects.cjs:jstat.", "pearson,spearman", "jstat"),
    "statistics.js": ("subjects.cjs:statistics.", ALL, "statistics.js"),
    "GSL": ("subjects.py:gsl_", "pearson,spearman", "libgsl-dev"),
    "Boost.Math": ("subjects.py:boost_", "pearson", "libboost-dev"),
    "ALGLIB": ("subjects.py:alglib_", "pearson,spearman", "libalglib-dev"),
}
SPECIAL = "betai,gammq,gammln,erfcc"
# The same for the book's other routines. @stdlib has a package for each function.
ROUTINES = {
    "SciPy": ("subjects.py:scipy_", f"{SPECIAL},probks,cntab1,ksone,kstwo", "scipy"),
    "R": ("subjects.R:r_", f"{SPECIAL},cntab1,ksone,kstwo", "r-base-core"),
    "GSL": ("subjects.py:gsl_", SPECIAL, "libgsl-dev"),
    "Boost.Math": ("subjects.py:boost_", SPECIAL, "libboost-dev"),
    "jStat": ("subjects.cjs:jstat.", SPECIAL, "jstat"),
    "@stdlib": ("subjects.cjs:stdlib.", SPECIAL, "@stdlib/math-base-special-{}"),
    "Octave": ("--cmd=octave-cli --quiet --no-init-file subjects.m", SPECIAL, "octave"),
}
STDLIBS_NAMES = {"betai": "betainc", "gammq": "gammainc", "gammln": "gammaln", "erfcc": "erfc"}
Report = dict[str, Any]


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=BUILD, text=True)


def build() -> None:
    BUILD.mkdir(parents=True, exist_ok=True)
    for source in [*HERE.glob("subjects.*"), HERE / "package.json"]:
        shutil.copy(source, BUILD)
    output_of("npm", "install", "--silent", "--ignore-scripts", "--no-audit")
    libraries = ["-lgsl", "-lgslcblas", "-lalglib"]
    output_of("g++", "-O2", "-shared", "-fPIC", "subjects.cpp", "-o", "subjects.lib", *libraries)


def version(package: str) -> str:
    if package.endswith(("-dev", "-core", "octave")):
        full = output_of("dpkg-query", "--show", "--showformat=${Version}", package)
        return ".".join(re.findall(r"\d+", full)[:3])
    pinned = json.loads((HERE / "package.json").read_text())["dependencies"]
    return pinned.get(package) or (
        metadata.version(package) if package else platform.python_version()
    )


def validated(*arguments: str) -> list[Report]:
    command = [sys.executable, "-m", "nr_port", "validate", *arguments, "--json"]
    finished = subprocess.run(command, stdout=subprocess.PIPE, cwd=BUILD)
    if finished.returncode > 1:
        sys.exit(f"could not validate {arguments[0]}")
    return list(json.loads(finished.stdout)["reports"])


def reports_of(name: str) -> Iterator[Report]:
    if name in READY_MADE:
        yield from validated(*READY_MADE[name])
    for function, targets, package in filter(None, (OTHERS.get(name), ROUTINES.get(name))):
        for target in targets.split(","):
            subject = function if function.startswith("--cmd") else function + target
            (report,) = validated(subject, "--as", target)
            yield report | {
                "subject": f"{name} {version(package.format(STDLIBS_NAMES.get(target)))}"
            }


def passed(report: Report, tier: str) -> str:
    outcomes = [case["passed"] for case in report["cases"] if case["tier"] == tier]
    return f"{sum(outcomes)}/{len(outcomes)}"


def verdict(report: Report, output: str) -> str:
    return {True: "right", False: "**wrong**", None: "not given"}[report["outputs"].get(output)]


def routine_row(report: Report) -> str:
    core = [case for case in report["cases"] if case["tier"] == "core"]
    digits = min(each for case in core for each in case["right_digits"].values())
    refusal = report["first_refusal"]
    cells = [
        report["subject"], report["statistic"], "right" if report["ok"] else "**wrong**",
        format_digits(digits), passed(report, "core"), passed(report, "edge"),
        f"{refusal[0]} = {rounded(refusal[1])}" if refusal else "",
    ]  # fmt: skip
    return f"| {' | '.join(cells)} |"


def failure_rows(report: Report, tier: str) -> Iterator[str]:
    kinds = defaultdict(list)
    for failure in report["failures"]:
        if failure["tier"] == tier:
            kinds[failure["output"], failure["diagnosis"]].append(failure)
    for (output, diagnosis), failures in kinds.items():
        if diagnosis.startswith("it raised"):  # the rest is the subject's own text
            diagnosis = re.sub(
                r"(?s)(it raised \w*(Error|Exception)|it raised).*", r"\1", diagnosis
            )
        conditions = [failure["when"] for failure in failures]
        cases = f"{len(failures)} | " + max(conditions, key=conditions.count).replace("|", "\\|")
        if tier == "edge":
            names = [failure["case"].partition("/")[2] for failure in failures]
            cases = ", ".join(names[:MOST_NAMED]) + (
                f" and {len(names) - MOST_NAMED} more" if names[MOST_NAMED:] else ""
            )
        yield f"| {report['subject']} | {report['statistic']} | {output} | {diagnosis} | {cases} |"


def table(headings: str, rows: list[str]) -> str:
    return "\n".join([f"| {headings} |", "|---" * (headings.count("|") + 1) + "|", *rows])


if __name__ == "__main__":
    build()
    reports = []
    for name in READY_MADE | OTHERS | ROUTINES:
        kept = BUILD / f"{name}-{name in READY_MADE}.json"
        if name in sys.argv[1:] or not sys.argv[1:] or not kept.exists():
            kept.write_text(json.dumps(list(reports_of(name))), encoding="utf-8")
        reports += json.loads(kept.read_text(encoding="utf-8"))

    totals = [
        f"| {r['subject']} | {r['statistic']} | {verdict(r, 'statistic')} | {verdict(r, 'pvalue')} "
        f"| {r['largest_n']:,} | {passed(r, 'core')} | {passed(r, 'edge')} |"
        for r in reports
        if r["statistic"] in STATISTICS
    ]
    passes = "core cases passed | edge cases passed"
    headings = f"library | statistic | coefficient | p-value | largest n | {passes}"
    write_generated("scoreboard.md", "verdicts", table(headings, totals))
    rows = [routine_row(report) for report in reports if report["statistic"] not in STATISTICS]
    headings = f"library | routine | verdict | fewest correct digits | {passes} | first refusal"
    write_generated("scoreboard.md", "routines", table(headings, rows))
    for tier, last in (("core", "cases | when"), ("edge", "cases")):
        rows = [row for report in reports for row in failure_rows(report, tier)]
        headings = f"library | statistic | output | diagnosis | {last}"
        write_generated("scoreboard.md", tier, table(headings, rows))

    findings = (ROOT / "docs" / "scoreboard.md").read_text("utf-8").partition("## Verdicts")[0]
    if unchecked := {r["subject"] for r in reports if not r["ok"] and r["subject"] not in findings}:
        sys.exit(
            f"Check these failures, and add them to the findings: {', '.join(sorted(unchecked))}"
        )

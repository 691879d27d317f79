"""Helpers that several test files share."""

import csv
import io
import json
import math
import os
import platform
import re
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import nr_port
from nr_port.cli import main
from tests.advice import suggestions

ROOT = Path(__file__).parents[1]
ON_GLIBC = platform.libc_ver()[0] == "glibc"
WORKING_TYPES = {"single": np.float32, "double": np.float64}


def read_vectors(name):
    lines = (ROOT / "tests" / "data" / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def some_thorough(cases, every):
    """`make test` takes one case in so many, and `make thorough` the others."""
    return [
        pytest.param(case, marks=[pytest.mark.thorough] * bool(place % every))
        for place, case in enumerate(cases)
    ]


def bundled_columns(dataset, *names):
    """Read a bundled data set without the project's own reader."""
    with open(ROOT / "nr_port/textbook/data" / f"{dataset}.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [np.array([float(row[name] or math.nan) for row in rows]) for name in names]


def call_counting_pauses(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(*arguments, **keywords)
    assert all(warning.category is nr_port.PauseWarning for warning in caught)
    return result, len(caught)


def bits(result):
    """Every number of a result in hexadecimal, so that -0 differs from 0 and NaN equals NaN."""
    outputs = result if isinstance(result, tuple) else [result]
    return [[float(value).hex() for value in np.ravel(output)] for output in outputs]


class Finished(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)


def run_command(*arguments):
    """Run nr-port in this process. Any flags that a refusal suggests must get past the file."""
    finished = _run(arguments)
    for flags, _ in suggestions(finished.err) if finished.status == 2 else ():
        followed = _run([*arguments, *flags])
        file = re.search(r"error: .*?[:;] ", finished.err)[0]
        assert file not in followed.err, f"{finished.err} but then {followed.err}"
    return finished


def _run(arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    # Progress lines depend on the clock.
    lines = [line for line in err.getvalue().splitlines(True) if "nr-port: working:" not in line]
    return Finished(status, out.getvalue(), "".join(lines))


def refusal(*arguments):
    """Run a command that must be refused, and return its one line."""
    finished = run_command(*arguments)
    assert (finished.status, finished.out) == (2, "")
    errors = [line for line in finished.err.splitlines() if not line.startswith("nr-port: note:")]
    assert len(errors) == 1
    return errors[0]


def _with_generated(page, name, text):
    """A page of docs/ as it is, and as it would be with this text for a generated part."""
    opening, closing = f"<!-- generated: {name} -->\n", "<!-- end -->"
    old = (ROOT / "docs" / page).read_text(encoding="utf-8")
    start = old.index(opening) + len(opening)
    return old, f"{old[:start]}\n{text.strip()}\n\n{old[old.index(closing, start) :]}"


def write_generated(page, name, text):
    old, new = _with_generated(page, name, text)
    if new != old:
        (ROOT / "docs" / page).write_text(new, encoding="utf-8")


def check_generated(page, name, text):
    """The part must be up to date. Only pytest's --update-docs writes it."""
    if os.environ.get("NR_PORT_UPDATE_DOCS"):
        write_generated(page, name, text)
    old, new = _with_generated(page, name, text)
    assert old == new, f"docs/{page} is out of date: run 'make update-docs'"


def check_generated_figures(page, name, text):
    """For a part whose last digits depend on the C library."""
    if not ON_GLIBC or platform.machine() != "x86_64":
        pytest.skip(f"all else passed, but the figures in docs/{page} are for glibc on x86-64")
    check_generated(page, name, text)

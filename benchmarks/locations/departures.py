"""Changes one statement of a copy of the port, so that it is still right but has other bits."""

import os
import runpy
from itertools import product
from pathlib import Path

from nr_port.validation import validate
from tests.support import ROOT, write_generated

CALLS = {
    "pearsn": "def f(x, y): return pearsn(x.astype(REAL), y.astype(REAL))[:3]",
    "betai": "def f(a, b, x): return betai(REAL(a), REAL(b), REAL(x))[0]",
    "erfcc": "def f(x): return erfcc(REAL(x))",
    "probks": "def f(lam): return probks(REAL(lam))",
}
CHANGES = [
    ("pearsn", "sum_y / n", "sum_y * (wp(1) / n)"),
    ("pearsn", "sqrt(sxx * syy)", "sqrt(sxx) * sqrt(syy)"),
    ("pearsn", "log(plus / minus)", "(log(plus) - log(minus))"),
    ("pearsn", "sxy + dx * dy", "wp(float(sxy) + float(dx) * float(dy))"),
    ("betai", "front * continued / a", "front * (continued / a)"),
    ("betai", " + a * log(x) + b * log(1.0 - x))", ") * x**a * (1.0 - x) ** b"),
    ("erfcc", "1.0 / (1.0 + 0.5 * u)", "1.0 - u / (2.0 + u)"),
    ("erfcc", "t * (FIT[k] + polynomial)", "t * FIT[k] + t * polynomial"),
    ("erfcc", "exp((-(u * u) - 1.26551223) + ", "exp(-(u * u)) * exp(-1.26551223 + "),
    ("probks", "exp(rate * (j * j))", "exp(rate) ** (j * j)"),
]


def measure(folder):
    failing = named = true = 0
    for (name, old, new), real in product(CHANGES, ("float32", "float64")):
        source = (ROOT / "nr_port" / "port" / f"{name}.py").read_text("utf-8")
        line = source[: source.index(old)].count("\n") + 1
        copy = Path(folder, f"copy_{len(os.listdir(folder))}.py")
        ending = f"from numpy import {real} as REAL\n{CALLS[name]}\n"
        copy.write_text(source.replace(old, new) + ending, "utf-8")
        function = runpy.run_path(str(copy))["f"]
        report = validate(function, name, faithful=True, suite=1, edge=False, locate=True)
        lines = [each.line for each in report.locations if each.kind == "departure"]
        print(name, new, real, line, lines, flush=True)
        failing += bool(report.failures)
        named += bool(lines)
        true += lines == [line]
    sentence = (
        f"Of {failing} copies of the port in which one statement was changed so as to round "
        f"differently, a departure was named in {named}, and was the true line in {true}."
    )
    write_generated("validation-measurements.md", "departures", sentence)

"""file.js:function, file.R:function and file.c:function."""

import os
import shutil
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from nr_port.validation import cases
from nr_port.validation._subjects import choosing
from tests.editions.running import HERE, validate, written
from tests.support import run_command


def needs(program):
    is_there = shutil.which(program) or os.environ.get("CI")
    return pytest.mark.skipif(not is_there, reason=f"{program} is not installed")


NODE, R, OCTAVE = needs("node"), needs("Rscript"), needs("octave-cli")


def answers(folder, file, text, target, asked=None):
    written(folder, {file.partition(":")[0]: text})
    for entry in choosing.named(str(folder / file), [target], None, 60, folder):
        with closing(entry.subject):
            return [
                entry.subject.ask(case, "double") for case in asked or cases(target, suite=1)[:1]
            ]
    raise AssertionError


@pytest.mark.parametrize(
    ("file", "text", "expected"),
    [
        pytest.param(*row, marks=NODE)
        for row in [
            ("a.js:f", "console.log('loading'); function f(x, y) { return x.length }", [3]),
            ("a.js:s.f", "exports.s = {n: 2, f(x, y) { return [this.n, NaN] }}", [2, np.nan]),
            ("a.js:f", "export const f = async () => ({statistic: 9, r: 1, pValue: 0})", [1, 0]),
            ("a.mjs:f", "export default function f() { return -Infinity }", [-np.inf]),
        ]
    ]
    + [
        pytest.param(*row, marks=R)
        for row in [
            ("a.R:f", "print('loading'); paste <- NULL; f <- function(x, y) length(x)", [3]),
            ("a.r:my.f", "my.f <- function(x, y) c(1 / 3, NA)", [1 / 3, np.nan]),
            ("a.R:f", "f <- function(x, y) c(cor = 1, 0)", [1, 0]),
            ("a.R:f", "f <- function(x, y) list(statistic = 9, estimate = 1, p.value = 0)", [1, 0]),
        ]
    ]
    + [
        (
            "a.c:f",
            "#include <stddef.h>|int main(void) { return 0; }|"
            "static double f(const double *x, const double *y, size_t n) { return n; }",
            [3],
        )
    ],
)
def test_ways_to_define_a_function_and_to_answer(file, text, expected, tmp_path):
    (answer,) = answers(tmp_path, file, text, "pearson")
    assert (answer.trouble, answer.error) == ("", "")
    np.testing.assert_equal(list(answer.outputs.values()), expected)


@pytest.mark.parametrize(
    ("file", "text"),
    [
        pytest.param("a.js:f", "function f(a, b) { return {a, b} }", marks=NODE),
        pytest.param("a.R:f", "f <- function(a, b) list(a, b)", marks=R),
    ],
)
def test_numbers_make_the_trip_unchanged(file, text, tmp_path):
    asked = [
        replace(case, id="sort2/echo", arguments=dict(zip("ab", case.arguments.values())))  # noqa: B905
        for case in cases("pearson", suite=1)
        if 0 < case.size <= 300 and not case.options and case.arguments["x"]
    ]
    for case, answer in zip(asked, answers(tmp_path, file, text, "sort2", asked), strict=True):
        sent = {name: [float(value) for value in values] for name, values in case.arguments.items()}
        assert repr(answer.outputs) == repr(sent), case.label


@pytest.mark.parametrize(
    ("file", "text"),
    [
        pytest.param("a.js:f", "f = (a, b) => [a[1][0], b[0][1]]", marks=NODE),
        pytest.param("a.R:f", "f <- function(a, b) c(a[2, 1], b[1, 2])", marks=R),
    ],
)
def test_points_arrive_as_rows(file, text, tmp_path):
    a, b = cases("ks2d", suite=1)[0].arguments.values()
    (answer,) = answers(tmp_path, file, text, "ks2d")
    assert answer.outputs == {"statistic": a[1][0], "pvalue": b[0][1]}


@pytest.mark.parametrize(
    ("file", "text"),
    [
        pytest.param("a.js:f", "function f() { throw new Error('say \"no\"') }", marks=NODE),
        pytest.param("a.R:f", "f <- function(x, y) stop('say \"no\"')", marks=R),
    ],
)
def test_an_exception_is_a_refusal(file, text, tmp_path):
    assert answers(tmp_path, file, text, "pearson")[0].error == 'Error: say "no"'


@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        pytest.param("a.js:g", "function f() {}", "it has no function g", marks=NODE),
        pytest.param("a.R:f", "f <- function(", "unexpected end of input", marks=R),
        ("a.c:f", "double f(double *x, int n) { return 0; }", "found (double *x, int n)"),
    ],
)
def test_a_function_that_cannot_be_had(file, text, words, tmp_path):
    written(tmp_path, {file.partition(":")[0]: text})
    finished = run_command("validate", tmp_path / file, "--as", "pearson")
    assert finished.status == 2
    assert words in finished.out + finished.err


@pytest.mark.parametrize(
    ("file", "runtime"),
    [
        ("a.js", "Node.js"),
        ("a.R", "Rscript"),
        ("a.c", "cc"),
        ("a.m", "Octave"),
        ("a.f", "gfortran"),
    ],
)
def test_a_missing_runtime_is_named(file, runtime, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    finished = run_command(
        "validate", written(tmp_path, {file: ""}) / f"{file}:f", "--as", "pearson"
    )
    assert finished.status == 2
    assert runtime in finished.out + finished.err


def test_a_whole_validation_of_a_c_function():
    validate(f"{HERE / 'kendall.c'}:tau", "--as", "kendall", "--no-edge", status=0)

"""file.m:function."""

from dataclasses import replace

import numpy as np
import pytest

from nr_port.validation import cases
from tests.editions.running import validate, written
from tests.editions.test_functions import OCTAVE, answers
from tests.support import refusal

pytestmark = OCTAVE


def slow(*row):
    return pytest.param(*row, marks=pytest.mark.thorough)


@pytest.mark.parametrize(
    ("file", "text", "expected"),
    [
        ("f.m:f", "function [P, t, Rho] = f(x, y)|P = 0.5|t = 9; Rho = numel(x)", [3, 0.5]),
        slow("f.m:f", "function r = other(x, y)|printf('{'); r = single(1);|end", [1]),
        slow("f.m:f", "function [a, pval] = f(x, y)|a = -Inf; pval = NA;", [-np.inf, np.nan]),
        slow("f.m:f", "function [r, t, p] = f(x, y)|r = 1;", [1]),
        slow("f.m:f", "function [r, t] = f(x, y)|r = 1; t = 9;", [1]),
        slow("f.m:f", "function [h, p, k] = ...|f(x, y)|h = true; p = 0; k = 1;", [1, 0]),
        slow("f.m:f", "function s = f(x, y)|s = struct('n', {{}}, 'R', 1, 'pval', 0);", [1, 0]),
        slow("f.m:f", "function v = f(x, y)|v = [1; 0];", [1, 0]),
        slow("f.m:f", "function varargout = f(varargin)|varargout = {1};", [1]),
        slow("a.m:g", "% caf\xe9|function f|end|function r = g(x, y)|r = 1;|end", [1]),
        slow("a b.m:f", "function r = f(x, y)\rr = g();\rfunction r = g\rr = 1;", [1]),
        slow("f.m:f", "clear all|load absent|f(1, 2)|function r = f(x, y)|r = 1;|end", [1]),
        slow("a.m:f", "global k; k = 2;|function r = f(x, y)|global k; r = k;|end", [2]),
        slow("a.m:f", "k = 2; f = @(x, y) k;", [2]),
        slow("a.m:f", "f = @(x, y) deal(1, 0);", [1, 0]),
    ],
)
def test_ways_to_define_a_function_and_to_answer(file, text, expected, tmp_path):
    (answer,) = answers(tmp_path, file, text, "pearson")
    assert (answer.trouble, answer.error) == ("", "")
    np.testing.assert_equal(list(answer.outputs.values()), expected)


@pytest.mark.thorough
def test_numbers_make_the_trip_unchanged(tmp_path):
    asked = [
        replace(case, id="sort2/echo", arguments=dict(zip("ab", case.arguments.values())))  # noqa: B905
        for case in cases("pearson", suite=1)
        if 0 < case.size <= 300 and not case.options and case.arguments["x"]
    ]
    got = answers(tmp_path, "f.m:f", "function [a, b] = f(a, b)", "sort2", asked)
    for case, answer in zip(asked, got, strict=True):
        sent = {name: [float(value) for value in values] for name, values in case.arguments.items()}
        assert repr(answer.outputs) == repr(sent), case.label


@pytest.mark.parametrize(
    ("text", "target"),
    [
        ("function r = f(x, y)|r = corrcoef([x; y]')(1, 2);", "pearson"),
        ("function r = f(x, y)|r = corrcoef([x, y])(1, 2);", "pearson"),
        ("function q = f(a, x)|q = gammainc(x, a, 'upper');", "gammq"),
        (
            "function d = f(x, cdf)|u = cdf(sort(x)); n = numel(x);|"
            "d = max([(1:n)' / n - u; u - (0:n - 1)' / n]);",
            "ksone",
        ),
    ],
    ids=["rows", "columns", "numbers", "a cdf"],
)
@pytest.mark.thorough
def test_a_right_function_passes(text, target, tmp_path):
    validate(written(tmp_path, {"f.m": text}) / "f.m:f", "--as", target, "--no-edge", status=0)


@pytest.mark.thorough
def test_points_arrive_as_rows(tmp_path):
    a, b = cases("ks2d", suite=1)[0].arguments.values()
    (answer,) = answers(tmp_path, "a.m:f", "f = @(a, b) [a(2, 1), b(1, 2)];", "ks2d")
    assert answer.outputs == {"statistic": a[1][0], "pvalue": b[0][1]}


@pytest.mark.parametrize(
    ("body", "error"),
    [
        ("error('say \"no\"')", 'Error in Octave: say "no"'),
        ("if x > 99, v = 1; end", "Error in Octave: 'v' undefined"),
    ],
)
@pytest.mark.thorough
def test_an_error_is_a_refusal(body, error, tmp_path):
    (answer,) = answers(tmp_path, "f.m:f", f"function v = f(x)|{body}", "erfcc")
    assert answer.error.startswith(error)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("g", "function f(x)", "has no function g, only f"),
        slow("g", "x = 1;", "it has no function g"),
        slow("f", "function v = f(x)|v = (x;", "parse error near line 2"),
        slow("f", "function v = f(x)|v = elsewhere(x);", "Octave has no function elsewhere"),
        slow("f", "function v = f(x)|v = erfc(x, 'an option');", "every call fails, with Error"),
        slow("f", "function v = f(a, x)|v = a * x;", "did you mean --as gammq?"),
    ],
)
def test_what_is_not_judged(name, text, words, tmp_path):
    subject = written(tmp_path, {"f.m": text}) / f"f.m:{name}"
    assert words in refusal("validate", subject, "--as", "erfcc", "--suite", "1")


@pytest.mark.thorough
def test_a_class_in_which_files_hide_octaves_own_functions(tmp_path, monkeypatch):
    files = {
        "ann.m": "function v = f(x)|v = erfc(x);",
        "erfc.m": "function v = f(x)|v = 1 - x;",
        "cy.f90": "real(8) function f(x)|real(8) x|f = erfc(x)|end",
    }
    monkeypatch.chdir(written(tmp_path, files))
    reports = validate("*:f", "--as", "erfcc", "--no-edge", status=1)
    assert {r["file"]: r["ok"] for r in reports} == {"ann.m": True, "cy.f90": True, "erfc.m": False}

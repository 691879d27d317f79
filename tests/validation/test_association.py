"""validate() on the tables, one-dimensional K-S and gammq."""

import math

import numpy as np
import pytest
from scipy import special, stats

import nr_port
from nr_port import fortran, oracle
from nr_port._book.routines import ROUTINES
from nr_port.validation import validate


def scipys_cntab1(table, correction=False):
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    chisq, prob, df, _ = stats.chi2_contingency(table, correction=correction)
    cramrv = math.sqrt(chisq / table.sum() / (min(table.shape) - 1)) if df else math.nan
    return chisq, df, prob, cramrv, math.sqrt(chisq / (chisq + table.sum()))


def scipys_cntab2(table, base=None):
    h, hx, hy = (stats.entropy(np.ravel(table.sum(axis)), base=base) for axis in ((), 1, 0))
    coefficients = [(hx + hy - h) / each if each else math.nan for each in (hy, hx, (hx + hy) / 2)]
    return h, hx, hy, h - hx, h - hy, *coefficients


def in_double(name):
    return lambda *arguments: getattr(fortran, name)(*arguments, precision="double")


def merged(x, y):
    steps = np.r_[np.full(len(x), 1 / len(x)), np.full(len(y), -1 / len(y))]
    d = abs(np.cumsum(steps[np.argsort(np.r_[x, y], kind="stable")])).max()
    return d, special.kolmogorov(d * math.sqrt(len(x) * len(y) / (len(x) + len(y))))


def after_each_step(x, cdf):
    return max(abs((j + 1) / len(x) - cdf(value)) for j, value in enumerate(sorted(x))), 0.5


def counting_empty_rows(table):
    return in_double("cntab1")(table)._replace(df=(len(table) - 1) * (table.shape[1] - 1))


RIGHT = [
    ("cntab1", scipys_cntab1),
    ("cntab2", scipys_cntab2),
    ("gammq", special.gammaincc),
    ("ksone", lambda x, cdf: stats.ks_1samp(x, np.vectorize(cdf))[:2]),
    ("ksone", lambda x, cdf: stats.ks_1samp(x, np.vectorize(cdf), method="asymp")[:2]),
    ("kstwo", stats.ks_2samp),
    ("kstwo", lambda x, y: tuple(map(float, oracle.kstwo(x, y)))),
]
WRONG = [
    ("kstwo", nr_port.kstwo, "the book's fault with ties"),
    ("kstwo", in_double("kstwo"), "the book's fault with ties"),
    ("kstwo", merged, "ties broken in favour of one sample"),
    ("kstwo", lambda x, y: stats.ks_2samp(x, y, "less", "asymp")[:2], "a one-sided D"),
    ("ksone", after_each_step, "only one side of each step"),
    ("cntab1", lambda table: scipys_cntab1(table, correction=True), "Yates"),
    ("cntab1", counting_empty_rows, "empty rows and columns counted"),
    ("cntab2", lambda table: scipys_cntab2(table, base=2), "in bits"),
    ("cntab2", lambda table: scipys_cntab2(table.T), "rows and columns swapped"),
    ("gammq", special.gammainc, "the lower tail"),
    ("gammq", in_double("gammq"), "a small Q taken as 1 − P"),
]


@pytest.mark.parametrize(("name", "function"), RIGHT)
def test_right_ones_pass_even_on_the_edge(name, function):
    assert validate(function, name, suite=1, random=6).all_failures == []


@pytest.mark.parametrize(("name", "function", "words"), WRONG)
def test_mistakes_are_named(name, function, words):
    assert any(words in f.diagnosis for f in validate(function, name, suite=1).all_failures)


def test_the_fault_with_ties_is_kstwos_only_one_and_can_be_pasted():
    report = validate(fortran.kstwo, "kstwo", suite=1, strict=True)
    assert {failure.case.tier for failure in report.all_failures} == {"edge"}
    assert all("fault with ties" in failure.diagnosis for failure in report.all_failures)
    pasted = {}
    exec(report.all_failures[0].reproducer, pasted)
    assert (
        nr_port.kstwo(pasted["x"], pasted["y"]).d > oracle.kstwo(pasted["x"], pasted["y"]).d + 0.1
    )


@pytest.mark.thorough
def test_a_cdf_that_is_ignored_is_caught():
    report = validate(lambda x, _: in_double("ksone")(x, lambda v: min(max(v, 0), 1)), "ksone")
    assert {failure.case.arguments["cdf"] for failure in report.failures} == {"wide-uniform"}


@pytest.mark.parametrize("name", ["cntab1", "cntab2", "ksone", "kstwo"])
def test_every_output_is_held_to_four_digits(name):
    for place, output in enumerate(ROUTINES[name].outputs):

        def spoilt(*arguments, place=place):
            outputs = list(in_double(name)(*arguments))
            outputs[place] *= 1.0001
            return outputs

        report = validate(spoilt, name, suite=1, edge=False)
        assert {failure.output for failure in report.failures} == {output}

"""Gives `match` the figures that one seed draws, and returns what it said of them."""

import math

import numpy as np

from benchmarks.verdicts.samples import KINDS, TESTS, as_printed, data_for
from benchmarks.verdicts.wrong import COMMON_MISTAKES, UNKNOWN_CAUSES, usual
from nr_port.textbook import match

DIGITS = range(2, 7)
# The correlations are what most people bring.
_WRONG_TESTS = ("pearson", "spearman", "kendall", *TESTS)


def case_of(seed):
    test, kind = TESTS[seed % len(TESTS)], KINDS[seed // len(TESTS) % len(KINDS)]
    return test, data_for(test, np.random.default_rng(seed), kind)


def of_right_figures(test, data, figures, lengths=DIGITS):
    """Each figure's `Matches`, at each number of digits, with its label and without."""
    printed = {
        f"{label} = {value}" if isinstance(value, str) else as_printed(shown, value, digits)
        for label, value in figures
        if isinstance(value, str) or not math.isnan(value)
        for digits in lengths
        for shown in (label, "")
    }
    return match(test, *data, printed=sorted(printed)) if printed else []


def of_an_unknown_cause(seed, cause, digits):
    """The `Matches` of a wrong statistic, its p or both, unless they are right after all."""
    rng = np.random.default_rng([seed, digits, list(UNKNOWN_CAUSES).index(cause)])
    test = _WRONG_TESTS[rng.integers(len(_WRONG_TESTS))]
    data = data_for(test, rng, KINDS[rng.integers(4)])
    try:
        both = zip(UNKNOWN_CAUSES[cause](test, data, rng, digits), usual(test, data), strict=True)
    except ValueError:  # too few rows are left
        return []
    has_labels, chosen = rng.random() < 0.5, [(0,), (1,), (0, 1)][rng.integers(3)]
    printed = [
        as_printed(label * has_labels, value, digits)
        for place, ((label, value), (_, right)) in enumerate(both)
        if place in chosen and math.isfinite(value)
        if as_printed("", value, digits) != as_printed("", right, digits)
    ]
    return match(test, *data, printed=printed) if printed else []


def of_a_common_mistake(seed, words, digits):
    """The figure's `Matches`, or None if the mistake leaves its digits as they should be."""
    rng = np.random.default_rng([seed, list(COMMON_MISTAKES).index(words)])
    test, label, formula = COMMON_MISTAKES[words]
    data = data_for(test, rng, KINDS[rng.integers(1, 3)])
    wrong, right = formula(*data), dict(usual(test, data))[label]
    if as_printed("", wrong, digits) == as_printed("", right, digits):
        return None
    return match(test, *data, printed=as_printed(label, wrong, digits))[0]

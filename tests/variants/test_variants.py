"""Every convention, mistake and printed quantity gives a value that was found in another way."""

import re
from collections import defaultdict
from functools import cache

import numpy as np
import pytest

from nr_port._variants.conventions.catalogue import rules_for, rules_of
from nr_port._variants.conventions.intervals import INTERVALS
from nr_port._variants.mistakes.catalogue import listed_mistakes, mistakes_for
from nr_port._variants.mistakes.mistake import Evidence
from nr_port._variants.printed.candidate import Wanted
from nr_port._variants.printed.quantities import QUANTITIES, meant_by
from nr_port._variants.shapes import truth_for
from nr_port._variants.targets import TARGETS, argument_names
from nr_port.textbook._reproduce.questions import Question
from tests.variants import expected_figures, expected_of_packages
from tests.variants.expected_answers import CONVENTIONS, MISTAKES

EXAMPLES = expected_figures.EXAMPLES + expected_of_packages.EXAMPLES


@cache
def worked(example):
    """Our candidates for an example, and the values that it expects."""
    test, data, expected = example()
    question = Question(test, data)
    return question.figures(Wanted()) + question.costly_figures(Wanted()), expected


def is_among(value, others):
    return any(value == pytest.approx(other, rel=1e-9, abs=1e-15) for other in others)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.__name__)
def test_printed_figures(example):
    candidates, expected = worked(example)
    found, of_quantity = defaultdict(list), defaultdict(list)
    for each in candidates:
        found[each.quantity.name, each.variant].append(each.value)
        of_quantity[each.quantity.name].append(each.value)
    for key, values in expected.items():
        assert found[key], key
        assert all(is_among(each, np.ravel(values)) for each in found[key]), key
        # Where a form of a mistake gives the same coefficient as an earlier variant, it is omitted.
        assert all(is_among(each, of_quantity[key[0]]) for each in np.ravel(values)), key


def truth_of(target, arguments, options):
    given = (np.asarray(each).tolist() for each in arguments)
    return truth_for(
        target, dict(zip(argument_names(target), given, strict=True)), "double", options
    )


def right_answers(truth, output):
    rule = rules_of(truth)[output]
    names = (name for name in rule.conventions if truth.size < 20 or not rule.is_counted(name))
    return {name: answer for name in names if (answer := rule.expected(name, truth))}


@pytest.mark.parametrize("entry", MISTAKES, ids=lambda entry: entry[0][:50])
def test_a_mistake_fits_the_answer_of_a_program_that_makes_it(entry):
    name, target, output, arguments, got, options = (*entry, None)[:6]
    truth = truth_of(target, arguments, options)
    usual = next(iter(right_answers(truth, output).values()))
    assert not usual.admits(float(got))
    (mistake,) = (each for each in mistakes_for(truth, output) if each.name == name)
    evidence = Evidence(truth, output, {output: float(got)}, None, True, right_answers)
    with np.errstate(all="ignore"):
        assert any(form.fits(evidence) for form in mistake.forms)


@pytest.mark.parametrize("entry", CONVENTIONS, ids=lambda entry: entry[0][:50])
def test_a_convention_admits_the_answer_of_a_program_that_follows_it(entry):
    name, target, output, arguments, got, options = (*entry, None)[:6]
    expected = right_answers(truth_of(target, arguments, options), output)[name]
    assert expected.plain() == pytest.approx(got, rel=1e-12, nan_ok=True)
    assert expected.admits(got)


def test_no_variant_lacks_an_expected_value():
    def general(name):
        return re.sub(r"rounded to -?[\d.]+", "rounded", name)

    checked, offered = {entry[0] for entry in (*MISTAKES, *CONVENTIONS)}, set()
    for candidates, expected in map(worked, EXAMPLES):
        for each in candidates:
            names = {each.quantity.name, *(choice.words for choice in each.choices)}
            offered |= names if np.isfinite(each.value) else set()
            checked |= names if (each.quantity.name, each.variant) in expected else set()
    rules = [rule for target in TARGETS for rule in rules_for(target).values()]
    conventions = [each for rule in rules for each in rule.conventions.values() if each.name]
    listed = {each.name for each in (*listed_mistakes(), *conventions, *INTERVALS, *QUANTITIES)}
    assert set(map(general, listed | offered)) - set(map(general, checked)) == set()


@pytest.mark.parametrize(
    ("label", "names"),
    [
        ("Prob > |t|", {"p"}),
        ("contingency p-value", {"p"}),
        ("T", {"t", "concordant pairs"}),
        ("Kendall's tau", {"tau-a", "tau-b", "tau-c"}),
        ("Stuart's tau-c", {"tau-c"}),
        ("D-", {"D−"}),
        ("S", {"score", "R's S"}),
        ("CI", {"lower end of the interval", "upper end of the interval"}),
    ],
)
def test_what_a_label_can_mean(label, names):
    assert {each.name for each in meant_by(label)} == names

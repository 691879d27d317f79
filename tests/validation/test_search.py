"""The cases of each suite: that they cover what they claim, and never change."""

import hashlib
import json
from itertools import chain, combinations, product

import numpy as np
import pytest
from scipy import special

from nr_port._variants import counting
from nr_port._variants.conventions.plane import BORDER_RULES
from nr_port.oracle import _conventions, _exact
from nr_port.validation import cases
from nr_port.validation._cases.follow_ups import history_samples, inference_samples
from nr_port.validation._cases.search import recipes, search_samples
from tests.support import ROOT

DIGESTS = json.loads((ROOT / "tests/data/suite-digests.json").read_text())


def made(is_clouds, precision):
    by_name = recipes(is_clouds, precision, 2)
    return [(by_name[s.name], s.values) for s in search_samples(is_clouds, precision, 2)]


@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize("is_clouds", [False, True])
def test_every_pair_of_values_occurs_together(is_clouds, precision):
    found = [recipe for recipe, _ in made(is_clouds, precision)]
    choices = {name: found[0].choices(name, suite=2) for name in found[0].dimensions}
    # Among the small samples, and again among the large.
    for part in ([r for r in found if r.n <= 35], [r for r in found if r.n > 128]):
        for a, b in combinations(choices, 2):
            met = {(recipe.value(a), recipe.value(b)) for recipe in part}
            assert met == set(product(choices[a], choices[b])), (a, b)

    sizes = {recipe.n for recipe in found if recipe.seed.endswith("-0")}
    assert sizes >= {*range(3, 26), *(2**k + step for k in range(2, 12) for step in (-1, 0, 1))}
    for name in choices:
        met = {(recipe.n, recipe.value(name)) for recipe in found}
        # Three rows have no room for every kind of ties.
        assert {pair for pair in set(product(sizes, choices[name])) - met if pair[0] > 3} == set()
        assert name == "ties" or met >= set(product(sizes, choices[name]))


def longest_run(column):
    return np.unique(column, return_counts=True)[1].max()


# By the start of a value's name, what must be true of the columns that it names.
CLAIMS = {
    "a few ties in ": lambda c: 1 < longest_run(c) < len(c) / 4,
    "a long run of ties in ": lambda c: longest_run(c) > len(c) / 4,
    "few distinct values in ": lambda c: len(set(c)) < 60 + len(c) / 10,
    "an outlier in ": lambda c: np.ptp(c) > 10 * np.ptp(np.sort(c)[1:-1]),
    "very close neighbours in ": lambda c: any(
        0 < gap <= 3e-16 * abs(c).max() for gap in np.diff(np.sort(c))
    ),
    "signed zeros in ": lambda c: any((c == 0) & np.signbit(c)),
    "values like missing codes in ": lambda c: bool({-999, 9999, -99.99, -9999} & set(c)),
}


def test_the_data_are_what_their_recipes_say():
    tried = set()
    for recipe, (x, y) in made(False, "double"):
        columns, ties = {"x": x, "y": y}, recipe.value("ties")
        tied = "".join(name for name, column in columns.items() if longest_run(column) > 1)
        assert tied == {"none": "", "repeated rows": "xy"}.get(ties, ties.split()[-1])
        assert len(x) == len(y) == recipe.n
        if recipe.n < 100:
            continue
        for value, start in product(recipe.values.values(), CLAIMS):
            for name in value.removeprefix(start) if value.startswith(start) else ():
                assert CLAIMS[start](columns[name]), recipe
                tried.add(start)
        name, _, way = recipe.value("order").partition(" ")
        if way in ("ascending", "descending"):
            assert all(np.diff(columns[name]) * (1 if way == "ascending" else -1) >= 0)
        if recipe.value("oddity") == "none" and "seconds" in recipe.value("units of y"):
            assert all((abs(y - 1.7e9) < 1e5) & (y == np.round(y)))
    assert tried == set(CLAIMS)


def test_samples_in_the_plane_differ_in_size_and_share_points():
    for recipe, (a, b) in made(True, "double"):
        assert max(len(a), len(b)) == recipe.n
        if recipe.n > 9:
            smaller = {"first": 1, "second": -1, "equal": 0}[recipe.value("balance").split()[0]]
            assert np.sign(len(b) - len(a)) == smaller
        if recipe.value("sharing") != "none":
            assert {*map(tuple, a)} & {*map(tuple, b)}


@pytest.mark.parametrize("target", DIGESTS["1"])
def test_suite_1_keeps_its_ids_and_data(target):
    """These digests were taken with 0.1.0."""
    found = [
        (case.id, case.tier, case.arguments, case.options)
        for precision in ("single", "double")
        for case in cases(target, precision=precision, random=2, suite=1)
    ]
    assert hashlib.sha256(json.dumps(found).encode()).hexdigest()[:16] == DIGESTS["1"][target]


def digest_of_suite_2():
    digest = hashlib.sha256()
    for shape in product((False, True), ("single", "double")):
        extras = history_samples(*shape), inference_samples("pearson", shape[1])
        for sample in chain(search_samples(*shape, 2), *extras):
            digest.update(b"".join([sample.name.encode(), *(v.tobytes() for v in sample.values)]))
    return digest.hexdigest()[:16]


def test_suite_2_keeps_its_ids_and_data():
    """Adopters' known failures depend on them. To change a suite, add the next one."""
    assert digest_of_suite_2() == DIGESTS["2"]


def digest_of(target, suite, **limits):
    found = [
        (case.id, case.tier, case.arguments)
        for precision in ("single", "double")
        for case in cases(target, precision=precision, suite=suite, **limits)
    ]
    return hashlib.sha256(json.dumps(found).encode()).hexdigest()[:16]


@pytest.mark.thorough
@pytest.mark.parametrize("target", DIGESTS["1"])
def test_suites_2_to_4_keep_every_case(target):
    """Suite 2's digests were taken with the release that brought it."""
    assert [digest_of(target, suite) for suite in (2, 3)] == DIGESTS["2 and 3"][target]
    assert digest_of(target, 4, min_n=9, largest=90) == DIGESTS["4"][target]


def test_suite_3_has_two_valued_columns_at_many_sizes():
    sizes = {
        case.size
        for case in cases("pearson")
        if len(set(case.arguments["x"])) == len(set(case.arguments["y"])) == 2
    }
    assert len(sizes) > 30
    assert min(sizes) < 6 < 2000 < max(sizes)


@pytest.mark.parametrize(
    ("name", "tail"), [("betai", special.betainc), ("gammq", special.gammaincc)]
)
def test_a_functions_search_reaches_every_magnitude_and_depth(name, tail):
    arguments = np.array([list(case.arguments.values()) for case in cases(name)])
    assert set(np.floor(np.log10(arguments[:, 0]))) >= set(range(-3, 7))
    depths = -np.log10(tail(*arguments.T) + 1e-320)
    assert set(depths // 20) >= set(range(15))
    for decade in range(6):
        is_there = np.floor(np.log10(arguments[:, 0])) == decade
        assert np.sum(is_there & (depths > 0.1) & (depths < 0.6)) >= 10  # near the median


def test_the_latest_suite_starts_with_the_first():
    first, latest = cases("kendall", suite=1), cases("kendall")
    assert latest[: len(first)] == first
    assert len({case.id for case in latest}) == len(latest) > 10 * len(first)


def test_the_quick_counts_are_the_oracles():
    for recipe, (x, y) in made(False, "double")[::7]:
        if recipe.n < 600:
            x, y = x.tolist(), y.tolist()
            ranks = [counting.doubled_ranks(column) for column in (x, y)]
            assert ranks[0].tolist() == _exact.doubled_ranks(x)
            assert counting.pair_counts(*ranks) == _exact.pair_counts(x, y)
            wholes, unit = counting.as_integers(x)
            assert [whole * unit for whole in wholes] == x
    for recipe, (a, b) in made(True, "double")[::7]:
        for borders in [rule.borders for rule in BORDER_RULES] if recipe.n < 70 else ():
            points = [list(map(tuple, each.tolist())) for each in (a, b)]
            assert counting.largest_gap(a, b, borders) == _conventions.largest_gap(*points, borders)

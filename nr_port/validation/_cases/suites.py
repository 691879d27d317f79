"""The cases for each target, by suite."""

from collections.abc import Iterable
from copy import deepcopy
from functools import lru_cache

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._variants.targets import STATISTICS, argument_names, family_of, is_in_domain
from nr_port.validation._cases import fixed
from nr_port.validation._cases.case import (
    LATEST_SUITE,
    Case,
    Sample,
    check_suite,
    check_target,
    is_search,
    name_of,
)
from nr_port.validation._cases.follow_ups import history_samples, inference_samples
from nr_port.validation._cases.plans import Plan
from nr_port.validation._cases.routines import FROM_PAIRS, routine_samples
from nr_port.validation._cases.search import recipes, search_samples
from nr_port.validation._cases.searches import own_plans, own_samples, plan_from, sample_from


def cases(
    statistic: str,
    *,
    precision: str = "double",
    random: int = 0,
    seed: int = 0,
    suite: int | None = None,
) -> list[Case]:
    """List the test cases for a statistic or for one of the book's routines.

    The few cases that ask for a one-sided p-value or a confidence interval are not included.

    Args:
        statistic: "pearson", "spearman", "kendall", "ks2d", or the name of a routine of the book.
        precision: "single" or "double". The data are rounded to this precision.
        random: How many randomly generated core cases to add.
        seed: The seed of those cases.
        suite: Which fixed list of cases: 1, 2 or 3. The default is the latest. Each suite starts
            with the cases of the one before.

    Returns:
        A list of `Case` objects, which is the same on every run.

    >>> cases("spearman")[0].id
    'spearman/distinct/rising-3'
    """
    check_target(statistic)
    suite = LATEST_SUITE if suite is None else check_suite(suite)
    samples = list(_first_suite(statistic, precision, random, seed))
    if suite > 1:
        samples += _shared_search(statistic, precision, 2)
    if suite > 1 and statistic in STATISTICS:
        samples += history_samples(statistic == "ks2d", precision)
    if suite > 2:
        samples += _shared_search(statistic, precision, 3) + own_samples(statistic, precision)
    return made_cases(statistic, precision, samples)


@lru_cache(8)
def _first_suite(target: str, precision: str, random: int, seed: int) -> list[Sample]:
    family = family_of(target)
    if family is None:
        return list(routine_samples(target, random, seed))
    if family == "ks2d":
        return [
            *fixed.core_clouds(precision),
            *fixed.random_clouds(random, seed),
            *fixed.edge_clouds(precision),
        ]
    return [
        *fixed.core_pairs(precision),
        *fixed.random_pairs(random, seed),
        *fixed.edge_pairs(precision),
        *fixed.large_pairs(),
    ]


def _shared_search(target: str, precision: str, suite: int) -> list[Sample]:
    """The samples that a suite adds for the four statistics, and the routines that take such."""
    if family := family_of(target):
        return search_samples(family == "ks2d", precision, suite)
    if target not in FROM_PAIRS:
        return []
    # A stride prime to 11 still meets every kind of ties in each band of sizes.
    samples = search_samples(False, precision, suite)[::3]
    return [sample._replace(values=FROM_PAIRS[target](*sample.values)) for sample in samples]


def inference_cases(target: str, precision: str) -> list[Case]:
    """These ask another question than the two-sided test, so `cases` leaves them out."""
    has_sides = target in STATISTICS and target != "ks2d"
    return made_cases(target, precision, inference_samples(target, precision) if has_sides else [])


def plan_of(case: Case, precision: str) -> Plan | None:
    """What a case of a search was made from."""
    if not is_search(case):
        return None
    for suite in (2, 3):
        found = recipes(family_of(case.target) == "ks2d", precision, suite)
        if name_of(case) in found:
            return plan_from(found[name_of(case)], case.target)
    return own_plans(case.target, precision).get(name_of(case))


def case_from(plan: Plan, target: str, precision: str) -> Case | None:
    if (values := plan.made()) is None:
        return None
    sample = sample_from(target, precision, "", values)._replace(group="search-probe")
    return next(iter(made_cases(target, precision, [sample])), None)


def made_cases(target: str, precision: str, samples: Iterable[Sample]) -> list[Case]:
    """Less those that a book routine does not take."""
    real, made = working_type(precision), []
    for sample in samples:
        options, values = deepcopy(sample.options or {}), list(sample.values)
        if target == "ks2d2s":
            values = [column for points in values for column in np.transpose(points)]
        values = [value if isinstance(value, str) else np.array(value, real) for value in values]
        if target not in STATISTICS and (options or not is_in_domain(target, values)):
            continue
        values = [value if isinstance(value, str) else value.tolist() for value in values]
        if sample.group == "types":
            values[0] = list(sample.values[0])  # its type is the point
        arguments = dict(zip(argument_names(target), values, strict=True))
        case_id = f"{target}/{sample.group}/{sample.name}"
        made.append(Case(case_id, sample.tier, sample.group, sample.label, arguments, options))
    return made

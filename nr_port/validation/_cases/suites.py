"""The cases for each target, by suite."""

from copy import deepcopy
from dataclasses import replace
from functools import lru_cache

from nr_port._variants.targets import STATISTICS, family_of
from nr_port.validation._cases import fixed, pressing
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
from nr_port.validation._cases.searches import (
    extreme_plans,
    extreme_samples,
    made_cases,
    own_plans,
    own_samples,
    plan_from,
)


def cases(
    statistic: str,
    *,
    precision: str = "double",
    random: int = 0,
    seed: int = 0,
    suite: int | None = None,
    min_n: int = 0,
    largest: float | None = None,
    p_floor: float = 0,
) -> list[Case]:
    """List the test cases for a statistic or for one of the book's routines.

    The few cases that ask for a one-sided p-value or a confidence interval are not included.

    Args:
        statistic: "pearson", "spearman", "kendall", "ks2d", or the name of a routine of the book.
        precision: "single" or "double". The data are rounded to this precision.
        random: How many randomly generated core cases to add.
        seed: The seed of those cases.
        suite: Which fixed list of cases, from 1 to 4. The default is the latest. Each suite starts
            with the cases of the one before.
        min_n, largest, p_floor: Stated limits, as for `validate`. From suite 4 on, each adds
            cases that lie just inside it. The cases beyond a limit are still listed.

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
    if suite > 3:
        samples += extreme_samples(statistic, precision)
    limits = pressing.stated(min_n, largest, p_floor) if suite > 3 else []
    at_limits = (case for each in limits for case in cases_at(each, statistic, precision))
    return [*made_cases(statistic, precision, samples), *at_limits]


def cases_at(limit: pressing.Limit, target: str, precision: str) -> list[Case]:
    return [deepcopy(case) for _, case in _pressed(limit, target, precision).values()]


@lru_cache(8)
def _pressed(limit: pressing.Limit, target: str, precision: str) -> dict[str, tuple[Plan, Case]]:
    """By the last part of the case's id."""
    plans = [*extreme_plans(target, precision).values(), *own_plans(target, precision).values()]
    if family_of(target) or target in FROM_PAIRS:
        shared = recipes(family_of(target) == "ks2d", precision, 2)
        plans += [plan_from(recipe, target) for recipe in shared.values()]
    found = {}
    for number, (plan, case) in enumerate(pressing.pressed(limit, plans, target, precision)):
        name = limit.name_of_case(number)
        case_id = f"{target}/{pressing.GROUP}/{name}"
        found[name] = plan, replace(case, id=case_id, group=pressing.GROUP)
    return found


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
    if limit := pressing.limit_of(case):
        return _pressed(limit, case.target, precision)[name_of(case)][0]
    for suite in (2, 3):
        found = recipes(family_of(case.target) == "ks2d", precision, suite)
        if name_of(case) in found:
            return plan_from(found[name_of(case)], case.target)
    for plans in (own_plans, extreme_plans):
        if plan := plans(case.target, precision).get(name_of(case)):
            return plan
    return None

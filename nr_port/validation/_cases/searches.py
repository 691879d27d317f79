"""Which search each target has, and the cases that its plans give."""

from collections.abc import Iterable
from copy import deepcopy
from functools import lru_cache
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions.functions import has_digits_to_spare
from nr_port._variants.targets import FUNCTIONS, STATISTICS, argument_names, family_of, is_in_domain
from nr_port.validation._cases import distances, extremes, special, tables
from nr_port.validation._cases.case import Case, Sample, described
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Knob, Plan, Search, Sizes, Values
from nr_port.validation._cases.routines import FROM_PAIRS
from nr_port.validation._cases.search import CLOUD_SIZES, PAIR_SIZES, Recipe, band_of

# kendl2 visits every pair of cells, and cntab2's true value takes three long logarithms for each.
_MOST_CELLS = {"kendl2": 200, "cntab1": 1100, "cntab2": 200}
_EXTREMES = {
    "perfect": "in a perfect or nearly perfect order",
    "near-line": "very near a straight line",
    "near-zero": "with a coefficient at or near 0",
    "long-ties": "nearly all in long runs of ties",
}


@lru_cache
def own_search(target: str, precision: str) -> Search | None:
    """For a routine that takes something other than the four statistics' samples."""
    if target in special.SEARCHES:
        return special.SEARCHES[target](precision)
    if target in _MOST_CELLS:
        return tables.search(_MOST_CELLS[target])
    return distances.SEARCHES.get(target)


@lru_cache(8)
def own_plans(target: str, precision: str) -> dict[str, Plan]:
    """By the last part of the case's id."""
    search = own_search(target, precision)
    return {f"drawn-{k}": plan for k, plan in enumerate(search.plans(target) if search else ())}


@lru_cache(8)
def own_samples(target: str, precision: str) -> list[Sample]:
    marks = tables.LANDMARKS if target in _MOST_CELLS else special.LANDMARKS.get(target)
    named = {f"mark-{k}": each for k, each in enumerate(marks or distances.landmarks(target))}
    named |= {name: v for name, plan in own_plans(target, precision).items() if (v := plan.made())}
    samples = [sample_from(target, precision, name, values) for name, values in named.items()]
    return [*samples, *distances.large_samples(target)]


@lru_cache(8)
def extreme_plans(target: str, precision: str) -> dict[str, Plan]:
    """Suite 4's, by the last part of the case's id, which is its group's name and a number."""
    return {
        f"{group}-{k}": plan
        for group, search in extremes.searches(target, precision).items()
        for k, plan in enumerate(search.plans(group))
    }


@lru_cache(8)
def extreme_samples(target: str, precision: str) -> list[Sample]:
    named = {name: plan.made() for name, plan in extreme_plans(target, precision).items()}
    for group, marks in extremes.landmarks(target).items():
        named |= {f"{group}-{k}": values for k, values in enumerate(marks)}
    samples = []
    for name, values in named.items():
        if values is not None:
            sample, group = sample_from(target, precision, name, values), name.rpartition("-")[0]
            label = f"{len(values[0]):,} points; {_EXTREMES[group]}" if family_of(target) else ""
            samples.append(sample._replace(group=f"search-{group}", label=label or sample.label))
    for name, values in extremes.INFINITE_ARGUMENTS.get(target, {}).items():
        label = described(dict(zip(ROUTINES[target].arguments, map(float, values), strict=True)))
        samples.append(Sample("edge", "infinite", name, label, values))
    return samples


def sample_from(target: str, precision: str, name: str, values: Values) -> Sample:
    real = working_type(precision)
    values = tuple(v if isinstance(v, str) else np.array(v, real)[()] for v in values)
    if target not in ROUTINES or family_of(target) == "ks2d":
        size = max(map(len, values))
        return Sample("core", band_of(size), name, f"{size:,} points", values)
    arguments = dict(zip(ROUTINES[target].arguments, values, strict=True))
    # An edge case is one on which the book's own routine may be wrong without a word.
    is_edge = target == "kstwo" and bool(np.isin(*values).any())
    if target in FUNCTIONS:
        is_edge = not has_digits_to_spare(list(map(float, values)), precision)
    group = _group(target, arguments)
    return Sample("edge" if is_edge else "core", group, name, described(arguments), values)


def _group(target: str, arguments: dict[str, Any]) -> str:
    if ROUTINES[target].samples:
        return band_of(max(np.size(value) for value in arguments.values()))
    sizes = [np.sum(value) for name, value in arguments.items() if name in ("a", "b", "table")]
    if not sizes:
        return "search"
    bands = {10: "under-10", 100: "under-100", 1e4: "under-10000", np.inf: "over-10000"}
    return f"search-{next(name for limit, name in bands.items() if max(sizes) < limit)}"


@lru_cache
def _shared_search(target: str, precision: str) -> Search:
    """Suite 2's dimensions, as knobs."""
    plain = Recipe(family_of(target) == "ks2d", precision, 0, {}, "")

    def make(settings: dict[str, Any], draws: Draws) -> Values | None:
        values = Recipe(plain.is_clouds, precision, settings["n"], settings, draws.seed).made()
        return FROM_PAIRS[target](*values) if values and target in FROM_PAIRS else values

    knobs: dict[str, Knob] = {"n": Sizes(CLOUD_SIZES if plain.is_clouds else PAIR_SIZES)}
    return Search(knobs | {name: Choice(plain.choices(name)) for name in plain.dimensions}, make)


def plan_from(recipe: Recipe, target: str) -> Plan:
    settings = {"n": recipe.n} | {name: recipe.value(name) for name in recipe.dimensions}
    return Plan(_shared_search(target, recipe.precision), settings, recipe.seed)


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
        is_checked = target not in STATISTICS and sample.group != "infinite"
        if is_checked and (options or not is_in_domain(target, values)):
            continue
        values = [value if isinstance(value, str) else value.tolist() for value in values]
        if sample.group == "types":
            values[0] = list(sample.values[0])  # its type is the point
        arguments = dict(zip(argument_names(target), values, strict=True))
        case_id = f"{target}/{sample.group}/{sample.name}"
        made.append(Case(case_id, sample.tier, sample.group, sample.label, arguments, options))
    return made

"""Which search each target has, and the cases that its plans give."""

from functools import lru_cache
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions.functions import has_digits_to_spare
from nr_port._variants.targets import FUNCTIONS, family_of
from nr_port.validation._cases import distances, special, tables
from nr_port.validation._cases.case import Sample, described
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Knob, Plan, Search, Sizes, Values
from nr_port.validation._cases.routines import FROM_PAIRS
from nr_port.validation._cases.search import CLOUD_SIZES, PAIR_SIZES, Recipe, band_of

# kendl2 visits every pair of cells, and cntab2's true value takes three long logarithms for each.
_MOST_CELLS = {"kendl2": 200, "cntab1": 1100, "cntab2": 200}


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


def sample_from(target: str, precision: str, name: str, values: Values) -> Sample:
    real = working_type(precision)
    values = tuple(v if isinstance(v, str) else np.array(v, real)[()] for v in values)
    if target not in ROUTINES or family_of(target) == "ks2d":
        return Sample("core", band_of(max(map(len, values))), name, "", values)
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

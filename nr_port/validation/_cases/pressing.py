"""The cases that press against a stated limit, from suite 4 on.

They are plans of the search, moved to the limit. For a given limit they never change.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, cycle, islice, zip_longest
from typing import Literal, NamedTuple, TypeAlias, cast, get_args

from nr_port._variants.conventions.catalogue import rules_for, tails_of
from nr_port._variants.shapes import truth_for
from nr_port._variants.targets import family_of
from nr_port.validation._cases.case import Case, magnitude_of, name_of, rows_of, sample_names
from nr_port.validation._cases.plans import Choice, Plan
from nr_port.validation._cases.searches import case_from

GROUP = "search-limit"
# The keywords of `validate` that state a limit.
_Name: TypeAlias = Literal["min_n", "largest", "p_floor"]
# The knobs that set what `largest` limits.
_SIZES = ("n", "total", "a", "b", "x")
# A knob is set to these shares of the limit in turn, since it may give a little more than itself.
_SHARES = (1, 0.99, 0.95, 0.9)
# Beyond these sizes the right answers would take longer than all the rest of a run.
_MOST_ROWS, _MOST_IN_THE_PLANE, _MOST_ROWS_FOR_A_FLOOR = 20_000, 4000, 1000
_ROWS_IN_ALL, _FEWEST, _MOST_SAMPLES, _MOST_OTHERS = 80_000, 8, 60, 120
_AT_A_FLOOR, _HALVINGS, _NEAR_THE_FLOOR = 12, 12, 100


class Limit(NamedTuple):
    name: _Name
    value: float

    def name_of_case(self, number: int) -> str:
        return f"{self.name}-{repr(self.value).removesuffix('.0')}-{number}"


def limit_of(case: Case) -> Limit | None:
    """Return the limit that a case presses against, from its name."""
    name, _, rest = name_of(case).partition("-")
    if case.group != GROUP or name not in get_args(_Name):
        return None
    value = rest.rpartition("-")[0]
    return Limit(cast(_Name, name), int(value) if name == "min_n" else float(value))


def stated(min_n: int, largest: float | None, p_floor: float) -> list[Limit]:
    limits = [Limit("min_n", int(min_n)), Limit("largest", float(largest or 0))]
    limits.append(Limit("p_floor", float(p_floor)))
    return [limit for limit in limits if 0 < limit.value < math.inf]


def pressed(
    limit: Limit, plans: Sequence[Plan], target: str, precision: str
) -> list[tuple[Plan, Case]]:
    """Return some of these plans, moved to just inside the limit, each with its case."""
    if limit.name == "p_floor":
        move, wanted = _to_the_floor, _AT_A_FLOOR * bool(tails_of(target))
    else:
        move, wanted = _to_the_size, _affordable(limit, target)
    found: dict[str, tuple[Plan, Case]] = {}
    for turn, plan in enumerate(islice(_spread(plans), 5 * wanted)):
        if len(found) < wanted and (moved := move(plan, limit, turn, target, precision)):
            found.setdefault(repr(moved[1].arguments), moved)
    return list(found.values())


def _affordable(limit: Limit, target: str) -> int:
    if not sample_names(target):
        return _MOST_OTHERS if limit.name == "largest" else 0
    is_plane = family_of(target) == "ks2d" or target == "ks2d1s"
    if not 3 <= limit.value <= (_MOST_IN_THE_PLANE if is_plane else _MOST_ROWS):
        return 0
    return min(
        max(int(_ROWS_IN_ALL / (4 if is_plane else 1) / limit.value), _FEWEST), _MOST_SAMPLES
    )


def _spread(plans: Sequence[Plan]) -> Iterator[Plan]:
    """Take from each search in turn, so that a small one is not crowded out."""
    searches = dict.fromkeys(plan.search for plan in plans)
    each = ([plan for plan in plans if plan.search is search] for search in searches)
    # Neighbours in a search are alike, and a prime stride parts them.
    strided = ([plan for start in range(37) for plan in own[start::37]] for own in each)
    return filter(None, chain.from_iterable(zip_longest(*strided)))


def _to_the_size(
    plan: Plan, limit: Limit, turn: int, target: str, precision: str
) -> tuple[Plan, Case] | None:
    # Beyond the search's range a number may be out of the domain, or of the oracle's reach.
    knobs = [
        name
        for name in _SIZES
        if (knob := plan.search.knobs.get(name)) and not isinstance(knob, Choice)
        if name == "n" or limit.value <= max(knob.marks)
    ]
    for name in islice(cycle(knobs), turn, turn + len(knobs)):
        for share in _SHARES[:1] if name == "n" else _SHARES:
            # Every other number lies a little inside, or a function of x would get only one case.
            size = limit.value * share * (1 - turn % 2 * turn / 1e4)
            setting = int(limit.value) if name == "n" else math.copysign(size, plan.settings[name])
            moved = plan.having(name, setting)
            if (case := case_from(moved, target, precision)) and _is_at(limit, case):
                return moved, case
    return None


def _is_at(limit: Limit, case: Case) -> bool:
    if limit.name == "min_n":
        return rows_of(case) == limit.value
    return _SHARES[-1] * limit.value <= magnitude_of(case) <= limit.value


def _to_the_floor(
    plan: Plan, limit: Limit, turn: int, target: str, precision: str
) -> tuple[Plan, Case] | None:
    """Bisect a knob that takes the right p-value across the floor."""
    rule = rules_for(target)[tails_of(target)[0]]

    def p_of(plan: Plan) -> float:
        if (case := case_from(plan, target, precision)) is None:
            return math.nan
        truth = truth_for(target, case.arguments, precision)
        right = rule.usual(truth)
        return float(right.value) if right else math.nan

    for name, knob in plan.search.knobs.items():
        if isinstance(knob, Choice):
            continue
        above, below = min(knob.marks), max(knob.marks)
        below = min(below, _MOST_ROWS_FOR_A_FLOOR) if name == "n" else below
        first, last = p_of(plan.having(name, above)), p_of(plan.having(name, below))
        if first < last:
            above, below = below, above
        if not min(first, last) < limit.value <= max(first, last):
            continue
        for _ in range(_HALVINGS):
            if (middle := knob.between(above, below)) is None:  # type: ignore[arg-type]
                break
            is_above = p_of(plan.having(name, middle)) >= limit.value
            above, below = (middle, below) if is_above else (above, middle)
        moved = plan.having(name, above)
        case = case_from(moved, target, precision)
        if case and p_of(moved) < _NEAR_THE_FLOOR * limit.value:
            return moved, case
    return None

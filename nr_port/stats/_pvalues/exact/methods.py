"""Exact p-values of rank statistics: which way to count, and whether any is within reach."""

import math
from collections.abc import Callable
from functools import partial

from nr_port._support.types import Array
from nr_port.stats._options import out_of_reach
from nr_port.stats._pvalues.exact import kendall, spearman
from nr_port.stats._pvalues.exact.table_plans import MOST_WORK, Margin, Plan, cheapest_plan, fits
from nr_port.stats._pvalues.exact.tables import table_tail
from nr_port.stats._pvalues.exact.untied import MOST_UNTIED_ROWS, untied_tail
from nr_port.stats._pvalues.tails import Tail
from nr_port.stats._sums.ranks import centred_ranks

# From the observed score and the alternative. Kendall's score is S, and Spearman's is the sum of
# the products of twice the centred midranks.
ExactTest = Callable[[int, str], Tail]

# In the units of table_plans.py.
_WORK_OF_A_SUBSET = 30


def exact_test(
    coefficient: str, x: Array, y: Array, most_work: int = MOST_WORK
) -> ExactTest | None:
    """For the sizes of each column's tie groups, in order. None if it is out of reach."""
    n, is_kendall = int(x.sum()), coefficient == "kendall"
    if len(x) == len(y) == n:  # beyond these, no plan for tables is within reach either
        return partial(untied_tail, coefficient, n) if n <= MOST_UNTIED_ROWS[coefficient] else None
    # Spearman's count visits each way to have used some of one column's values.
    if n <= spearman.MOST_EXACT_ROWS and (
        is_kendall or _subsets(x, y) * _WORK_OF_A_SUBSET <= most_work
    ):
        pairings = kendall if is_kendall else spearman
        return partial(pairings.exact_tail, x.tolist(), y.tolist())
    if not fits(len(x), len(y), most_work):
        return None
    if is_kendall and min(len(x), len(y)) > 2:
        plan = cheapest_plan(Margin(x.tolist()), Margin(y.tolist()), most_work)
        return plan and partial(_tail, plan, 1, 0, 1)
    (rows, x_unit, x_origin), (columns, y_unit, y_origin) = _scored(x), _scored(y)
    plan = cheapest_plan(rows, columns, most_work)
    factor = n if is_kendall else 1  # against two values, Spearman's score is n times Kendall's
    return plan and partial(_tail, plan, factor, n * x_origin * y_origin, x_unit * y_unit)


def required_exact_test(coefficient: str, x: Array, y: Array) -> ExactTest:
    if test := exact_test(coefficient, x, y):
        return test
    untied = (
        f" with ties and {MOST_UNTIED_ROWS['kendall']} without" if coefficient == "kendall" else ""
    )
    raise out_of_reach(
        f"for {coefficient.title()} the limit is {spearman.MOST_EXACT_ROWS} rows{untied} (more "
        f"if there are very few distinct values), and these data have {int(x.sum()):,} rows with "
        f"{len(x):,} and {len(y):,} distinct values"
    )


def _subsets(x: Array, y: Array) -> int:
    return min(math.prod(size + 1 for size in sizes.tolist()) for sizes in (x, y))


def _scored(groups: Array) -> tuple[Margin, int, int]:
    """Midranks as the smallest integers, 0 for the largest group; with their unit and origin."""
    sizes = groups.tolist()
    ranks = centred_ranks(sizes)
    origin = ranks[sizes.index(max(sizes))]
    unit = math.gcd(*(rank - origin for rank in ranks))
    return Margin(sizes, [(rank - origin) // unit for rank in ranks]), unit, origin


def _tail(plan: Plan, factor: int, shift: int, unit: int, score: int, alternative: str) -> Tail:
    """The plan's own score is (factor·score + shift)/unit."""
    if alternative == "two-sided" and score == 0:
        return 1.0, 0.0
    high, low = (abs(score), -abs(score)) if alternative == "two-sided" else (score, score)
    at_least = -(-(factor * high + shift) // unit) if alternative != "less" else None
    at_most = (factor * low + shift) // unit if alternative != "greater" else None
    return table_tail(plan, at_least, at_most)

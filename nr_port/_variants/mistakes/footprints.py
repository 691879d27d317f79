"""Mistakes whose digits cannot be predicted, but which fail on a telling set of inputs."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.counting import tie_sizes
from nr_port._variants.mistakes.coefficients import COUNTS_OVERFLOW
from nr_port._variants.mistakes.editions import CUBED_RUN
from nr_port._variants.mistakes.iterations import fault_of_an_iteration
from nr_port._variants.mistakes.mistake import Cause, Footprint
from nr_port._variants.shapes import Paired, Table
from nr_port._variants.truth import Truth

# Failures must begin within this factor of where a quantity outgrows its type.
_CLOSELY = 1.03
_WHOLE = (2.0**31, 2.0**32)


def _untied_pairs(totals: Array) -> float:
    return float(totals.sum() ** 2 - totals @ totals) / 2


COUNTS_OF_A_TABLE: dict[str, Callable[[Array], Any]] = {
    "a row total times a column total": lambda t: t.sum(axis=0).max() * t.sum(axis=1).max(),
    "the count of untied pairs": lambda t: max(_untied_pairs(t.sum(axis=k)) for k in (0, 1)),
    "the product of two cells": lambda t: np.sort(t, axis=None)[-2:].prod(),
}
_MORE_OF_A_TABLE: dict[str, Callable[[Array], Any]] = {
    "the square of a cell": lambda t: t.max() ** 2,
    "the square of the total": lambda t: t.sum() ** 2,
    "the count of all pairs": lambda t: t.sum() ** 2 / 2,
    "the total times a cell": lambda t: t.sum() * t.max(),
    "9n(n − 1)": lambda t: 9 * t.sum() ** 2,
    "the product of the untied pairs": lambda t: math.prod(
        _untied_pairs(t.sum(axis=k)) for k in (0, 1)
    ),
}


def _longest_run(truth: Truth) -> int:
    return max(max(tie_sizes(np.array(each)), default=1) for each in truth.arguments.values())


def _gamma_argument(truth: Truth) -> float:
    """The largest of which the formula takes Γ."""
    if truth.target == "cntab1":
        return float(true_outputs(truth)["df"]) / 2
    if isinstance(truth, Paired):
        return float(truth.n - 1) / 2
    values = list(truth.arguments.values())
    return float(sum(values[:-1]) or values[0])


def _too_large_a_count(words: str) -> Cause:
    return Cause(f"{COUNTS_OVERFLOW.name}, in {words}", COUNTS_OVERFLOW.remedy)


def _needs_logarithms(words: str) -> Cause:
    return Cause(
        f"{words}, where its logarithm is needed",
        "Add the logarithms of the factors, and then take exp.",
    )


def _overflows(
    like: Truth, output: str
) -> Iterator[tuple[Cause, Callable[[Any], Any], Sequence[float]]]:
    """Each cause, with the quantity that overflows and the sizes at which it does."""
    if like.family == "spearman" or like.target == "crank":
        yield CUBED_RUN, lambda truth: _longest_run(truth) ** 3, _WHOLE
    if like.family in ("spearman", "kendall"):
        yield _too_large_a_count("the cube of n"), lambda truth: truth.size**3, _WHOLE
    if isinstance(like, Table):
        for words, count in (COUNTS_OF_A_TABLE | _MORE_OF_A_TABLE).items():
            # An unsigned square overflows just where a 16-bit number does, so it shows nothing.
            limits = _WHOLE[:1] if words.startswith("the square") else _WHOLE
            yield _too_large_a_count(words), partial(_of_the_table, count), limits
    has_student = like.family in ("pearson", "spearman") and output.startswith("p")
    if has_student or like.target in ("betai", "gammq", "gammln", "cntab1"):
        yield _needs_logarithms("Γ overflows"), _gamma_argument, (171.6, 170.6, 35, 34)
    if like.target == "gammq":
        yield _needs_logarithms("x^a overflows"), _log_of_the_power, (709.7, 88.7)
        yield (
            _needs_logarithms("exp(−x) underflows"),
            lambda t: t.arguments["x"],
            (708, 728, 87, 92),
        )


def _of_the_table(count: Callable[[Array], Any], truth: Table) -> Any:
    return count(truth.table)


def _log_of_the_power(truth: Truth) -> float:
    a, x = truth.arguments.values()
    return float(a * math.log(x or 1))


def _begins_at(sizes: Array, has_failed: Array, limit: float) -> bool:
    first = sizes[has_failed].min()
    return bool(limit <= first <= _CLOSELY * limit and has_failed[sizes >= first].mean() > 0.5)


def _is_gross(print_: Footprint) -> bool:
    """A count that wraps round is off by its own size, and leaves few digits of the answer."""
    right = print_.right.plain()
    return print_.got is None or not abs(print_.got - right) < 0.3 * abs(right)


def _is_degenerate(print_: Footprint) -> bool:
    """A number that leaves the range becomes 0 or infinite, and the answer has no digits left."""
    return print_.got is None or not math.isfinite(print_.got) or print_.got in (0, 1)


def shown_by_footprint(prints: Sequence[Footprint], output: str) -> Cause | None:
    """The cause that these passes and failures point to, if any does."""
    has_failed = np.array([each.has_failed for each in prints])
    if has_failed.all() or not has_failed.any():
        return None
    like = prints[0].truth
    failing = [each for each in prints if each.has_failed]
    for cause, quantity, limits in _overflows(like, output):
        sizes = np.array([quantity(each.truth) for each in prints], float)
        is_left = _is_gross if limits[0] == _WHOLE[0] else _is_degenerate
        begins = any(_begins_at(sizes, has_failed, limit) for limit in limits)
        if begins and np.mean(list(map(is_left, failing))) > 0.6:
            return cause
    return fault_of_an_iteration(prints, output)
